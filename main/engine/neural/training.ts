/** Trains a head's weights by Adam (Kingma and Ba 2015), a few sentences at a step. */
import { logSumExp } from '../fitting/logistic'
import { forEachEpoch, type Random, type Training } from '../fitting/random'
import { Graph, type Tensor } from './graph'
import { rowAt, rowCount, zeros, type Matrix } from './matrix'

const DECAY = { mean: 0.9, square: 0.98 }
const WORDS_PER_STEP = 200
const WARM_UP_STEPS = 10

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

/** Copies, which gather gradients. */
export const trainable = <Name extends string>(weights: Weights<Name>): Weights<Name> =>
  mapped(weights, (own) => ({
    columns: own.columns,
    values: own.values.slice(),
    gradient: zeros(rowCount(own), own.columns),
  }))

/** `lossOf` leaves its gradient on the tensors that it has made in the graph. The given weights stay as they are. */
export function descend<Name extends string, Example extends { words: readonly unknown[] }>(
  start: Weights<Name>,
  lastLayers: readonly NoInfer<Name>[],
  examples: readonly Example[],
  lossOf: (graph: Graph, weights: Weights<Name>, example: Example) => number,
  { epochs, rate, lastRate, epsilon = 1e-6 }: Descent,
  training: Training,
): Weights<Name> {
  const weights = trainable(start)
  const states = Object.entries<Tensor>(weights).map(([name, { values, gradient }]) => ({
    ownRate: lastLayers.includes(name as Name) ? lastRate : rate,
    values,
    gradients: (gradient as Matrix).values,
    means: new Float32Array(values.length),
    squares: new Float32Array(values.length),
  }))
  // A small treebank still gets several steps in an epoch.
  const wordsPerStep = Math.min(WORDS_PER_STEP, examples.reduce((sum, { words }) => sum + words.length, 0) / 4)
  let [steps, words] = [0, 0]
  forEachEpoch(examples, epochs, training, (example, _, remaining) => {
    const graph = new Graph(training.random)
    lossOf(graph, weights, example)
    graph.backward()
    if ((words += example.words.length) < wordsPerStep) return
    steps++
    const unbiased = Math.sqrt(1 - DECAY.square ** steps) / (1 - DECAY.mean ** steps)
    const share = unbiased * Math.min(steps / WARM_UP_STEPS, remaining)
    for (const { values, gradients, means, squares, ownRate } of states) {
      const size = share * ownRate
      for (let at = 0; at < values.length; at++) {
        // A step touches few rows of the spelling table, which is most of the weights, and the others are left as they are.
        if (gradients[at] === 0) continue
        const gradient = gradients[at] / words
        means[at] = DECAY.mean * means[at] + (1 - DECAY.mean) * gradient
        squares[at] = DECAY.square * squares[at] + (1 - DECAY.square) * gradient * gradient
        values[at] -= (size * means[at]) / (Math.sqrt(squares[at]) + epsilon)
      }
      gradients.fill(0)
    }
    words = 0
  })
  return mapped(weights, ({ columns, values }) => ({ columns, values }))
}

/**
 * The summed cross-entropy of each row's softmax against its gold column, or against a list of columns of which any is
 * right. A gold column of -1 teaches nothing, and nor does an empty list.
 */
export function crossEntropy(scores: Tensor, golds: readonly (number | readonly number[])[]): number {
  return golds.reduce<number>((loss, gold, row) => {
    const right = typeof gold !== 'number' ? gold : gold < 0 ? [] : [gold]
    if (right.length === 0) return loss
    const own = rowAt(scores, row)
    const [logTotal, logRight] = [logSumExp(own), logSumExp(Float32Array.from(right, (column) => own[column]))]
    if (scores.gradient) {
      const gradient = rowAt(scores.gradient, row)
      for (let column = 0; column < own.length; column++) gradient[column] += Math.exp(own[column] - logTotal)
      for (const column of right) gradient[column] -= Math.exp(own[column] - logRight)
    }
    return loss + logTotal - logRight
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
