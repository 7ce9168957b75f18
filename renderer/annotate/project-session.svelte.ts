import { SvelteMap } from 'svelte/reactivity'
import type { Arranging, FileEntry } from '../../common/outline'
import type { TreeKind } from '../../common/tree-kinds'
import type { LearningState, Progress, ProjectInfo, SentenceRow, ServiceEvent } from '../../common/views'
import { app } from '../shared/app.svelte'
import { lookAhead } from './looking-ahead.svelte'
import { Session } from './session.svelte'

/** The window's side of an open project: the rows that it has seen, and the sentence that is open. */
export class ProjectSession<Kind extends TreeKind = TreeKind> extends Session<Kind> {
  readonly rows = new SvelteMap<number, SentenceRow>()
  progress = $state.raw<Progress>({ accepted: 0, scored: 0, expectedErrors: 0, canUndo: false, canRedo: false })
  size = $state(0)
  learning: LearningState
  /** Grows whenever many rows have changed at once. */
  bulkChanges = $state(0)
  outline = $state.raw<FileEntry[]>([])
  /** Where each file and document starts, in order. */
  readonly headings = $derived(
    this.outline.flatMap(({ name, position, sentences, documents }) =>
      sentences === 0 ? [] : [{ name, position, isFile: true }, ...documents.map((own) => ({ ...own, isFile: false }))],
    ),
  )

  protected readonly editCall = 'sentence.edit'
  private requested: Record<number, true> = {}
  private readonly stopLookingAhead = lookAhead(() => {
    const { sentence, posteriors, listeners } = this
    if (!sentence || !posteriors) return null
    return { sentence, details: posteriors, selection: listeners[0] ?? {}, positions: this.upcoming(sentence.position) }
  })

  /** The positions of the sentences that are likely to be opened after the one at this position. */
  upcoming = (position: number): number[] => [position + 1, position + 2].filter((next) => next < this.size)

  constructor(readonly project: ProjectInfo) {
    super()
    this.size = project.sentences
    this.learning = $state.raw(project.learning)
    this.describeModel()
    void this.loadOutline()
  }

  override close(): void {
    super.close()
    this.stopLookingAhead()
  }

  loadOutline(): Promise<boolean> {
    return app.attempt(null, async () => (this.outline = await app.client.call('project.outline', {})))
  }

  /** The sentence to show comes as an event, as it does after a merge. */
  arrange(command: Arranging, then?: () => void): void {
    this.request(async () => {
      await app.client.call('project.arrange', command)
      then?.()
    })
  }

  open(position: number, then?: () => void): void {
    this.request(async () => {
      this.show(await app.client.call('sentence.open', { position }), { by: 'opening' })
      then?.()
    })
  }

  reopen(): void {
    this.inTurn(() => this.sentence && this.open(this.sentence.position))
  }

  travel(direction: 'undo' | 'redo'): void {
    this.request(async () => {
      const sentence = await app.client.call(`history.${direction}`, {})
      if (sentence) this.show(sentence, { by: 'history' })
    })
  }

  loadRows(wanted: number[]): void {
    const positions = wanted.filter((position) => !this.requested[position])
    for (const position of positions) this.requested[position] = true
    if (positions.length === 0) return
    void app.attempt(null, async () => {
      for (const row of await app.client.call('queue.rows', { positions })) this.rows.set(row.position, row)
    })
  }

  protected override receive(event: ServiceEvent): void {
    if (event.type === 'progress') this.progress = event.progress
    if (event.type === 'row' && this.requested[event.row.position]) this.rows.set(event.row.position, event.row)
    if (event.type === 'rows') {
      ;[this.size, this.requested, this.bulkChanges] = [event.sentences, {}, this.bulkChanges + 1]
      void this.loadOutline()
    }
    if (event.type === 'moved') this.follow(event.position)
    if (event.type === 'learning') {
      if (event.learning.versions[0]?.id !== this.learning.versions[0]?.id) this.describeModel()
      const isAnswerable = (['hasDoubts', 'hasCheckers'] as const).some(
        (key) => event.learning[key] !== this.learning[key],
      )
      this.learning = event.learning
      // A sentence that has been waiting for a first model gets its tree now, or its doubts.
      const isWaiting =
        (!event.learning.isBusy && this.sentence?.status === 'unparsed') ||
        (isAnswerable && this.sentence?.annotation.held)
      if (isWaiting && !this.isBusy) this.reopen()
    }
    super.receive(event)
    const { sentence } = this
    const isEditedElsewhere =
      event.type === 'analysis' && event.id === sentence?.id && event.revision > sentence.revision
    if (isEditedElsewhere && !this.isRequesting) this.open(sentence.position)
  }

  private follow(position: number): void {
    const { sentence: before } = this
    if (this.size === 0) this.sentence = null
    else
      this.firstInTurn(() =>
        this.open(position, () => {
          // A question about a part of the old tree would be answered for another part of the new one.
          const isChanged = this.sentence?.id !== before?.id || this.sentence?.revision !== before?.revision
          if (isChanged && app.sheet?.name === 'question') app.sheet = null
        }),
      )
  }

  /** A failure is ignored here, because each sentence's analysis reports a model that does not load. */
  private describeModel(): void {
    app.client.call('model.describe', {}).then(
      (model) => (this.model = model),
      () => {},
    )
  }
}
