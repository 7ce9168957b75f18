/**
 * Makes Cytoscape's canvas renderer draw on demand, and straight onto one canvas. Its own loop runs in every frame for
 * ever, and goes through textures that suit large graphs which seldom change. A tree is small and changes with every key,
 * so making the textures took longer than drawing it. This relies on the renderer's internals.
 */
import cytoscape, { type Core, type SingularElementArgument } from 'cytoscape'
import { FONT_SIZE } from '../../common/drawing'

/** Room for a border or an arrowhead. */
const SLACK = 20

interface CanvasRenderer {
  readonly NODE: number
  readonly cy: Core
  readonly container: HTMLElement
  readonly data: { canvases: HTMLCanvasElement[]; contexts: CanvasRenderingContext2D[] }
  destroyed?: boolean
  requestedFrame?: boolean
  getPixelRatio(): number
  matchCanvasSize(container: HTMLElement): void
  flushRenderedStyleQueue(): void
  getCachedZSortedEles(): SingularElementArgument[]
  drawElement(context: CanvasRenderingContext2D, element: SingularElementArgument): void
  drawElementText(context: CanvasRenderingContext2D, element: SingularElementArgument, box: null, force: true): void
}

/** Most nodes are bare text, for which Cytoscape would still fill and stroke a shape that cannot be seen. */
function isBareText(element: SingularElementArgument): boolean {
  const isZero = (property: string): boolean => element.numericStyle(property) === 0
  return element.isNode() && element.visible() && isZero('background-opacity') && isZero('border-width')
}

/** From left to right, generously. Cytoscape's exact boxes take a fifth of the time to draw. No edge runs wide of its ends. */
function reachOf(element: SingularElementArgument): [left: number, right: number] {
  if (element.isNode()) {
    const [{ x }, { width = 0, text = '' }] = [element.position(), element.data()]
    const reach = SLACK + Math.max(width / 2, text.length * FONT_SIZE.word)
    return [x - reach, x + reach]
  }
  const [from, to] = [element.source().position().x, element.target().position().x]
  return [Math.min(from, to) - SLACK, Math.max(from, to) + SLACK]
}

function draw(renderer: CanvasRenderer): void {
  const { cy, data, NODE } = renderer
  const context = data.contexts[NODE]
  // The other canvases are for dragging and selecting, which the DOM twin does.
  for (const canvas of data.canvases) canvas.hidden = canvas !== context.canvas
  // The window may have moved to a screen with another density.
  renderer.matchCanvasSize(renderer.container)
  renderer.flushRenderedStyleQueue()

  const [ratio, zoom, pan, sight] = [renderer.getPixelRatio(), cy.zoom(), cy.pan(), cy.extent()]
  context.resetTransform()
  context.clearRect(0, 0, context.canvas.width, context.canvas.height)
  context.setTransform(ratio * zoom, 0, 0, ratio * zoom, ratio * pan.x, ratio * pan.y)
  for (const element of Array.from(renderer.getCachedZSortedEles())) {
    const [left, right] = reachOf(element)
    if (left > sight.x2 || right < sight.x1) continue
    if (isBareText(element)) renderer.drawElementText(context, element, null, true)
    else renderer.drawElement(context, element)
  }
}

function redraw(this: CanvasRenderer): void {
  if (this.requestedFrame) return
  this.requestedFrame = true
  requestAnimationFrame(() => {
    try {
      if (!this.destroyed) draw(this)
    } finally {
      this.requestedFrame = false
    }
  })
}

export function drawDirectly(): void {
  const { prototype } = cytoscape('renderer', 'canvas') as { prototype: object }
  Object.assign(prototype, { redraw, startRenderLoop() {} })
}
