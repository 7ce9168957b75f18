import { z } from 'zod'
import { HashIndex } from './hashing'
import { pack, packedSchema, unpack, type PackedWeights } from './weights'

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

/** For each feature, the few outputs that it has a weight for. */
export class SparseRows implements Scorer {
  private readonly index: HashIndex
  private readonly starts: Int32Array
  private readonly outputs: Uint16Array
  private readonly weights: Float32Array

  constructor({ hashes, lengths, outputs, weights }: StoredRows) {
    this.index = new HashIndex(hashes.length)
    for (let row = 0; row < hashes.length; row++) this.index.add(hashes[row])
    this.starts = startsOf(lengths)
    this.outputs = outputs
    this.weights = unpack(weights)
  }

  score(features: Int32Array, count: number, scores: Float32Array): void {
    const { index, starts, outputs, weights } = this
    scores.fill(0)
    for (let feature = 0; feature < count; feature++) {
      const row = index.get(features[feature])
      if (row < 0) continue
      for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++)
        scores[outputs[entry]] += weights[entry]
    }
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
