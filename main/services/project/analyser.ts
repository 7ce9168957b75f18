/** Runs the model over a project's sentences, stores what it predicts, and tells the windows. */
import { setTimeout as sleep } from 'node:timers/promises'
import { Cancelled, messageOf, UserError } from '../../../common/errors'
import type { AnalysisStage, ServiceEvent } from '../../../common/views'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { JobRunner } from '../../workers/jobs'
import type { JobStage } from '../../engine/analysis/stages'
import type { Reader } from '../models/current-models'
import type { ProjectModel } from '../models/project-model'
import { analysisInput, LONGEST_IN_BACKGROUND, needsPrediction, storeStage } from './analysis'
import { HeadStarts, type AnalysisJob } from './head-starts'
import type { Plan } from './plans'
import { rulesOf } from './tree-kinds'
import { rowOf, viewOf } from './views'

/** After an edit the background pass leaves the processors to the reparse and the drawing for so long. */
const YIELDING_MS = 100
/** Each report of the background pass makes the window draw a frame. */
const PROGRESS_MS = 250

interface Run {
  controller: AbortController
  /** The one that it is about by now. */
  revision: number
  /** A reparse that the user asked for is finished even if they move on. */
  isReparsePending: boolean
  inBackground: boolean
}

export class Analyser {
  private readonly runs = new Map<number, Run>()
  private watched: number | null = null
  private scanFrom: number | null = null
  private isScanning = false
  private isStopped = false
  private readonly headStarts: HeadStarts
  private yieldsUntil = 0
  private progressTimer: NodeJS.Timeout | undefined
  /** The sentence that was last reparsed, as its edit had left it. */
  private reparsed: StoredSentence | null = null

  constructor(
    private readonly project: Project,
    private readonly runner: JobRunner,
    private readonly model: Pick<ProjectModel, 'load' | 'readerOf' | 'loadedReaderOf'>,
    private readonly publish: (event: ServiceEvent) => void,
  ) {
    this.headStarts = new HeadStarts(runner)
  }

  /** Analyses the sentence that the user has open, and cancels analyses that only served to show other sentences. */
  watch(sentence: StoredSentence, reparse: boolean): void {
    this.watched = sentence.id
    this.yieldsUntil = performance.now() + YIELDING_MS
    this.headStarts.stopParsingAhead()
    for (const [id, run] of this.runs)
      if (id !== sentence.id && !run.isReparsePending && !run.inBackground) this.cancel(id)
    if (this.isReparsing(sentence.id)) return
    this.cancel(sentence.id)
    void this.analyse(sentence, { reparse, inBackground: false }).then(() => this.scan(sentence.position + 1))
  }

  /** Starts an edit's analysis, so that a worker is at it while `commit` waits for the disk and then watches the sentence. */
  withHeadStart<Result>(plan: Plan, commit: () => Result): Result {
    // What is still running for the sentence must go on if the commit fails, and it has the thread that this would want.
    const job = this.runs.has(plan.sentence.id) ? null : this.jobFor(plan, this.model.loadedReaderOf(plan.sentence))
    this.headStarts.stopParsingAhead()
    const drop = job && this.headStarts.start(job)
    try {
      return commit()
    } catch (error) {
      drop?.()
      throw error
    }
  }

  /** Each plan is made when its turn comes. Gives how many were got through before other work came first. */
  parseAhead(plans: (() => Plan | null)[]): Promise<number> {
    return this.headStarts.parseAhead(
      plans.map((makePlan) => () => {
        const plan = makePlan()
        return plan && this.jobFor(plan, this.model.loadedReaderOf(plan.sentence))
      }),
    )
  }

  /** The sentence at that revision, if it was an edit's and only the edit's reparse has changed it since. */
  beforeReparse(now: StoredSentence, revision: number): StoredSentence | null {
    const { reparsed } = this
    return reparsed?.id === now.id && reparsed.revision === revision && now.revision === revision + 1 ? reparsed : null
  }

  isReparsing(id: number): boolean {
    return this.runs.get(id)?.isReparsePending ?? false
  }

  /** To be called when a sentence changes: whatever is running answers an older revision. */
  cancel(id: number): void {
    this.runs.get(id)?.controller.abort()
    this.runs.delete(id)
  }

  /** To be called when any sentences may have changed or gone. */
  cancelOutdated(): void {
    for (const [id, { revision }] of this.runs) {
      const now = this.project.sentences.byId(id)
      if (now.gone || now.revision !== revision) this.cancel(id)
    }
  }

  stop(): void {
    this.isStopped = true
    this.headStarts.stop()
    clearTimeout(this.progressTimer)
    for (const id of [...this.runs.keys()]) this.cancel(id)
  }

