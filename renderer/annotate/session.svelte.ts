import { SvelteMap } from 'svelte/reactivity'
import { messageOf } from '../../common/errors'
import type { TreeKind, TreeKinds } from '../../common/tree-kinds'
import type {
  AnalysisStage,
  ModelDescription,
  Progress,
  ProjectInfo,
  SentenceRow,
  SentenceView,
  ServiceEvent,
} from '../../common/views'
import { app } from '../shared/app.svelte'

export type Posteriors<Kind extends TreeKind> = {
  confidences: number[]
  backoff: string | null
} & TreeKinds[Kind]['details']
type Offer<Kind extends TreeKind> = TreeKinds[Kind]['offer'] & { probability: number }
type Methods = Extract<AnalysisStage, { stage: 'methods' }>['values']

/** Why the sentence on screen is now another, or another state of the same. */
export type Cause = { by: 'opening' | 'parser' | 'history' } | { by: 'edit'; corrected: number | null }

export interface SessionListener<Kind extends TreeKind> {
  onSentence(before: SentenceView<Kind> | null, cause: Cause): void
  onPosteriors(posteriors: Posteriors<Kind>): void
}

const PAGE_ROWS = 100

/** The window's side of an open project: the list, the open sentence, and the analysis of its current revision. */
export class Session<Kind extends TreeKind = TreeKind> {
  readonly rows = new SvelteMap<number, SentenceRow>()
  sentence = $state.raw<SentenceView<Kind> | null>(null)
  posteriors = $state.raw<Posteriors<Kind> | null>(null)
  nBest = $state.raw<Offer<Kind>[] | null>(null)
  methods = $state.raw<Methods>({})
  failure = $state<string | null>(null)
  progress = $state.raw<Progress>({ accepted: 0, canUndo: false, canRedo: false })
  model = $state.raw<ModelDescription>({ methods: [], labels: {} })
  /** Why the last thing that the user tried was not done. */
  refusal = $state<string | null>(null)
  isBusy = $state(true)

  readonly close = app.client.subscribe((event) => this.receive(event))

  listener: SessionListener<Kind> | null = null

  private readonly requestedPages: boolean[] = []
  private readonly waiting: (() => void)[] = []
  private isRequesting = false

  constructor(readonly project: ProjectInfo) {
    // A model that does not load is reported with each sentence's analysis.
    app.client.call('model.describe', {}).then(
      (model) => (this.model = model),
      () => {},
    )
  }

  /** Runs now, or once the requests under way are answered. Each edit must name the revision that the last one made. */
  inTurn(work: () => void): void {
    if (this.isRequesting) this.waiting.push(work)
    else work()
  }

  open(position: number): void {
    this.request(async () => this.show(await app.client.call('sentence.open', { position }), { by: 'opening' }))
  }

  edit(command: TreeKinds[Kind]['command'], then?: () => void): void {
    if (!this.sentence) return
    const { id, revision } = this.sentence
    this.request(async () => {
      const { sentence, corrected } = await app.client.call('sentence.edit', { id, revision, command })
      this.show(sentence, { by: 'edit', corrected })
      if (then) this.waiting.unshift(then)
    })
  }

  travel(direction: 'undo' | 'redo'): void {
    this.request(async () => {
      const sentence = await app.client.call(`history.${direction}`, {})
      if (sentence) this.show(sentence, { by: 'history' })
    })
  }

  loadRows(from: number, to: number): void {
    for (let page = Math.floor(from / PAGE_ROWS); page * PAGE_ROWS < to; page++) {
      if (this.requestedPages[page]) continue
      this.requestedPages[page] = true
      void app.attempt(null, async () => {
        const rows = await app.client.call('sentence.list', { from: page * PAGE_ROWS, count: PAGE_ROWS })
        for (const row of rows) this.rows.set(row.position, row)
      })
    }
  }

  private request(work: () => Promise<void>): void {
    this.inTurn(async () => {
      this.isRequesting = true
      try {
        await work()
        this.refusal = null
      } catch (error) {
        this.refusal = messageOf(error)
        // What was typed ahead relied on this step.
        this.waiting.length = 0
      }
      this.isRequesting = false
      while (!this.isRequesting && this.waiting.length > 0) this.waiting.shift()?.()
    })
  }

  private show(sentence: SentenceView, cause: Cause): void {
    const before = this.sentence
    this.sentence = sentence as SentenceView<Kind>
    this.methods = {}
    this.isBusy = true
    this.posteriors = this.nBest = this.failure = null
    this.listener?.onSentence(before, cause)
  }

  private receive(event: ServiceEvent): void {
    if (event.type === 'progress') this.progress = event.progress
    if (event.type === 'row' && this.requestedPages[Math.floor(event.row.position / PAGE_ROWS)]) {
      this.rows.set(event.row.position, event.row)
    }
    if (event.type !== 'analysis' || event.id !== this.sentence?.id || event.revision < this.sentence.revision) return
    if (event.stage === 'tree') return this.show(event.sentence, { by: 'parser' })
    // Another window has edited the sentence.
    if (event.revision > this.sentence.revision)
      return this.isRequesting ? undefined : this.open(this.sentence.position)
    if (event.stage === 'posteriors') this.listener?.onPosteriors((this.posteriors = event as Posteriors<Kind>))
    if (event.stage === 'nBest') this.nBest = event.trees as Offer<Kind>[]
    if (event.stage === 'methods') this.methods = { ...this.methods, ...event.values }
    if (event.stage === 'failed') this.failure = event.message
    this.isBusy = event.stage !== 'done' && event.stage !== 'failed'
  }
}
