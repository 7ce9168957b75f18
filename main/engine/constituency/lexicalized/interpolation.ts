/**
 * Conditional probabilities by interpolated back-off. A context that was seen c times with u different outcomes gives
 * its own relative frequencies the weight c / (c + 5u), as in Collins (1999), and leaves the rest to a wider context.
 */
import { z } from 'zod'
import { HashIndex, mix } from '../../fitting/hashing'

const DIVERSITY_WEIGHT = 5

/**
 * One table holds two kinds of entry. A context's hash gives the weight that it leaves to the wider context. The hash
 * of a context with an outcome gives the outcome's relative frequency there, times the context's own weight.
 */
export const interpolationSchema = z
  .object({ hashes: z.instanceof(Int32Array), values: z.instanceof(Float32Array) })
  .refine(({ hashes, values }) => hashes.length === values.length, 'a table has the wrong size')
export type StoredInterpolation = z.infer<typeof interpolationSchema>

export interface Conditionals {
  /** The contexts run from the widest to the narrowest, and `floor` is the probability before any. */
  probability(outcome: number, contexts: readonly number[], floor: number): number
}

/** Counts what it is asked about, so that training and scoring are one walk over a tree. */
export class OutcomeCounter implements Conditionals {
  private readonly index = new HashIndex()
  private readonly counts: number[] = []
  private readonly diversities: number[] = []
  /** -1 for a context. */
  private readonly contextOf: number[] = []

  probability(outcome: number, contexts: readonly number[]): number {
    for (const context of contexts) {
      const given = this.count(context, -1)
      if (this.counts[this.count(mix(context, outcome), given)] === 1) this.diversities[given]++
    }
    return 1
  }

  freeze(): StoredInterpolation {
    const { counts, diversities, contextOf } = this
    const total = (context: number): number => counts[context] + DIVERSITY_WEIGHT * diversities[context]
    const hashes = this.index.hashes()
    // Sorted, so that the model keeps no trace of the order of the text.
    const order = Int32Array.from(hashes.keys()).sort((a, b) => hashes[a] - hashes[b])
    const valueOf = (entry: number): number =>
      contextOf[entry] < 0 ? 1 - counts[entry] / total(entry) : counts[entry] / total(contextOf[entry])
    return { hashes: order.map((entry) => hashes[entry]), values: Float32Array.from(order, valueOf) }
  }

  private count(hash: number, context: number): number {
    const entry = this.index.add(hash)
    if (entry === this.counts.length) {
      this.counts.push(0)
      this.diversities.push(0)
      this.contextOf.push(context)
    }
    this.counts[entry]++
    return entry
  }
}

/** Looks hashes up in the stored, sorted array itself. A small index by a hash's top bits says where to start. */
export class Interpolation implements Conditionals {
  private readonly buckets: Int32Array
  private readonly shift: number

  constructor(private readonly stored: StoredInterpolation) {
    const { hashes } = stored
    this.shift = Math.min(31, Math.clz32(hashes.length) + 1)
    this.buckets = new Int32Array(2 ** (32 - this.shift))
    for (let bucket = 0, entry = 0; bucket < this.buckets.length; bucket++) {
      while (entry < hashes.length && this.bucketOf(hashes[entry]) < bucket) entry++
      this.buckets[bucket] = entry
    }
  }

  probability(outcome: number, contexts: readonly number[], floor: number): number {
    let probability = floor
    for (let level = 0; level < contexts.length; level++) {
      const rest = this.valueOf(contexts[level])
      if (rest > 0) probability = rest * probability + this.valueOf(mix(contexts[level], outcome))
    }
    return probability
  }

  private bucketOf(hash: number): number {
    return (hash ^ 0x80000000) >>> this.shift
  }

  private valueOf(hash: number): number {
    const { hashes, values } = this.stored
    let entry = this.buckets[this.bucketOf(hash)]
    while (entry < hashes.length && hashes[entry] < hash) entry++
    return entry < hashes.length && hashes[entry] === hash ? values[entry] : 0
  }
}

/** The share that further trees get. Their few counts would drown the model's own if they were simply the narrowest contexts. */
const LEARNT_SHARE = 0.3

/** A model with what it has learnt from further trees, which back off to it. */
export function withLearnt(own: Conditionals, learnt: Conditionals): Conditionals {
  return {
    probability(outcome, contexts, floor) {
      const before = own.probability(outcome, contexts, floor)
      return (1 - LEARNT_SHARE) * before + LEARNT_SHARE * learnt.probability(outcome, contexts, before)
    },
  }
}
