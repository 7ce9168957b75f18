import { SvelteMap } from 'svelte/reactivity'
import type { TreeKind } from '../../common/tree-kinds'
import type { Progress, ProjectInfo, SentenceRow, ServiceEvent } from '../../common/views'
import { app } from '../shared/app.svelte'
import { Session } from './session.svelte'

const PAGE_ROWS = 100

/** The window's side of an open project: the list of sentences, and the one that is open. */
export class ProjectSession<Kind extends TreeKind = TreeKind> extends Session<Kind> {
  readonly rows = new SvelteMap<number, SentenceRow>()
  progress = $state.raw<Progress>({ accepted: 0, canUndo: false, canRedo: false })

  protected readonly editCall = 'sentence.edit'
  private readonly requestedPages: boolean[] = []

  constructor(readonly project: ProjectInfo) {
    super()
    // A model that does not load is reported with each sentence's analysis.
    app.client.call('model.describe', {}).then(
      (model) => (this.model = model),
      () => {},
    )
  }

  open(position: number): void {
    this.request(async () => this.show(await app.client.call('sentence.open', { position }), { by: 'opening' }))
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

  protected override receive(event: ServiceEvent): void {
    if (event.type === 'progress') this.progress = event.progress
    if (event.type === 'row' && this.requestedPages[Math.floor(event.row.position / PAGE_ROWS)]) {
      this.rows.set(event.row.position, event.row)
    }
    super.receive(event)
    const { sentence } = this
    const isEditedElsewhere =
      event.type === 'analysis' && event.id === sentence?.id && event.revision > sentence.revision
    if (isEditedElsewhere && !this.isRequesting) this.open(sentence.position)
  }
}
