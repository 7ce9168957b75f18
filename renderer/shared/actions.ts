/** Everything that a user can do is an action. Keys, buttons, menus, the palette and the shortcut sheet share one list. */

export interface Action {
  id: string
  title: string
  group: string
  /** Such as `Mod+Shift+Z`, where Mod is Ctrl or ⌘. The first is the one shown. */
  keys?: string[]
  /** Keeps the action out of the command palette, where one such as an arrow key's would be of no use. */
  keyOnly?: boolean
  applies?(): boolean
  run(): void
}

const IS_MAC = navigator.userAgent.includes('Mac OS')
const KEY_NAMES: Record<string, string> = {
  Mod: IS_MAC ? '⌘' : 'Ctrl',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
  Delete: 'Del',
}

export function applies(action: Action): boolean {
  return action.applies?.() ?? true
}

export function keyLabel(action: Action): string | undefined {
  return action.keys?.[0].replace(/[A-Z][a-z]\w+/g, (name) => KEY_NAMES[name] ?? name)
}

/** A symbol is matched by what it types, whatever Shift or AltGr it takes on the user's keyboard. */
function keyOf(event: KeyboardEvent): string | null {
  const isAltGraph = event.getModifierState('AltGraph') || (IS_MAC && event.altKey)
  if (event.altKey && !isAltGraph) return null
  const mod = (IS_MAC ? event.metaKey : event.ctrlKey) && !isAltGraph ? 'Mod+' : ''
  // On a layout that is not Latin, a letter key is matched by its physical position, so that the shortcuts still work.
  const key = /^\p{L}$/u.test(event.key) && event.key > '\u024f' ? event.code.replace('Key', '') : event.key
  if (key.length > 1) return `${mod}${event.shiftKey ? 'Shift+' : ''}${key}`
  return /\p{L}/u.test(key) ? `${mod}${event.shiftKey ? 'Shift+' : ''}${key.toUpperCase()}` : `${mod}${key}`
}

/**
 * Whether the target takes text. Events from an editor in a shadow root seem to come from its host, which has `data-
 * editor`.
 */
export const isTypedIn = (target: EventTarget | null): boolean =>
  target instanceof Element && target.closest('input:not([type=checkbox]), textarea, [data-editor]') !== null

/** The actions bound to a key press, unless the focused control has its own use for it. */
export function actionsFor(event: KeyboardEvent, actions: Action[]): Action[] {
  const target = event.target instanceof Element ? event.target : document.body
  const key = keyOf(event)
  if (key === null || isTypedIn(target) || target.closest('dialog, select')) return []
  if (key === 'Enter' && target.closest('button')) return []
  return actions.filter((action) => action.keys?.includes(key))
}
