/** From the decisions of one-against-one classifiers to a distribution over labels, as Jain and Agrawal (2013) do it. */
import { solvePositiveDefinite } from '../../fitting/cholesky'

/** P(first class | decision f) = 1 / (1 + exp(−(slope · f + offset))). */
export interface Sigmoid {
  slope: number
  offset: number
}

/** Where a pair has few held-out examples, its sigmoid stays near this one, which is typical of the large pairs. */
const USUAL_SLOPE = 6
const PRIOR_STRENGTH = 0.5

/** Platt's (1999) fit, with his smoothed targets, by Newton's method with step halving. */
export function fitSigmoid(decisions: ArrayLike<number>, isFirst: ArrayLike<boolean>): Sigmoid {
  const positives = Array.from(isFirst).filter(Boolean).length
  const [high, low] = [(positives + 1) / (positives + 2), 1 / (decisions.length - positives + 2)]
  const measure = (slope: number, offset: number): { loss: number; step: [number, number] } => {
    let [gradientSlope, gradientOffset] = [PRIOR_STRENGTH * (slope - USUAL_SLOPE), PRIOR_STRENGTH * offset]
    let loss = (gradientSlope * (slope - USUAL_SLOPE) + gradientOffset * offset) / 2
    let [slopeSlope, slopeOffset, offsetOffset] = [PRIOR_STRENGTH, 0, PRIOR_STRENGTH]
    for (let index = 0; index < decisions.length; index++) {
      const decision = decisions[index]
      const target = isFirst[index] ? high : low
      const logit = slope * decision + offset
      const small = Math.exp(-Math.abs(logit))
      const probability = logit > 0 ? 1 / (1 + small) : small / (1 + small)
      const curvature = probability * (1 - probability)
      loss += Math.max(logit, 0) + Math.log1p(small) - target * logit
      gradientSlope += (probability - target) * decision
      gradientOffset += probability - target
      slopeSlope += curvature * decision * decision
      slopeOffset += curvature * decision
      offsetOffset += curvature
    }
    const determinant = slopeSlope * offsetOffset - slopeOffset ** 2
    const step: [number, number] = [
      offsetOffset * gradientSlope - slopeOffset * gradientOffset,
      slopeSlope * gradientOffset - slopeOffset * gradientSlope,
    ]
    return { loss, step: [step[0] / determinant, step[1] / determinant] }
  }

  let fit = { slope: USUAL_SLOPE, offset: 0 }
  let current = measure(fit.slope, fit.offset)
  for (let round = 0, size = 1; round < 60 && size * Math.hypot(...current.step) > 1e-3; round++) {
    const tried = { slope: fit.slope - size * current.step[0], offset: fit.offset - size * current.step[1] }
    const outcome = measure(tried.slope, tried.offset)
    if (outcome.loss < current.loss) [fit, current, size] = [tried, outcome, 1]
    else size /= 2
  }
  return fit
}

/**
 * Wu, Lin and Weng's (2004) second method. `pairwise[i * count + j]` is P(i | i or j). It finds the distribution p that
 * minimises Σ (r_ji p_i − r_ij p_j)², which solves Q p = b·1 with Σ p = 1. On that plane pᵀ(Q + 11ᵀ)p differs by a
 * constant, and Q + 11ᵀ is positive definite even where the estimates agree exactly, so Cholesky's method applies.
 */
export function couple(pairwise: Float64Array, count: number): Float64Array {
  const lower = new Float64Array(count * count)
  for (let row = 0; row < count; row++) {
    for (let column = 0; column <= row; column++) {
      let entry = 1
      if (column < row) entry -= pairwise[row * count + column] * pairwise[column * count + row]
      else for (let other = 0; other < count; other++) if (other !== row) entry += pairwise[other * count + row] ** 2
      lower[row * count + column] = entry
    }
  }
  const solution = solvePositiveDefinite(lower, new Float64Array(count).fill(1))
  const total = solution.reduce((sum, value) => sum + Math.max(0, value), 0)
  return solution.map((value) => Math.max(0, value) / total)
}

/** Entropy in the base of the number of labels: 0 for certainty, 1 for no idea. */
export function confusionOf(probabilities: ArrayLike<number>): number {
  let entropy = 0
  for (let label = 0; label < probabilities.length; label++) {
    if (probabilities[label] > 0) entropy -= probabilities[label] * Math.log(probabilities[label])
  }
  return probabilities.length > 1 ? Math.min(1, Math.max(0, entropy) / Math.log(probabilities.length)) : 0
}
