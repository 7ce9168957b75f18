/**
 * Arc marginals over all trees with exactly one root, by the matrix-tree theorem (Koo et al. 2007).
 *
 * The determinant is taken by eliminating words one at a time. Each pivot is found as the sum of the weights into its
 * word, so nothing is ever subtracted, and near-certain arcs and pins cost no precision. Marginals are the derivatives
 * of the log determinant, from running the elimination backwards.
 */
import { ROOT, type Arc } from '../../../../common/dependency/tree'
import type { Marginals } from '../../../../common/distribution'
import { childrenOf } from '../word-atoms'
import type { ArcScores } from './arc-scores'

/** An arc this far below its word's best is raised to here, which keeps every pivot above zero. */
const LOWEST_LOG_WEIGHT = -600

/** `tree` is any tree that the scores allow, and best the best. Its leaves go first, so each word still has its head. */
export function arcMarginals(scores: ArcScores, tree: readonly number[]): Marginals<Arc> {
  const { size } = scores
  const children = childrenOf(tree)
  const order = [ROOT]
  for (const word of order) order.push(...children[word])

  // From here on, words go by their place in that order: the root is 0, its child is 1, and the last goes first.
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
  for (let gone = size - 1; gone > 1; gone--) {
    // The root's arc is left out of the pivot, which is what allows only one root.
    for (let head = 1; head < gone; head++) pivots[gone] += weights[gone * size + head]
    logTotal += Math.log(pivots[gone])
    for (let head = 0; head < gone; head++) weights[gone * size + head] /= pivots[gone]
    for (let word = 1; word < gone; word++) {
      const through = weights[word * size + gone]
      if (through > 0)
        for (let head = 0; head < gone; head++) weights[word * size + head] += through * weights[gone * size + head]
    }
  }
  logTotal += Math.log(weights[size])

  const slopes = new Float64Array(size * size)
  slopes[size] = 1 / weights[size]
  for (let gone = 2; gone < size; gone++) {
    const row = gone * size
    for (let word = 1; word < gone; word++) {
      const through = weights[word * size + gone]
      let sum = 0
      for (let head = 0; head < gone; head++) {
        sum += slopes[word * size + head] * weights[row + head]
        slopes[row + head] += slopes[word * size + head] * through
      }
      slopes[word * size + gone] = sum
    }
    let expected = 0
    for (let head = 0; head < gone; head++) expected += slopes[row + head] * weights[row + head]
    for (let head = 0; head < gone; head++)
      slopes[row + head] = (slopes[row + head] + (head === ROOT ? 0 : 1 - expected)) / pivots[gone]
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
