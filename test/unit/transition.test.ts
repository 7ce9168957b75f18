import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NO_TAGS, treeFault } from '../../common/dependency/tree'
import { sigmoid } from '../../main/engine/fitting/calibration'
import { trainPairwiseSvms } from '../../main/engine/dependency/labels/pairwise-svm'
import { confusionOf, couple, fitSigmoid } from '../../main/engine/dependency/labels/probabilities'
import { Configuration } from '../../main/engine/dependency/transition/configuration'
import { deprojectivise, liftMarks, projectivise } from '../../main/engine/dependency/transition/pseudo-projective'
import { WordAtoms } from '../../main/engine/dependency/word-atoms'
import { hashText } from '../../main/engine/fitting/hashing'
import { Random } from '../../main/engine/fitting/random'
import { SparseRows } from '../../main/engine/fitting/sparse-rows'
import { allTrees, hasCrossing, randomHeads } from '../support/graphs'

function stateAfter(length, actions) {
  const state = new Configuration(new WordAtoms(Array(length).fill({ form: 'w', ...NO_TAGS })))
  for (const action of actions) state.apply(action)
  return state
}

function reachable(length, actions = []) {
  const state = stateAfter(length, actions)
  return state.isFinal
    ? [state.heads]
    : [0, 1, 2].filter((action) => state.allows(action)).flatMap((action) => reachable(length, [...actions, action]))
}

test('the transitions reach exactly the projective trees with one root', () => {
  for (let length = 1; length <= 5; length++) {
    expect(new Set(reachable(length).map(String))).toEqual(
      new Set(
        allTrees(length)
          .filter((heads) => !hasCrossing(heads))
          .map(String),
      ),
    )
  }
})

test('from any state, the oracle’s cheapest actions lead to the best tree still in reach', () => {
  const cases = fc
    .integer({ min: 2, max: 5 })
    .chain((length) =>
      fc.tuple(randomHeads(length).map(projectivise), fc.array(fc.nat(), { maxLength: 2 * length - 2 })),
    )
  const property = fc.property(cases, ([gold, picks]) => {
    const allowed = (actions) => [0, 1, 2].filter((action) => stateAfter(gold.length, actions).allows(action))
    const actions = picks.reduce((taken, pick) => [...taken, allowed(taken)[pick % allowed(taken).length]], [])
    const leastLoss = (taken) =>
      Math.min(
        ...reachable(gold.length, taken).map((heads) => heads.filter((head, index) => head !== gold[index]).length),
      )
    const costs = allowed(actions).map((action) => stateAfter(gold.length, actions).cost(action, gold))
    allowed(actions).forEach((action, place) => {
      if (costs[place] === Math.min(...costs)) expect(leastLoss([...actions, action])).toBe(leastLoss(actions))
    })
  })
  fc.assert(property, { numRuns: 500 })
})

test('lifting leaves a projective tree, and lowering a single lifted arc restores it', () => {
  let restored = 0
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }).chain(randomHeads), (tree) => {
      const projective = projectivise(tree)
      const labels = tree.map((_, index) => `label${index}`)
      const marks = liftMarks(tree, projective, labels)
      const lowered = deprojectivise(projective, labels, marks)
      expect([hasCrossing(projective), treeFault(projective), treeFault(lowered)]).toEqual([false, null, null])
      expect(marks.some(Boolean)).toBe(hasCrossing(tree))
      if (marks.filter(Boolean).length > 1) return
      expect(lowered).toEqual(tree)
      restored += Number(hasCrossing(tree))
    }),
    { numRuns: 500 },
  )
  expect(restored).toBeGreaterThan(20)
})

test('pairwise coupling recovers a known distribution', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 10_000 }), { minLength: 1, maxLength: 50, size: 'max' }),
      (weights) => {
        const total = weights.reduce((a, b) => a + b)
        const pairwise = Float64Array.from(
          weights.flatMap((first) => weights.map((second) => first / (first + second))),
        )
        expect([...couple(pairwise, weights.length)]).toEqual(
          weights.map((weight) => expect.closeTo(weight / total, 9)),
        )
      },
    ),
  )
})

test('on estimates that disagree, no distribution on a grid fits them better', () => {
  const estimate = fc.integer({ min: 1, max: 99 }).map((percent) => percent / 100)
  fc.assert(
    fc.property(estimate, estimate, estimate, (a, b, c) => {
      const r = Float64Array.of(0, a, b, 1 - a, 0, c, 1 - b, 1 - c, 0)
      const misfit = (p) =>
        [
          [0, 1],
          [0, 2],
          [1, 2],
        ].reduce((sum, [i, j]) => sum + (r[j * 3 + i] * p[i] - r[i * 3 + j] * p[j]) ** 2, 0)
      const grid = [...Array(41).keys()].flatMap((x) =>
        [...Array(41 - x).keys()].map((y) => misfit([x / 40, y / 40, 1 - (x + y) / 40])),
      )
      expect(misfit(couple(r, 3))).toBeLessThanOrEqual(Math.min(...grid) + 1e-12)
    }),
  )
})

test('Platt scaling recovers the sigmoid that made the data', () => {
  const random = new Random(1)
  const decisions = Array.from({ length: 40_000 }, () => random.gaussian())
  const fit = fitSigmoid(
    decisions,
    decisions.map((decision) => random.next() < sigmoid(2 * decision - 0.5)),
  )
  expect(fit).toEqual({ slope: expect.closeTo(2, 1), offset: expect.closeTo(-0.5, 1) })
})

test('confusion is entropy in the base of the number of labels', () => {
  expect([[1, 0, 0], [0.25, 0.25, 0.25, 0.25], [0.5, 0.5, 0, 0], [1]].map(confusionOf)).toEqual([0, 1, 0.5, 0])
})

test('each pair of classes gets an SVM with the margin that the objective gives', () => {
  const featuresOf = (label) => Int32Array.of(hashText(`cue ${label}`))
  const examples = Array.from({ length: 3000 }, (_, index) => ({
    features: featuresOf(index % 3),
    label: index % 3,
    isHeldOut: index % 5 === 0,
  }))
  const svms = new SparseRows(trainPairwiseSvms(examples, 3, { random: new Random(1), report() {} }).rows)
  const decisions = (label) => {
    const scores = new Float32Array(3)
    svms.score(featuresOf(label), 1, scores)
    return [...scores]
  }
  // With so many examples the regulariser hardly counts, and each class sits on its margin.
  expect([0, 1, 2].map(decisions)).toEqual(
    [
      [1, 1, 0],
      [-1, 0, 1],
      [0, -1, -1],
    ].map((row) => row.map((value) => expect.closeTo(value, 1))),
  )
})
