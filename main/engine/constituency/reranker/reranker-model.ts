/**
 * The base model's 50 best trees keep the probability that they have together, and the reranker shares it out anew among
 * them. All other trees keep their own. That is a distribution over all trees, so its posteriors are exact. Constraints
 * rule trees out of it, and the list is drawn up again only as shortlist.ts says.
 */
import { NO_CONSTRAINTS, type Constraints } from '../../../../common/constituency/constraints'
import { isSameTree, type Constituent } from '../../../../common/constituency/tree'
import type { Checkpoint, Margins, Marginals, Scored } from '../../../../common/distribution'
import { UserError } from '../../../../common/errors'
import { once } from '../../../../common/memo'
import { logSumExp, placeOfLargest } from '../../fitting/logistic'
import { mean } from '../../fitting/mean'
import { DRAWS_PER_RUN, noisePlace, noisePool, noiseSalt } from '../../fitting/noise'
import { banning, hasPart } from '../constrained'
import { partNumber } from '../forest/part-number'
import type { LatentDistribution, LatentModel } from '../latent/latent-model'
import type { LexicalizedModel } from '../lexicalized/lexicalized-model'
import type { ConstituencySentence, TreeDistribution } from '../model'
import { shortlisting, type Shortlisted } from '../shortlist'
import { measuredCandidates, withFeatures, type CandidateList } from './candidates'
import { TreeFeatures } from './features'
import { Reranking, type StoredReranking } from './weights'

/** A tree differs from its rivals by several times more features than rules, so each gets that much less noise. */
const NOISE_PER_FEATURE = 0.15

export interface RerankedDistribution extends TreeDistribution {
  base(): LatentDistribution
}

interface Listed extends Scored<Constituent[]> {
  /** Its place in the base model's list. */
  rank: number
  /** Its log probability under each of the base model's grammars. */
  byGrammar: number[]
}

interface RerankedList {
  /** Best first. */
  trees: Listed[]
  backoff: string | null
  features(): CandidateList
}

interface Reranked extends Scored<Constituent[]> {
  /** Of probability, over what the base model gives it. */
  gain: number
}

/** The tree's probability among those of the parse: the mean over the grammars. */
function shareIn({ latent }: LatentDistribution, { byGrammar }: Pick<Listed, 'byGrammar'>): number {
  return Math.exp(logSumExp(byGrammar.map((score, at) => score - latent.chart.logTotals[at]))) / byGrammar.length
}

export class RerankerModel {
  private readonly reranking: Reranking

  constructor(
    private readonly base: LatentModel,
    private readonly lexicalized: LexicalizedModel,
    stored: StoredReranking,
  ) {
    this.reranking = new Reranking(stored)
  }

  sentence(words: readonly string[]): ConstituencySentence {
    const under = shortlisting(
      this.base,
      words,
      (constraints, checkpoint) => this.base.parse(words, constraints, checkpoint),
      (parse) => this.rerank(words, parse),
    )
    const parse = (constraints: Constraints, checkpoint?: Checkpoint): RerankedDistribution => ({
      ...this.distributionOf(under(constraints, checkpoint)),
      bestWithout(part) {
        try {
          const other = parse(banning(constraints, part), checkpoint)
          return other.backoff && !under(constraints, checkpoint).list.backoff ? null : other.best()
        } catch (error) {
          if (error instanceof UserError) return null
          throw error
        }
      },
    })
    const logJoint = (tree: Constituent[]): number => {
      const { trees, backoff } = under(NO_CONSTRAINTS).list
      const listed = backoff ? undefined : trees.find((other) => isSameTree(other.tree, tree))
      return listed?.score ?? this.base.score(words, tree)
    }
    return { parse, logJoint, withFunctionTags: null }
  }

  private rerank(words: readonly string[], base: LatentDistribution): RerankedList {
    const { heads } = this.lexicalized
    const candidates = measuredCandidates(words, base.latent, this.lexicalized)
    const scores = new TreeFeatures(words, heads)
      .weigh(
        candidates.map(({ top }) => top),
        this.reranking.weightOf,
      )
      .map((sum, rank) => sum + this.reranking.ofMeasures(candidates[rank]))
    const share = candidates.reduce((sum, candidate) => sum + shareIn(base, candidate), Number.MIN_VALUE)
    const shift = Math.log(Math.min(1, share)) - logSumExp(scores)
    const logTotal = mean(base.latent.chart.logTotals)
    return {
      trees: candidates
        .map(({ tree, byGrammar }, rank) => ({ tree, score: logTotal + shift + scores[rank], rank, byGrammar }))
        .sort(byScore),
      backoff: base.backoff,
      features: featuresWhenAsked(words, candidates, heads),
    }
  }

