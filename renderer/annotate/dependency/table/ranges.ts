/** The cursor and the range of cells that it spans, and what clearing, filling and pasting enter into them. */
import { BLANK } from '../../../../common/dependency/tree'
import { UserError } from '../../../../common/errors'
import type { Column } from './columns'
import type { Entry } from './entries'
import { isEditable, valueAt, whyNotEditable, type Row } from './rows'

/** Indices into the rows and the columns on screen. */
export interface Place {
  row: number
  column: number
}

/** All four edges are included. */
export type Range = Record<'top' | 'bottom' | 'left' | 'right', number>

export interface Layout {
  rows: Row[]
  columns: Column[]
}

export const rangeOf = (a: Place, b: Place): Range => ({
  top: Math.min(a.row, b.row),
  bottom: Math.max(a.row, b.row),
  left: Math.min(a.column, b.column),
  right: Math.max(a.column, b.column),
})

export const isInRange = ({ top, bottom, left, right }: Range, row: number, column: number): boolean =>
  top <= row && row <= bottom && left <= column && column <= right

/** A place within the table is given back itself, so that what depends on it sees no change. */
export function clamped(place: Place, { rows, columns }: Layout): Place {
  const row = Math.max(0, Math.min(place.row, rows.length - 1))
  const column = Math.max(0, Math.min(place.column, columns.length - 1))
  return row === place.row && column === place.column ? place : { row, column }
}

/** The next cell that can be edited, in reading order or against it. Null at the table's end. */
export function nextEditable({ row, column }: Place, step: 1 | -1, { rows, columns }: Layout): Place | null {
  const width = columns.length
  for (let at = row * width + column + step; at >= 0 && at < rows.length * width; at += step) {
    const next = { row: Math.floor(at / width), column: at % width }
    if (isEditable(rows[next.row], columns[next.column])) return next
  }
  return null
}

export function cellsIn<Cell>(
  { top, bottom, left, right }: Range,
  { rows, columns }: Layout,
  read: (row: Row, column: Column, offset: Place) => Cell,
): Cell[][] {
  return rows
    .slice(top, bottom + 1)
    .map((row, down) =>
      columns.slice(left, right + 1).map((column, across) => read(row, column, { row: down, column: across })),
    )
}

/** Cells that cannot be edited are passed over. */
function filling(range: Range, layout: Layout, textAt: (column: Column, offset: Place) => string): Entry[] {
  return cellsIn(range, layout, (row, column, offset) =>
    isEditable(row, column) ? [{ row: row.id, column, text: textAt(column, offset) }] : [],
  ).flat(2)
}

/** A range of several columns keeps its forms, so that whole rows can be cleared of their annotation. */
export function clearing(range: Range, layout: Layout): Entry[] {
  const entries = filling(range, layout, () => '')
  return range.left === range.right ? entries : entries.filter(({ column }) => column.field !== 'form')
}

/** Copies the range's first row into the others. A range of one row takes the nearest value that can stand above it. */
export function fillingDown(range: Range, layout: Layout): Entry[] {
  const isOneRow = range.top === range.bottom
  const sources = isOneRow ? layout.rows.slice(0, range.top).reverse() : layout.rows.slice(range.top, range.bottom + 1)
  const targets = filling(range, layout, () => '')
  return targets.flatMap((entry) => {
    const source = sources.find((row) => isEditable(row, entry.column) && row.kind !== 'token') ?? sources[0]
    const isBelow = source && layout.rows.findIndex(({ id }) => id === entry.row) > layout.rows.indexOf(source)
    return isBelow ? [{ ...entry, text: valueAt(source, entry.column) }] : []
  })
}

export const toTabbed = (cells: string[][]): string => cells.map((row) => row.join('\t')).join('\n')

/**
 * Lays tab-separated text over the table from the range's corner. It is repeated if the range is a multiple of it. Quotes
 * mean nothing, as they are words in a treebank.
 */
export function pasting(text: string, range: Range, layout: Layout): { entries: Entry[]; range: Range } {
  const block = text
    .replace(/(\r\n?|\n)$/, '')
    .split(/\r\n?|\n/)
    .map((line) => line.split('\t').map((value) => value.trim()))
  const [height, width] = [block.length, block.reduce((most, { length }) => Math.max(most, length), 0)]
  const repeated = (size: number, room: number): number => (room % size === 0 ? room : size)
  const bottom = range.top + repeated(height, range.bottom - range.top + 1) - 1
  const right = range.left + repeated(width, range.right - range.left + 1) - 1
  if (bottom >= layout.rows.length)
    throw new UserError(`The pasted text has ${height} rows, and there is room for ${layout.rows.length - range.top}.`)
  if (right >= layout.columns.length)
    throw new UserError(
      `The pasted text has ${width} columns, and there is room for ${layout.columns.length - range.left}.`,
    )

  const covered = { ...range, bottom, right }
  const textAt = (_: Column, { row, column }: Place): string => block[row % height][column % width] ?? ''
  // A value that falls on a multiword token or an empty node means that the rows are out of line.
  if (height > 1)
    cellsIn(covered, layout, (row, column, offset) => {
      if (column.field && !isEditable(row, column) && !['', BLANK].includes(textAt(column, offset)))
        throw new UserError(whyNotEditable(row, column))
    })
  return { entries: filling(covered, layout, textAt), range: covered }
}
