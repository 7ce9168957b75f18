import { z } from 'zod'
import type { MethodName } from '../../../common/methods'
import { calibrate, calibratorSchema, type Observation } from '../fitting/calibration'
import { methodSettingsSchema } from './methods'

/** What training finds on dev and stores in a model. */
export const tuningSchema = z.object({
  settings: methodSettingsSchema.partial(),
  calibrators: z.object({ calibrated: calibratorSchema, 'calibrated-label': calibratorSchema }).partial(),
  /** A part is flagged under this, by the number of corrections made to its sentence. The last holds from there on. */
  thresholds: z.array(z.number()).min(1),
})
export type Tuning = z.infer<typeof tuningSchema>

export const UNTUNED: Tuning = { settings: {}, calibrators: {}, thresholds: [0.5] }

export const thresholdAt = ({ thresholds }: Tuning, corrections: number): number =>
  thresholds[Math.min(corrections, thresholds.length - 1)]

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

export const mean = (values: readonly number[], otherwise = 1): number =>
  values.length > 0 ? values.reduce((sum, value) => sum + value, 0) / values.length : otherwise

/** A margin as two bounded numbers: one that saturates soon, and one that keeps growing. */
export function marginFeatures(delta: number): number[] {
  const [sign, size] = [Math.sign(delta), Math.min(Math.abs(delta), 30)]
  return [sign * (1 - Math.exp(-size)), (sign * Math.log1p(size)) / 2]
}
