import { z } from 'zod'
import { Workspace } from '../kernels/workspace'
import { pack, packedSchema, unitOf, type PackedWeights } from './weights'

/** A linear model with several outputs. */
export interface Scorer {
  /** Overwrites `scores`. */
  score(features: Int32Array, count: number, scores: Float32Array): void
}

export interface StoredRows {
  hashes: Int32Array
  lengths: Uint16Array
  outputs: Uint16Array
  weights: PackedWeights
}

export const rowsSchema: z.ZodType<StoredRows> = z.object({
  hashes: z.instanceof(Int32Array),
  lengths: z.instanceof(Uint16Array),
  outputs: z.instanceof(Uint16Array),
  weights: packedSchema,
})

/** Gathers a trained model's weights, given in any order, into rows by feature. */
export class RowCollector {
  private readonly features: number[] = []
  private readonly outputs: number[] = []
  private readonly weights: number[] = []

  add(feature: number, output: number, weight: number): void {
    this.features.push(feature)
    this.outputs.push(output)
    this.weights.push(weight)
  }

  /** `hashes` is by feature number. */
  finish(hashes: Int32Array): StoredRows {
    const lengths = new Uint16Array(hashes.length)
    for (const feature of this.features) lengths[feature]++
    const next = startsOf(lengths)
    const outputs = new Uint16Array(this.features.length)
    const weights = new Float32Array(this.features.length)
    this.features.forEach((feature, entry) => {
      outputs[next[feature]] = this.outputs[entry]
      weights[next[feature]++] = this.weights[entry]
    })
    return {
      hashes: hashes.filter((_, feature) => lengths[feature] > 0),
      lengths: lengths.filter(Boolean),
      outputs,
      weights: pack(weights),
    }
  }
}

function startsOf(lengths: Uint16Array): Int32Array {
  const starts = new Int32Array(lengths.length + 1)
  for (let row = 0; row < lengths.length; row++) starts[row + 1] = starts[row] + lengths[row]
  return starts
}

/** A row with more than this share of the outputs is quicker as a whole run of bytes, and little larger. */
const DENSE_SHARE = 1 / 10
const MOST_FEATURES = 1024

/**
 * For each feature, the outputs that it has a weight for, laid out for the kernel. A table with open addressing holds
 * pairs of a hash and its row's address, negated if the row is dense. A sparse row is its length, and then 16 bits each for
 * an output and its weight.
 */
export class SparseRows implements Scorer {
  private readonly space: Workspace
  private readonly table: Int32Array
  private readonly features: Int32Array
  private readonly scratch: number
  private readonly sums: Float32Array
  private readonly unit: number

  constructor({ hashes, lengths, outputs, weights }: StoredRows) {
    const { codes } = weights
    let last = 0
    for (let entry = 0; entry < outputs.length; entry++) if (outputs[entry] > last) last = outputs[entry]
    const width = (last + 16) & ~15
    const fewestDense = Math.max(4, DENSE_SHARE * width)
    let size = 0
    for (let row = 0; row < hashes.length; row++) size += lengths[row] >= fewestDense ? width / 4 : lengths[row] + 1
    const tableLength = 2 << Math.ceil(Math.log2(1.5 * hashes.length + 1))
    const space = (this.space = new Workspace(4 * (size + tableLength + width)))
    this.features = space.ints(MOST_FEATURES)
    this.scratch = space.reserve(4 * MOST_FEATURES)
    this.unit = unitOf(weights)
    this.sums = space.floats(width)
    // Fresh memory holds zeros.
    const table = (this.table = space.uncleared(Int32Array, tableLength))
    const rows = space.uncleared(Int32Array, size)
    const bytes = new Int8Array(rows.buffer, rows.byteOffset, rows.byteLength)
    const [mask, origin] = [table.length - 1, rows.byteOffset]
    for (let row = 0, entry = 0, at = 0; row < hashes.length; row++) {
      let slot = (hashes[row] << 1) & mask
      while (table[slot + 1] !== 0) slot = (slot + 2) & mask
      table[slot] = hashes[row]
      const end = entry + lengths[row]
      if (lengths[row] >= fewestDense) {
        table[slot + 1] = -(origin + 4 * at)
        for (; entry < end; entry++) bytes[4 * at + outputs[entry]] = codes[entry]
        at += width / 4
      } else {
        table[slot + 1] = origin + 4 * at
        rows[at++] = lengths[row]
        for (; entry < end; entry++) rows[at++] = outputs[entry] | ((codes[entry] * Math.abs(codes[entry])) << 16)
      }
    }
  }

  score(features: Int32Array, count: number, scores: Float32Array): void {
    const { table, sums, features: own } = this
    for (let index = 0; index < count; index++) own[index] = features[index]
    this.space.kernels.sumRows(
      table.byteOffset,
      table.length - 1,
      own.byteOffset,
      count,
      this.scratch,
      sums.byteOffset,
      sums.length,
      this.unit,
    )
    if (scores.length < sums.length) scores.set(sums.subarray(0, scores.length))
    else scores.fill(0, sums.length).set(sums)
  }
}

/** The sum of two models' scores. */
export function layered(below: Scorer, above: Scorer, outputs: number): Scorer {
  const added = new Float32Array(outputs)
  return {
    score(features, count, scores) {
      below.score(features, count, scores)
      above.score(features, count, added)
      for (let output = 0; output < outputs; output++) scores[output] += added[output]
    },
  }
}
