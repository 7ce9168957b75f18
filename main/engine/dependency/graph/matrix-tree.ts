/**
 * Arc marginals over all trees with exactly one root, by the matrix-tree theorem (Koo et al. 2007). The summed weight
 * of all trees is a determinant, and an arc's marginal is its weight times the derivative of the log determinant by
 * that weight.
 *
 * The table `weights[word * size + head]` starts as the exponentials of the arc scores, each divided by the word's
 * largest. The determinant is taken by eliminating words one at a time: an arc from the eliminated word to a dependent
 * is shared out among that word's possible heads. Each pivot is found as the sum of the weights into its word, so the
 * elimination never subtracts, and near-certain arcs and pins cost no precision. A second table, `slopes`, gets the
 * derivatives by running the elimination backwards.
 */
import { ROOT, type Arc } from '../../../../common/dependency/tree'
import type { Marginals } from '../../../../common/distribution'
import { childrenOf } from '../word-atoms'
import type { ArcScores } from './arc-scores'

/** An arc this far below its word's best is raised to here, which keeps every pivot above zero. */
const LOWEST_LOG_WEIGHT = -600

/**
 * `tree` sets the order of elimination: each word goes before its head in that tree. The word's arc from that head is
 * then still in the table, so its pivot cannot be zero, whatever arcs are banned. Any tree that the scores allow will
 * do, but pass the best one, whose heavy arcs keep the pivots large.
 */
export function arcMarginals(scores: ArcScores, tree: readonly number[]): Marginals<Arc> {
  const { size } = scores
  const children = childrenOf(tree)
  const order = [ROOT]
  for (const word of order) order.push(...children[word])

  // From here on, words are numbered in that breadth-first order, so the root is 0 and its child is 1. They are
  // eliminated from the highest number down.
  const initial = new Float64Array(size * size)
  let logTotal = 0
  for (let word = 1; word < size; word++) {
    let top = -Infinity
    for (let head = 0; head < size; head++) top = Math.max(top, scores.get(order[word], head))
    logTotal += top
    for (let head = 0; head < size; head++) {
      const score = scores.get(order[word], order[head])
      if (score > -Infinity) initial[word * size + head] = Math.exp(Math.max(score - top, LOWEST_LOG_WEIGHT))
    }
  }

  const weights = initial.slice()
  const pivots = new Float64Array(size)
  for (let removed = size - 1; removed > 1; removed--) {
    // The root's arc is left out of the pivot, which is what allows only one root.
    for (let head = 1; head < removed; head++) pivots[removed] += weights[removed * size + head]
    logTotal += Math.log(pivots[removed])
    for (let head = 0; head < removed; head++) weights[removed * size + head] /= pivots[removed]
    for (let word = 1; word < removed; word++) {
      const through = weights[word * size + removed]
      if (through > 0)
        for (let head = 0; head < removed; head++)
          weights[word * size + head] += through * weights[removed * size + head]
    }
  }
  logTotal += Math.log(weights[size])

  const slopes = new Float64Array(size * size)
  slopes[size] = 1 / weights[size]
  for (let removed = 2; removed < size; removed++) {
    const row = removed * size
    for (let word = 1; word < removed; word++) {
      const through = weights[word * size + removed]
      let sum = 0
      for (let head = 0; head < removed; head++) {
        sum += slopes[word * size + head] * weights[row + head]
        slopes[row + head] += slopes[word * size + head] * through
      }
      slopes[word * size + removed] = sum
    }
    let expected = 0
    for (let head = 0; head < removed; head++) expected += slopes[row + head] * weights[row + head]
    for (let head = 0; head < removed; head++)
      slopes[row + head] = (slopes[row + head] + (head === ROOT ? 0 : 1 - expected)) / pivots[removed]
  }

  const marginals = new Float64Array(size * size)
  for (let word = 1; word < size; word++) {
    for (let head = 0; head < size; head++) {
      const marginal = initial[word * size + head] > 0 ? initial[word * size + head] * slopes[word * size + head] : 0
      marginals[order[word] * size + order[head]] = marginal > 1 - 1e-11 ? 1 : Math.max(0, marginal)
    }
  }
  return {
    logTotal,
    // A tree's log probability is the sum of its arcs' scores, less the log total.
    entropy: () =>
      Math.max(
        0,
        marginals.reduce(
          (sum, marginal, cell) => (marginal > 0 ? sum - marginal * scores.values[cell] : sum),
          logTotal,
        ),
      ),
    of: ({ word, head }) => marginals[word * size + head],
    above(minimum) {
      const arcs = []
      for (let cell = size; cell < marginals.length; cell++) {
        if (marginals[cell] > minimum)
          arcs.push({ part: { word: Math.floor(cell / size), head: cell % size }, probability: marginals[cell] })
      }
      return arcs
    },
  }
}
