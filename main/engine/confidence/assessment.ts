import type { MethodName } from '../../../common/methods'
import { calibrate, type Observation } from '../fitting/calibration'
import type { Tuning } from '../fitting/tuned'

/** All that a model can say about the parts of one tree. Each answer is worked out when it is first asked for. */
export interface Assessment {
  confidences(method: MethodName): number[]
  observations(): Observation[]
  /** By part: whether the constraints demand it. */
  isFixed: boolean[]
}

/**
 * What the user has fixed is certain. An untuned model has only its own probabilities to go by, which for a written
 * grammar are the truth.
 */
export function calibrated(
  tuning: Tuning,
  method: keyof Tuning['calibrators'],
  observations: () => Observation[],
  own: number[],
  isFixed: boolean[],
): number[] {
  const calibrator = tuning.calibrators[method]
  if (!calibrator) return own
  return calibrate(calibrator, observations()).map((probability, part) =>
    isFixed[part] ? 1 : own[part] === 0 ? 0 : probability,
  )
}

/** A margin as two bounded numbers: one that saturates soon, and one that keeps growing. */
export function marginFeatures(delta: number): number[] {
  const [sign, size] = [Math.sign(delta), Math.min(Math.abs(delta), 30)]
  return [sign * (1 - Math.exp(-size)), (sign * Math.log1p(size)) / 2]
}
