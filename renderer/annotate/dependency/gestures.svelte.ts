import { ROOT } from '../../../common/dependency/tree'
import { startDrag, type Scroller } from '../../shared/drag'
import type { Point } from '../../shared/viewport.svelte'
import type { ArcEditor } from './editor.svelte'

export interface Grip {
  /** The index of the word where the drag began. */
  from: number
  /** A word is dragged to its new dependent, and a label to its new head. */
  grabbed: 'word' | 'label'
}

/** What the mouse does to a dependency tree, in either view. */
export class ArcGestures {
  private dragged = $state.raw<{ index: number; head: number } | null>(null)

  /** `wordAt` gives the word that a drag has reached, numbered from 1, or ROOT, or null for none. */
  constructor(
    private readonly editor: ArcEditor,
    private readonly view: () => Scroller,
    private readonly wordAt: (pointer: Point, grip: Grip) => number | null,
  ) {}

  /** The arc that letting go, or Enter, would make. */
  get pending(): { index: number; head: number } | null {
    const { proposed, selected } = this.editor
    return this.dragged ?? (proposed === null ? null : { index: selected ?? 0, head: proposed })
  }

  press(event: PointerEvent, grip: Grip): void {
    const { editor } = this
    if (editor.proposed !== null && editor.selected !== null) return editor.attach(editor.selected, grip.from + 1)
    const move = (pointer: Point): void => {
      const arc = this.arcAt(pointer, grip)
      if (arc?.index !== this.dragged?.index || arc?.head !== this.dragged?.head) this.dragged = arc
    }
    const { words } = editor
    const drop = (pointer: Point): void => {
      const arc = this.arcAt(pointer, grip)
      this.dragged = null
      // A key may have opened another sentence while the button was down.
      if (arc && editor.words.join(' ') === words.join(' ')) editor.attach(arc.index, arc.head)
    }
    startDrag(event, { move, drop, cancel: () => (this.dragged = null) }, this.view())
    editor.select(grip.from)
  }

  private arcAt(pointer: Point, grip: Grip): { index: number; head: number } | null {
    const over = this.wordAt(pointer, grip)
    if (over === null || over === grip.from + 1) return null
    return grip.grabbed === 'label' || over === ROOT
      ? { index: grip.from, head: over }
      : { index: over - 1, head: grip.from + 1 }
  }
}
