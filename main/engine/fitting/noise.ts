/**
 * Seeded normal noise for KD-Fix, which decodes a sentence many times under noisy weights. Drawing a number for every
 * weight would be slow, so they are all read from one fixed pool. A hash of the seed and the weight's key gives a place
 * in the pool, and the run of numbers from there is that weight's noise in successive draws.
 */
import type { Checkpoint } from '../../../common/distribution'
import { mix } from './hashing'
import { Random } from './random'

const POOL_BITS = 18
/** The length of a run. Later draws use a new salt, and so another place in the pool. */
export const DRAWS_PER_RUN = 50

let pool: Float32Array | undefined

export function noisePool(): Float32Array {
  const random = new Random(0)
  return (pool ??= new Float32Array(2 ** POOL_BITS + DRAWS_PER_RUN).map(() => random.gaussian()))
}

export const noiseSalt = (seed: number, run: number): number => mix(mix(seed, 1), run)

export const noisePlace = (salt: number, key: number): number => mix(salt, key) >>> (32 - POOL_BITS)

/** Gives what each of so many draws adds to a sentence's scores. */
export type NoiseDraws = (draws: number, seed: number, checkpoint: Checkpoint) => Iterable<Float32Array>

/** Keeps the first run of draws, which no constraint and no deviation changes. */
export function keptDraws(draw: NoiseDraws): NoiseDraws {
  let kept: { seed: number; gains: Float32Array[] } | undefined
  return (draws, seed, checkpoint) => {
    if (draws > DRAWS_PER_RUN) return draw(draws, seed, checkpoint)
    if (kept?.seed !== seed) kept = { seed, gains: [...draw(DRAWS_PER_RUN, seed, checkpoint)] }
    return kept.gains.slice(0, draws)
  }
}
