import { Workspace } from '../kernels/workspace'
import { MOST_FEATURES } from './hashing'
import { TABLE_SPARE, unitOf, unpack, type Changes, type PackedWeights } from './weights'

/** A stored table as the kernels read it. It stays in bytes, so four times as much of it fits the cache. */
export class PackedTable {
  /** The table's workspace has about a megabyte to spare, which callers may use for a sentence's features. */
  readonly space: Workspace
  readonly codes: Int8Array
  readonly unit: number
  private readonly features: Int32Array
  private readonly sums: Int32Array

  constructor(packed: PackedWeights) {
    this.space = new Workspace(packed.codes.length)
    this.features = this.space.ints(MOST_FEATURES)
    this.sums = this.space.ints(4)
    this.codes = this.space.uncleared(Int8Array, packed.codes.length)
    this.codes.set(packed.codes)
    this.unit = unitOf(packed)
  }

  /** Sets up to four scores: the sum of the weights at the features' slots, and at each of the next slots. */
  score(features: Int32Array, count: number, scores: Float64Array): void {
    const { sums } = this
    this.features.set(features)
    this.space.kernels.sumNeighbours(
      this.codes.byteOffset,
      tableMask(this),
      this.features.byteOffset,
      count,
      sums.byteOffset,
    )
    for (let output = 0; output < scores.length; output++) scores[output] = sums[output] * this.unit
  }

  /** The sum of the weights at some slots, as a multiple of `unit`. */
  sumAt(slots: Int32Array, count: number): number {
    const { codes } = this
    let sum = 0
    for (let index = 0; index < count; index++) sum = (sum + codes[slots[index]] * Math.abs(codes[slots[index]])) | 0
    return sum
  }
}

/** A table that is being trained, or has been adapted, needs floats. */
export type Table = Float32Array | PackedTable

export const tableOf = (packed: PackedWeights, changes?: Changes): Table =>
  changes ? unpack(packed, changes) : new PackedTable(packed)
export const slotsOf = (table: Table): Float32Array | Int8Array => (table instanceof PackedTable ? table.codes : table)
export const tableMask = (table: Table): number => slotsOf(table).length - TABLE_SPARE - 1
