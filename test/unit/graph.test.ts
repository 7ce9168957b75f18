import fc from 'fast-check'
import { expect, test } from 'vitest'
import { findArcConflict, NO_ARC_CONSTRAINTS } from '../../common/dependency/constraints'
import { arcsOf } from '../../common/dependency/tree'
import { CERTAIN_DELTA } from '../../common/methods'
import { confidencesBy } from '../../main/engine/confidence/methods'
import { sentenceScores } from '../../main/engine/confidence/sentence-scores'
import { arcNoise, trainArcModel, scoreArcs } from '../../main/engine/dependency/graph/arc-model'
import { ArcScores } from '../../main/engine/dependency/graph/arc-scores'
import { graphDistribution } from '../../main/engine/dependency/graph/distribution'
import { bestSpanningTree } from '../../main/engine/dependency/graph/spanning-tree'
import { Random } from '../../main/engine/fitting/random'
import { TABLE_SPARE } from '../../main/engine/fitting/weights'
import { allTrees, hasCrossing, obeys, randomConstraints } from '../support/graphs'

const options = { projective: false, checkpoint() {}, noise: null }

/** Whole numbers make ties, and the large scale makes arcs near-certain. */
const graphs = fc.integer({ min: 1, max: 6 }).chain((length) =>
  fc.record({
    scores: fc.tuple(fc.integer(), fc.constantFrom('ties', 1, 60)).map(([seed, scale]) => {
      const random = new Random(seed)
      return ArcScores.of(length, () => (scale === 'ties' ? Math.round(random.gaussian()) : scale * random.gaussian()))
    }),
    constraints: fc.oneof(fc.constant(NO_ARC_CONSTRAINTS), randomConstraints(length), randomConstraints(length)),
  }),
)

const ranked = (scores, trees) =>
  trees
    .map((heads) => ({ heads, score: heads.reduce((sum, head, index) => sum + scores.get(index + 1, head), 0) }))
    .sort((a, b) => b.score - a.score)

test.each([false, true])('best tree, k best and Delta equal enumeration (projective: %s)', (projective) => {
  const property = fc.property(graphs, ({ scores, constraints }) => {
    const allowed = allTrees(scores.length).filter((heads) => obeys(heads, constraints))
    const run = () => graphDistribution(scores, constraints, { ...options, projective })
    if (allowed.length === 0) return void expect(run).toThrow(/no tree with one root/)
    expect(findArcConflict(constraints, [...'abcdef'].slice(0, scores.length))).toBeNull()
    const straight = allowed.filter((heads) => !hasCrossing(heads))
    const trees = ranked(scores, projective && straight.length > 0 ? straight : allowed)
    const distribution = run()
    expect(distribution.backoff !== null).toBe(projective && straight.length === 0)

    distribution.kBest(3)
    const best = distribution.kBest(30)
    expect(best.map(({ score }) => score)).toEqual(trees.slice(0, 30).map(({ score }) => expect.closeTo(score, 8)))
    expect(new Set(best.map(({ tree }) => tree.join())).size).toBe(best.length)
    for (const { tree, score } of best)
      expect(trees.find(({ heads }) => heads.join() === tree.join()).score).toBeCloseTo(score, 8)

    const arcs = [...arcsOf(best[0].tree), ...arcsOf(allTrees(scores.length).at(-1))]
    const margins = arcs.map(({ word, head }) => {
      const [having, lacking] = [true, false].map((has) =>
        trees.find(({ heads }) => (heads[word - 1] === head) === has),
      )
      return expect.closeTo(!lacking ? CERTAIN_DELTA : !having ? -CERTAIN_DELTA : having.score - lacking.score, 8)
    })
    expect(confidencesBy(distribution, arcs, {})('delta')).toEqual(margins)
  })
  fc.assert(property, { numRuns: 400 })
})

test('marginals and the n-best shares equal enumeration', () => {
  const property = fc.property(graphs, ({ scores, constraints }) => {
    const trees = ranked(
      scores,
      allTrees(scores.length).filter((heads) => obeys(heads, constraints)),
    )
    fc.pre(trees.length > 0)
    const distribution = graphDistribution(scores, constraints, options)
    const mass = (list, weight = ({ score }) => Math.exp(score - trees[0].score)) =>
      list.reduce((sum, tree) => sum + weight(tree), 0)
    const share = (list, { word, head }, weight?) =>
      mass(
        list.filter(({ heads }) => heads[word - 1] === head),
        weight,
      ) / mass(list, weight)
    const marginals = distribution.marginals()
    expect(marginals.logTotal).toBeCloseTo(trees[0].score + Math.log(mass(trees)), 8)
    for (let word = 1; word <= scores.length; word++) {
      for (let head = 0; head <= scores.length; head++)
        expect(marginals.of({ word, head })).toBeCloseTo(share(trees, { word, head }), 9)
    }

    if (trees.length > 5 && trees[4].score - trees[5].score < 1e-6) return
    const arcs = arcsOf(trees[0].heads)
    const confidences = confidencesBy(distribution, arcs, { nBestTrees: 5, wkbTrees: 5 })
    expect(confidences('nbest')).toEqual(arcs.map((arc) => expect.closeTo(share(trees.slice(0, 5), arc), 9)))
    const positive = trees.slice(0, 5).filter(({ score }) => score > 0)
    if (positive.length > 0)
      expect(confidences('wkb')).toEqual(
        arcs.map((arc) =>
          expect.closeTo(
            share(positive, arc, ({ score }) => score),
            9,
          ),
        ),
      )
  })
  fc.assert(property, { numRuns: 400 })
})

