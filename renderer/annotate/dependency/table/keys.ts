/** What keys do while the word table has the focus. */
import { shortcutOf } from '../../../shared/actions'
import { focusTree } from '../../part-drawing'
import { cellKey, type WordGrid } from './grid.svelte'
import { nextEditable, type Place } from './ranges'
import { isEditable } from './rows'

const PAGE_ROWS = 10
/** The keys that may be the window's. The clipboard's are not, and in a draft nor are those that edit its text. */
const WINDOW_KEYS = /^(Shift\+)?F\d+$|^Mod\+(Shift\+)?[^CVX]$/
const TEXT_KEYS = /^F2$|^Mod\+(Shift\+)?[AUYZ]$/

const hasMod = (event: KeyboardEvent): boolean => shortcutOf(event).startsWith('Mod+')

export function onTableKey(grid: WordGrid, event: KeyboardEvent): void {
  // An input method uses Enter, Escape and the arrows itself.
  if (event.isComposing) return
  if (grid.draft ? onDraftKey(grid, event) : onCursorKey(grid, event)) return event.preventDefault()
  const shortcut = shortcutOf(event)
  if (WINDOW_KEYS.test(shortcut) && !(grid.draft && TEXT_KEYS.test(shortcut))) passOn(grid, event)
}

/**
 * The window leaves the keys of a text field alone, so a shortcut is pressed again outside it. That waits for what has
 * been typed, so that undo takes back the last entry and saving includes it.
 */
function passOn(grid: WordGrid, event: KeyboardEvent): void {
  const press = (): boolean => !document.body.dispatchEvent(new KeyboardEvent('keydown', event))
  grid.leave()
  const mustWait = !grid.queue.isIdle
  if (mustWait) grid.queue.afterwards(press)
  if (mustWait || press()) event.preventDefault()
}

/** Goes past rows that cannot have a value in this column, so that a column can be typed down without looking. */
function moveOn(grid: WordGrid, step: 1 | -1): void {
  const { rows, column, cursor } = grid
  let row = cursor.row + step
  while (rows[row] && !isEditable(rows[row], column)) row += step
  if (rows[row]) grid.moveTo({ ...cursor, row })
}

/** At the table's end, Tab takes the focus on as it does elsewhere. */
function tab(grid: WordGrid, step: 1 | -1): boolean {
  const next = nextEditable(grid.cursor, step, grid)
  if (next) grid.moveTo(next)
  return next !== null
}

/** Says whether the key was used. */
function onDraftKey(grid: WordGrid, event: KeyboardEvent): boolean {
  const { key } = event
  const step = key === 'ArrowUp' || (event.shiftKey && key !== 'ArrowDown') ? -1 : 1
  const isArrow = key === 'ArrowUp' || key === 'ArrowDown'
  if (key === 'Escape') grid.cancel()
  else if (isArrow && grid.completion.choices.length > 0) grid.step(step)
  else if (key !== 'Enter' && key !== 'Tab' && !isArrow) return false
  else if (grid.commit()) (key === 'Tab' ? tab : moveOn)(grid, step)
  return true
}

function targetOf(event: KeyboardEvent, { row, column }: Place): Place | undefined {
  const reach = hasMod(event) ? Infinity : 1
  const targets: Record<string, Place> = {
    ArrowUp: { row: row - reach, column },
    ArrowDown: { row: row + reach, column },
    ArrowLeft: { row, column: column - reach },
    ArrowRight: { row, column: column + reach },
    PageUp: { row: row - PAGE_ROWS, column },
    PageDown: { row: row + PAGE_ROWS, column },
    Home: { row: hasMod(event) ? 0 : row, column: 0 },
    End: { row: hasMod(event) ? Infinity : row, column: Infinity },
  }
  return targets[event.key]
}

/** Says whether the key was used. One that types something is left to the text field, which starts a draft with it. */
function onCursorKey(grid: WordGrid, event: KeyboardEvent): boolean {
  const { key, shiftKey } = event
  const target = targetOf(event, shiftKey ? grid.far : grid.cursor)
  if (target && shiftKey) grid.extendTo(target)
  else if (target) grid.moveTo(target)
  else if (key === 'Tab') return tab(grid, shiftKey ? -1 : 1)
  else if (key === 'Enter' && shiftKey) moveOn(grid, -1)
  else if (key === 'Enter' || key === 'F2') grid.begin()
  else if (key === 'Delete' || key === 'Backspace') grid.clear()
  else if (key === 'Escape') escape(grid)
  else if (shortcutOf(event) === 'Mod+D') grid.fillDown()
  else if (shortcutOf(event) === 'Mod+A') grid.moveTo({ row: 0, column: 0 }, { row: Infinity, column: Infinity })
  else return false
  return true
}

/** Ends one thing at a time: a refusal, then a range, then the stay in the table. */
function escape(grid: WordGrid): void {
  const { row, column, cursor } = grid
  if (grid.fault || (row && grid.refused[cellKey(row, column)])) grid.cancel()
  else if (grid.hasRange) grid.extendTo(cursor)
  else focusTree()
}
