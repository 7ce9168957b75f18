/** The numbers that calibration reads about a part. A calibrator is stored with the names of those that it weighs. */
import type { Distribution } from '../../../common/distribution'
import { UserError } from '../../../common/errors'

/** The questions that a model may leave unanswered. */
type Question =
  keyof Pick<Distribution<unknown, unknown>, 'marginals' | 'margins' | 'kBest' | 'perturbed'> | 'secondOpinion'

export interface Feature<Evidence> {
  needs?: Question
  /** It should be of the order of 1. */
  of(evidence: Evidence, part: number): number
}

/** Stored models hold these names, so a feature may be added but never renamed or changed. */
export type Features<Evidence> = Record<string, Feature<Evidence>>

export function answerableBy<Evidence>(
  features: Features<Evidence>,
  answers: Partial<Record<Question, unknown>>,
): string[] {
  return Object.entries(features).flatMap(([name, { needs }]) => (needs && !answers[needs] ? [] : [name]))
}

export function featuresNamed<Evidence>(features: Features<Evidence>, names: readonly string[]): Feature<Evidence>[] {
  return names.map((name) => {
    if (Object.hasOwn(features, name)) return features[name]
    throw new UserError(`this model’s calibration reads “${name}”, which only a newer Treesure knows`)
  })
}

/** For a feature that is the same for all parts of a tree, so that it is worked out once. */
export function perTree<Evidence extends object>(compute: (evidence: Evidence) => number): Feature<Evidence>['of'] {
  const known = new WeakMap<Evidence, number>()
  return (evidence) => {
    if (!known.has(evidence)) known.set(evidence, compute(evidence))
    return known.get(evidence) as number
  }
}

const boundedSize = (delta: number): number => Math.min(Math.abs(delta), 30)
/** A margin as a number that soon comes near 1 or −1. */
export const squashedMargin = (delta: number): number => Math.sign(delta) * (1 - Math.exp(-boundedSize(delta)))
/** A margin as a number that keeps growing with it. */
export const logMargin = (delta: number): number => (Math.sign(delta) * Math.log1p(boundedSize(delta))) / 2
