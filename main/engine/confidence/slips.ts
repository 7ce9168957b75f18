/**
 * The chance that a part of somebody's gold tree is right. A parser errs far more often than an annotator, so where the
 * two differ it is mostly the parser that is wrong. By Bayes's rule, the odds of a slip are the prior odds of that very
 * slip over the probability that a model which has not seen the tree gives the part. That is tempered, as models are too
 * sure. The numbers were chosen on the Greek dev set, by how many planted heads come before the sound trees.
 */

/** Of any slip in one part. Each of the values that it could have slipped to has an equal share. */
const PRIOR_ODDS = 0.012
const USUAL_VALUES = 24
/** For each sort of part: the power that tempers it, and what is left of one that a model cannot make or has pruned. */
const SORTS = {
  head: { temper: 0.75, least: 1e-30 },
  /** Some treebanks have several roots, of which only one can have any probability. */
  root: { temper: 0.75, least: 1e-4 },
  label: { temper: 0.55, least: 1e-5 },
  node: { temper: 0.75, least: 1e-5 },
}

function oddsOfSlip(sort: keyof typeof SORTS, probability: number, values = USUAL_VALUES): number {
  const { temper, least } = SORTS[sort]
  return PRIOR_ODDS / values / (probability + least) ** temper
}

export const chanceOfGoldNode = (posterior: number): number => 1 / (1 + oddsOfSlip('node', posterior))

export function chanceOfGoldArc(probability: Record<'head' | 'label', number>, isRoot: boolean, words: number): number {
  return (
    1 / (1 + oddsOfSlip(isRoot ? 'root' : 'head', probability.head, words) + oddsOfSlip('label', probability.label))
  )
}
