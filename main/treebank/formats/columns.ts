/** The columns of CoNLL-U Plus, which may differ between two versions of a file. */
import { BLANK } from '../../../common/dependency/tree'
import { CONLLU_COLUMNS } from './conllu'

const DECLARATION = /^#\s*global\.columns\s*=/

/** A file that lacks a column for tags or arcs gains all that it lacks, once there is something to put in them. */
export const widened = (columns: string[]): string[] =>
  CONLLU_COLUMNS.slice(0, 8).every((name) => columns.includes(name))
    ? columns
    : [...columns, ...CONLLU_COLUMNS.filter((name) => !columns.includes(name))]

export function inColumns(text: string, from: readonly string[], to: readonly string[]): string {
  if (from.join() === to.join()) return text
  return text.replace(/[^\r\n]+/g, (line) => {
    if (DECLARATION.test(line)) return `# global.columns = ${to.join(' ')}`
    const cells = line.split('\t')
    return line[0] === '#' || cells.length < from.length
      ? line
      : to.map((name) => cells[from.indexOf(name)] ?? BLANK).join('\t')
  })
}
