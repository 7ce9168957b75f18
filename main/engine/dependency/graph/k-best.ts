/**
 * Exact k best trees by Lawler's partition. The trees left in a set, once its best is taken, fall into one subset for
 * each word: those that agree with the best on all earlier words and differ on that one.
 */
import type { Checkpoint, Scored } from '../../../../common/distribution'
import type { TreeRule } from '../valid/punctuation'
import type { ArcScores, TreeDecoder } from './arc-scores'

interface Subset extends Scored<number[]> {
  /** The set that it was split from, and the word at which it departs from that set's best tree. */
  parent: Subset | null
  word: number
}

/** Gives a function that lists the k best, going on from what it has already found. */
export function kBestTrees(
  scores: ArcScores,
  decode: TreeDecoder,
  best: number[],
  checkpoint: Checkpoint,
  rule?: TreeRule,
): (k: number) => Scored<number[]>[] {
  const found: Subset[] = [{ tree: best, score: scores.total(best), parent: null, word: 1 }]
  const waiting: Subset[] = []
  let split = 0

  const scoresWithin = (subset: Subset): ArcScores => {
    const within = scores.copy()
    for (let word = 1; word < subset.word; word++) within.pin(word, subset.tree[word - 1])
    for (let step = subset; step.parent; step = step.parent) within.ban(step.word, step.parent.tree[step.word - 1])
    return within
  }

  const partition = (parent: Subset): void => {
    const within = scoresWithin(parent)
    for (let word = parent.word; word <= scores.length; word++) {
      checkpoint()
      const head = parent.tree[word - 1]
      const tree = decode(within.ban(word, head))
      if (tree) waiting.push({ tree, score: scores.total(tree), parent, word })
      within.values[word * within.size + head] = scores.get(word, head)
      within.pin(word, head)
    }
  }

  /** A subset's best tree bounds its allowed ones, so those are sought only when its turn comes. */
  const takeBest = (): Subset | undefined => {
    for (;;) {
      const next = waiting.sort((a, b) => a.score - b.score).pop()
      if (!next || !rule || rule.allows(next.tree)) return next
      const tree = rule.bestAllowed(scoresWithin(next), next.tree)
      if (tree) waiting.push({ ...next, tree, score: scores.total(tree) })
    }
  }

  return (k) => {
    while (found.length < k) {
      if (split < found.length) partition(found[split++])
      const next = takeBest()
      if (!next) break
      found.push(next)
    }
    return found.slice(0, k).map(({ tree, score }) => ({ tree, score }))
  }
}
