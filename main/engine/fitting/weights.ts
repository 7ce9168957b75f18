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

/** What further training added to some slots of a table. */
export const changesSchema = z.object({ slots: z.instanceof(Int32Array), amounts: z.instanceof(Float32Array) })
export type Changes = z.infer<typeof changesSchema>

export function changesBetween(before: Float32Array, after: Float32Array): Changes {
  const slots: number[] = []
  for (let slot = 0; slot < before.length; slot++) if (before[slot] !== after[slot]) slots.push(slot)
  return { slots: Int32Array.from(slots), amounts: Float32Array.from(slots, (slot) => after[slot] - before[slot]) }
}

/** A code c stands for c·|c| times this. */
export const unitOf = ({ largest }: PackedWeights): number => largest / 127 ** 2

export function unpack(packed: PackedWeights, changes?: Changes): Float32Array {
  const { codes } = packed
  const weights = new Float32Array(codes.length)
  const unit = unitOf(packed)
  for (let index = 0; index < codes.length; index++) weights[index] = codes[index] * Math.abs(codes[index]) * unit
  changes?.slots.forEach((slot, index) => (weights[slot] += changes.amounts[index]))
  return weights
}

/** A table has 2ⁿ slots and this many more, so that a feature may use the slots after its own. */
export const TABLE_SPARE = 32

export const tableSchema = packedSchema.refine(
  ({ codes }) => Number.isInteger(Math.log2(codes.length - TABLE_SPARE)),
  'a weight table has the wrong size',
)

export interface TableStart {
  /** Weights to go on from. */
  earlier?: Float32Array
  /** A new table has at most 2 to this many slots. */
  mostBits?: number
}

/** A hashed table for online learning that also keeps the mean of the weights over all steps. */
export class AveragedTable {
  readonly current: Float32Array
  readonly average: Float32Array

  /**
   * Has the power of two at or above `wanted` slots, from 2¹² to 2 ** `mostBits`. Given earlier weights, it copies
   * them.
   */
  constructor(wanted: number, mostBits: number, earlier?: Float32Array) {
    const size = 2 ** Math.min(mostBits, Math.max(12, Math.ceil(Math.log2(wanted)))) + TABLE_SPARE
    this.current = earlier?.slice() ?? new Float32Array(size)
    this.average = this.current.slice()
  }

  /** `remaining` is the share of training still to come, which is the share of the steps that will see this change. */
  add(slot: number, change: number, remaining: number): void {
    this.current[slot] += change
    this.average[slot] += change * remaining
  }
}
