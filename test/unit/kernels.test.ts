import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { HeadFinder } from '../../common/constituency/heads'
import { TreeFeatures } from '../../main/engine/constituency/reranker/features'
import { sharedPhrases } from '../../main/engine/constituency/reranker/shared-phrases'
import { RowCollector, SparseRows } from '../../main/engine/fitting/sparse-rows'
import { ArcFeatures } from '../../main/engine/dependency/graph/arc-features'
import { scoreArcs, scorePackedArcs } from '../../main/engine/dependency/graph/arc-model'
import { WordAtoms } from '../../main/engine/dependency/word-atoms'
import { hashText, mix } from '../../main/engine/fitting/hashing'
import { PackedTable } from '../../main/engine/fitting/packed-table'
import { Templates } from '../../main/engine/fitting/templates'
import { pack, TABLE_SPARE, unpack } from '../../main/engine/fitting/weights'
import * as compiled from '../../main/engine/kernels/compiled'
import { Workspace } from '../../main/engine/kernels/workspace'
import { randomHeads } from '../support/graphs'
import { PENN_HEADS } from '../support/latent'
import { builtIn } from '../support/models'

const weight = fc.integer({ min: -300, max: 300 }).map((value) => value / 100)

const { CHAIN, CHART, RULE } = compiled
const structs = Object.values(compiled).filter((value) => typeof value === 'object' && 'bytes' in value)

test.each(structs)('the fields of $name fit its size, and none overlaps another', (struct) => {
  const view = new DataView(new ArrayBuffer(struct.bytes))
  const values = Object.fromEntries(Object.keys(struct.read(view, 0)).map((field, index) => [field, index + 1]))
  struct.write(view, 0, values)
  expect(struct.read(view, 0)).toEqual(values)
})

test('a kernel finds the integers, floats and arrays that were stored in its structs', () => {
  const space = new Workspace(1 << 22)
  // The structs then lie in memory that was added after the workspace was made.
  space.reserve(1 << 21)
  // Two words, and the symbols S, its helper and one tag. Cell 1 spans both words.
  const [S, TAG, STRIDE] = [0, 2, 16]
  const [tops, bottoms, exponents] = [space.floats(3 * STRIDE), space.floats(3 * STRIDE), space.ints(3)]
  bottoms[TAG] = bottoms[2 * STRIDE + TAG] = 1
  const chart = space.struct(CHART, {
    ...CHART.read(new DataView(new ArrayBuffer(CHART.bytes)), 0),
    ...{ length: 2, phrases: 1, size: 3, cellBytes: 4 * STRIDE, rowBytes: 4 * STRIDE, tops, bottoms, exponents },
    ...{ firstByParent: space.ints(4), firstByLeft: space.ints([0, 0, 0, 2]), firstByRight: space.ints(4) },
    ...{ splitExponents: space.ints(2), factors: space.floats(2), rights: space.ints(2) },
    ...{ scaledRights: space.floats(2 * STRIDE), pairs: space.floats(2 * STRIDE) },
    rules: space.structs(
      RULE,
      [0.25, 0.125].map((weight, number) => ({ parent: S, left: TAG, right: TAG, weight, number })),
    ),
  })
  const chain = (symbol: number, weight: number) =>
    space.structs(CHAIN, [{ top: symbol, bottom: symbol, rule: compiled.IDENTITY, penalty: 1, weight }])
  space.kernels.fillCell(chart, 0, 1, chain(TAG, 0.5), 1)
  space.kernels.fillCell(chart, 1, 2, chain(TAG, 0.75), 1)
  space.kernels.fillCell(chart, 0, 2, chain(S, 0.625), 1)
  expect(tops[STRIDE + S] * 2 ** exponents[1]).toBe(0.5 * 0.75 * (0.25 + 0.125) * 0.625)
  expect(space.read(CHART, chart)).toMatchObject({ length: 2, tops: tops.byteOffset })
})

