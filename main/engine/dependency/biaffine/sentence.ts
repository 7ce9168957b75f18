/** An encoded sentence under biaffine heads. A correction to an arc only masks its scores and decodes again. */
import type { ArcConstraints } from '../../../../common/dependency/constraints'
import { BLANK, haveSameTags, type Arc, type TaggedWord } from '../../../../common/dependency/tree'
import { UserError } from '../../../../common/errors'
import { lastOnly } from '../../../../common/memo'
import { logSumExp, placeOfLargest } from '../../fitting/logistic'
import { mixed } from '../../fitting/mixture'
import { keptDraws } from '../../fitting/noise'
import type { EncodedWords } from '../../neural/encoder'
import { Graph } from '../../neural/graph'
import { rowAt, type Matrix } from '../../neural/matrix'
import { noiseLike } from '../../neural/noise'
import { ArcScores } from '../graph/arc-scores'
import { graphDistribution } from '../graph/distribution'
import type { DependencySentence, LabelledArc, TaggedSentence } from '../model'
import { keepingUniversalRules } from '../valid/universal'
import { arcProducts, arcScoresOf, labelScores, type BiaffineHeads, type BiaffineWeights, type Roles } from './heads'
import type { Partner } from './partner'

export interface BiaffineParts {
  heads: BiaffineHeads
  weights: BiaffineWeights
  labels: readonly string[]
  isUniversal: boolean
  lemmaOf(word: Omit<TaggedWord, 'lemma'>): string
  secondOpinion?(words: readonly TaggedWord[]): TaggedSentence['heads']
  partner?: Partner
}

export function biaffineSentence(parts: BiaffineParts, encoded: EncodedWords): DependencySentence {
  const { heads, weights, partner } = parts
  const graph = new Graph()
  const read = heads.read(graph, weights, encoded)
  const tagScores = partner
    ? { ...read.tags, values: mixed(read.tags.values, partner.tagScores(encoded.words).values, partner.shares.tags) }
    : read.tags
  const choose = (word: number, fixed?: Partial<TaggedWord>): ReturnType<typeof heads.tagSet.choose> =>
    heads.tagSet.choose(rowAt(tagScores, word).slice(), fixed)
  const withTags = (words: readonly TaggedWord[]): TaggedSentence => {
    const given = words.map((word, at) => heads.tagNumber(word) ?? choose(at, word).tag)
    const own = taggedSentence(parts, heads.roles(graph, weights, read, given), words)
    return parts.isUniversal ? keepingUniversalRules(own, words, parts.labels) : own
  }
  return {
    tag: (fixed = []) =>
      encoded.words.map((form, word) => {
        const { upos, xpos, feats, confidence, uposChoices } = choose(word, fixed[word])
        const lemma = fixed[word]?.lemma ?? parts.lemmaOf({ form, upos, xpos, feats })
        return { form, lemma, upos, xpos, feats, confidence, uposChoices }
      }),
    withTags: lastOnly(withTags, haveSameTags),
  }
}

const labelsOn = ({ word, head }: Arc, arcs: readonly Arc[]): string[] =>
  arcs.flatMap((arc) => (arc.word === word && arc.head === head ? (arc.deprel ?? []) : []))

function taggedSentence(parts: BiaffineParts, roles: Roles, words: readonly TaggedWord[]): TaggedSentence {
  const { weights, labels } = parts
  const graph = new Graph()
  const partner = parts.partner && { ...parts.partner.shares, read: parts.partner.withTags(words) }
  const own = arcScoresOf(weights, roles)
  const free = partner
    ? ArcScores.of(
        words.length,
        (word, head) => partner.arcs[0] * own.get(word, head) + partner.arcs[1] * partner.read.arcs.get(word, head),
      )
    : own
  const drawn = keptDraws(function* (draws, seed, checkpoint) {
    for (let draw = 0; draw < draws; draw++) {
      checkpoint()
      yield arcProducts(graph, noiseLike(weights.arcs, seed, draw), roles).values
    }
  })

  /** By arc: its labels' probabilities given the bans, and the log of the share that the bans leave. */
  const distributions = (
    arcs: Arc[],
    scores: Matrix,
    { forbid }: ArcConstraints,
  ): { shares: Float64Array; logLeft: number }[] => {
    return arcs.map((arc, row) => {
      const [all, banned] = [rowAt(scores, row), labelsOn(arc, forbid)]
      const left =
        banned.length > 0 ? all.map((score, label) => (banned.includes(labels[label]) ? -Infinity : score)) : all
      const [logTotal, shares] = [logSumExp(left), new Float64Array(left.length)]
      for (let label = 0; label < shares.length; label++) shares[label] = Math.exp(left[label] - logTotal)
      return { shares, logLeft: left === all ? 0 : logTotal - logSumExp(all) }
    })
  }

  return {
    secondOpinion: partner
      ? (constraints, options) => graphDistribution(partner.read.arcs, constraints, { ...options, noise: null })
      : parts.secondOpinion?.(words),
    heads(constraints, options) {
      // An arc's score covers all its labels, so a ban on one takes that label's share from the arc.
      const scores = free.copy()
      const narrowed = constraints.forbid.filter((ban) => ban.deprel && labelsOn(ban, constraints.require).length === 0)
      distributions(narrowed, labelScores(graph, weights, roles, narrowed), constraints).forEach(({ logLeft }, at) => {
        const { word, head } = narrowed[at]
        scores.values[word * scores.size + head] = free.get(word, head) + logLeft
      })
      const noise = (draws: number, seed: number): Iterable<Float32Array> => drawn(draws, seed, options.checkpoint)
      return graphDistribution(scores, constraints, { ...options, noise })
    },
    label(heads, constraints) {
      const arcs = heads.map((head, index) => ({ word: index + 1, head: head ?? 0 }))
      const scores = labelScores(graph, weights, roles, arcs)
      // The partner labels whole trees, so it has no say in the share that a ban takes from one arc.
      if (partner) scores.values = mixed(scores.values, partner.read.labelScores(heads).values, partner.labels)
      return distributions(arcs, scores, constraints).map(({ shares, logLeft }, index): LabelledArc => {
        if (heads[index] === null) return { deprel: BLANK, probabilities: null }
        const [pinned] = labelsOn(arcs[index], constraints.require)
        if (pinned)
          return { deprel: pinned, probabilities: Float64Array.from(labels, (name) => Number(name === pinned)) }
        if (logLeft === -Infinity) throw new UserError(`every label is banned for word ${index + 1}`)
        return { deprel: labels[placeOfLargest(shares)], probabilities: shares }
      })
    },
  }
}
