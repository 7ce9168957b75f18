/**
 * Confidence methods. They see a sentence only as a distribution, so each works with every model that can answer it.
 * Delta, weighted K-best and KD-Fix are from Mejer and Crammer (2012).
 */
import type { Distribution, Marginals } from '../../../common/distribution'
import { UserError } from '../../../common/errors'
import { CERTAIN_DELTA, type MethodName } from '../../../common/methods'
import type { MethodSettings } from '../fitting/tuned'

/** The others need a label classifier or a calibration as well. */
export type DistributionMethod = Exclude<MethodName, 'confusion' | 'calibrated' | 'calibrated-label'>

export const DEFAULT_METHOD_SETTINGS: MethodSettings = {
  nBestTrees: 20,
  wkbTrees: 20,
  draws: 50,
  deviation: 0.13,
  seed: 1,
}

/** Gives each method's confidences for the parts. Methods that build on each other share the work. */
export function confidencesBy<Tree, Part>(
  distribution: Distribution<Tree, Part>,
  parts: readonly Part[],
  chosen: Partial<MethodSettings>,
): (method: DistributionMethod) => number[] {
  const settings = { ...DEFAULT_METHOD_SETTINGS, ...chosen }
  const { has, kBest, perturbed } = distribution
  const shares = (trees: Tree[], weights: number[]): number[] => {
    const total = weights.reduce((sum, weight) => sum + weight, 0)
    return parts.map(
      (part) => trees.reduce((sum, tree, index) => (has(tree, part) ? sum + weights[index] : sum), 0) / total,
    )
  }
  const treesOf = (list: { tree: Tree }[]): Tree[] => list.map(({ tree }) => tree)

  const methods: Record<DistributionMethod, () => number[]> = {
    /** The probability of all trees with the part, over that of all trees. */
    posterior() {
      const marginals = marginalsOf(distribution)
      return parts.map((part) => marginals.of(part))
    },
    /** The same within the k best. */
    nbest() {
      const list = needed(kBest, 'list of best trees')(settings.nBestTrees)
      return shares(
        treesOf(list),
        list.map(({ score }) => Math.exp(score - list[0].score)),
      )
    },
    /** Each of the K best counts by its score, if that is positive. Log probabilities never are, so they count from the last. */
    wkb() {
      const list = needed(kBest, 'list of best trees')(settings.wkbTrees)
      const zero = list[0].score > 0 ? 0 : list[list.length - 1].score - 1
      return shares(
        treesOf(list),
        list.map(({ score }) => Math.max(score - zero, 0)),
      )
    },
    /** The best tree with the part against the best without. It is negative for a part that the best tree lacks. */
    delta() {
      const [best, margins] = [distribution.best(), needed(distribution.margins, 'margins')()]
      const highest = margins.highest ?? { score: best.score, has: (part: Part) => has(best.tree, part) }
      return parts.map((part) => {
        const isInBest = highest.has(part)
        const rival = isInBest ? margins.scoreWithout(part) : margins.scoreWith(part)
        return (isInBest ? 1 : -1) * Math.min(CERTAIN_DELTA, Math.max(0, highest.score - rival))
      })
    },
    /** The share of K noisy copies of the model whose best tree has the part. */
    kdfix() {
      const trees = needed(perturbed, 'draws of its weights')(settings.draws, settings.deviation, settings.seed)
      return shares(
        trees,
        trees.map(() => 1),
      )
    },
    /** Delta is squashed into less than one step of KD-Fix, so it only breaks ties. */
    'kdfix-delta'() {
      const [share, deltas] = [0.5 / settings.draws, confidences('delta')]
      const squashed = (delta: number): number =>
        (Math.abs(delta) === CERTAIN_DELTA ? Math.sign(delta) : delta / (1 + Math.abs(delta))) / 2 + 0.5
      return confidences('kdfix').map((kdfix, index) => kdfix + share * (squashed(deltas[index]) - kdfix))
    },
  }
  const known: Partial<Record<DistributionMethod, number[]>> = {}
  const confidences = (method: DistributionMethod): number[] => (known[method] ??= methods[method]())
  return confidences
}

export function needed<Answer>(answer: Answer | null, what: string): Answer {
  if (answer === null) throw new UserError(`this model gives no ${what}`)
  return answer
}

export function marginalsOf<Tree, Part>(distribution: Distribution<Tree, Part>): Marginals<Part> {
  return needed(distribution.marginals, 'posteriors')()
}
