/** One linear SVM for each pair of classes, by dual coordinate descent on the squared hinge loss (Hsieh et al. 2008). */
import { HashIndex } from '../../fitting/hashing'
import type { Random, Training } from '../../fitting/random'
import { RowCollector, type StoredRows } from '../../fitting/sparse-rows'
import { fitSigmoid } from './probabilities'

const COST = 0.025
const PASSES = 3
/** An example this far on the right side is not looked at again in the same round. */
const SAFE_MARGIN = 1.3
const SMALLEST_WEIGHT = 0.02

export interface SvmExample {
  features: Int32Array
  label: number
  /** Kept out of the first round of training, so that the sigmoids are fitted on decisions about unseen examples. */
  isHeldOut: boolean
}

export interface PairwiseSvms {
  /** The outputs are the pairs (0, 1), (0, 2), …, (1, 2), …; a positive decision is for the first of the two. */
  rows: StoredRows
  slopes: Float32Array<ArrayBuffer>
  offsets: Float32Array<ArrayBuffer>
}

export function trainPairwiseSvms(
  examples: SvmExample[],
  classCount: number,
  { random, report }: Training,
): PairwiseSvms {
  const { hashes, starts, features } = numberFeatures(examples)
  const byClass: number[][] = Array.from({ length: classCount }, () => [])
  examples.forEach(({ label }, example) => byClass[label].push(example))
  const solver = new Solver(starts, features, hashes.length, random)
  const collector = new RowCollector()
  const [slopes, offsets]: number[][] = [[], []]
  let done = 0
  for (let first = 0; first < classCount; first++) {
    for (let second = first + 1; second < classCount; second++) {
      const members = [...byClass[first], ...byClass[second]]
      report((done += members.length) / (examples.length * (classCount - 1)))
      for (const example of members) solver.signs[example] = examples[example].label === first ? 1 : -1
      const heldOut = members.filter((example) => examples[example].isHeldOut)
      solver.descend(members.filter((example) => !examples[example].isHeldOut))
      const { slope, offset } = fitSigmoid(
        heldOut.map((example) => solver.decision(example)),
        heldOut.map((example) => solver.signs[example] > 0),
      )
      solver.descend(members)
      solver.drain(
        members,
        (feature, weight) => Math.abs(weight) >= SMALLEST_WEIGHT && collector.add(feature, slopes.length, weight),
      )
      slopes.push(slope)
      offsets.push(offset)
    }
  }
  return { rows: collector.finish(hashes), slopes: Float32Array.from(slopes), offsets: Float32Array.from(offsets) }
}

/** Numbers the features that occur more than once, and lays the examples end to end. */
function numberFeatures(examples: SvmExample[]): { hashes: Int32Array; starts: Int32Array; features: Int32Array } {
  const [seen, repeated] = [new HashIndex(), new HashIndex()]
  let total = 0
  for (const { features } of examples) {
    total += features.length
    for (const hash of features) if (seen.size > seen.add(hash)) repeated.add(hash)
  }
  const [starts, features] = [new Int32Array(examples.length + 1), new Int32Array(total)]
  let end = 0
  examples.forEach((example, index) => {
    for (const hash of example.features) {
      const feature = repeated.get(hash)
      if (feature >= 0) features[end++] = feature
    }
    starts[index + 1] = end
  })
  return { hashes: repeated.hashes(), starts, features }
}

class Solver {
  readonly signs: Int8Array
  private readonly duals: Float32Array
  private readonly weights: Float32Array
  private readonly wasUsed: Uint8Array

  constructor(
    private readonly starts: Int32Array,
    private readonly features: Int32Array,
    featureCount: number,
    private readonly random: Random,
  ) {
    this.signs = new Int8Array(starts.length)
    this.duals = new Float32Array(starts.length)
    this.wasUsed = new Uint8Array(starts.length)
    this.weights = new Float32Array(featureCount)
  }

  decision(example: number): number {
    const { features, weights } = this
    let sum = 0
    for (let entry = this.starts[example], end = this.starts[example + 1]; entry < end; entry++)
      sum += weights[features[entry]]
    return sum
  }

  /** Runs coordinate descent over these examples, starting from the current weights. */
  descend(members: number[]): void {
    const { starts, features, weights, duals, signs } = this
    const ridge = 0.5 / COST
    let active = Int32Array.from(members)
    for (let pass = 0; pass < PASSES; pass++) {
      let kept = 0
      for (const example of this.random.shuffle(active)) {
        const margin = signs[example] * this.decision(example)
        if (duals[example] === 0 && margin > SAFE_MARGIN) continue
        active[kept++] = example
        const dual = Math.max(
          0,
          duals[example] - (margin - 1 + ridge * duals[example]) / (starts[example + 1] - starts[example] + ridge),
        )
        const change = (dual - duals[example]) * signs[example]
        if (change === 0) continue
        duals[example] = dual
        this.wasUsed[example] = 1
        for (let entry = starts[example], end = starts[example + 1]; entry < end; entry++)
          weights[features[entry]] += change
      }
      active = active.subarray(0, kept)
    }
  }

  /** Hands over each weight once, and leaves the solver clear for the next pair. */
  drain(members: number[], take: (feature: number, weight: number) => void): void {
    const { starts, features, weights } = this
    for (const example of members) {
      if (!this.wasUsed[example]) continue
      this.duals[example] = this.wasUsed[example] = 0
      for (let entry = starts[example]; entry < starts[example + 1]; entry++) {
        if (weights[features[entry]] !== 0) take(features[entry], weights[features[entry]])
        weights[features[entry]] = 0
      }
    }
  }
}
