import { HashIndex, MOST_FEATURES } from './hashing'
import { RowCollector, type Scorer, type StoredRows } from './sparse-rows'

/** Smaller gradients are skipped, which keeps both the updates and the model sparse. */
const SMALLEST_GRADIENT = 0.08

/** A linear model in training, by AdaGrad with one step size for each feature. A feature gets a row at its first update. */
export class LogisticTrainer implements Scorer {
  private readonly index = new HashIndex()
  /** A row is a weight for each output, then the feature's sum of squared gradients. */
  private rows: Float32Array
  private readonly active: Int32Array
  private readonly starts = new Int32Array(MOST_FEATURES)

  constructor(
    private readonly outputs: number,
    private readonly rate: number,
  ) {
    this.rows = new Float32Array(1024 * (outputs + 1))
    this.active = new Int32Array(outputs)
  }

  score(features: Int32Array, count: number, scores: Float32Array): void {
    const { index, rows, outputs } = this
    scores.fill(0)
    const { starts } = this
    let found = 0
    for (let feature = 0; feature < count; feature++) {
      const start = index.get(features[feature]) * (outputs + 1)
      if (start >= 0) starts[found++] = start
    }
    // Four rows at a time: reading and writing the sums costs as much as adding to them.
    let row = 0
    for (; row + 4 <= found; row += 4) {
      const a = starts[row]
      const b = starts[row + 1]
      const c = starts[row + 2]
      const d = starts[row + 3]
      for (let output = 0; output < outputs; output++) {
        scores[output] += rows[a + output] + rows[b + output] + rows[c + output] + rows[d + output]
      }
    }
    for (; row < found; row++)
      for (let output = 0; output < outputs; output++) scores[output] += rows[starts[row] + output]
  }

  /** `gradient` is of the log likelihood: what was observed, less what was expected. */
  update(features: Int32Array, count: number, gradient: Float32Array): void {
    const { active, outputs } = this
    let activeCount = 0
    let largest = 0
    for (let output = 0; output < outputs; output++) {
      const size = Math.abs(gradient[output])
      if (size > SMALLEST_GRADIENT) active[activeCount++] = output
      if (size > largest) largest = size
    }
    if (activeCount === 0) return
    for (let feature = 0; feature < count; feature++) {
      const start = this.rowStart(features[feature])
      const { rows } = this
      const step = this.rate / Math.sqrt(0.5 + (rows[start + outputs] += largest * largest))
      for (let entry = 0; entry < activeCount; entry++) rows[start + active[entry]] += step * gradient[active[entry]]
    }
  }

  /** For a model with one output: a step towards the answer. */
  learnBinary(features: Int32Array, count: number, answer: boolean, scratch: Float32Array): void {
    this.score(features, count, scratch)
    scratch[0] = Number(answer) - 1 / (1 + Math.exp(-scratch[0]))
    this.update(features, count, scratch)
  }

  /** The model as it is stored, without the weights whose size is under `smallestWeight`. */
  freeze(smallestWeight: number): StoredRows {
    const collector = new RowCollector()
    for (let feature = 0; feature < this.index.size; feature++) {
      for (let output = 0; output < this.outputs; output++) {
        const weight = this.rows[feature * (this.outputs + 1) + output]
        if (Math.abs(weight) >= smallestWeight) collector.add(feature, output, weight)
      }
    }
    return collector.finish(this.index.hashes())
  }

  private rowStart(feature: number): number {
    const start = this.index.add(feature) * (this.outputs + 1)
    if (start >= this.rows.length) {
      const grown = new Float32Array(this.rows.length * 2)
      grown.set(this.rows)
      this.rows = grown
    }
    return start
  }
}

/** The first, if several are equal. */
export function placeOfLargest(values: ArrayLike<number>): number {
  let best = 0
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index
  return best
}

/** Turns scores into probabilities in place, and gives the place of the largest. */
export function softmax(scores: Float32Array): number {
  const best = placeOfLargest(scores)
  const top = scores[best]
  let total = 0
  // Most are negligible, and the exponential is the costly part.
  for (let index = 0; index < scores.length; index++)
    total += scores[index] = scores[index] < top - 11 ? 0 : Math.exp(scores[index] - top)
  for (let index = 0; index < scores.length; index++) scores[index] /= total
  return best
}

export function logSumExp(scores: readonly number[] | Float32Array): number {
  const top = scores[placeOfLargest(scores)] ?? -Infinity
  if (top === -Infinity) return top
  let sum = 0
  for (const score of scores) sum += Math.exp(score - top)
  return top + Math.log(sum)
}
