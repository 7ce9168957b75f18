/**
 * The chance that a part of somebody's gold tree is right. A parser errs far more often than an annotator, so where the
 * two differ it is mostly the parser that is wrong. By Bayes's rule, the odds of a slip are its prior odds over the
 * probability that a model which has not seen the tree gives the part. That is tempered, as models are too sure.
 */

// Chosen on the Greek dev set, by how many planted heads come before the sound trees.
const PRIOR_ODDS = 0.0005
/** For each sort of part: the power that tempers it, and what is left of one that a model cannot make or has pruned. */
const SORTS = {
  head: { temper: 0.75, least: 1e-30 },
  /** Some treebanks have several roots, of which only one can have any probability. */
  root: { temper: 0.75, least: 1e-4 },
  label: { temper: 0.55, least: 1e-5 },
  node: { temper: 0.75, least: 1e-5 },
}

export function chanceOfGold(probabilities: Partial<Record<keyof typeof SORTS, number>>): number {
  const surprise = Object.entries(probabilities).reduce((sum, [sort, probability]) => {
    const { temper, least } = SORTS[sort as keyof typeof SORTS]
    return sum + (probability + least) ** -temper
  }, 0)
  return 1 / (1 + PRIOR_ODDS * surprise)
}
