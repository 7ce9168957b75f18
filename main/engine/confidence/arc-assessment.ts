import { ROOT } from '../../../common/dependency/tree'
import { lastOnly, once } from '../../../common/memo'
import { confusionOf } from '../dependency/labels/probabilities'
import type { DependencyModel } from '../dependency/model'
import type { ParsedWords } from '../dependency/parse-words'
import { childrenOf } from '../dependency/word-atoms'
import type { Observation } from '../fitting/calibration'
import type { MethodSettings, Tuning } from '../fitting/tuned'
import { ARC_FEATURES, type ArcEvidence } from './arc-features'
import { calibrated, type Assessment } from './assessment'
import { answerableBy, featuresNamed } from './features'
import { confidencesBy } from './methods'

/** It must have been labelled with probabilities. */
export interface ArcSubject extends ParsedWords {
  /** The labels that the tree has. Without them, the model's own. */
  deprels?: readonly string[]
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
  const { words, heads, labelled, constraints, distribution, secondOpinion } = subject
  const deprels = subject.deprels ?? labelled.map(({ deprel }) => deprel)
  const pins = heads.map((head, index) =>
    constraints.require.filter((arc) => arc.word === index + 1 && arc.head === head),
  )
  const hasFixedHead = pins.map(({ length }) => length > 0)
  const isFixed = pins.map((own, index) => own.some(({ deprel }) => deprel === deprels[index]))
  const labelProbabilities = labelled.map(({ probabilities }, index) =>
    isFixed[index] ? 1 : (probabilities?.[model.labels.indexOf(deprels[index])] ?? 0),
  )
  const confusions = labelled.map(({ probabilities }) => confusionOf(probabilities ?? []))

  const arcs = heads.map((head, index) => ({ word: index + 1, head: head ?? ROOT }))
  const asTuned = confidencesBy(distribution, arcs, tuning.settings)
  // Calibration was fitted on the tuned settings, so it never reads the user's.
  const byMethod =
    Object.keys(overrides).length > 0
      ? confidencesBy(distribution, arcs, { ...tuning.settings, ...overrides })
      : asTuned
  // The first transition models were calibrated with 1 in place of every answer that they lack.
  const certain = arcs.map(() => 1)
  const by: ArcEvidence['by'] = (method) => (distribution.marginals ? asTuned(method) : certain)
  const secondPosteriors = once(() => (secondOpinion ? confidencesBy(secondOpinion(), arcs, {})('posterior') : certain))

  const observe = (names: readonly string[]): Observation[] => {
    const features = featuresNamed(ARC_FEATURES, names)
    const evidence: ArcEvidence = {
      by,
      secondPosteriors,
      heads: arcs.map(({ head }) => head),
      labelProbabilities,
      confusions,
      tagConfidences: words.map(({ confidence }) => confidence),
      isKnown: (part) => model.knows(words[part].form),
      children: childrenOf(heads),
    }
    return arcs.map(({ word, head }, part) => ({
      numbers: features.map(({ of }) => of(evidence, part)),
      categories: [
        deprels[part],
        `${deprels[part]} ${word < head ? 'before' : 'after'}`,
        `${words[part].upos} under ${words[head - 1]?.upos ?? ''}`,
      ],
    }))
  }
  const observations = lastOnly(observe, (a, b) => a.join() === b.join())

  const { calibrators } = tuning
  const ofHead = once(() => {
    // Untuned and without posteriors, an unlikely label is the only sign of a wrong head.
    const own = distribution.marginals
      ? asTuned('posterior')
      : labelled.map(({ probabilities }, index) => (hasFixedHead[index] ? 1 : Math.max(0, ...(probabilities ?? []))))
    return calibrated(calibrators.calibrated, ARC_FEATURES, { observations, isFixed: hasFixedHead }, own)
  })
  const ofBoth = once(() => {
    const own = by('posterior').map((posterior, index) => posterior * labelProbabilities[index])
    // Both cannot be likelier than the head alone.
    return calibrated(calibrators['calibrated-label'], ARC_FEATURES, { observations, isFixed }, own).map(
      (chance, index) => Math.min(chance, ofHead()[index]),
    )
  })
  return {
    labelProbabilities,
    isFixed,
    answerable: () => answerableBy(ARC_FEATURES, { ...distribution, secondOpinion }),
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
