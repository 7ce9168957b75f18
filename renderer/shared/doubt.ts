/** The one scale for confidence. Below the first step a part is marked, by a colour and by its number. */
export const DOUBT_STEPS = [0.9, 0.7, 0.5]

/** 0 for a part that is sure enough to stay quiet, up to 3. */
export function doubtLevel(confidence: number): number {
  return DOUBT_STEPS.filter((step) => confidence < step).length
}

/** Rounds towards doubt: only certainty reads 100%, and only the impossible reads 0%. */
export function percent(probability: number): string {
  if (probability > 0 && probability < 0.01) return '<1%'
  return `${probability < 1 ? Math.min(99, Math.round(probability * 100)) : 100}%`
}
