/** The span CRF against enumeration of all n-ary trees. The scores are summed here from the heads' outputs alone. */
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { parentsOf, sameSpan } from '../../common/constituency/tree'
import { readWords, spanVectors } from '../../main/engine/constituency/span/heads'
import { SpanParser } from '../../main/engine/constituency/span/span-parser'
import { newSpanHeads, withInventoryOf } from '../../main/engine/constituency/span/train'
import { Random } from '../../main/engine/fitting/random'
import { Graph } from '../../main/engine/neural/graph'
import { constraintsFrom, has, keyOf, randomTree, satisfies, total } from '../support/enumeration'
import { treesIn } from '../support/models'
import { STAND_IN, vectorsOf, withRandomWeights } from '../support/neural'

const blank = newSpanHeads(STAND_IN.width, new Random(1), { span: 5, match: 3 })
const headsFor = (brackets, seed) =>
  withRandomWeights(
    withInventoryOf(
      blank,
      treesIn(brackets).map(({ tree }) => tree),
    ),
    seed,
  )
const sentenceOf = (heads, words, rivalsGap?) =>
  new SpanParser(heads, rivalsGap).sentence({ words, vectors: vectorsOf(words) })

function allTrees({ labels, tags, chains }, length) {
  const over = (start, end) => {
    const under = end - start > 1 ? rows(start, end) : tags.map((label) => [{ label, start, end, isTag: true }])
    const phrases = chains.map((chain) => chain.map((label) => ({ label: labels[label], start, end, isTag: false })))
    return [
      ...(end - start > 1 ? [] : under),
      ...phrases.flatMap((chain) => under.map((below) => [...chain, ...below])),
    ]
  }
  const rows = (start, end) =>
    Array.from({ length: end - start - 1 }, (_, at) => start + at + 1).flatMap((split) => {
      const rests = [...over(split, end), ...rows(split, end)]
      return over(start, split).flatMap((first) => rests.map((rest) => [...first, ...rest]))
    })
  return [...over(0, length), ...rows(0, length)]
}

function scorer({ labels, tags, chains, weights }, words) {
  const graph = new Graph()
  const read = readWords(graph, weights, { words, vectors: vectorsOf(words) })
  const ends = words.map((_, start) =>
    words.map(
      (_, last) =>
        last >= start &&
        graph.affine(spanVectors(graph, weights, read, [{ start, end: last + 1 }]), weights.spans).values,
    ),
  )
  return (nodes) =>
    parentsOf(nodes).reduce((sum, above, at) => {
      const [node, parent] = [nodes[at], nodes[above]]
      const { label, start, end, isTag } = node
      if (!isTag && parent && sameSpan(parent, node)) return sum
      const [isFirst, isLast] = [start === (parent?.start ?? 0), end === (parent?.end ?? words.length)]
      const place = isFirst ? (isLast ? 3 : 0) : isLast ? 2 : 1
      const row = place * (labels.length + 1) + (parent ? labels.indexOf(parent.label) : labels.length)
      const link = weights.links.values[row * weights.links.columns + [...labels, ...tags].indexOf(label)]
      if (isTag) return sum + link + read.tags.values[start * tags.length + tags.indexOf(label)]
      const chain = nodes
        .filter((other) => !other.isTag && sameSpan(other, node))
        .map((other) => labels.indexOf(other.label))
      const own = ends[start][end - 1][chain[0]] + ends[start][end - 1][labels.length + chain.at(-1)]
      const weight = weights.chains.values[chains.map(String).indexOf(String(chain))]
      return sum + link + own + weight + read.matches.values[start * words.length + end - 1]
    }, 0)
}

