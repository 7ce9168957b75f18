/**
 * The base model's 50 best trees keep the probability that they have together, and the reranker shares it out anew among
 * them. All other trees keep their own. That is a distribution over all trees, so its posteriors are exact.
 */
import { NO_CONSTRAINTS, type Constraints } from '../../../common/constituency/constraints'
import { isSameTree, partKey, type Constituent } from '../../../common/constituency/tree'
import type { Checkpoint, Margins, Marginals, Scored } from '../../../common/distribution'
import { mean, once } from '../../confidence/assessment'
import { DRAWS_PER_RUN, noisePlace, noisePool, noiseSalt } from '../../learning/noise'
import { banning, hasPart, parseOrBackOff } from '../constrained'
import type { LatentDistribution, LatentModel } from '../latent/latent-model'
import type { LexicalizedModel } from '../lexicalized/lexicalized-model'
import type { TreeDistribution, TreeParser } from '../model'
import { LIST_LENGTH, measuredCandidates, withFeatures } from './candidates'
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
    const list = withFeatures(words, measuredCandidates(words, base.latent, this.lexicalized), this.lexicalized.heads)
    checkpoint()
    const { logTotals } = base.latent.chart
    const logTotal = mean(logTotals)
    const before = list.candidates.map(
      ({ byGrammar }) => Math.exp(logSumExp(byGrammar.map((score, at) => score - logTotals[at]))) / byGrammar.length,
    )
    const scores = this.reranking.scores(list)
    const shift =
      Math.log(
        Math.min(
          1,
          before.reduce((sum, share) => sum + share, Number.MIN_VALUE),
        ),
      ) - logSumExp(scores)
    const trees: Reranked[] = list.candidates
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
          const noisy = this.reranking.scores(
            list,
            (feature) => NOISE_PER_FEATURE * deviation * pool[noisePlace(salt, feature) + (draw % DRAWS_PER_RUN)],
          )
          return list.candidates[noisy.indexOf(Math.max(...noisy))].tree
        }),
      bestWithout: (part) => this.attempt(words, banning(constraints, part), backoff, checkpoint)?.best() ?? null,
    }
  }
}

function marginalsAfter(base: Marginals<Constituent>, trees: Reranked[]): Marginals<Constituent> {
  const gains = new Map<string, number>()
  for (const { tree, gain } of trees)
    for (const key of new Set(tree.map(partKey))) gains.set(key, (gains.get(key) ?? 0) + gain)
  const of = (part: Constituent): number => {
    const before = base.of(part)
    return before === 1 && trees.every(({ tree }) => hasPart(tree, part))
      ? 1
      : Math.min(1, Math.max(0, before + (gains.get(partKey(part)) ?? 0)))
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
