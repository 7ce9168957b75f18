/**
 * The base model's 50 best trees keep the probability that they have together, and the reranker shares it out anew among
 * them. All other trees keep their own. That is a distribution over all trees, so its posteriors are exact.
 */
import { NO_CONSTRAINTS, type Constraints } from '../../../../common/constituency/constraints'
import { isSameTree, type Constituent } from '../../../../common/constituency/tree'
import type { Checkpoint, Margins, Marginals, Scored } from '../../../../common/distribution'
import { once } from '../../../../common/memo'
import { mean } from '../../fitting/mean'
import { DRAWS_PER_RUN, noisePlace, noisePool, noiseSalt } from '../../fitting/noise'
import { banning, hasPart, parseOrBackOff } from '../constrained'
import { partNumber } from '../forest/part-number'
import type { LatentDistribution, LatentModel } from '../latent/latent-model'
import type { LexicalizedModel } from '../lexicalized/lexicalized-model'
import type { TreeDistribution, TreeParser } from '../model'
import { LIST_LENGTH, measuredCandidates, withFeatures } from './candidates'
import { TreeFeatures } from './features'
import { logSumExp, Reranking, type StoredReranking } from './weights'

/** A tree differs from its rivals by several times more features than rules, so each gets that much less noise. */
const NOISE_PER_FEATURE = 0.15

export interface RerankedDistribution extends TreeDistribution {
  base: LatentDistribution
}

interface Reranked extends Scored<Constituent[]> {
  /** Of probability, over what the base model gave it. */
  gain: number
}

export class RerankerModel implements TreeParser {
  readonly phraseLabels: string[]
  readonly tagLabels: string[]
  private readonly reranking: Reranking

  constructor(
    private readonly base: LatentModel,
    private readonly lexicalized: LexicalizedModel,
    stored: StoredReranking,
  ) {
    this.phraseLabels = base.phraseLabels
    this.tagLabels = base.tagLabels
    this.reranking = new Reranking(stored)
  }

  parse(words: readonly string[], given: Constraints, checkpoint: Checkpoint = () => {}): RerankedDistribution {
    return parseOrBackOff(this, words, given, (constraints, backoff) =>
      this.attempt(words, constraints, backoff, checkpoint),
    )
  }

  score(words: readonly string[], tree: Constituent[]): number {
    const listed = this.attempt(words, NO_CONSTRAINTS, null, () => {})?.kBest?.(LIST_LENGTH)
    return listed?.find((other) => isSameTree(other.tree, tree))?.score ?? this.base.score(words, tree)
  }

  private attempt(
    words: readonly string[],
    constraints: Constraints,
    backoff: string | null,
    checkpoint: Checkpoint,
  ): RerankedDistribution | null {
    const base = this.base.attempt(words, constraints, backoff, checkpoint)
    if (!base) return null
    const { heads } = this.lexicalized
    const candidates = measuredCandidates(words, base.latent, this.lexicalized)
    const list = once(() => withFeatures(words, candidates, heads))
    checkpoint()
    const { logTotals } = base.latent.chart
    const logTotal = mean(logTotals)
    const before = candidates.map(
      ({ byGrammar }) => Math.exp(logSumExp(byGrammar.map((score, at) => score - logTotals[at]))) / byGrammar.length,
    )
    const scores = new TreeFeatures(words, heads)
      .weigh(
        candidates.map(({ top }) => top),
        this.reranking.weightOf,
      )
      .map((sum, rank) => sum + this.reranking.ofMeasures(candidates[rank]))
    const shift =
      Math.log(
        Math.min(
          1,
          before.reduce((sum, share) => sum + share, Number.MIN_VALUE),
        ),
      ) - logSumExp(scores)
    const trees: Reranked[] = candidates
      .map(({ tree }, rank) => ({
        tree,
        score: logTotal + shift + scores[rank],
        gain: Math.exp(shift + scores[rank]) - before[rank],
      }))
      .sort((a, b) => b.score - a.score)

    return {
      base,
      backoff,
      has: hasPart,
      best: () => trees[0],
      kBest: (k) => {
        if (k <= LIST_LENGTH) return trees.slice(0, k)
        const others = [...trees.slice(1), ...base.latent.ranked(k).slice(LIST_LENGTH)]
        return [trees[0], ...others.sort((a, b) => b.score - a.score)]
      },
      marginals: once(() => marginalsAfter(base.latent.marginals(), trees)),
      margins: once(() => marginsOf(trees, () => base.latent.forest.margins(trees[0].score))),
      perturbed: (draws, deviation, seed) =>
        Array.from({ length: draws }, (_, draw) => {
          const [pool, salt] = [noisePool(), noiseSalt(seed, Math.floor(draw / DRAWS_PER_RUN))]
          const noisy = this.reranking
            .noiseOn(
              list(),
              (feature) => NOISE_PER_FEATURE * deviation * pool[noisePlace(salt, feature) + (draw % DRAWS_PER_RUN)],
            )
            .map((gain, rank) => gain + scores[rank])
          return candidates[noisy.indexOf(Math.max(...noisy))].tree
        }),
      bestWithout: (part) => this.attempt(words, banning(constraints, part), backoff, checkpoint)?.best() ?? null,
    }
  }
}

function marginalsAfter(base: Marginals<Constituent>, trees: Reranked[]): Marginals<Constituent> {
  const gains = new Map<number, { sum: number; last: number }>()
  trees.forEach(({ tree, gain }, rank) => {
    for (const node of tree) {
      const known = gains.get(partNumber(node))
      if (!known) gains.set(partNumber(node), { sum: gain, last: rank })
      // A tree that has a part twice counts once.
      else if (known.last !== rank) [known.sum, known.last] = [known.sum + gain, rank]
    }
  })
  const of = (part: Constituent): number => {
    const before = base.of(part)
    return before === 1 && trees.every(({ tree }) => hasPart(tree, part))
      ? 1
      : Math.min(1, Math.max(0, before + (gains.get(partNumber(part))?.sum ?? 0)))
  }
  return {
    logTotal: base.logTotal,
    entropy: base.entropy,
    of,
    above: (minimum) =>
      base
        .above(0)
        .map(({ part }) => ({ part, probability: of(part) }))
        .filter(({ probability }) => probability > minimum),
  }
}

/** A rival beyond the list is behind by what the base model says, and no better than the last of the list. */
function marginsOf(trees: Reranked[], ofBase: () => Margins<Constituent>): Margins<Constituent> {
  const [beyond, last] = [once(ofBase), trees[trees.length - 1].score]
  return {
    scoreWith: (part) =>
      trees.find(({ tree }) => hasPart(tree, part))?.score ?? Math.min(last, beyond().scoreWith(part)),
    scoreWithout: (part) =>
      trees.find(({ tree }) => !hasPart(tree, part))?.score ?? Math.min(last, beyond().scoreWithout(part)),
  }
}
