/** Brute force over head assignments. It shares no code with the decoders. */
import fc from 'fast-check'

const cache = new Map()

/** Every tree over so many words that has exactly one root. */
export function allTrees(length) {
  if (!cache.has(length)) {
    let lists = [[]]
    for (let word = 1; word <= length; word++) {
      lists = lists.flatMap((heads) =>
        [...Array(length + 1).keys()].filter((head) => head !== word).map((head) => [...heads, head]),
      )
    }
    const reachesRoot = (heads, word, steps = 0) =>
      word === 0 || (steps < length && reachesRoot(heads, heads[word - 1], steps + 1))
    cache.set(
      length,
      lists.filter(
        (heads) =>
          heads.filter((head) => head === 0).length === 1 && heads.every((_, index) => reachesRoot(heads, index + 1)),
      ),
    )
  }
  return cache.get(length)
}

export function hasCrossing(heads) {
  const spans = heads.map((head, index) => [Math.min(head, index + 1), Math.max(head, index + 1)])
  return spans.some(([a, b]) => spans.some(([c, d]) => a < c && c < b && b < d))
}

export const obeys = (heads, { require, forbid }) =>
  require.every(({ word, head }) => heads[word - 1] === head) &&
  !forbid.some(({ word, head }) => heads[word - 1] === head)

export const randomArc = (length) =>
  fc.record({ word: fc.integer({ min: 1, max: length }), head: fc.integer({ min: 0, max: length }) })
export const randomConstraints = (length) =>
  fc.record({
    require: fc.array(randomArc(length), { maxLength: 3 }),
    forbid: fc.array(randomArc(length), { maxLength: 5 }),
  })

/** Each word in a random order hangs on one that came before it. */
export const randomHeads = (length) =>
  fc
    .tuple(
      fc.shuffledSubarray([...Array(length).keys()], { minLength: length }),
      fc.array(fc.nat(), { minLength: length, maxLength: length }),
    )
    .map(([order, picks]) => {
      const heads = Array(length).fill(0)
      order.forEach((index, place) => place > 0 && (heads[index] = order[picks[place] % place] + 1))
      return heads
    })
