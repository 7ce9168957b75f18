/** One drag with the mouse, from the press to its end. It scrolls at the edges of its view, and Escape cancels it. */
import type { Point } from './viewport.svelte'

export interface Scroller {
  frame: Element
  scrollBy(x: number, y: number): void
  /** To where the view was when this scroller was made. */
  scrollBack(): void
}

/** Points are in the window's coordinates. */
export interface DragHandlers {
  /** Called once the pointer has really moved, and again whenever it moves or the view scrolls under it. */
  move(pointer: Point): void
  drop?(pointer: Point): void
  /** The pointer was released where it was pressed. */
  click?(): void
  cancel?(): void
}

/** A press becomes a drag once the pointer has moved this far. */
const SLACK = 5
const EDGE = { width: 32, pixelsASecond: 700 }

let cancelCurrent: (() => void) | null = null

export const isDragging = (): boolean => cancelCurrent !== null
export const cancelDrag = (): void => cancelCurrent?.()

/** From -2 to 2: the scrolling starts inside the edge, and is fastest beyond it. */
function pull(at: number, from: number, to: number): number {
  return Math.max(
    -2,
    Math.min(2, (Math.max(0, at - to + EDGE.width) - Math.max(0, from + EDGE.width - at)) / EDGE.width),
  )
}

export function startDrag(press: PointerEvent, handlers: DragHandlers, scroller?: Scroller): void {
  if (press.button !== 0) return
  cancelDrag()
  const listening = new AbortController()
  const options = { signal: listening.signal, capture: true }
  let pointer: Point | null = null
  let lastFrame = performance.now()

  const end = (outcome?: () => void): void => {
    listening.abort()
    cancelCurrent = null
    outcome?.()
  }
  const scroll = (): void => {
    if (listening.signal.aborted || !scroller) return
    const now = performance.now()
    const reach = (Math.min(now - lastFrame, 100) / 1000) * EDGE.pixelsASecond
    lastFrame = now
    if (pointer) {
      const { left, right, top, bottom } = scroller.frame.getBoundingClientRect()
      // The view has been drawn since the last step, so this is when what lies under the pointer is known.
      handlers.move(pointer)
      scroller.scrollBy(pull(pointer.x, left, right) * reach, pull(pointer.y, top, bottom) * reach)
    }
    requestAnimationFrame(scroll)
  }
  const follow = ({ clientX: x, clientY: y }: PointerEvent): void => {
    if (pointer || Math.hypot(x - press.clientX, y - press.clientY) >= SLACK) handlers.move((pointer = { x, y }))
  }
  const release = (): void => end(() => (pointer ? handlers.drop?.(pointer) : handlers.click?.()))
  const escape = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return
    event.preventDefault()
    event.stopPropagation()
    cancelDrag()
  }

  cancelCurrent = () => (scroller?.scrollBack(), end(handlers.cancel))
  addEventListener('pointermove', follow, options)
  addEventListener('pointerup', release, options)
  addEventListener('pointercancel', cancelDrag, options)
  addEventListener('keydown', escape, options)
  addEventListener('blur', cancelDrag, { signal: listening.signal })
  requestAnimationFrame(scroll)
}

/** The element whose box on screen has the least distance. */
export function nearest(elements: Iterable<HTMLElement>, distance: (box: DOMRect) => number): HTMLElement | undefined {
  let [best, least] = [undefined as HTMLElement | undefined, Infinity]
  for (const element of elements) {
    const own = distance(element.getBoundingClientRect())
    if (own < least) [best, least] = [element, own]
  }
  return best
}
