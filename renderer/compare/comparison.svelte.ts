import type { Params } from '../../common/contract'
import type { MethodName } from '../../common/methods'
import { app } from '../shared/app.svelte'
import { Viewport } from '../shared/viewport.svelte'
import { Lane } from './lane.svelte'
import { Panel } from './panel.svelte'

type Subject = Params<'compare.open'>

const USUAL_METHODS: MethodName[] = ['nbest', 'posterior', 'kdfix-delta']
const FIRST_SENTENCE = 'The keeper watched the ship with the red sails from the tower.'
const PANEL_FRAMING = { leastZoom: 0.6, bottomMargin: 16 }

/**
 * What Compare shows. It lives outside the component, so that it is kept while the user is in Annotate, the Lab or
 * Learn.
 */
class Comparison {
  subject = $state.raw<Subject>({ source: { text: FIRST_SENTENCE }, models: [], goldTags: false })
  lanes = $state.raw<Lane[]>([])
  panels = $state.raw<Panel[]>([])
  /** The panel that gets the keys. The other panels follow its selection. */
  active = $state.raw<Panel | null>(null)
  hovered = $state<string | null>(null)
  /** The name of a part to select once the tree is there. */
  sought = $state<string | null>(null)
  canKeep = $state(false)
  threshold = $state(0.8)
  /**
   * The number of trees that the methods read or draw, and the deviation of KD-Fix's noise. Unset, the model's own
   * apply.
   */
  k = $state<number>()
  deviation = $state<number>()
  private opening = Promise.resolve(true)

  readonly selected = $derived(this.active?.keyOf(this.active.editor.selected) ?? null)

  /** From Annotate, Compare takes up the sentence that was open there. */
  enter(): void {
    const project = app.state?.project
    if (project?.sentences && (app.cameFrom === 'annotate' || this.lanes.length === 0))
      void this.open({ source: { position: project.position }, models: [] })
    else if (this.lanes.length === 0) void this.open({})
    // The project that the sentence came from has been closed.
    else if (!project && 'position' in this.subject.source)
      void this.open({ source: { text: this.lanes[0].view.sentence.text }, models: [] })
  }

  /** Changes take turns, as a model may take a second to load and the next change must build on it. */
  open(change: Partial<Subject>): Promise<boolean> {
    return (this.opening = this.opening.then(() => this.openNow(change)))
  }

  private openNow(change: Partial<Subject>): Promise<boolean> {
    const subject = { ...this.subject, ...change }
    return app.attempt(null, async () => {
      const { lanes, canKeep } = await app.client.call('compare.open', subject)
      for (const lane of this.lanes) lane.close()
      const isAlike = lanes.map(({ model }) => model).join() === this.lanes.map(({ view }) => view.model).join()
      if (!isAlike) this.deviation = undefined
      this.lanes = lanes.map((view) => new Lane(view))
      this.panels = panelsFor(this.lanes, isAlike ? this.panels.map(({ method }) => method) : [])
      this.active = this.panels[0]
      this.subject = subject
      this.canKeep = canKeep
      this.analyse()
    })
  }

  analyse(): void {
    for (const lane of this.lanes) lane.isBusy = true
    void app.attempt(null, () => app.client.call('compare.analyse', { k: this.k, deviation: this.deviation }))
  }

  travel(direction: 'undo' | 'redo'): void {
    void app.attempt(null, () => app.client.call('compare.travel', { direction }))
  }

  keep(): void {
    void app.attempt(null, async () => {
      await app.client.call('compare.keep', {})
      app.notify({ tone: 'info', text: 'The project has this tree now.' })
    })
  }
}

/**
 * One model gets three panels with different methods, and two models get a panel each. Trees of one kind share a
 * viewport.
 */
function panelsFor(lanes: Lane[], chosen: MethodName[]): Panel[] {
  const wanted =
    lanes.length > 1
      ? lanes.map((lane) => ({ lane, usual: 'calibrated' as MethodName }))
      : USUAL_METHODS.map((usual) => ({ lane: lanes[0], usual }))
  const panels: Panel[] = []
  wanted.forEach(({ lane, usual }, index) => {
    const { methods } = lane.model
    const method = chosen[index] ?? (methods.includes(usual) ? usual : methods[index % methods.length])
    const leader = panels.find((panel) => panel.lane.view.trees === lane.view.trees)
    panels.push(new Panel(lane, method, leader?.viewport ?? new Viewport(PANEL_FRAMING), !leader))
  })
  return panels
}

export const comparison = new Comparison()
