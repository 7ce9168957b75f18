/**
 * The chance that a part of somebody's gold tree is right. A parser errs far more often than an annotator, so where the
 * two differ it is mostly the parser that is wrong. By Bayes's rule, the odds of a slip are the prior odds of that very
 * slip over the probability that a model which has not seen the tree gives the part. That is tempered, as models are too
 * sure. The numbers were chosen on the Greek dev set, by how many planted heads come before the sound trees, and those
 * for nodes likewise by labels planted in MASC's dev split and in IcePaHC.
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

function oddsOfSlip(sort: keyof typeof SORTS, probability: number, values = USUAL_VALUES, leniency = 1): number {
  const { temper, least } = SORTS[sort]
  return PRIOR_ODDS / values / (probability + leniency * least) ** temper
}

/** A good model misses up to `usual` of a tree's nodes. A short tree is counted with `padding` more that it has found. */
const MISSED = { usual: 0.1, power: 3, padding: 4 }

/** Slips come singly. A model that misses many of a tree's other nodes is out of its depth, and one more says little. */
export function chancesOfGoldNodes(posteriors: readonly number[]): number[] {
  const missed = posteriors.reduce((sum, posterior) => sum + 1 - posterior, 0)
  return posteriors.map((posterior) => {
    const ofOthers = (missed - (1 - posterior)) / (posteriors.length + MISSED.padding)
    const leniency = Math.max(1, ofOthers / MISSED.usual) ** MISSED.power
    return 1 / (1 + oddsOfSlip('node', posterior, USUAL_VALUES, leniency))
  })
}

/** Leaving out a node is a slip too, and the model gives that what the node's posterior leaves. */
export function chanceOfOmission(posterior: number): number {
  return 1 - 1 / (1 + oddsOfSlip('node', 1 - posterior))
}

export function chanceOfGoldArc(probability: Record<'head' | 'label', number>, isRoot: boolean, words: number): number {
  return (
    1 / (1 + oddsOfSlip(isRoot ? 'root' : 'head', probability.head, words) + oddsOfSlip('label', probability.label))
  )
}

/** The chance that the head is right, given that of the whole arc. It adds the chance that only the label slipped. */
export function chanceOfGoldHead(ofArc: number, labelProbability: number): number {
  return Math.min(1, ofArc * (1 + oddsOfSlip('label', labelProbability)))
}
