import type { MethodName } from '../../../common/methods'
import { calibrate, type Calibrator, type Observation } from '../fitting/calibration'
import type { Features } from './features'

/** All that a model can say about the parts of one tree. Each answer is worked out when it is first asked for. */
export interface Assessment {
  confidences(method: MethodName): number[]
  /** The names of the calibration features that this model can answer. */
  answerable(): string[]
  /** By part: the named features, and its categories. */
  observations(features: readonly string[]): Observation[]
  /** By part: whether the constraints demand it. */
  isFixed: boolean[]
}

/**
 * What the user has fixed is certain. An untuned model has only its own probabilities to go by, which for a written
 * grammar are the truth.
 */
export function calibrated<Evidence>(
  calibrator: Calibrator | undefined,
  all: Features<Evidence>,
  { observations, isFixed }: Pick<Assessment, 'observations' | 'isFixed'>,
  own: number[],
): number[] {
  if (!calibrator) return own
  const features = calibrator.features ?? Object.keys(all).slice(0, calibrator.weights.length)
  return calibrate(calibrator, observations(features)).map((probability, part) =>
    isFixed[part] ? 1 : own[part] === 0 ? 0 : probability,
  )
}
