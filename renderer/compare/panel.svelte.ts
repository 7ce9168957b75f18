import { sureness, type MethodName } from '../../common/methods'
import type { Editor, PartLook } from '../annotate/editor.svelte'
import type { Action } from '../shared/actions'
import type { Viewport } from '../shared/viewport.svelte'
import { formatValue, isWrongFor, type Lane } from './lane.svelte'

/** A part with a confidence below this shows its number, even if it is not flagged. */
const NUMBER_SHOWN_BELOW = 0.95
/**
 * Every flagged part gets this level of doubt, the only one whose colour lets the outline of a real error stand out.
 */
const FLAGGED = 2

/** A lane's tree as one method sees it. */
export class Panel {
  method = $state<MethodName>('posterior')
  readonly editor: Editor
  readonly actions: Action[]

  constructor(
    readonly lane: Lane,
    method: MethodName,
    readonly viewport: Viewport,
    readonly isLeader: boolean,
  ) {
    this.method = method
    this.editor = lane.rules.createEditor(lane)
    this.actions = [...lane.rules.actions(this.editor), ...viewport.actions]
  }

  /** A previewed tree shows only what it changes, because the methods' values belong to the current tree. */
  looksAt(threshold: number): PartLook[] {
    const { method, lane, editor } = this
    return editor.looks.map((look, index) => {
      if (editor.previewed) return { ...look, doubt: 0 }
      const value = lane.methods[method]?.[index]
      const isWrong = index < lane.parts.length && isWrongFor(method, lane.parts[index])
      if (value === undefined || look.state !== 'open') return { ...look, confidence: undefined, doubt: 0, isWrong }
      const confidence = sureness(method, value)
      const doubt = confidence < threshold ? FLAGGED : 0
      return {
        ...look,
        confidence,
        doubt,
        isWrong,
        badge: doubt > 0 || confidence < NUMBER_SHOWN_BELOW ? formatValue(method, value) : '',
      }
    })
  }

  indexOf(key: string | null): number | null {
    const index = this.editor.previewed ? -1 : this.lane.parts.findIndex((part) => part.key === key)
    return index < 0 ? null : index
  }

  keyOf(index: number | null): string | null {
    return this.editor.previewed ? null : (this.lane.parts[index ?? -1]?.key ?? null)
  }
}
