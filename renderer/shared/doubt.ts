import { CERTAIN_DELTA } from '../../common/methods'

export const USUAL_THRESHOLD = 0.5
const QUIET = 0.9

/** The one scale for confidence. Below the first step a part is marked, and below the last the model calls it wrong. */
export function doubtSteps(threshold: number): number[] {
  const first = Math.max(QUIET, threshold)
  return [first, (first + threshold) / 2, threshold]
}

/** 0 for a part that is sure enough to stay quiet, up to 3. */
export function doubtLevel(confidence: number, threshold = USUAL_THRESHOLD): number {
  return doubtSteps(threshold).filter((step) => confidence < step).length
}

/** Rounds towards doubt: only certainty reads 100%, and only the impossible reads 0%. */
export function percent(probability: number): string {
  if (probability > 0 && probability < 0.01) return '<1%'
  return `${probability < 1 ? Math.min(99, Math.round(probability * 100)) : 100}%`
}

export function formatDelta(delta: number): string {
  return Math.abs(delta) >= CERTAIN_DELTA ? `${delta < 0 ? '−' : ''}∞` : delta.toFixed(1)
}
