/**
 * Nivre and Nilsson's (2005) transform, in its "head" encoding. A crossing arc is lifted to the grandparent until it
 * crosses nothing, and is marked with the label of its real head. Lowering searches for a word with that label.
 */
import { ROOT } from '../../../../common/dependency/tree'
import { childrenOf } from '../word-atoms'

function dominates(heads: readonly number[], ancestor: number, word: number): boolean {
  while (word !== ancestor && word !== ROOT) word = heads[word - 1]
  return word === ancestor
}

function isProjectiveArc(heads: readonly number[], word: number): boolean {
  const head = heads[word - 1]
  for (let between = Math.min(head, word) + 1; between < Math.max(head, word); between++) {
    if (!dominates(heads, head, between)) return false
  }
  return true
}

/** Lifts the shortest crossing arc first. */
export function projectivise(tree: readonly number[]): number[] {
  const heads = [...tree]
  for (;;) {
    const crossing = heads.map((_, index) => index + 1).filter((word) => !isProjectiveArc(heads, word))
    if (crossing.length === 0) return heads
    const width = (word: number): number => Math.abs(heads[word - 1] - word)
    const shortest = crossing.reduce((best, word) => (width(word) < width(best) ? word : best))
    heads[shortest - 1] = heads[heads[shortest - 1] - 1]
  }
}

/** For each word, the label of its real head if it was lifted, or null. */
export function liftMarks(
  tree: readonly number[],
  projective: readonly number[],
  labels: readonly string[],
): (string | null)[] {
  return tree.map((head, index) => (head === projective[index] ? null : labels[head - 1]))
}

/** Searches breadth first under each marked word's head, outside the word's own subtree. Without a match the arc stays. */
export function deprojectivise(
  projective: readonly number[],
  labels: readonly string[],
  marks: readonly (string | null)[],
): number[] {
  const heads = [...projective]
  marks.forEach((mark, index) => {
    if (mark === null || heads[index] === ROOT) return
    const children = childrenOf(heads)
    const nearestFirst = (words: number[]): number[] =>
      words.filter((word) => word !== index + 1).sort((a, b) => Math.abs(a - index - 1) - Math.abs(b - index - 1))
    for (
      let level = nearestFirst(children[heads[index]]);
      level.length > 0;
      level = nearestFirst(level.flatMap((word) => children[word]))
    ) {
      const found = level.find((word) => labels[word - 1] === mark)
      if (found === undefined) continue
      heads[index] = found
      return
    }
  })
  return heads
}
