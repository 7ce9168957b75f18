import { BLANK } from '../../../../common/dependency/tree'
import { UserError } from '../../../../common/errors'
import { app } from '../../../shared/app.svelte'
import type { Choice } from '../../../shared/question'
import type { ArcEditor } from '../editor.svelte'
import { columnsOf, type Column } from './columns'
import { completionFor, type Completion } from './completion'
import { faultOf, withEntries, type Entry } from './entries'
import { EntryQueue, layoutKeyOf } from './entry-queue.svelte'
import { figureAt } from './figures'
import { valueOf } from '../../../../common/dependency/items'
import { cellsIn, clamped, clearing, fillingDown, pasting, rangeOf, toTabbed, type Place, type Range } from './ranges'
import { isEditable, reusing, rowsOf, valueAt, whyNotEditable, wordOf, type Row } from './rows'
import { usageOf, type LoadedUsage } from './usage.svelte'

/** What is being typed into the cursor's cell. */
interface Draft {
  text: string
  /** False while the text is the cell's own. */
  isTyped: boolean
  /** The value of the completion that the arrows have gone to. Its place in the list may change as more values load. */
  chosen: string | null
}

const NO_COMPLETION: Completion = { choices: [], isEager: false }
const START: Place = { row: 0, column: 0 }

export const cellKey = (row: Row, column: Column): string => `${row.id} ${column.id}`
const listsChanges = ({ id }: Column): boolean => id === 'feats'

/** The word table's cursor, range and draft. It outlives the table on screen, which can be hidden. */
export class WordGrid {
  readonly queue: EntryQueue
  readonly usage: LoadedUsage
  draft = $state.raw<Draft | null>(null)
  /** Why the last entry was not made. */
  fault = $state<string | null>(null)
  /** The texts that were refused after the cursor had left their cells, by `cellKey`. */
  refused = $state.raw<Record<string, { text: string; cause: string }>>({})
  hasFocus = $state(false)
  /** The table takes the focus as soon as it is on screen. */
  wantsFocus = $state(false)
  private ends = $state.raw({ cursor: START, far: START })
  private lastStored: Row[] = []
  private followed: { layout: string; selected: number | null } = { layout: '', selected: null }

  constructor(readonly editor: ArcEditor) {
    this.queue = new EntryQueue(editor.session)
    this.usage = usageOf(editor.session)
  }

  /** As text, so that other changes of the settings do not make the columns anew. */
  private readonly chosenColumns = $derived(JSON.stringify(app.settings.tableColumns))
  readonly columns: Column[] = $derived(columnsOf(JSON.parse(this.chosenColumns)))
  readonly stored: Row[] = $derived.by(() => {
    const { sentence } = this.editor.session
    return (this.lastStored = reusing(this.lastStored, sentence ? rowsOf(sentence) : []))
  })
  /** With the entries that are still on their way to the project. */
  readonly rows: Row[] = $derived.by(() => withEntries(this.stored, this.queue.pending))
  /** The cell that is typed in. A range reaches from it to `far`. */
  readonly cursor: Place = $derived.by(() => clamped(this.ends.cursor, this))
  readonly far: Place = $derived.by(() => clamped(this.ends.far, this))
  readonly range: Range = $derived(rangeOf(this.cursor, this.far))

  get row(): Row | undefined {
    return this.rows[this.cursor.row]
  }

  get hasRange(): boolean {
    return this.cursor.row !== this.far.row || this.cursor.column !== this.far.column
  }

  get column(): Column {
    return this.columns[this.cursor.column]
  }

  readonly completion: Completion = $derived.by(() => {
    const { draft, row, column, rows, usage } = this
    return draft && row ? completionFor(row, column, draft.isTyped ? draft.text : '', rows, usage) : NO_COMPLETION
  })

  /** The index of the completion that Enter takes, or -1 for the text as it is. */
  get active(): number {
    const { choices, isEager } = this.completion
    const chosen = choices.findIndex(({ value }) => value === this.draft?.chosen)
    return chosen < 0 && isEager && choices.length > 0 ? 0 : chosen
  }

  /** To be called when the sentence or the tree's selection may have changed. */
  follow(): void {
    const [{ selected, session }, before] = [this.editor, this.followed]
    const layout = layoutKeyOf(session.sentence)
    if (layout === before.layout && selected === before.selected) return
    this.followed = { layout, selected }
    if (layout !== before.layout) [this.refused, this.fault] = [{}, null]
    if (this.draft?.isTyped) this.fault = `“${this.draft.text}” was not entered, as the sentence changed.`
    this.draft = null
    const row = this.rows.findIndex(({ id }) => id === String((selected ?? -1) + 1))
    if (row < 0 && layout === before.layout) return
    const cursor = { row: Math.max(row, 0), column: this.cursor.column }
    this.ends = { cursor, far: cursor }
  }

  /** Gets the values that the cursor's cell may be completed with, before anything is typed. */
  prepare(): void {
    for (const field of ['upos', 'xpos', 'deprel'] as const) this.usage.load(field)
    if (this.column.field === 'misc') this.usage.load('misc')
    if (this.column.field === 'feats' && this.row) this.usage.loadFeatures(this.row.upos)
  }

