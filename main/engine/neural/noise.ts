import { mix } from '../fitting/hashing'
import { noisePlace, noisePool } from '../fitting/noise'
import type { Matrix } from './matrix'

/** Seeded standard normal noise in a layer's shape, for one draw of KD-Fix. It may be a view of the pool, so it is only to be read. */
export function noiseLike({ columns, values: { length } }: Matrix, seed: number, draw: number): Matrix {
  const [pool, first] = [noisePool(), noisePlace(mix(seed, length), draw)]
  if (first + length <= pool.length) return { columns, values: pool.subarray(first, first + length) }
  const values = new Float32Array(length)
  for (let filled = 0, from = first; filled < length; from = 0) {
    const run = pool.subarray(from, from + length - filled)
    values.set(run, filled)
    filled += run.length
  }
  return { columns, values }
}
