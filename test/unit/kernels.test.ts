import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { HeadFinder } from '../../common/constituency/heads'
import { TreeFeatures } from '../../main/constituency/reranker/features'
import { sharedPhrases } from '../../main/constituency/reranker/shared-phrases'
import { RowCollector, SparseRows } from '../../main/learning/sparse-rows'
import { pack, sumAt, unpack } from '../../main/learning/weights'
import { PENN_HEADS } from '../support/latent'
import { builtIn } from '../support/models'

const weight = fc.integer({ min: -300, max: 300 }).map((value) => value / 100)

test('rows, dense and sparse, sum as their weights do', () => {
  // Small hashes share slots.
  const hashes = fc.uniqueArray(fc.oneof(fc.integer(), fc.nat(8).map((high) => high << 20)), { minLength: 1, maxLength: 30 })
  const row = fc.uniqueArray(fc.tuple(fc.nat(70), weight), { maxLength: 20, size: 'max', selector: ([output]) => output })
  fc.assert(
    fc.property(hashes, fc.infiniteStream(row), fc.array(fc.nat(40)), (known, rows, picks) => {
      const collector = new RowCollector()
      known.forEach((_, feature) => rows.next().value.forEach(([output, value]) => collector.add(feature, output, value)))
      const stored = collector.finish(Int32Array.from(known))
      const features = Int32Array.from(picks, (pick) => known[pick] ?? pick << 24)
      const [weights, expected, scores] = [unpack(stored.weights), new Float64Array(71), new Float32Array(71).fill(9)]
      const owners = [...stored.hashes].flatMap((hash, at) => Array(stored.lengths[at]).fill(hash))
      for (const feature of features) owners.forEach((hash, entry) => hash === feature && (expected[stored.outputs[entry]] += weights[entry]))
      new SparseRows(stored).score(features, features.length, scores)
      scores.forEach((score, output) => expect(score).toBeCloseTo(expected[output], 4))
    }),
  )
})

test('a packed table sums as its unpacked weights do', () => {
  fc.assert(
    fc.property(fc.array(weight, { minLength: 10, maxLength: 10 }), fc.int32Array(), fc.nat(2), (weights, slots, offset) => {
      const packed = pack(Float32Array.from(weights))
      const floats = unpack(packed)
      expect(sumAt(packed, slots, slots.length, 7, offset)).toBeCloseTo([...slots].reduce((sum, slot) => sum + floats[(slot & 7) + offset], 0), 4)
    }),
  )
})

test('trees that share their subtrees weigh what each does alone', () => {
  const words = 'Old men and women saw her duck , and they left the port with red sails in May .'.split(' ')
  const trees = builtIn('english-constituency.model').parse(words, NO_CONSTRAINTS).kBest(200).map(({ tree }) => tree)
  const heads = new HeadFinder(PENN_HEADS)
  const alone = trees.map((tree) => {
    let sum = 0
    new TreeFeatures(words, heads).extract(heads.phrasesOf(tree, words.length), (feature) => (sum += feature % 1000))
    return sum
  })
  expect(new Set(alone).size).toBeGreaterThan(150)
  expect(new TreeFeatures(words, heads).weigh(sharedPhrases(trees, words.length, heads), (feature) => feature % 1000)).toEqual(alone)
})
