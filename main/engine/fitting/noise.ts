/**
 * Seeded normal noise for KD-Fix, which decodes a sentence many times under noisy weights. Drawing a number for every
 * weight would be slow, so they are all read from one fixed pool. A hash of the seed and the weight's key gives a place
 * in the pool, and the run of numbers from there is that weight's noise in successive draws.
 */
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
