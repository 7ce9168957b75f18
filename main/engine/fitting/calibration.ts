/** A logistic regression from what the methods say about a part to the chance that it is right. */
import { z } from 'zod'
import { solvePositiveDefinite } from './cholesky'
import { minimise } from './lbfgs'

/** The numbers should be of the order of 1. */
export interface Observation {
  numbers: number[]
  categories: string[]
}

export const calibratorSchema = z.object({
  bias: z.number(),
  /** The name of each weight's feature. The first models were stored without them. */
  features: z.array(z.string()).optional(),
  weights: z.array(z.number()),
  categories: z.array(z.tuple([z.string(), z.number()])),
})
export type Calibrator = z.infer<typeof calibratorSchema>

const RIDGE = { number: 1, category: 5 }
const RAREST_CATEGORY = 15
const MOST_CATEGORIES = 200
const NEWTON_STEPS = 12

export const sigmoid = (value: number): number => 1 / (1 + Math.exp(-value))

/** Bounded, and scaled to the order of 1. */
export function logOdds(probability: number): number {
  return Math.log((probability + 1e-4) / (1 - probability + 1e-4)) / 3
}

export function calibrate({ bias, weights, categories }: Calibrator, observations: Observation[]): number[] {
  const byCategory = new Map(categories)
  return observations.map((observation) => {
    const fromNumbers = weights.reduce((sum, weight, index) => sum + weight * (observation.numbers[index] ?? 0), bias)
    return sigmoid(observation.categories.reduce((sum, category) => sum + (byCategory.get(category) ?? 0), fromNumbers))
  })
}

/** A few trees leave the scale near 1 and the shift near 0. */
const RESCALING_RIDGE = { scale: 20, shift: 4 }

/** Platt's scaling of a calibrator that gave these chances. It needs far fewer parts than a whole new one. */
export function rescaled(calibrator: Calibrator, chances: readonly number[], isRight: readonly boolean[]): Calibrator {
  const odds = chances.map((chance) => 3 * logOdds(chance))
  const [stretch, shift] = minimise(
    ([own, offset], gradient) => {
      gradient.set([RESCALING_RIDGE.scale * own, RESCALING_RIDGE.shift * offset])
      return odds.reduce(
        (loss, value, part) => {
          const chance = sigmoid((1 + own) * value + offset)
          gradient[0] += (chance - Number(isRight[part])) * value
          gradient[1] += chance - Number(isRight[part])
          return loss - Math.log(isRight[part] ? chance : 1 - chance)
        },
        (gradient[0] * own + gradient[1] * offset) / 2,
      )
    },
    2,
    20,
    () => {},
  )
  const scaled = (weight: number): number => Number(((1 + stretch) * weight).toFixed(5))
  return {
    ...calibrator,
    bias: scaled(calibrator.bias) + shift,
    weights: calibrator.weights.map(scaled),
    categories: calibrator.categories.map(([name, weight]) => [name, scaled(weight)]),
  }
}

/** By Newton's method with a ridge. */
export function fitCalibrator(observations: Observation[], isRight: boolean[]): Calibrator {
  const counts = new Map<string, number>()
  for (const { categories } of observations)
    for (const category of categories) counts.set(category, (counts.get(category) ?? 0) + 1)
  const names = [...counts]
    .filter(([, count]) => count >= RAREST_CATEGORY)
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_CATEGORIES)
    .map(([name]) => name)
  const width = 1 + Math.max(...observations.slice(0, 1000).map(({ numbers }) => numbers.length))
  const columnOf = new Map(names.map((name, index) => [name, width + index]))
  const size = width + names.length

  const rows = observations.map(({ numbers, categories }) => {
    const values = [1, ...numbers]
    const own = categories.flatMap((category) => columnOf.get(category) ?? []).sort((a, b) => a - b)
    const columns = [...[...values.keys()].filter((column) => values[column] !== 0), ...own]
    return { columns, values: Float64Array.from(columns, (column) => values[column] ?? 1) }
  })
  const weights = new Float64Array(size)
  for (let round = 0; round < NEWTON_STEPS; round++) {
    const [curvature, gradient] = [new Float64Array(size * size), new Float64Array(size)]
    for (let column = 0; column < size; column++) {
      const ridge = column === 0 ? 0.01 : column < width ? RIDGE.number : RIDGE.category
      curvature[column * size + column] = ridge
      gradient[column] = -ridge * weights[column]
    }
    rows.forEach(({ columns, values }, row) => {
      const probability = sigmoid(columns.reduce((sum, column, entry) => sum + weights[column] * values[entry], 0))
      for (let a = 0; a < columns.length; a++) {
        gradient[columns[a]] += (Number(isRight[row]) - probability) * values[a]
        const scaled = probability * (1 - probability) * values[a]
        for (let b = 0, origin = columns[a] * size; b <= a; b++) curvature[origin + columns[b]] += scaled * values[b]
      }
    })
    const step = solvePositiveDefinite(curvature, gradient)
    step.forEach((change, column) => (weights[column] += change))
    if (step.every((change) => Math.abs(change) < 1e-3)) break
  }
  const rounded = Array.from(weights, (weight) => Number(weight.toFixed(5)))
  return {
    bias: rounded[0],
    weights: rounded.slice(1, width),
    categories: names.map((name, index) => [name, rounded[width + index]]),
  }
}