test.each([
  ['(S (A (T x)) (S (U y)))', 1],
  ['(S (S (A (T x) (U y))))(A (T x))(S (A (T x)))', 2],
  ['(S (A (T x) (U y)))(A (T x))', 3],
  ['(S (T x))(A (T x))', 4],
])('with the labels and chains of %s, %i words agree with enumeration', (brackets, length) => {
  const words = ['x', 'y', 'z', 'x'].slice(0, length)
  const shapes = allTrees(headsFor(brackets, 1), length)
  const property = fc.property(fc.nat(), fc.noBias(fc.infiniteStream(fc.nat(1e6))), (seed, stream) => {
    const heads = headsFor(brackets, seed)
    const scoreOf = scorer(heads, words)
    const trees = shapes
      .map((nodes) => ({ nodes, probability: Math.exp(scoreOf(nodes)) }))
      .sort((a, b) => b.probability - a.probability)
    const sentence = sentenceOf(heads, words, Infinity)
    for (const constraints of [NO_CONSTRAINTS, ...[1, 2, 3].map(() => constraintsFrom(trees, stream))]) {
      const allowed = trees.filter(({ nodes }) => satisfies(nodes, constraints))
      if (allowed.length === 0) continue
      const distribution = sentence.parse(constraints)
      expect(distribution.backoff).toBeNull()
      const [marginals, margins] = [distribution.marginals(), distribution.margins()]
      expect(marginals.logTotal).toBeCloseTo(Math.log(total(allowed)), 4)
      const best = distribution.kBest(12)
      expect(best).toHaveLength(Math.min(12, allowed.length))
      best.forEach(({ tree, score }, rank) => {
        expect(score).toBeCloseTo(Math.log(allowed[rank].probability), 4)
        expect(scoreOf(tree)).toBeCloseTo(score, 4)
      })
      expect(keyOf(distribution.perturbed(1, 0, 1)[0])).toBe(keyOf(best[0].tree))
      for (const part of [...trees[0].nodes, ...trees.at(-1).nodes]) {
        const [holding, lacking] = [true, false].map((is) => allowed.filter(({ nodes }) => has(nodes, part) === is))
        expect(marginals.of(part)).toBeCloseTo(total(holding) / total(allowed), 4)
        expect(margins.scoreWith(part)).toBeCloseTo(Math.log(holding[0]?.probability ?? 0), 4)
        expect(margins.scoreWithout(part)).toBeCloseTo(Math.log(lacking[0]?.probability ?? 0), 4)
      }
    }
  })
  fc.assert(property, { numRuns: 12 })
})

test('corrections reach any tree, with labels, chains and tags that the heads have never seen', () => {
  const heads = headsFor('(S (A (T x)) (U y))', 1)
  const gold = fc
    .integer({ min: 1, max: 6 })
    .chain((length) => randomTree(length, ['S', 'A', 'NEW', 'ODD'], ['T', 'U', 'RARE']))
  const property = fc.property(gold, (nodes) => {
    const sentence = sentenceOf(heads, Array(nodes.at(-1).end).fill('x'))
    for (let count = 0; count <= nodes.length; count++) {
      const prefix = nodes.slice(0, count)
      expect(
        sentence
          .parse({ ...NO_CONSTRAINTS, prefix })
          .best()
          .tree.slice(0, count),
      ).toEqual(prefix)
    }
    const pins = { ...NO_CONSTRAINTS, require: nodes, stacked: true }
    expect(satisfies(sentence.parse(pins).best().tree, pins)).toBe(true)
  })
  fc.assert(property, { numRuns: 60 })
})

test('a long sentence with large scores neither overflows nor loses probability', () => {
  const heads = withRandomWeights(headsFor('(S (A (T x)) (U y))', 1), 1, 0.8)
  const words = Array.from({ length: 150 }, (_, at) => `w${at % 17}`)
  const distribution = sentenceOf(heads, words).parse(NO_CONSTRAINTS)
  const marginals = distribution.marginals()
  expect(marginals.logTotal).toBeGreaterThan(Math.log(Number.MAX_VALUE))
  expect(distribution.best().score).toBeLessThanOrEqual(marginals.logTotal)
  for (const start of words.keys())
    expect(
      marginals.of({ label: 'T', start, end: start + 1 }) + marginals.of({ label: 'U', start, end: start + 1 }),
    ).toBeCloseTo(1, 4)
})
