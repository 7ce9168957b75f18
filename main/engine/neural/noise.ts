import { mix } from '../fitting/hashing'
import { noisePlace, noisePool } from '../fitting/noise'
import type { Matrix } from './matrix'

/** Seeded standard normal noise in a layer's shape, for one draw of KD-Fix. */
export function noiseLike({ columns, values: { length } }: Matrix, seed: number, draw: number): Matrix {
  const [pool, values] = [noisePool(), new Float32Array(length)]
  for (let filled = 0, from = noisePlace(mix(seed, length), draw); filled < length; from = 0) {
    const run = pool.subarray(from, from + length - filled)
    values.set(run, filled)
    filled += run.length
  }
  return { columns, values }
}
