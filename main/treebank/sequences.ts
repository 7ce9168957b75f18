/** What two lists have in common. */

/** If the table of common subsequences would have more cells than this, the changed middle is not aligned. */
const LARGEST_TABLE = 4_000_000

/** Gives each item of `after` its index in `before` along a longest common subsequence, or -1 if it has none. */
export function align(before: readonly string[], after: readonly string[]): number[] {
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

/** The indices of a longest strictly rising subsequence, by patience sorting. */
export function longestRise(values: readonly number[]): number[] {
  const [ends, previous] = [[] as number[], new Int32Array(values.length)]
  values.forEach((value, index) => {
    let [low, high] = [0, ends.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (values[ends[middle]] < value) low = middle + 1
      else high = middle
    }
    previous[index] = ends[low - 1] ?? -1
    ends[low] = index
  })
  const rise: number[] = []
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]) rise.push(index)
  return rise.reverse()
}

/** The fewest items that have to be moved to get from one order to the other. Neither list repeats an item. */
export function movedBetween<Item>(before: readonly Item[], after: readonly Item[]): Set<Item> {
  const places = new Map(before.map((item, index) => [item, index]))
  const common = after.filter((item) => places.has(item))
  const moved = new Set(common)
  for (const index of longestRise(common.map((item) => places.get(item) as number))) moved.delete(common[index])
  return moved
}
