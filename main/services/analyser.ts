/** Runs the model over a project's sentences, stores what it predicts, and tells the windows. */
import { Cancelled, messageOf, UserError } from '../../common/errors'
import type { AnalysisStage, SentenceRow, SentenceView, ServiceEvent } from '../../common/views'
import { expectedErrors } from '../confidence/sentence-scores'
import type { ModelSource } from '../models/registry'
import type { Project, StoredSentence } from '../project/project'
import type { JobRunner } from '../workers/jobs'
import type { JobStage } from '../workers/stages'
import { rulesOf } from './tree-kinds'

/** A longer sentence would hold a worker for many seconds, so it waits until somebody opens it. */
const LONGEST_IN_BACKGROUND = 100

interface Run {
  controller: AbortController
  /** A reparse that the user asked for is finished even if they move on. */
  owesTree: boolean
  inBackground: boolean
}

export function viewOf(sentence: StoredSentence): SentenceView {
  return { ...rowOf(sentence), words: sentence.words, annotation: sentence.annotation, revision: sentence.revision }
}

export function rowOf({ id, position, text, status, doubt, problem }: SentenceRow): SentenceRow {
  return { id, position, text, status, doubt, problem }
}

export class Analyser {
  private readonly runs = new Map<number, Run>()
  private watched: number | null = null
  private scanFrom: number | null = null
  private isScanning = false
  private isStopped = false

  constructor(
    private readonly project: Project,
    private readonly runner: JobRunner,
    private readonly model: () => Promise<ModelSource>,
    private readonly publish: (event: ServiceEvent) => void,
  ) {}

  /** Analyses the sentence that the user is looking at, and drops work that is only for looking at others. */
  watch(sentence: StoredSentence, reparse: boolean): void {
    this.watched = sentence.id
    for (const [id, run] of this.runs) if (id !== sentence.id && !run.owesTree && !run.inBackground) this.cancel(id)
    if (this.runs.get(sentence.id)?.owesTree) return
    this.cancel(sentence.id)
    void this.analyse(sentence, { reparse, inBackground: false }).then(() => this.scan(0))
  }

  /** To be called when a sentence changes: whatever is running answers an older revision. */
  cancel(id: number): void {
    this.runs.get(id)?.controller.abort()
    this.runs.delete(id)
  }

  stop(): void {
    this.isStopped = true
    for (const id of [...this.runs.keys()]) this.cancel(id)
  }

  /** Gives the unscored sentences their tree and their doubt, one at a time, so that a worker stays free for edits. */
  async scan(from: number): Promise<void> {
    this.scanFrom = Math.min(from, this.scanFrom ?? from)
    if (this.isScanning) return
    this.isScanning = true
    try {
      await this.model()
      while (!this.isStopped && this.scanFrom !== null) {
        const next = this.project.nextUnscored(this.scanFrom)
        this.scanFrom = next && next.position + 1
        if (next && !this.runs.has(next.id) && next.words.length <= LONGEST_IN_BACKGROUND) {
          await this.analyse(next, { reparse: false, inBackground: true })
        }
      }
    } catch (error) {
      // A model that does not load is reported on the sentence that the user has open.
      if (!(error instanceof UserError || error instanceof Cancelled)) console.error(error)
    } finally {
      this.isScanning = false
    }
  }

  private async analyse(
    first: StoredSentence,
    { reparse, inBackground }: { reparse: boolean; inBackground: boolean },
  ): Promise<void> {
    const run: Run = { controller: new AbortController(), owesTree: reparse, inBackground }
    const { id, words, annotation } = first
    let sentence = first
    const tell = (stage: AnalysisStage): void => {
      if (this.watched === id) this.publish({ type: 'analysis', id, revision: sentence.revision, ...stage })
    }
    const score = (doubt: number | null, problem: string | null): void => {
      if (doubt !== sentence.doubt || problem !== sentence.problem) this.project.setScore(sentence, doubt, problem)
      this.publish({ type: 'row', row: rowOf({ ...sentence, doubt, problem }) })
    }
    const onStage = (stage: JobStage): void => {
      if (stage.stage === 'tree') {
        sentence = this.project.recordPrediction(
          sentence,
          rulesOf(this.project).withPrediction(sentence.annotation, stage.prediction),
        )
        run.owesTree = false
        return tell({ stage: 'tree', sentence: viewOf(sentence) })
      }
      tell(stage)
      if (stage.stage === 'posteriors') score(expectedErrors(stage.confidences), null)
    }

    this.runs.set(id, run)
    let model: ModelSource | undefined
    try {
      model = await this.model()
      run.controller.signal.throwIfAborted()
      const input = {
        words,
        annotation,
        predict: reparse || first.status === 'unparsed',
        // The table of a dependency tree shows the other methods too.
        until: inBackground ? 'posteriors' : 'nodes' in annotation ? 'nBest' : 'methods',
        corrections: this.project.corrections(id),
        functionTags: this.project.property('functionTags'),
      } as const
      await this.runner.run({ name: 'analyse', model, input }, { signal: run.controller.signal, onStage })
      if (!inBackground) tell({ stage: 'done' })
    } catch (error) {
      if (run.controller.signal.aborted || error instanceof Cancelled) return
      tell({ stage: 'failed', message: messageOf(error) })
      // Noted on the sentence, or the scan would come back to it for ever. Opening it tries again.
      if (model) attempt(() => score(null, messageOf(error)))
    } finally {
      if (this.runs.get(id) === run) this.runs.delete(id)
    }
  }
}

/** For a write that follows a failure, which may itself have been a failure to write. */
function attempt(write: () => void): void {
  try {
    write()
  } catch (error) {
    console.error(error)
  }
}
