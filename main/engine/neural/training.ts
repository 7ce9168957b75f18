/** Trains a head's weights by Adam (Kingma and Ba 2015), a few sentences at a step. */
import { logSumExp, placeOfLargest } from '../fitting/logistic'
import { forEachEpoch, type Random, type Training } from '../fitting/random'
import { wordsIn } from '../fitting/samples'
import { ADAM_LAYER } from '../kernels/compiled'
import { scratchSpace } from '../kernels/workspace'
import { Graph, type Tensor } from './graph'
import { addInto, resident, rowAt, rowCount, zeros, type Matrix } from './matrix'

const DECAY = { mean: 0.9, square: 0.98 }
const WORDS_PER_STEP = 200
const WARM_UP_STEPS = 10
/** A column that lies so many nats under the best adds nothing to a float, and its exponential is the costly part. */
const NEGLIGIBLE = 17

export type Weights<Name extends string> = Record<Name, Tensor>

export interface Descent {
  epochs: number
  /** They fall to 0 over the run. `lastRate` is for the layers that give the scores, and `rate` for those under them. */
  rate: number
  lastRate: number
  /** Adam's ε. A weight whose gradients are smaller than this moves less than the rate would have it. */
  epsilon?: number
}

const mapped = <Name extends string>(weights: Weights<Name>, change: (own: Tensor) => Tensor): Weights<Name> =>
  Object.fromEntries(Object.entries<Tensor>(weights).map(([name, own]) => [name, change(own)])) as Weights<Name>

/** Resident copies, which gather gradients. */
export const trainable = <Name extends string>(weights: Weights<Name>): Weights<Name> =>
  mapped(weights, (own) => ({ ...resident(own), gradient: resident(zeros(rowCount(own), own.columns)) }))

/** `lossOf` leaves its gradient on the tensors that it has made in the graph. The given weights stay as they are. */
export function descend<Name extends string, Example extends { words: readonly unknown[] }>(
  start: Weights<Name>,
  lastLayers: readonly NoInfer<Name>[],
  examples: readonly Example[],
  lossOf: (graph: Graph, weights: Weights<Name>, example: Example) => number,
  { epochs, rate, lastRate, epsilon = 1e-6 }: Descent,
  training: Training,
): Weights<Name> {
  const space = scratchSpace()
  return space.withTemporaries(() => {
    const weights = trainable(start)
    const layers = Object.entries<Tensor>(weights).map(([name, { values, gradient }]) => ({
      ownRate: lastLayers.includes(name as Name) ? lastRate : rate,
      layer: space.struct(ADAM_LAYER, {
        values: values.byteOffset,
        gradients: (gradient as Matrix).values.byteOffset,
        means: space.floats(values.length).byteOffset,
        squares: space.floats(values.length).byteOffset,
        length: values.length,
        meanDecay: DECAY.mean,
        squareDecay: DECAY.square,
        epsilon,
      }),
    }))
    // A small treebank still gets several steps in an epoch.
    const wordsPerStep = Math.min(WORDS_PER_STEP, wordsIn(examples) / 4)
    let [steps, words] = [0, 0]
    forEachEpoch(examples, epochs, training, (example, _, remaining) => {
      const graph = new Graph(training.random)
      lossOf(graph, weights, example)
      graph.backward()
      if ((words += example.words.length) < wordsPerStep) return
      steps++
      const unbiased = Math.sqrt(1 - DECAY.square ** steps) / (1 - DECAY.mean ** steps)
      const share = unbiased * Math.min(steps / WARM_UP_STEPS, remaining)
      for (const { layer, ownRate } of layers) space.kernels.adamStep(layer, share * ownRate, words)
      words = 0
    })
    return mapped(weights, ({ columns, values }) => ({ columns, values: values.slice() }))
  })
}

/**
 * The summed cross-entropy of each row's softmax against its gold column, or against a list of columns of which any is
 * right. A gold column of -1 teaches nothing, and nor does an empty list.
 */
export function crossEntropy(scores: Tensor, golds: readonly (number | readonly number[])[]): number {
  const shares = new Float32Array(scores.columns)
  return golds.reduce<number>((loss, gold, row) => {
    const right = typeof gold !== 'number' ? gold : gold < 0 ? [] : [gold]
    if (right.length === 0) return loss
    const own = rowAt(scores, row)
    const [top, logRight] = [own[placeOfLargest(own)], logSumExp(right.map((column) => own[column]))]
    let total = 0
    for (let column = 0; column < own.length; column++)
      total += shares[column] = own[column] < top - NEGLIGIBLE ? 0 : Math.exp(own[column] - top)
    if (scores.gradient) {
      const gradient = rowAt(scores.gradient, row)
      addInto(gradient, shares, 1 / total)
      for (const column of right) gradient[column] -= Math.exp(own[column] - logRight)
    }
    return loss + top + Math.log(total) - logRight
  }, 0)
}

export function randomMatrix(rows: number, columns: number, deviation: number, random: Random): Matrix {
  return { columns, values: new Float32Array(rows * columns).map(() => deviation * random.gaussian()) }
}

/** A larger matrix. `from` gives the old row or column that a new one copies, or -1 for one that is to be `filler`. */
export function enlarged(old: Matrix, from: { rows?: number[]; columns?: number[] }, filler = 0): Matrix {
  const { rows = places(rowCount(old)), columns = places(old.columns) } = from
  const values = new Float32Array(rows.length * columns.length)
  rows.forEach((row, at) =>
    values.set(
      columns.map((column) => (row < 0 || column < 0 ? filler : old.values[row * old.columns + column])),
      at * columns.length,
    ),
  )
  return { columns: columns.length, values }
}

/** 0 to `old` − 1, then -1 for each further place up to `count`, all shifted by `first`. */
export const places = (old: number, count = old, first = 0): number[] =>
  Array.from({ length: count }, (_, at) => (at < old ? first + at : -1))