  private distributionOf({
    list,
    left,
    parse: base,
  }: Shortlisted<LatentDistribution, RerankedList>): Omit<RerankedDistribution, 'bestWithout'> {
    const marginals = once(() => {
      const own = base().latent.marginals()
      const gains = left.map((listed) => ({
        ...listed,
        gain: Math.exp(listed.score - own.logTotal) - shareIn(base(), listed),
      }))
      return marginalsAfter(own, gains)
    })
    const isListed = ({ tree }: Scored<Constituent[]>): boolean => left.some((other) => isSameTree(other.tree, tree))
    return {
      base,
      backoff: list.backoff,
      has: hasPart,
      best: () => left[0],
      kBest: (k) => {
        if (k <= left.length) return left.slice(0, k)
        const others = base()
          .latent.ranked(k)
          .filter((other) => !isListed(other))
        return [...left, ...others.slice(0, k - left.length)].sort(byScore)
      },
      marginals,
      margins: once(() => marginsOf(left, () => base().latent.forest.margins(left[0].score))),
      perturbed: (draws, deviation, seed) =>
        Array.from({ length: draws }, (_, draw) => {
          const [pool, salt] = [noisePool(), noiseSalt(seed, Math.floor(draw / DRAWS_PER_RUN))]
          const gains = this.reranking.noiseOn(
            list.features(),
            (feature) => NOISE_PER_FEATURE * deviation * pool[noisePlace(salt, feature) + (draw % DRAWS_PER_RUN)],
          )
          const noisy = left.map(({ score, rank }) => score + gains[rank])
          return left[placeOfLargest(noisy)].tree
        }),
    }
  }
}

const byScore = (a: { score: number }, b: { score: number }): number => b.score - a.score

/** A function of its own, so that a kept list does not keep its parse alive through this closure. */
const featuresWhenAsked = (...request: Parameters<typeof withFeatures>): (() => CandidateList) =>
  once(() => withFeatures(...request))

/** The gains sum to 0 over a whole list. Where constraints have struck trees off it, they change the total. */
function marginalsAfter(base: Marginals<Constituent>, trees: Reranked[]): Marginals<Constituent> {
  const gains = new Map<number, { node: Constituent; sum: number; last: number }>()
  trees.forEach(({ tree, gain }, rank) => {
    for (const node of tree) {
      const known = gains.get(partNumber(node))
      if (!known) gains.set(partNumber(node), { node, sum: gain, last: rank })
      // A tree that has a part twice counts once.
      else if (known.last !== rank) [known.sum, known.last] = [known.sum + gain, rank]
    }
  })
  const total = trees.reduce((sum, { gain }) => sum + gain, 1)
  const of = (part: Constituent): number => {
    const before = base.of(part)
    return before === 1 && trees.every(({ tree }) => hasPart(tree, part))
      ? 1
      : Math.min(1, Math.max(0, (before + (gains.get(partNumber(part))?.sum ?? 0)) / total))
  }
  return {
    logTotal: base.logTotal + Math.log(total),
    entropy: base.entropy,
    of,
    // A listed tree may have a part that pruning has dropped under the later constraints.
    above: (minimum) =>
      [
        ...base.above(0).map(({ part }) => part),
        ...[...gains.values()].flatMap(({ node }) => (base.of(node) > 0 ? [] : [node])),
      ]
        .map((part) => ({ part, probability: of(part) }))
        .filter(({ probability }) => probability > minimum),
  }
}

/** A rival beyond the list is behind by what the base model says, and no better than the last of the list. */
function marginsOf(trees: readonly Listed[], ofBase: () => Margins<Constituent>): Margins<Constituent> {
  const [beyond, last] = [once(ofBase), trees[trees.length - 1].score]
  return {
    scoreWith: (part) =>
      trees.find(({ tree }) => hasPart(tree, part))?.score ?? Math.min(last, beyond().scoreWith(part)),
    scoreWithout: (part) =>
      trees.find(({ tree }) => !hasPart(tree, part))?.score ?? Math.min(last, beyond().scoreWithout(part)),
  }
}
