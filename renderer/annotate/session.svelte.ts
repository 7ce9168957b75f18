import { messageOf } from '../../common/errors'
import type { Rewrite } from '../../common/rewrites'
import type { TreeKind, TreeKinds } from '../../common/tree-kinds'
import { NO_MODEL, type AnalysisStage, type SentenceView, type ServiceEvent } from '../../common/views'
import { app } from '../shared/app.svelte'
import { USUAL_THRESHOLD } from '../shared/doubt'
import type { Selection } from './looking-ahead.svelte'
import { StageGate } from './stage-gate'

export type Posteriors<Kind extends TreeKind> = {
  confidences: number[]
  threshold: number
  backoff: string | null
} & TreeKinds[Kind]['details']
type Offer<Kind extends TreeKind> = TreeKinds[Kind]['offer'] & { probability: number }
type Methods = Extract<AnalysisStage, { stage: 'methods' }>['values']

/** What replaced the sentence on screen with another sentence, or with another revision of the same. */
export type Cause = { by: 'opening' | 'parser' | 'history' } | { by: 'edit'; corrected: number | null }

export interface SessionListener<Kind extends TreeKind> extends Selection {
  onSentence(before: SentenceView<Kind> | null, cause: Cause): void
  onPosteriors(posteriors: Posteriors<Kind>): void
}

/** A sentence that can be edited, and the analysis of its current revision. */
export abstract class Session<Kind extends TreeKind = TreeKind> {
  sentence = $state.raw<SentenceView<Kind> | null>(null)
  posteriors = $state.raw<Posteriors<Kind> | null>(null)
  nBest = $state.raw<Offer<Kind>[] | null>(null)
  methods = $state.raw<Methods>({})
  failure = $state<string | null>(null)
  model = $state.raw(NO_MODEL)
  /** The model flags a part as an error when its confidence is below this. */
  threshold = $state(USUAL_THRESHOLD)
  /** Why the last thing that the user tried was not done. */
  refusal = $state<string | null>(null)
  isBusy = $state(true)

  readonly listeners: SessionListener<Kind>[] = []

  protected abstract readonly editCall: 'sentence.edit' | 'compare.edit'
  private readonly gate = new StageGate((event) => this.receive(event))
  private readonly unsubscribe = app.client.subscribe((event) => this.gate.holds(event) || this.receive(event))
  private readonly waiting: (() => void)[] = []
  protected isRequesting = false

  close(): void {
    this.unsubscribe()
  }

  /**
   * Runs now, or once the requests under way are answered, because an edit must name the revision that the last one
   * made.
   */
  inTurn(work: () => void): void {
    this.gate.hurry()
    if (this.isRequesting) this.waiting.push(work)
    else work()
  }

  /** Ahead of the keys that are waiting, as they are meant for its result. */
  protected firstInTurn(work: () => void): void {
    if (this.isRequesting) this.waiting.unshift(work)
    else work()
  }

  edit(command: TreeKinds[Kind]['command'] | Rewrite, then?: () => void): void {
    if (!this.sentence) return
    const { id, revision } = this.sentence
    this.request(async () => {
      await this.gate.showWithAnalysis(
        app.client.call(this.editCall, { id, revision, command }),
        ({ sentence, corrected }) => this.show(sentence, { by: 'edit', corrected }),
        then !== undefined || this.waiting.length > 0,
      )
      if (then) this.waiting.unshift(then)
    })
  }

  protected request(work: () => Promise<void>): void {
    this.inTurn(async () => {
      this.isRequesting = true
      try {
        await work()
        this.refusal = null
      } catch (error) {
        this.refusal = messageOf(error)
        // The keys that were typed ahead assumed that this request would succeed, so they are dropped.
        this.waiting.length = 0
      }
      this.isRequesting = false
      while (!this.isRequesting && this.waiting.length > 0) this.waiting.shift()?.()
    })
  }

  protected show(sentence: SentenceView, cause: Cause): void {
    const before = this.sentence
    this.sentence = sentence as SentenceView<Kind>
    this.methods = {}
    this.isBusy = true
    this.posteriors = this.nBest = this.failure = null
    for (const listener of this.listeners) listener.onSentence(before, cause)
  }

  protected receive(event: ServiceEvent): void {
    if (event.type !== 'analysis' || event.id !== this.sentence?.id || event.revision < this.sentence.revision) return
    if (event.stage === 'tree') return this.show(event.sentence, { by: 'parser' })
    if (event.revision > this.sentence.revision) return
    if (event.stage === 'posteriors') {
      const posteriors = (this.posteriors = event as Posteriors<Kind>)
      this.threshold = posteriors.threshold
      for (const listener of this.listeners) listener.onPosteriors(posteriors)
    }
    if (event.stage === 'nBest') this.nBest = event.trees as Offer<Kind>[]
    if (event.stage === 'methods') this.methods = { ...this.methods, ...event.values }
    if (event.stage === 'failed') this.failure = event.message
    this.isBusy = event.stage !== 'done' && event.stage !== 'failed'
  }
}
