import { CERTAIN_DELTA } from '../../common/methods'

export const USUAL_THRESHOLD = 0.5
const UNMARKED_FROM = 0.9

/**
 * The three confidences at which doubt deepens. Below the first a part is marked, and below the last the model calls it
 * wrong.
 */
export function doubtSteps(threshold: number): number[] {
  const first = Math.max(UNMARKED_FROM, threshold)
  return [first, (first + threshold) / 2, threshold]
}

/** How many of those steps the confidence is below: from 0, for a part that is left unmarked, to 3. */
export function doubtLevel(confidence: number, threshold = USUAL_THRESHOLD): number {
  return doubtSteps(threshold).filter((step) => confidence < step).length
}

/** Rounds towards doubt: only certainty reads 100%, only the impossible 0%, and nothing that is marked 90%. */
export function percent(probability: number): string {
  if (probability > 0 && probability < 0.01) return '<1%'
  return `${probability < 1 ? Math.min(probability < UNMARKED_FROM ? UNMARKED_FROM * 100 - 1 : 99, Math.round(probability * 100)) : 100}%`
}

export function formatDelta(delta: number): string {
  return Math.abs(delta) >= CERTAIN_DELTA ? `${delta < 0 ? '−' : ''}∞` : delta.toFixed(1)
}
