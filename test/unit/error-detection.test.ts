import fc from 'fast-check'
import { expect, test } from 'vitest'
import { calibrate, fitCalibrator, sigmoid } from '../../main/engine/fitting/calibration'
import { pairedBootstrap } from '../../main/evaluation/bootstrap'
import { Ranking, reliability } from '../../main/engine/tuning/error-detection'
import { Random } from '../../main/engine/fitting/random'

/** Few values, so that there are ties. */
const samples = fc
  .array(fc.record({ confidence: fc.constantFrom(0.1, 0.4, 0.6, 1), isWrong: fc.boolean() }), {
    minLength: 2,
    maxLength: 6,
  })
  .filter((parts) => parts.some(({ isWrong }) => isWrong) && parts.some(({ isWrong }) => !isWrong))
const rank = (parts) =>
  new Ranking(
    parts.map(({ confidence }) => confidence),
    parts.map(({ isWrong }) => isWrong),
  )
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
const permutations = (list) =>
  list.length <= 1
    ? [list]
    : list.flatMap((first, at) => permutations(list.toSpliced(at, 1)).map((rest) => [first, ...rest]))

test('ranked measures are their means over every order of the ties', () => {
  fc.assert(
    fc.property(samples, (parts) => {
      const orders = permutations(parts).filter((order) =>
        order.every((part, at) => at === 0 || order[at - 1].confidence <= part.confidence),
      )
      const errorsIn = (order, count) => order.slice(0, count).filter(({ isWrong }) => isWrong).length
      const precision = (order) =>
        mean(order.flatMap(({ isWrong }, at) => (isWrong ? [errorsIn(order, at + 1) / (at + 1)] : [])))
      expect(rank(parts).averagePrecision()).toBeCloseTo(mean(orders.map(precision)), 12)
      expect(rank(parts).foundInTop(2 / parts.length).found).toBeCloseTo(
        mean(orders.map((order) => errorsIn(order, 2) / errorsIn(order, parts.length))),
        12,
      )
    }),
  )
})

test('coverage is the most that any threshold passes at an accuracy', () => {
  fc.assert(
    fc.property(samples, fc.constantFrom(0.3, 0.55, 0.7, 1), (parts, accuracy) => {
      const shares = parts.map(({ confidence: threshold }) => {
        const passed = parts.filter(({ confidence }) => confidence >= threshold)
        return mean(passed.map(({ isWrong }) => Number(!isWrong))) >= accuracy ? passed.length / parts.length : 0
      })
      expect(rank(parts).coverageAt(accuracy)).toBeCloseTo(Math.max(...shares), 12)
    }),
  )
})

test('the ROC area is the share of pairs in the right order', () => {
  fc.assert(
    fc.property(samples, (parts) => {
      const pairs = parts.flatMap((wrong) =>
        parts.flatMap((right) =>
          wrong.isWrong && !right.isWrong ? [(Math.sign(right.confidence - wrong.confidence) + 1) / 2] : [],
        ),
      )
      expect(rank(parts).rocArea()).toBeCloseTo(mean(pairs), 12)
    }),
  )
})

test('the chosen thresholds have the best error rate and the best F-beta', () => {
  fc.assert(
    fc.property(samples, fc.constantFrom(0.5, 1, 2), (parts, beta) => {
      const count = (threshold, isFlagged, isWrong) =>
        parts.filter((part) => part.confidence < threshold === isFlagged && part.isWrong === isWrong).length
      const errorRate = (threshold) => (count(threshold, true, false) + count(threshold, false, true)) / parts.length
      const f = (threshold) => {
        const hits = (1 + beta ** 2) * count(threshold, true, true)
        return hits / (hits + beta ** 2 * count(threshold, false, true) + count(threshold, true, false))
      }
      const [ranking, candidates] = [rank(parts), parts.map(({ confidence }) => confidence)]
      expect(ranking.confidenceErrorRate(ranking.thresholdByErrorRate())).toBeCloseTo(
        Math.min(...candidates.map(errorRate)),
        12,
      )
      expect(ranking.detection(ranking.thresholdByF(beta), beta).f).toBeCloseTo(Math.max(...candidates.map(f)), 12)
    }),
  )
})

test('reliability compares each bin with its centre, by its size', () => {
  const { bins, rmse } = reliability(
    new Ranking([0.51, 0.52, 1, 1, 1, 0.96], [true, false, false, false, false, false]),
  )
  expect(bins).toMatchObject([
    { centre: 0.525, size: 2, accuracy: 0.5 },
    { centre: 0.975, size: 4, accuracy: 1 },
  ])
  expect(rmse).toBeCloseTo(0.025, 12)
})

test('calibration recovers the probabilities that the data was drawn with', () => {
  const random = new Random(1)
  const truth = ({ numbers, categories }) => sigmoid(1 + 2 * numbers[0] - (categories[0] === 'hard' ? 1.5 : 0))
  const observations = Array.from({ length: 20_000 }, () => ({
    numbers: [random.gaussian(), random.gaussian()],
    categories: [random.next() < 0.3 ? 'hard' : 'easy'],
  }))
  const calibrator = fitCalibrator(
    observations,
    observations.map((observation) => random.next() < truth(observation)),
  )
  const chances = calibrate(calibrator, observations)
  expect(mean(observations.map((observation, at) => Math.abs(chances[at] - truth(observation))))).toBeLessThan(0.01)
})

test('the paired bootstrap agrees with every resample of four sentences', () => {
  const baseline = [
    [3, 10],
    [8, 9],
    [2, 4],
    [5, 12],
  ]
  const system = [
    [6, 10],
    [7, 9],
    [3, 4],
    [5, 12],
  ]
  const score = (tallies, picks) =>
    (100 * mean(picks.map((at) => tallies[at][0]))) / mean(picks.map((at) => tallies[at][1]))
  const differences = Array.from({ length: 256 }, (_, code) => [0, 2, 4, 6].map((shift) => (code >> shift) & 3)).map(
    (picks) => score(system, picks) - score(baseline, picks),
  )
  const deviation = Math.sqrt(mean(differences.map((value) => (value - mean(differences)) ** 2)))
  const result = pairedBootstrap(baseline, system, new Random(1))
  expect(result.difference).toBeCloseTo(300 / 35, 12)
  expect(result.margin / (1.96 * deviation)).toBeCloseTo(1, 1)
  expect(result.pValue).toBeCloseTo(2 * mean(differences.map((value) => Number(value <= 0))), 1)
  expect(pairedBootstrap(system, system, new Random(1))).toMatchObject({ margin: 0, pValue: 1 })
})