  moveTo(place: Place, far = place): void {
    this.ends = { cursor: clamped(place, this), far: clamped(far, this) }
    const { row, column, editor } = this
    if (!row) return
    this.fault = this.refused[cellKey(row, column)]?.cause ?? null
    if (wordOf(row) !== editor.selected) editor.select(wordOf(row))
    this.followed.selected = editor.selected
  }

  extendTo(far: Place): void {
    this.ends = { cursor: this.cursor, far: clamped(far, this) }
  }

  /** Opens the cursor's cell, with its own text unless some is given. Says whether it can be edited. */
  begin(typed?: string): boolean {
    const { row, column } = this
    if (!row) return false
    if (!isEditable(row, column)) return ((this.fault = whyNotEditable(row, column)), false)
    const text = typed ?? this.refused[cellKey(row, column)]?.text
    const own = listsChanges(column) || valueAt(row, column) === BLANK ? '' : valueAt(row, column)
    this.draft = { text: text ?? own, isTyped: text !== undefined, chosen: null }
    this.extendTo(this.cursor)
    return true
  }

  /** Lists a feature's values. The one that the word has is chosen, so that Enter alone changes nothing. */
  beginFeature(typed: string, feature: string): void {
    if (this.begin(typed)) this.choose(typed + valueOf(feature))
  }

  type(text: string): void {
    this.fault = null
    if (this.draft) this.draft = { text, isTyped: true, chosen: null }
    else this.begin(text)
  }

  /** Goes to the next or the previous completion. */
  step(step: 1 | -1): void {
    const { choices } = this.completion
    this.choose(choices[(Math.max(this.active + step, -1) + choices.length) % choices.length].value)
  }

  /** Enters the draft, and says whether it is closed. It stays open if it is refused, or if the choice only begins a value. */
  commit(choice: Choice | undefined = this.completion.choices[this.active]): boolean {
    const { draft, row, column } = this
    if (!draft || !row) return true
    if (choice?.isPartial) return (this.beginFeature(choice.value, choice.title), false)
    const entry = { row: row.id, column, text: choice?.value ?? draft.text.trim(), isChange: listsChanges(column) }
    const isEntered = (draft.isTyped || choice !== undefined) && !(entry.isChange && entry.text === '')
    this.fault = isEntered ? faultOf(entry, this.rows) : null
    if (this.fault) return false
    const [key, layout] = [cellKey(row, column), this.followed.layout]
    this.cancel()
    if (!isEntered) return true
    this.queue.enter([entry], (cause) => {
      this.fault = `“${entry.text}” was not entered under ${column.title} of ${row.id}. ${cause}`
      if (layout === this.followed.layout) this.keep(key, entry.text, cause)
    })
    return true
  }

  /** For when the cursor or the focus must go on. A text that is refused stays in its cell. */
  leave(): void {
    const { draft, row, column } = this
    if (!draft || !row) return
    // A feature's name alone does not say which value was meant.
    if (listsChanges(column) && /^[^|\s]+=$/.test(draft.text)) return this.cancel()
    if (this.commit()) return
    if (this.fault) this.keep(cellKey(row, column), draft.text, this.fault)
    this.draft = null
  }

  /** Drops the draft, and any text that was refused in its cell. */
  cancel(): void {
    if (this.row) this.forget([cellKey(this.row, this.column)])
    this.draft = this.fault = null
  }

  copy(): string {
    const read = (row: Row, column: Column): string =>
      column.field ? valueAt(row, column) : figureAt(this.editor, row, column)
    return toTabbed(cellsIn(this.range, this, read))
  }

  paste(text: string): void {
    try {
      const { entries, range } = pasting(text, this.range, this)
      if (!this.enterAll(entries, range)) return
      this.moveTo({ row: range.top, column: range.left }, { row: range.bottom, column: range.right })
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      this.fault = error.message
    }
  }

  clear(): void {
    this.enterAll(clearing(this.range, this))
  }

  fillDown(): void {
    this.enterAll(fillingDown(this.range, this))
  }

  /** All are entered as one step, or none is. */
  private enterAll(entries: Entry[], range = this.range): boolean {
    for (const entry of entries) {
      const fault = faultOf(entry, this.rows)
      if (fault) return ((this.fault = entries.length > 1 ? `Row ${entry.row}: ${fault}` : fault), false)
    }
    this.cancel()
    this.forget(cellsIn(range, this, cellKey).flat())
    if (entries.length > 0) this.queue.enter(entries, (cause) => (this.fault = cause))
    return true
  }

  private choose(value: string): void {
    if (this.draft) this.draft = { ...this.draft, chosen: value }
  }

  private forget(keys: string[]): void {
    if (keys.some((key) => key in this.refused))
      this.refused = Object.fromEntries(Object.entries(this.refused).filter(([key]) => !keys.includes(key)))
  }

  private keep(key: string, text: string, cause: string): void {
    this.refused = { ...this.refused, [key]: { text, cause } }
  }
}

const grids = new WeakMap<ArcEditor, WordGrid>()

/** An editor has one grid, which the table and its actions share. */
export function gridOf(editor: ArcEditor): WordGrid {
  const grid = grids.get(editor) ?? new WordGrid(editor)
  grids.set(editor, grid)
  return grid
}