  /**
   * The background pass, which gives each unscored sentence its tree and its scores. It starts at `from`, as those
   * sentences are wanted next, and then goes round once more from the first. It takes one at a time, so that a worker
   * stays free for edits.
   */
  async scan(from: number): Promise<void> {
    this.scanFrom = from
    if (this.isScanning) return
    this.isScanning = true
    const { project } = this
    try {
      for (let isLastRound = false; await this.mayScanOn();) {
        if (this.isStopped) break
        const generation = project.property('generation')
        const next: StoredSentence | null = project.sentences.nextUnscored(this.scanFrom, generation)
        if (!next && isLastRound) break
        isLastRound ||= !next
        this.scanFrom = next ? next.position + 1 : 0
        // The sentence on screen does not change under the user's eyes.
        if (!next || this.runs.has(next.id) || next.id === this.watched) continue
        if (next.words.length > LONGEST_IN_BACKGROUND) project.sentences.setScore(next, generation, null, null)
        else await this.analyse(next, { reparse: false, inBackground: true })
        isLastRound = false
      }
    } catch (error) {
      // A model that does not load is reported on the sentence that the user has open.
      if (!(error instanceof UserError || error instanceof Cancelled)) console.error(error)
    } finally {
      this.isScanning = false
    }
  }

  /** Waits while an edit or the work ahead of one has the first claim. */
  private async mayScanOn(): Promise<boolean> {
    while (!this.isStopped && (this.headStarts.isParsingAhead || performance.now() < this.yieldsUntil))
      await sleep(YIELDING_MS / 5)
    if (this.isStopped) return false
    return (await this.model.load()) !== null || (!this.isStopped && this.project.checkers.words !== null)
  }

  /** Null if the model has nothing to say. */
  private jobFor(
    { sentence, reparse, corrections }: Plan,
    reader: Reader | null,
    inBackground = false,
  ): AnalysisJob | null {
    const { project } = this
    const predict = reparse || needsPrediction(sentence, project)
    if (!reader || sentence.source?.fault || !(predict || reader.hasDoubts)) return null
    const until = !reader.hasDoubts ? 'tree' : inBackground ? 'posteriors' : rulesOf(project).lastShownStage
    const input = analysisInput(project, sentence, predict, until)
    return {
      name: 'analyse',
      model: reader.model,
      input: { ...input, corrections: corrections ?? input.corrections, isGold: reader.isGold },
    }
  }

  private announceProgress(isUrgent: boolean): void {
    if (isUrgent) return this.publish({ type: 'progress', progress: this.project.progress() })
    this.progressTimer ??= setTimeout(() => {
      this.progressTimer = undefined
      try {
        this.announceProgress(true)
      } catch {
        // A project that cannot be read says so at the user's next request.
      }
    }, PROGRESS_MS)
  }

  private async analyse(
    first: StoredSentence,
    { reparse, inBackground }: { reparse: boolean; inBackground: boolean },
  ): Promise<void> {
    const run: Run = {
      controller: new AbortController(),
      revision: first.revision,
      isReparsePending: reparse,
      inBackground,
    }
    const { project } = this
    const [{ id }, generation] = [first, project.property('generation')]
    let sentence = first
    const publishStage = (stage: AnalysisStage): void => {
      if (this.watched === id) this.publish({ type: 'analysis', id, revision: sentence.revision, ...stage })
    }
    const announce = (): void => {
      this.publish({ type: 'row', row: rowOf({ ...sentence, position: project.sentences.positionOf(id) }) })
      this.announceProgress(!inBackground)
    }
    const onStage = (stage: JobStage): void => {
      // The confidences are shown before they are stored.
      if (stage.stage !== 'tree' && stage.stage !== 'found') publishStage(stage)
      sentence = storeStage(project, sentence, stage, generation)
      run.revision = sentence.revision
      if (stage.stage === 'posteriors') announce()
      if (stage.stage !== 'tree') return
      run.isReparsePending = false
      if (reparse) this.reparsed = first
      if (this.watched === id) publishStage({ stage: 'tree', sentence: viewOf(project, sentence) })
    }

    this.runs.set(id, run)
    let reader: Reader | null | undefined
    try {
      reader = await this.model.readerOf(first)
      run.controller.signal.throwIfAborted()
      if (first.source?.fault) throw new UserError(first.source.fault)
      const predict = reparse || needsPrediction(first, project)
      const job = this.jobFor({ sentence: first, reparse }, reader, inBackground)
      const options = { signal: run.controller.signal, onStage }
      if (job && inBackground) await this.runner.run(job, { ...options, lane: 'behind' })
      else if (job) await this.headStarts.run(job, options)
      // The answer to the request that started this has to reach the window first.
      else await new Promise(setImmediate)
      run.controller.signal.throwIfAborted()
      // The background pass must not come back to a sentence that gets no doubts.
      if (reader ? !reader.hasDoubts : inBackground) {
        project.sentences.setScore(sentence, generation, null, null)
        sentence = { ...sentence, doubt: null, problem: null }
        if (predict || first.doubt !== null) announce()
      }
      if (!inBackground) publishStage({ stage: 'done' })
    } catch (error) {
      if (run.controller.signal.aborted || error instanceof Cancelled) return
      await new Promise(setImmediate)
      publishStage({ stage: 'failed', message: messageOf(error) })
      if (reader === undefined || this.isStopped) return
      // The failure is stored with the sentence, or the background pass would retry it for ever. Opening it tries
      // again.
      try {
        project.sentences.setScore(sentence, generation, null, messageOf(error))
        sentence = { ...sentence, doubt: null, problem: messageOf(error) }
        announce()
      } catch (failure) {
        // If the project cannot be written to, the background pass must stop. An open sentence has shown its error.
        if (inBackground) throw failure
      }
    } finally {
      if (this.runs.get(id) === run) this.runs.delete(id)
    }
  }
}
