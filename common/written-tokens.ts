/** A sentence's words as they stand in its text. */
import type { ConlluRow } from './views'

export interface WrittenToken {
  form: string
  /** The indices of its words. A multiword token has several. */
  start: number
  end: number
  spaceAfter: boolean
}

/** After a token that the text does not have, the next is looked for this many characters on. */
const LONGEST_SKIP = 12

/** A token that the text does not have as it stands, such as an escaped bracket, is set off by spaces. */
export function writtenTokens(text: string, words: readonly string[], rows: readonly ConlluRow[]): WrittenToken[] {
  const ranges = new Map(rows.filter(({ id }) => id.includes('-')).map((row) => [parseInt(row.id) - 1, row]))
  const tokens: WrittenToken[] = []
  for (let [start, at] = [0, 0]; start < words.length; start = tokens[tokens.length - 1].end) {
    const range = ranges.get(start)
    const form = range?.form ?? words[start]
    const found = text.indexOf(form, at)
    const isNext = found >= 0 && text.slice(at, found).trim().length <= LONGEST_SKIP
    if (isNext && found === at && start > 0) tokens[tokens.length - 1].spaceAfter = false
    if (isNext) at = found + form.length
    tokens.push({ form, start, end: Math.max(start + 1, Number(range?.id.split('-')[1] ?? 0)), spaceAfter: true })
  }
  return tokens
}
