/**
 * Branch and bound, for rules that a decoder cannot keep by itself. Each word has a value, such as its head or its
 * label. The decoder's best choice is a bound on all others. If it breaks a rule, the choices are split by which of the
 * words in that clash is the first to take another value, and the most promising part is tried next.
 */
import type { Scored } from '../../../../common/distribution'

/** Some words, by their indices, whose values break a rule together. */
export interface Clash {
  words: number[]
  /** What a choice loses by keeping the clash. Infinity forbids it. */
  cost: number
  /** Clashes of one name are paid for once. */
  name: string
}

/** A word must have this value, or must not. */
export interface Condition {
  word: number
  value: number
  isBan: boolean
}

interface Part {
  conditions: Condition[]
  paidFor: Clash[]
  best: Scored<number[]>
  bound: number
  depth: number
}

/** The search is exact for its first steps. In the further ones it follows its deepest part, which soon ends in some choice. */
export interface Steps {
  exact: number
  further: number
}

/** `first` is what `decode` gives without conditions. The result is null if no choice was found. */
export function bestDespiteClashes(
  first: Scored<number[]>,
  decode: (conditions: Condition[]) => Scored<number[]> | null,
  clashesIn: (values: number[]) => Clash[],
  steps: Steps,
): number[] | null {
  const open: Part[] = [{ conditions: [], paidFor: [], best: first, bound: first.score, depth: 0 }]
  for (let step = 0; step < steps.exact + steps.further; step++) {
    const part = open.pop()
    if (!part) break
    const { conditions, paidFor, best, bound, depth } = part
    const clash = clashesIn(best.tree).find(({ name }) => !paidFor.some((paid) => paid.name === name))
    if (!clash) return best.tree

    const kept = [...conditions]
    for (const word of clash.words) {
      const narrowed = [...kept, { word, value: best.tree[word], isBan: true }]
      const own = decode(narrowed)
      if (own)
        open.push({ conditions: narrowed, paidFor, best: own, bound: bound - best.score + own.score, depth: depth + 1 })
      kept.push({ word, value: best.tree[word], isBan: false })
    }
    if (clash.cost < Infinity)
      open.push({ conditions: kept, paidFor: [...paidFor, clash], best, bound: bound - clash.cost, depth: depth + 1 })
    open.sort((a, b) => (step < steps.exact ? 0 : a.depth - b.depth) || a.bound - b.bound)
  }
  return null
}
