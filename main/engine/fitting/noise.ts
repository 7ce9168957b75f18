/** Seeded normal noise for KD-Fix. A weight's noise over the draws is a run of one fixed pool, at a place given by its key. */
import { mix } from './hashing'
import { Random } from './random'

const POOL_BITS = 18
/** The length of a run. Further draws take another. */
export const DRAWS_PER_RUN = 50

let pool: Float32Array | undefined

export function noisePool(): Float32Array {
  const random = new Random(0)
  return (pool ??= new Float32Array(2 ** POOL_BITS + DRAWS_PER_RUN).map(() => random.gaussian()))
}

export const noiseSalt = (seed: number, run: number): number => mix(mix(seed, 1), run)

export const noisePlace = (salt: number, key: number): number => mix(salt, key) >>> (32 - POOL_BITS)
