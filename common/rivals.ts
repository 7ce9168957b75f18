/** Which alternatives are worth naming: those above the first by the model's own probability, or the second once calibrated. */
export const SMALLEST_RIVAL = 0.002
export const SMALLEST_CHANCE = 0.01

/** Beside a gold tree even the model's favourite has little chance, and it is still named. */
export function isWorthListing(posterior: number, chance: number): boolean {
  return posterior > SMALLEST_RIVAL || chance >= SMALLEST_CHANCE
}
