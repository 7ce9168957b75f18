/** What two lists have in common. */

/** If the table of common subsequences would have more cells than this, the changed middle is not aligned. */
const LARGEST_TABLE = 4_000_000

/** Gives each item of `after` its index in `before` along a longest common subsequence, or -1 if it has none. */
export function align(before: string[], after: string[]): number[] {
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
