/** The linear arc scorer: scoring, drawing noisy copies of it, and training. */
import type { Checkpoint } from '../../../../common/distribution'
import { DRAWS_PER_RUN, noisePlace, noisePool, noiseSalt } from '../../fitting/noise'
import { forEachEpoch, type Training } from '../../fitting/random'
import { slotsOf, type PackedTable, tableMask, type Table } from '../../fitting/packed-table'
import { AveragedTable, type TableStart } from '../../fitting/weights'
import { distanceClass } from '../word-atoms'
import { ARC_FEATURES, type ArcFeatures } from './arc-features'
import { ArcScores } from './arc-scores'
import { bestSpanningTree } from './spanning-tree'

const SLOTS_PER_WORD = 40
const MOST_BITS = 22
/** MIRA's cap on one step, which keeps a wrongly annotated sentence from moving the weights far. */
const LARGEST_STEP = 0.01

/** A sentence's arcs as slots of a weight table. */
export interface ArcSlots {
  readonly atoms: { length: number }
  extract(word: number, head: number, mask: number, slots: Int32Array): number
}

const slots = new Int32Array(ARC_FEATURES)

export function scoreArcs(weights: Float32Array, sentence: ArcSlots, scale = 1): ArcScores {
  const mask = tableMask(weights)
  return ArcScores.of(sentence.atoms.length, (word, head) => {
    let sum = 0
    for (let index = 0, count = sentence.extract(word, head, mask, slots); index < count; index++)
      sum += weights[slots[index]]
    return sum * scale
  })
}

/** As `scoreArcs`, with the pairs, which are most of the features, summed by the kernel. */
export function scorePackedArcs(table: PackedTable, sentence: ArcFeatures, scale: number): ArcScores {
  const { space, codes, unit } = table
  const [mask, size] = [tableMask(table), sentence.atoms.length + 1]
  const scores = new ArcScores(size - 1)
  space.withTemporaries(() => {
    const [asHead, asWord] = [space.ints(sentence.asHead).byteOffset, space.ints(sentence.asWord).byteOffset]
    const [distanceClasses, sums, pairs] = [space.ints(size), space.ints(size), sentence.asHead.length / size]
    const bytes = space.ints(pairs + 2).byteOffset
    for (let distance = 0; distance < size; distance++) distanceClasses[distance] = distanceClass(distance)
    for (let word = 1; word < size; word++) {
      space.kernels.sumArcPairs(
        codes.byteOffset,
        mask,
        asHead,
        asWord + 4 * pairs * word,
        pairs,
        word,
        size,
        distanceClasses.byteOffset,
        bytes,
        sums.byteOffset,
      )
      for (let head = 0; head < size; head++)
        if (head !== word)
          scores.values[word * size + head] =
            scale * unit * (sums[head] + table.sumAt(slots, sentence.extractRest(word, head, mask, slots, 0)))
    }
  })
  return scores
}

/**
 * What each arc's score gains when every weight gets standard normal noise, once for each draw. A weight's noise goes
 * by its slot, so arcs that share a feature share its noise. Slots without a weight belong to no feature of the model, and get none.
 */
export function* arcNoise(
  table: Table,
  sentence: ArcSlots,
  draws: number,
  seed: number,
  checkpoint: Checkpoint,
): Generator<Float32Array> {
  const pool = noisePool()
  const [weights, mask] = [slotsOf(table), tableMask(table)]
  const size = sentence.atoms.length + 1
  for (let done = 0; done < draws; done += DRAWS_PER_RUN) {
    const batch = Math.min(DRAWS_PER_RUN, draws - done)
    const salt = noiseSalt(seed, done / DRAWS_PER_RUN)
    const noise = new Float32Array(batch * size * size)
    const sums = new Float64Array(batch)
    for (let word = 1; word < size; word++) {
      checkpoint()
      for (let head = 0; head < size; head++) {
        if (head === word) continue
        let runs = 0
        for (let index = 0, count = sentence.extract(word, head, mask, slots); index < count; index++) {
          if (weights[slots[index]] !== 0) slots[runs++] = noisePlace(salt, slots[index])
        }
        sumRuns(pool, slots, runs, sums)
        for (let draw = 0; draw < batch; draw++) noise[(draw * size + word) * size + head] = sums[draw]
      }
    }
    for (let draw = 0; draw < batch; draw++) yield noise.subarray(draw * size * size, (draw + 1) * size * size)
  }
}

/** Four at a time, as this is most of KD-Fix's work. */
function sumRuns(pool: Float32Array, starts: Int32Array, count: number, sums: Float64Array): void {
  sums.fill(0)
  let run = 0
  for (; run + 3 < count; run += 4) {
    const a = starts[run]
    const b = starts[run + 1]
    const c = starts[run + 2]
    const d = starts[run + 3]
    for (let draw = 0; draw < sums.length; draw++)
      sums[draw] += pool[a + draw] + pool[b + draw] + pool[c + draw] + pool[d + draw]
  }
  for (; run < count; run++) for (let draw = 0; draw < sums.length; draw++) sums[draw] += pool[starts[run] + draw]
}

export interface ArcExample {
  /** Built when needed, as the tables are large. The versions differ in their tags. */
  versions: (() => ArcSlots)[]
  heads: readonly number[]
}

/**
 * Averaged single-best MIRA (Crammer et al. 2006). For each sentence it decodes with a bonus of 1 on every wrong arc,
 * which finds the *offender*. It then makes the smallest change of weights by which the gold tree outscores the
 * offender by the offender's number of wrong heads, up to LARGEST_STEP.
 */
export function trainArcModel(
  examples: readonly ArcExample[],
  epochs: number,
  training: Training,
  { earlier, mostBits = MOST_BITS }: TableStart = {},
): Float32Array {
  const table = new AveragedTable(
    SLOTS_PER_WORD * examples.reduce((sum, { heads }) => sum + heads.length, 0),
    mostBits,
    earlier,
  )
  const mask = tableMask(table.current)
  const difference = new Int16Array(table.current.length)
  forEachEpoch(examples, epochs, training, ({ versions, heads }, epoch, remaining) => {
    const sentence = versions[(epoch + heads.length) % versions.length]()
    const scores = scoreArcs(table.current, sentence)
    heads.forEach((head, index) => scores.values[(index + 1) * scores.size + head]--)
    const offender = bestSpanningTree(scores) as number[]
    const loss = scores.total(offender) - scores.total(heads)
    if (loss <= 0) return

    const touched: number[] = []
    const addArc = (word: number, head: number, sign: number): void => {
      for (let index = 0, count = sentence.extract(word, head, mask, slots); index < count; index++) {
        if (difference[slots[index]] === 0) touched.push(slots[index])
        difference[slots[index]] += sign
      }
    }
    heads.forEach((head, index) => {
      if (offender[index] === head) return
      addArc(index + 1, head, 1)
      addArc(index + 1, offender[index], -1)
    })
    // A slot may be listed twice, so each is cleared as it is read.
    const amounts = touched.map((slot) => {
      const amount = difference[slot]
      difference[slot] = 0
      return amount
    })
    const step = Math.min(LARGEST_STEP, loss / amounts.reduce((sum, amount) => sum + amount * amount, 0))
    touched.forEach((slot, index) => table.add(slot, step * amounts[index], remaining))
  })
  return table.average
}
