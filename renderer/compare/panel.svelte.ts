import { sureness, type MethodName } from '../../common/methods'
import type { Editor, PartLook } from '../annotate/editor.svelte'
import type { Action } from '../shared/actions'
import type { Viewport } from '../shared/viewport.svelte'
import { formatValue, isWrongFor, type Lane } from './lane.svelte'

/** A part that is not flagged still shows its number under this. */
const WORTH_A_NUMBER = 0.95
/** The one level of doubt that a real error's outline stands out against. */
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

  /** A previewed tree shows only what it changes, since the methods speak of the current one. */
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
        badge: doubt > 0 || confidence < WORTH_A_NUMBER ? formatValue(method, value) : '',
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
