/**
 * Analyses of the open sentence that began before they were asked for. Each is filed under its model and its whole input,
 * which are all that its result depends on. So a wrong guess is never found, and nothing has to be invalidated.
 */
import { setTimeout as sleep } from 'node:timers/promises'
import type { JobStage } from '../../engine/analysis/stages'
import type { ModelSource } from '../../engine/models/loading'
import type { Job, JobRunner } from '../../workers/jobs'

/** The alternatives of the last few parts that were selected. */
const RESULTS_KEPT = 40
/** A tree that was parsed ahead has the processors to itself for so long, while it is stored and drawn. */
const DRAWING_MS = 50

export type AnalysisJob = Job<'analyse'> & { model: ModelSource }

/** A job that is under way. Its stages wait until somebody follows it. */
interface Started {
  key: string
  stop(): void
  follow(onStage: (stage: JobStage) => void): Promise<void>
}

const keyOf = ({ model, input }: AnalysisJob): string => JSON.stringify([model.key, model.language, input])

export class HeadStarts {
  /** The stages up to the confidences. */
  private readonly results = new Map<string, JobStage[]>()
  private ahead: AbortController | null = null
  private early: Started | null = null

  constructor(private readonly runner: JobRunner) {}

  get isParsingAhead(): boolean {
    return this.ahead !== null
  }

  /** Takes the place of any such work. Gives how many of the jobs it got through before it was stopped. */
  async parseAhead(jobs: (() => AnalysisJob | null)[]): Promise<number> {
    this.stopParsingAhead()
    const { signal } = (this.ahead = new AbortController())
    for (const [count, makeJob] of jobs.entries()) {
      try {
        const job = makeJob()
        if (job) await this.keepResultOf(job, signal)
      } catch {
        // If the user does ask for this, it fails again, and they are told then.
      }
      if (signal.aborted) return count
    }
    this.ahead = null
    return jobs.length
  }

  stopParsingAhead(): void {
    this.ahead?.abort()
    this.ahead = null
  }

  /** Starts the job that `run` is about to be asked for. Gives the function that drops it. */
  start(job: AnalysisJob): () => void {
    this.dropEarly()
    if (!this.results.has(keyOf(job))) this.early = this.begin(job)
    return () => this.dropEarly()
  }

  /**
   * Reports the stages that were parsed ahead at once, and the others as they come. The job is run either way, as it has
   * later stages, and leaves its thread with the sentence prepared for an edit that nobody foresaw.
   */
  async run(
    job: AnalysisJob,
    { signal, onStage }: { signal: AbortSignal; onStage(stage: JobStage): void },
  ): Promise<void> {
    const key = keyOf(job)
    if (this.early?.key !== key) this.dropEarly()
    const known = this.results.get(key) ?? []
    let started = this.early ?? (known.length > 0 ? null : this.begin(job))
    this.early = null
    signal.addEventListener('abort', () => started?.stop())
    try {
      // The answer to the request that started this has to reach the window first.
      await new Promise(setImmediate)
      signal.throwIfAborted()
      known.forEach(onStage)
      if (!started) await sleep(DRAWING_MS, null, { signal })
      started ??= this.begin(job)
      let reached = 0
      await started.follow((stage) => {
        if (reached++ >= known.length) onStage(stage)
      })
    } finally {
      started?.stop()
    }
  }

  stop(): void {
    this.stopParsingAhead()
    this.dropEarly()
  }

  private dropEarly(): void {
    this.early?.stop()
    this.early = null
  }

  private begin(job: AnalysisJob): Started {
    const controller = new AbortController()
    const stages: JobStage[] = []
    const listener = { onStage: (stage: JobStage): void => void stages.push(stage) }
    const onStage = (stage: JobStage): void => listener.onStage(stage)
    const finished = this.runner.run(job, { lane: 'front', signal: controller.signal, onStage })
    // A job that is dropped has nobody to hear of its end.
    finished.catch(() => {})
    return {
      key: keyOf(job),
      stop: () => controller.abort(),
      follow(own) {
        stages.forEach((listener.onStage = own))
        return finished
      },
    }
  }

  private async keepResultOf(job: AnalysisJob, signal: AbortSignal): Promise<void> {
    const [{ results }, key] = [this, keyOf(job)]
    const stages = results.get(key) ?? []
    if (stages.length === 0) {
      const input = { ...job.input, until: job.input.until === 'tree' ? 'tree' : 'posteriors' } as const
      await this.runner.run({ ...job, input }, { lane: 'behind', signal, onStage: (stage) => stages.push(stage) })
    }
    // A map lists its keys as they were set, so the first is the one that was wanted longest ago.
    results.delete(key)
    results.set(key, stages)
    if (results.size > RESULTS_KEPT) results.delete(results.keys().next().value as string)
  }
}
