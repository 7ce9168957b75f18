import { obstacleToMove } from '../../../common/constituency/moving'
import { fullLabel, type Span } from '../../../common/constituency/tree'
import { isRightToLeft } from '../../../common/drawing'
import { nearest, startDrag, type Scroller } from '../../shared/drag'
import type { Point } from '../../shared/viewport.svelte'
import type { TreeEditor } from './editor.svelte'

/** A node's label takes a drop from this far around it. */
const DROP_REACH = 18
/** In an outline an edge goes to the row that the pointer is in, however far along it the words are. */
const ROW_WEIGHT = 100

const spanOf = ({ dataset }: HTMLElement): Span => ({ start: Number(dataset.word), end: Number(dataset.end) })
const gap = (at: number, from: number, to: number): number => Math.max(0, from - at, at - to)
const distanceTo = ({ x, y }: Point, box: DOMRect): number =>
  Math.hypot(gap(x, box.left, box.right), gap(y, box.top, box.bottom))

/**
 * What the mouse does to a constituency tree, in either view. A view marks each node with `data-node`, and each word or
 * fold with its span in `data-word` and `data-end`.
 */
export class TreeGestures {
  /** Where the selected node has been dragged to, and the node that is there. */
  private carried = $state.raw<{ pointer: Point; over: number | null } | null>(null)
  private readonly isCarrying = $derived(this.carried !== null)

  /** While a node is dragged, the parents that it can have. */
  readonly targets: number[] = $derived.by(() => (this.isCarrying ? possibleParents(this.editor) : []))

  constructor(
    private readonly editor: TreeEditor,
    private readonly view: () => Scroller,
  ) {}

  get over(): number | null {
    return this.carried?.over ?? null
  }

  /** What letting go would do, to show beside the pointer. */
  get hint(): { pointer: Point; text: string; isRefused: boolean } | null {
    const { carried, editor } = this
    const { selected, node, nodes, words } = editor
    if (!carried || selected === null || !node) return null
    const { pointer, over } = carried
    if (over === null) {
      const isStuck = this.targets.length === 0
      const advice = isStuck ? 'can have no other parent' : 'goes under an outlined node'
      return { pointer, text: `${fullLabel(node)} ${advice}`, isRefused: isStuck }
    }
    const obstacle = obstacleToMove(editor.annotation, selected, over, words)
    return {
      pointer,
      text: obstacle ?? `${fullLabel(node)} under ${fullLabel(nodes[over])}`,
      isRefused: obstacle !== null,
    }
  }

  pressNode(event: PointerEvent, index: number): void {
    const { editor } = this
    if (editor.previewed !== null) return editor.select(null)
    if (event.shiftKey) return editor.extendTo(editor.nodes[index])
    const drop = (pointer: Point): void => {
      const parent = this.nodeAt(pointer)
      this.carried = null
      if (parent !== null && editor.selected !== null)
        editor.session.edit({ type: 'move', node: editor.selected, parent })
    }
    const move = (pointer: Point): void => {
      const over = this.nodeAt(pointer)
      if (pointer !== this.carried?.pointer || over !== this.over) this.carried = { pointer, over }
    }
    startDrag(event, { move, drop, cancel: () => (this.carried = null) }, this.view())
    editor.select(index)
  }

  /** `fold` is the node that hides these words, if one does. */
  pressWords(event: PointerEvent, span: Span, fold?: number): void {
    const { editor } = this
    if (editor.edge) {
      editor.moveEdge(editor.edge.side, span[editor.edge.side])
      return editor.setEdge()
    }
    const move = (pointer: Point): void => {
      const reached = this.wordsNearest((box) => distanceTo(pointer, box))
      const { range } = editor
      const anchor = range?.anchor ?? span
      const isAsBefore =
        range?.start === Math.min(anchor.start, reached.start) && range.end === Math.max(anchor.end, reached.end)
      if (!isAsBefore) editor.extendTo(reached)
    }
    startDrag(event, { move, cancel: () => editor.select(null) }, this.view())
    if (event.shiftKey) editor.extendTo(span)
    else if (fold !== undefined) editor.select(fold)
    else editor.selectWord(span.start)
  }

  pressEdge(event: PointerEvent, side: keyof Span): void {
    const { editor } = this
    const isLeft = (side === 'start') !== isRightToLeft(editor.words)
    const move = ({ x, y }: Point): void => {
      const reached = this.wordsNearest(
        (box) => Math.abs(x - (isLeft ? box.left : box.right)) + ROW_WEIGHT * gap(y, box.top, box.bottom),
      )
      if (reached[side] !== editor.edge?.at) editor.moveEdge(side, reached[side])
    }
    event.stopPropagation()
    startDrag(event, { move, drop: () => editor.setEdge(), cancel: () => editor.select(editor.selected) }, this.view())
  }

  private all(selector: string): HTMLElement[] {
    return [...this.view().frame.querySelectorAll<HTMLElement>(selector)]
  }

  private wordsNearest(distance: (box: DOMRect) => number): Span {
    return spanOf(nearest(this.all('[data-word]'), distance) as HTMLElement)
  }

  /** Null over the dragged node itself, so that a slip of the mouse does nothing. */
  private nodeAt(pointer: Point): number | null {
    const element = nearest(this.all('[data-node]'), (box) => distanceTo(pointer, box))
    const node = Number(element?.dataset.node)
    const isNear = element && distanceTo(pointer, element.getBoundingClientRect()) <= DROP_REACH
    return isNear && node !== this.editor.selected ? node : null
  }
}

export function possibleParents({ annotation, nodes, selected, words }: TreeEditor): number[] {
  return [...nodes.keys()].filter((parent) => selected !== null && !obstacleToMove(annotation, selected, parent, words))
}
