import type { Cell } from '../../../common/report'

function csvCell(cell: Cell | undefined): string {
  if (typeof cell !== 'string') return String(cell ?? '')
  // A spreadsheet would run text that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

export const csvLine = (cells: readonly (Cell | undefined)[]): string => `${cells.map(csvCell).join(',')}\n`