test('rows, dense and sparse, sum as their weights do', () => {
  // Small hashes share slots.
  const hashes = fc.uniqueArray(
    fc.oneof(
      fc.integer(),
      fc.nat(8).map((high) => high << 20),
    ),
    { minLength: 1, maxLength: 30 },
  )
  const row = fc.uniqueArray(fc.tuple(fc.nat(70), weight), {
    maxLength: 20,
    size: 'max',
    selector: ([output]) => output,
  })
  fc.assert(
    fc.property(hashes, fc.infiniteStream(row), fc.array(fc.nat(40)), (known, rows, picks) => {
      const collector = new RowCollector()
      known.forEach((_, feature) =>
        rows.next().value.forEach(([output, value]) => collector.add(feature, output, value)),
      )
      const stored = collector.finish(Int32Array.from(known))
      const features = Int32Array.from(picks, (pick) => known[pick] ?? pick << 24)
      const [weights, expected, scores] = [unpack(stored.weights), new Float64Array(71), new Float32Array(71).fill(9)]
      const owners = [...stored.hashes].flatMap((hash, at) => Array(stored.lengths[at]).fill(hash))
      for (const feature of features)
        owners.forEach((hash, entry) => hash === feature && (expected[stored.outputs[entry]] += weights[entry]))
      new SparseRows(stored).score(features, features.length, scores)
      scores.forEach((score, output) => expect(score).toBeCloseTo(expected[output], 4))
    }),
  )
})

test('a packed table scores as its unpacked weights do', () => {
  const weights = fc.array(weight, { minLength: 256 + TABLE_SPARE, maxLength: 256 + TABLE_SPARE })
  fc.assert(
    fc.property(
      weights,
      fc.int32Array(),
      fc.integer({ min: 1, max: 20 }).chain(randomHeads),
      (values, features, heads) => {
        const packed = pack(Float32Array.from(values))
        const [table, floats, scores] = [new PackedTable(packed), unpack(packed), new Float64Array(3)]
        table.score(features, features.length, scores)
        scores.forEach((score, offset) =>
          expect(score).toBeCloseTo(
            [...features].reduce((sum, slot) => sum + floats[(slot & 255) + offset], 0),
            4,
          ),
        )
        const words = heads.map((head) => ({
          form: `w${'x'.repeat(head)}`,
          lemma: '_',
          upos: head % 2 ? 'NOUN' : 'VERB',
          xpos: '_',
          feats: '_',
        }))
        const sentence = new ArcFeatures(new WordAtoms(words), [heads, heads])
        const expected = scoreArcs(floats, sentence, 2).values
        scorePackedArcs(table, sentence, 2).values.forEach((score, cell) =>
          expect(score).toBeCloseTo(expected[cell], 3),
        )
      },
    ),
    { numRuns: 30 },
  )
})

test('templates hash as `mix` does, in their order', () => {
  const names = [...'abcde']
  fc.assert(
    fc.property(
      fc.array(fc.array(fc.constantFrom(...names), { maxLength: 4 }), { minLength: 1 }),
      fc.int32Array({ minLength: 5, maxLength: 5 }),
      (lists, values) => {
        const [templates, features] = [
          new Templates(names, lists.map((list) => list.join(' ')).join()),
          new Int32Array(lists.length),
        ]
        templates.values.set(values)
        templates.extract(features)
        expect([...features]).toEqual(
          lists.map((list) =>
            list.reduce((hash, name) => mix(hash, values[names.indexOf(name)]), hashText(list.join(' '))),
          ),
        )
      },
    ),
  )
})

test('trees that share their subtrees weigh what each does alone', () => {
  const words = 'Old men and women saw her duck , and they left the port with red sails in May .'.split(' ')
  const trees = builtIn('english-constituency.model')
    .prepareNow(words)
    .parse(NO_CONSTRAINTS)
    .kBest(200)
    .map(({ tree }) => tree)
  const heads = new HeadFinder(PENN_HEADS)
  const alone = trees.map((tree) => {
    let sum = 0
    new TreeFeatures(words, heads).extract(heads.phrasesOf(tree, words.length), (feature) => (sum += feature % 1000))
    return sum
  })
  expect(new Set(alone).size).toBeGreaterThan(150)
  expect(
    new TreeFeatures(words, heads).weigh(sharedPhrases(trees, words.length, heads), (feature) => feature % 1000),
  ).toEqual(alone)
})
