import type { ArcConstraints } from '../../../common/dependency/constraints'
import { ROOT, type Arc, type TaggedWord } from '../../../common/dependency/tree'
import type { Distribution } from '../../../common/distribution'
import type { LabelledArc } from '../dependency/labels/labeller'
import { confusionOf } from '../dependency/labels/probabilities'
import type { DependencyModel } from '../dependency/model'
import { childrenOf } from '../dependency/word-atoms'
import type { TaggerResult } from '../text/tagger'
import { once } from '../../../common/memo'
import { calibrated, marginFeatures, type Assessment } from './assessment'
import { mean } from '../fitting/mean'
import type { Tuning, MethodSettings } from '../fitting/tuned'
import { logOdds, type Observation } from '../fitting/calibration'
import { confidencesBy } from './methods'

export interface ArcSubject {
  /** With the tagger's confidences where it chose the tags. */
  words: readonly (TaggedWord & Partial<Pick<TaggerResult, 'confidence'>>)[]
  heads: readonly (number | null)[]
  /** What the label classifier makes of those heads, with probabilities. */
  labelled: LabelledArc[]
  /** The labels that the tree has. Without them, the classifier's own. */
  deprels?: readonly string[]
  constraints: ArcConstraints
  distribution: Distribution<number[], Arc>
}

export interface ArcAssessment extends Assessment {
  /** The probability of each word's own label, given the heads. */
  labelProbabilities: number[]
}

/** A part is fixed here once both its head and its label are. */
export function assessArcs(
  model: DependencyModel,
  subject: ArcSubject,
  tuning: Tuning,
  overrides: Partial<MethodSettings> = {},
): ArcAssessment {
  const { words, heads, labelled, constraints, distribution } = subject
  const deprels = subject.deprels ?? labelled.map(({ deprel }) => deprel)
  const pins = heads.map((head, index) =>
    constraints.require.filter((arc) => arc.word === index + 1 && arc.head === head),
  )
  const hasFixedHead = pins.map(({ length }) => length > 0)
  const isFixed = pins.map((own, index) => own.some(({ deprel }) => deprel === deprels[index]))
  const labelProbabilities = labelled.map(({ probabilities }, index) =>
    isFixed[index] ? 1 : (probabilities?.[model.labeller.names.indexOf(deprels[index])] ?? 0),
  )
  const confusions = labelled.map(({ probabilities }) => confusionOf(probabilities ?? []))

  const arcs = heads.map((head, index) => ({ word: index + 1, head: head ?? ROOT }))
  const asTuned = confidencesBy(distribution, arcs, tuning.settings)
  // Calibration was fitted on the tuned settings, so it never reads the user's.
  const byMethod =
    Object.keys(overrides).length > 0
      ? confidencesBy(distribution, arcs, { ...tuning.settings, ...overrides })
      : asTuned
  const ifAnswered = (method: 'posterior' | 'delta' | 'kdfix'): number[] =>
    distribution.marginals ? asTuned(method) : arcs.map(() => 1)

  const observations = once((): Observation[] => {
    const [posteriors, deltas, draws] = [ifAnswered('posterior'), ifAnswered('delta'), ifAnswered('kdfix')]
    const children = childrenOf(heads)
    const [meanPosterior, meanLabel] = [mean(posteriors), mean(labelProbabilities)]
    const tagOf = (id: number): TaggerResult['confidence'] =>
      words[id - 1]?.confidence ?? { upos: 1, xpos: 1, feats: 1 }
    const isKnown = (id: number): number => Number(id === ROOT || model.tagger.knows(words[id - 1].form))
    const meanTag = mean(arcs.map(({ word }) => tagOf(word).upos))
    return arcs.map(({ word, head }, index) => {
      const [posterior, label] = [posteriors[index], labelProbabilities[index]]
      const at = (values: number[], id: number): number => values[id - 1] ?? 1
      const below = children[word].map((child) => at(posteriors, child))
      const distance = head === ROOT ? 0 : Math.log(Math.abs(word - head)) / 2
      // prettier-ignore
      const numbers = [
        logOdds(posterior), posterior, posterior ** 4, ...marginFeatures(deltas[index]), draws[index], logOdds(draws[index]) / 2,
        logOdds(label), label, confusions[index] * 3, label * posterior, at(labelProbabilities, head),
        tagOf(word).upos, logOdds(tagOf(word).upos) / 2, tagOf(word).xpos, tagOf(word).feats, tagOf(head).upos, logOdds(tagOf(head).upos) / 2, tagOf(head).feats,
        tagOf(word - 1).upos, tagOf(word + 1).upos, meanTag, Number(words[index].confidence === undefined),
        at(posteriors, head), logOdds(at(posteriors, head)) / 2, at(posteriors, word - 1), at(posteriors, word + 1), Math.min(1, ...below), mean(below),
        mean(children[head].map((sibling) => at(posteriors, sibling))), meanPosterior, meanLabel,
        distance, distance * posterior, Math.log(words.length) / 2, isKnown(word), isKnown(head), Number(below.length === 0),
      ]
      const [upos, headUpos] = [words[index].upos, words[head - 1]?.upos ?? '']
      return {
        numbers,
        categories: [
          deprels[index],
          `${deprels[index]} ${word < head ? 'before' : 'after'}`,
          `${upos} under ${headUpos}`,
        ],
      }
    })
  })

  const ofHead = once(() => {
    // Untuned and without posteriors, an unlikely label is the only sign of a wrong head.
    const own = distribution.marginals
      ? asTuned('posterior')
      : labelled.map(({ probabilities }, index) => (hasFixedHead[index] ? 1 : Math.max(0, ...(probabilities ?? []))))
    return calibrated(tuning, 'calibrated', observations, own, hasFixedHead)
  })
  const ofBoth = once(() => {
    const own = ifAnswered('posterior').map((posterior, index) => posterior * labelProbabilities[index])
    // Both cannot be likelier than the head alone.
    return calibrated(tuning, 'calibrated-label', observations, own, isFixed).map((chance, index) =>
      Math.min(chance, ofHead()[index]),
    )
  })
  return {
    labelProbabilities,
    isFixed,
    observations,
    confidences: (method) =>
      method === 'confusion'
        ? confusions
        : method === 'calibrated'
          ? ofHead()
          : method === 'calibrated-label'
            ? ofBoth()
            : byMethod(method),
  }
}
