/** An encoded sentence under biaffine heads. A correction to an arc only masks its scores and decodes again. */
import type { ArcConstraints } from '../../../../common/dependency/constraints'
import { BLANK, haveSameTags, type Arc, type TaggedWord } from '../../../../common/dependency/tree'
import { UserError } from '../../../../common/errors'
import { lastOnly } from '../../../../common/memo'
import { logSumExp, placeOfLargest } from '../../fitting/logistic'
import type { EncodedWords } from '../../neural/encoder'
import { Graph } from '../../neural/graph'
import { rowAt } from '../../neural/matrix'
import { noiseLike } from '../../neural/noise'
import { ArcScores } from '../graph/arc-scores'
import { graphDistribution } from '../graph/distribution'
import type { DependencySentence, LabelledArc, TaggedSentence } from '../model'
import { keepingUniversalRules } from '../valid/universal'
import {
  arcProducts,
  costOfReach,
  distanceColumn,
  labelScores,
  type BiaffineHeads,
  type BiaffineWeights,
  type Roles,
} from './heads'

export interface BiaffineParts {
  heads: BiaffineHeads
  weights: BiaffineWeights
  labels: readonly string[]
  isUniversal: boolean
  lemmaOf(word: Omit<TaggedWord, 'lemma'>): string
  secondOpinion?(words: readonly TaggedWord[]): TaggedSentence['heads']
}

export function biaffineSentence(parts: BiaffineParts, encoded: EncodedWords): DependencySentence {
  const { heads, weights } = parts
  const graph = new Graph()
  const read = heads.read(graph, weights, encoded)
  const choose = (word: number, fixed?: Partial<TaggedWord>): ReturnType<typeof heads.tagSet.choose> =>
    heads.tagSet.choose(rowAt(read.tags, word).slice(), fixed)
  const withTags = (words: readonly TaggedWord[]): TaggedSentence => {
    const given = words.map((word, at) => heads.tagNumber(word) ?? choose(at, word).tag)
    const own = {
      ...taggedSentence(parts, heads.roles(graph, weights, read, given), words.length),
      secondOpinion: parts.secondOpinion?.(words),
    }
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

function taggedSentence({ weights, labels }: BiaffineParts, roles: Roles, length: number): TaggedSentence {
  const graph = new Graph()
  const { values } = arcProducts(graph, weights.arcs, roles)
  const byDistance = (word: number, head: number): number =>
    weights.distances.values[distanceColumn(word, head)] - costOfReach(word, head)
  const free = ArcScores.of(length, (word, head) => values[word * (length + 1) + head] + byDistance(word, head))

  /** By arc: its labels' probabilities given the bans, and the log of the share that the bans leave. */
  const distributions = (arcs: Arc[], { forbid }: ArcConstraints): { shares: Float64Array; logLeft: number }[] => {
    const scores = labelScores(graph, weights, roles, arcs)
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
    heads(constraints, options) {
      // An arc's score covers all its labels, so a ban on one takes that label's share from the arc.
      const scores = free.copy()
      const narrowed = constraints.forbid.filter((ban) => ban.deprel && labelsOn(ban, constraints.require).length === 0)
      distributions(narrowed, constraints).forEach(({ logLeft }, at) => {
        const { word, head } = narrowed[at]
        scores.values[word * scores.size + head] = free.get(word, head) + logLeft
      })
      function* noise(draws: number, seed: number): Generator<Float32Array> {
        for (let draw = 0; draw < draws; draw++)
          yield arcProducts(graph, noiseLike(weights.arcs, seed, draw), roles).values
      }
      return graphDistribution(scores, constraints, { ...options, noise })
    },
    label(heads, constraints) {
      const arcs = heads.map((head, index) => ({ word: index + 1, head: head ?? 0 }))
      return distributions(arcs, constraints).map(({ shares, logLeft }, index): LabelledArc => {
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
