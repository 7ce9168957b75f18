import { z } from 'zod'
import { ROW_SLOT, SPARSE_ENTRY } from '../kernels/compiled'
import { offsetOf } from '../kernels/struct'
import { Workspace } from '../kernels/workspace'
import { MOST_FEATURES } from './hashing'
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
/** A sparse row starts with its length. */
const LENGTH_BYTES = Int32Array.BYTES_PER_ELEMENT

/**
 * A trained linear model, laid out for the kernel `sumRows`. Each feature has a row of weights by output, which a hash
 * table with open addressing finds. A dense row has a byte for every output, coded as in weights.ts. A sparse row lists
 * only the outputs that have a weight. kernels/assembly/rows.ts defines the table's slots and those entries.
 */
export class SparseRows implements Scorer {
  private readonly space: Workspace
  private readonly table: number
  private readonly mask: number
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
    const [slotBytes, entryBytes] = [ROW_SLOT.bytes, SPARSE_ENTRY.bytes]
    let rowBytes = 0
    for (let row = 0; row < hashes.length; row++)
      rowBytes += lengths[row] >= fewestDense ? width : LENGTH_BYTES + lengths[row] * entryBytes
    const slots = 1 << Math.ceil(Math.log2(1.5 * hashes.length + 1))
    const space = (this.space = new Workspace(rowBytes + slots * slotBytes + 4 * width))
    this.features = space.ints(MOST_FEATURES)
    this.scratch = space.reserve(4 * MOST_FEATURES)
    this.unit = unitOf(weights)
    this.sums = space.floats(width)
    // Fresh memory holds zeros, so every slot starts free and every dense row empty.
    const table = (this.table = space.reserve(slots * slotBytes))
    const mask = (this.mask = slots - 1)
    let at = space.reserve(rowBytes)
    const { buffer } = space.memory
    const [ints, shorts, bytes] = [new Int32Array(buffer), new Int16Array(buffer), new Int8Array(buffer)]
    const hashAt = table + offsetOf<'i32'>(ROW_SLOT.fields.hash)
    const addressAt = table + offsetOf<'i32'>(ROW_SLOT.fields.signedAddress)
    const outputAt = offsetOf<'u16'>(SPARSE_ENTRY.fields.output)
    const weightAt = offsetOf<'i16'>(SPARSE_ENTRY.fields.weight)
    for (let row = 0, entry = 0; row < hashes.length; row++) {
      const end = entry + lengths[row]
      const isDense = lengths[row] >= fewestDense
      let slot = hashes[row] & mask
      while (ints[(addressAt + slot * slotBytes) >> 2] !== 0) slot = (slot + 1) & mask
      ints[(hashAt + slot * slotBytes) >> 2] = hashes[row]
      ints[(addressAt + slot * slotBytes) >> 2] = isDense ? -at : at
      if (isDense) {
        for (; entry < end; entry++) bytes[at + outputs[entry]] = codes[entry]
        at += width
      } else {
        ints[at >> 2] = lengths[row]
        for (at += LENGTH_BYTES; entry < end; entry++, at += entryBytes) {
          shorts[(at + outputAt) >> 1] = outputs[entry]
          shorts[(at + weightAt) >> 1] = codes[entry] * Math.abs(codes[entry])
        }
      }
    }
  }

  score(features: Int32Array, count: number, scores: Float32Array): void {
    const { sums, features: own } = this
    for (let index = 0; index < count; index++) own[index] = features[index]
    this.space.kernels.sumRows(
      this.table,
      this.mask,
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
