/** Weights as they are stored: a byte each, on a square-root scale that keeps the many small ones apart. */
import { z } from 'zod'

export const packedSchema = z.object({ largest: z.number(), codes: z.instanceof(Int8Array) })
export type PackedWeights = z.infer<typeof packedSchema>

export function pack(weights: Float32Array): PackedWeights {
  let largest = 1e-30
  for (const weight of weights) largest = Math.max(largest, Math.abs(weight))
  const codes = new Int8Array(weights.length)
  for (let index = 0; index < weights.length; index++) {
    codes[index] = Math.sign(weights[index]) * Math.round(127 * Math.sqrt(Math.abs(weights[index]) / largest))
  }
  return { largest, codes }
}

export function unpack({ largest, codes }: PackedWeights): Float32Array {
  const weights = new Float32Array(codes.length)
  const unit = largest / 127 ** 2
  for (let index = 0; index < codes.length; index++) weights[index] = codes[index] * Math.abs(codes[index]) * unit
  return weights
}

/** A table has 2ⁿ slots and this many more, so that a feature may use the slots after its own. */
export const TABLE_SPARE = 32

export const tableMask = (weights: Float32Array): number => weights.length - TABLE_SPARE - 1

export const tableSchema = packedSchema.refine(
  ({ codes }) => Number.isInteger(Math.log2(codes.length - TABLE_SPARE)),
  'a weight table has the wrong size',
)

/** A hashed table for online learning that also keeps the mean of the weights over all steps. */
export class AveragedTable {
  readonly current: Float32Array
  readonly average: Float32Array

  /** Sized to the training data, between bounds. */
  constructor(wanted: number, mostBits: number) {
    const size = 2 ** Math.min(mostBits, Math.max(12, Math.ceil(Math.log2(wanted)))) + TABLE_SPARE
    this.current = new Float32Array(size)
    this.average = new Float32Array(size)
  }

  /** A change counts towards the mean for the share of training that remains. */
  add(slot: number, change: number, remaining: number): void {
    this.current[slot] += change
    this.average[slot] += change * remaining
  }
}
