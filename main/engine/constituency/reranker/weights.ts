/** The log-linear model over a list of candidates, and its training. */
import { z } from 'zod'
import { logSumExp } from '../../fitting/logistic'
import { HashIndex } from '../../fitting/hashing'
import { dot, minimise } from '../../fitting/lbfgs'
import { pack, packedSchema, unpack } from '../../fitting/weights'
import { MEASURES, type Candidate, type CandidateList } from './candidates'

// Tuned on the English dev set.
/** A feature must tell trees apart in this many sentences. */
const FEWEST_SENTENCES = 3
const RIDGE = 40
/** Training aims at a distribution in which a tree's log probability falls by this much for each of its errors. */
const SHARPNESS = 3
const STEPS = 40
/** Measures vary far more than features do. Scaling them in training lets both converge together. */
const MEASURE_SCALE = 0.3

export const rerankingSchema = z
  .object({
    measures: z.array(z.number()).length(MEASURES.length),
    hashes: z.instanceof(Int32Array),
    weights: packedSchema,
  })
  .refine(({ hashes, weights }) => hashes.length === weights.codes.length, 'a table has the wrong size')
export type StoredReranking = z.infer<typeof rerankingSchema>

export interface Example extends Omit<CandidateList, 'candidates'> {
  measures: number[][]
  /** By candidate: its wrong and missing nodes. */
  errors: number[]
  weight: number
}

export class Reranking {
  private readonly index: HashIndex
  private readonly weights: Float32Array

  constructor(private readonly stored: StoredReranking) {
    this.index = new HashIndex(stored.hashes.length)
    for (let at = 0; at < stored.hashes.length; at++) this.index.add(stored.hashes[at])
    this.weights = unpack(stored.weights)
  }

  readonly weightOf = (feature: number): number => {
    const known = this.index.get(feature)
    return known < 0 ? 0 : this.weights[known]
  }

  ofMeasures({ measures }: Candidate): number {
    return measures.reduce((sum, value, at) => sum + value * this.stored.measures[at], 0)
  }

  /**
   * Each candidate's change of score against the first, when `noiseOf(feature)` is added to every weight that the model
   * has.
   */
  noiseOn({ features, differences }: CandidateList, noiseOf: (feature: number) => number): number[] {
    const noise = new Float64Array(features.length)
    for (let at = 0; at < noise.length; at++) if (this.index.get(features[at]) >= 0) noise[at] = noiseOf(features[at])
    return differences.map((pairs) => sumOver(pairs, noise))
  }
}

function sumOver(pairs: Int32Array, weights: Float64Array): number {
  let sum = 0
  for (let at = 0; at < pairs.length; at += 2) sum += weights[pairs[at]] * pairs[at + 1]
  return sum
}

/** Minimises the cross-entropy against a target that favours the trees with the fewest errors, with a ridge. */
export function trainReranking(examples: readonly Example[], report: (share: number) => void): StoredReranking {
  const [all, kept] = [new HashIndex(), new HashIndex()]
  const sentences: number[] = []
  for (const { features } of examples) {
    for (const feature of features) {
      const known = all.add(feature)
      if ((sentences[known] = (sentences[known] ?? 0) + 1) === FEWEST_SENTENCES) kept.add(feature)
    }
  }
  const places = examples.map(({ features }) => features.map((feature) => kept.get(feature)))
  const targets = examples.map(({ errors }) => {
    const total = logSumExp(errors.map((count) => -SHARPNESS * count))
    return errors.map((count) => Math.exp(-SHARPNESS * count - total))
  })
  const longest = places.reduce((most, { length }) => Math.max(most, length), 0)
  const [weights, slopes] = [new Float64Array(longest), new Float64Array(longest)]
  const first = kept.size
  // With little to learn from, the base model's own ranking stands.
  const priors = MEASURES.map((name) => Number(name === 'rule product') * 0.3)

  const point = minimise(
    (point, gradient) => {
      let loss = 0
      for (let at = 0; at < point.length; at++) {
        loss += (RIDGE * point[at] * point[at]) / 2
        gradient[at] = RIDGE * point[at]
      }
      const ofMeasures = priors.map((prior, at) => prior + MEASURE_SCALE * point[first + at])
      examples.forEach(({ measures, differences, weight }, sentence) => {
        const own = places[sentence]
        for (let at = 0; at < own.length; at++) weights[at] = own[at] < 0 ? 0 : point[own[at]]
        slopes.fill(0, 0, own.length)
        const scores = differences.map((pairs, rank) => sumOver(pairs, weights) + dot(measures[rank], ofMeasures))
        const total = logSumExp(scores)
        differences.forEach((pairs, rank) => {
          loss += weight * targets[sentence][rank] * (total - scores[rank])
          const excess = weight * (Math.exp(scores[rank] - total) - targets[sentence][rank])
          for (let at = 0; at < MEASURES.length; at++)
            gradient[first + at] += MEASURE_SCALE * excess * measures[rank][at]
          for (let at = 0; at < pairs.length; at += 2) slopes[pairs[at]] += excess * pairs[at + 1]
        })
        for (let at = 0; at < own.length; at++) if (own[at] >= 0) gradient[own[at]] += slopes[at]
      })
      return loss
    },
    first + MEASURES.length,
    STEPS,
    report,
  )
  // Sorted, so that the model keeps no trace of the order of the text.
  const hashes = kept.hashes().sort()
  return {
    measures: priors.map((prior, at) => Number((prior + MEASURE_SCALE * point[first + at]).toFixed(5))),
    hashes: hashes as Int32Array<ArrayBuffer>,
    weights: pack(Float32Array.from(hashes, (hash) => point[kept.get(hash)])),
  }
}
