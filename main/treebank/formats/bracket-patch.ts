import { writeBrackets, type BracketedSentence } from './brackets'

/** If the table of common subsequences would have more cells than this, the changed middle of a tree is not aligned. */
const LARGEST_TABLE = 4_000_000

const piecesOf = (text: string): { gap: string; token: string }[] =>
  [...text.matchAll(/([ \t\r\n\f\v]*)(\([^ \t\r\n\f\v()]*|\)|[^ \t\r\n\f\v()]+)/g)].map(([, gap, token]) => ({
    gap,
    token,
  }))

/** Gives each token of `after` its index in `before` along a longest common subsequence, or -1 if it has none. */
function align(before: string[], after: string[]): number[] {
  let [head, tail] = [0, 0]
  while (head < before.length && before[head] === after[head]) head++
  while (tail < Math.min(before.length, after.length) - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  const places = after.map((_, at) =>
    at < head ? at : at >= after.length - tail ? at + before.length - after.length : -1,
  )
  const [rows, columns] = [before.length - head - tail, after.length - head - tail]
  if (rows * columns > LARGEST_TABLE) return places
  const lengths = new Int32Array((rows + 1) * (columns + 1))
  const cell = (row: number, column: number): number => row * (columns + 1) + column
  for (let row = rows - 1; row >= 0; row--) {
    for (let column = columns - 1; column >= 0; column--) {
      lengths[cell(row, column)] =
        before[head + row] === after[head + column]
          ? lengths[cell(row + 1, column + 1)] + 1
          : Math.max(lengths[cell(row + 1, column)], lengths[cell(row, column + 1)])
    }
  }
  for (let row = 0, column = 0; row < rows && column < columns;) {
    if (before[head + row] === after[head + column]) places[head + column++] = head + row++
    else if (lengths[cell(row + 1, column)] >= lengths[cell(row, column + 1)]) row++
    else column++
  }
  return places
}

/** Writes a tree in the layout of an earlier text of it, so that only the lines with a change differ. */
export function patchBrackets(earlier: string, sentence: BracketedSentence): string {
  const [before, after] = [piecesOf(earlier), piecesOf(writeBrackets(sentence))]
  const places = align(...([before, after].map((pieces) => pieces.map(({ token }) => token)) as [string[], string[]]))
  let unused = 0
  return after
    .map(({ gap, token }, at) => {
      const place = places[at]
      // A bracket that takes the place of others also takes their line break.
      const next = places.slice(at).find((other) => other >= 0) ?? before.length
      const passed = token === ')' ? [] : before.slice(unused, place >= 0 ? place : Math.min(next, unused + 1))
      const own = place >= 0 ? before[place].gap : gap
      const kept = /[\r\n]/.test(own)
        ? own
        : (passed.find((piece) => piece.token !== ')' && /[\r\n]/.test(piece.gap))?.gap ?? own)
      unused = place >= 0 ? place + 1 : unused + passed.length
      // A word needs some blank before it, and the tree starts without one.
      return (at === 0 ? '' : kept || (/^[()]/.test(token) ? '' : ' ')) + token
    })
    .join('')
}