test('each word’s marginals sum to 1 in a long sentence with extreme scores', () => {
  const random = new Random(1)
  const marginals = graphDistribution(
    ArcScores.of(150, () => 100 * random.gaussian()),
    NO_ARC_CONSTRAINTS,
    options,
  )
    .marginals()
    .above(0)
  const total = (keep) =>
    marginals.filter(({ part }) => keep(part)).reduce((sum, { probability }) => sum + probability, 0)
  for (let word = 1; word <= 150; word++) expect(total((arc) => arc.word === word)).toBeCloseTo(1, 8)
  expect(total((arc) => arc.head === 0)).toBeCloseTo(1, 8)
})

test('where two roots would score best, there is one', () => {
  const scores = ArcScores.of(
    2,
    (word, head) =>
      [
        [-0.1, 0, -3],
        [-0.2, -2],
      ][word - 1][head],
  )
  const free = graphDistribution(scores, NO_ARC_CONSTRAINTS, options)
  expect(free.best().tree).toEqual([0, 1])
  expect(free.marginals().of({ word: 1, head: 0 })).toBeCloseTo(0.75, 3)
  expect(graphDistribution(scores, { require: [{ word: 2, head: 0 }], forbid: [] }, options).best().tree).toEqual([
    2, 0,
  ])
})

const arc = (word, head, deprel?) => ({ word, head, deprel })
test.each([
  [[arc(1, 0), arc(2, 0)], [], 'pinned root → 1 “a” and pinned root → 2 “b” make two roots'],
  [[arc(1, 2), arc(1, 3)], [], 'pinned 2 “b” → 1 “a” and pinned 3 “c” → 1 “a” give one word two heads'],
  [[arc(1, 2, 'x'), arc(1, 2, 'y')], [], 'pinned 2 “b” –x→ 1 “a” and pinned 2 “b” –y→ 1 “a” give one arc two labels'],
  [[arc(1, 2), arc(2, 1)], [], 'pinned 1 “a” → 2 “b” and pinned 2 “b” → 1 “a” make a cycle'],
  [[arc(1, 2, 'x')], [arc(1, 2)], 'pinned 2 “b” –x→ 1 “a” contradicts banned 2 “b” → 1 “a”'],
  [[arc(4, 1)], [], 'there is no arc from 1 to 4 in this sentence, which has 3 words'],
  [[arc(1, 2)], [arc(1, 2, 'x')], null],
])('conflicts are named (%#)', (require, forbid, message) => {
  expect(findArcConflict({ require, forbid }, ['a', 'b', 'c'])).toBe(message)
})

/** Two words. Both root arcs have feature 0, and every arc has one of its own. */
const pair = {
  atoms: { length: 2 },
  extract(word, head, _mask, slots) {
    slots.set([head === 0 ? 0 : 9, 2 * word + Number(head > 0)])
    return 2
  },
}
const table = (fill) => new Float32Array(16 + TABLE_SPARE).fill(fill)

test('KD-Fix’s noise is on the weights: arcs that share a feature share its noise', () => {
  const draws = [...arcNoise(table(1), pair, 40_000, 1, () => {})]
  const covariance = (a, b) => draws.reduce((sum, gains) => sum + gains[a] * gains[b], 0) / draws.length
  const [firstRoot, secondRoot, other] = [1 * 3, 2 * 3, 2 * 3 + 1]
  expect([covariance(firstRoot, firstRoot), covariance(firstRoot, secondRoot), covariance(firstRoot, other)]).toEqual(
    [2, 1, 0].map((value) => expect.closeTo(value, 0.7)),
  )
})

test('KD-Fix estimates the chance that a noisy model keeps the arc, repeats with its seed, and Delta only breaks its ties', () => {
  const weights = table(1)
  weights[2] += 2
  const noise = (draws, seed) => arcNoise(weights, pair, draws, seed, () => {})
  const distribution = graphDistribution(scoreArcs(weights, pair), NO_ARC_CONSTRAINTS, { ...options, noise })
  const by = (settings) => confidencesBy(distribution, [arc(1, 0)], { deviation: 1, ...settings })
  // The shared features cancel, which leaves a margin of 2 against noise of variance 4: Φ(1).
  expect(by({ draws: 5000 })('kdfix')[0]).toBeCloseTo(0.841, 1.5)
  expect(by({ seed: 7 })('kdfix')).toEqual(by({ seed: 7 })('kdfix'))
  expect(new Set([1, 2, 3, 4, 5].map((seed) => by({ seed })('kdfix')[0])).size).toBeGreaterThan(1)
  expect(Math.abs(by({})('kdfix-delta')[0] - by({})('kdfix')[0])).toBeLessThan(0.5 / 50)
})

test('MIRA learns the gold tree', () => {
  for (const heads of [
    [0, 1],
    [2, 0],
  ]) {
    const weights = trainArcModel([{ versions: [() => pair], heads }], 5, { random: new Random(1), report() {} })
    expect(bestSpanningTree(scoreArcs(weights, pair))).toEqual(heads)
  }
})

test('a sentence’s worst is its lowest confidence or its highest confusion', () => {
  expect(sentenceScores('posterior', [0.5, 1, 0.25, 0.25], 3)).toEqual({ mean: 0.5, worst: 0.25, worstK: 1 / 3 })
  expect(sentenceScores('confusion', [0.5, 1, 0.25, 0.25], 2)).toEqual({ mean: 0.5, worst: 1, worstK: 0.75 })
})
