import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { bare } from '../../common/constituency/tree'
import { NO_ARC_CONSTRAINTS } from '../../common/dependency/constraints'
import { once } from '../../common/memo'
import { assessArcs } from '../../main/engine/confidence/arc-assessment'
import * as span from '../../main/engine/constituency/span/train'
import * as biaffine from '../../main/engine/dependency/biaffine/train'
import { parseWords } from '../../main/engine/dependency/parse-words'
import { Random } from '../../main/engine/fitting/random'
import { UNTUNED } from '../../main/engine/fitting/tuned'
import * as kinds from '../../main/engine/models/kinds/neural'
import { Graph } from '../../main/engine/neural/graph'
import { product, rowAt } from '../../main/engine/neural/matrix'
import { descend, randomMatrix, trainable } from '../../main/engine/neural/training'
import { readConllu } from '../../main/treebank/formats/conllu'
import { quietly } from '../support/latent'
import { treesIn, treesOf } from '../support/models'
import { STAND_IN, vectorsOf, withRandomWeights } from '../support/neural'
import { fixture } from '../support/paths'

const STEPS = { seed: 1, onProgress() {} }
const TINY = readFileSync(fixture('tiny.conllu'), 'utf8')
const [arcs, phrases] = [readConllu(TINY, 'tiny'), treesOf(fixture('tiny.ptb'))]
const encoded = (words) => ({ words, vectors: vectorsOf(words) })
const formsOf = ({ words }) => words.map(({ form }) => form)

test('the kernel multiplies matrices of any shape, flipped or not', () => {
  const size = fc.integer({ min: 1, max: 19 })
  const property = fc.property(
    size,
    size,
    size,
    fc.constantFrom(undefined, 'left', 'right'),
    (rows, inner, columns, flipped) => {
      const random = new Random(rows)
      const left = flipped === 'left' ? randomMatrix(inner, rows, 1, random) : randomMatrix(rows, inner, 1, random)
      const right =
        flipped === 'right' ? randomMatrix(columns, inner, 1, random) : randomMatrix(inner, columns, 1, random)
      const at = (matrix, isFlipped, row, column) =>
        isFlipped ? rowAt(matrix, column)[row] : rowAt(matrix, row)[column]
      const { values } = product(left, right, flipped)
      expect(values).toHaveLength(rows * columns)
      const errors = values.map((value, cell) => {
        for (let k = 0; k < inner; k++)
          value -=
            at(left, flipped === 'left', Math.floor(cell / columns), k) *
            at(right, flipped === 'right', k, cell % columns)
        return Math.abs(value)
      })
      expect(Math.max(...errors)).toBeLessThan(1e-4)
    },
  )
  fc.assert(property, { numRuns: 200 })
})

test('descent moves the weights that have a gradient by Adam’s steps, and no others', () => {
  const start = { layer: { columns: 5, values: Float32Array.of(1, 2, 3, 4, 5) } }
  const slopes = [2, 0, -0.01, 0, 300]
  const lossOf = (_, { layer }) => (layer.gradient.values.set(slopes), 0)
  const examples = Array.from({ length: 4 }, () => ({ words: ['owls'] }))
  const descent = { epochs: 1, rate: 0.5, lastRate: 0 }
  const { layer } = descend(start, [], examples, lossOf, descent, { random: new Random(1), report() {} })
  // Under a steady gradient each step has the size of the rate, which warms up by tenths and falls to 0 by quarters.
  const way = 0.5 * (0.1 + 0.2 + 0.3 + 0.25)
  slopes.forEach((slope, at) => expect(layer.values[at]).toBeCloseTo(at + 1 - way * Math.sign(slope), 3))
  expect([...start.layer.values]).toEqual([1, 2, 3, 4, 5])
})

describe('gradients equal finite differences', () => {
  /** Each call draws the same dropout. A step that crosses a kink of the ReLU is a little off, hence the tolerance. */
  function expectGradients(heads, lossOf, example, seed) {
    const weights = trainable(heads.weights)
    const graph = new Graph(new Random(seed))
    lossOf(graph, weights, example)
    graph.backward()
    for (const [name, { values }] of Object.entries(heads.weights)) {
      const gradient = weights[name].gradient.values
      const order = [...gradient.keys()].sort((a, b) => Math.abs(gradient[b]) - Math.abs(gradient[a]))
      expect(gradient[order[0]], name).not.toBe(0)
      for (const at of [order[0], order[order.length >> 2], order.at(-1)]) {
        const [value, step] = [values[at], 0.002]
        const [above, below] = [step, -step].map((change) => {
          values[at] = value + change
          return lossOf(new Graph(new Random(seed)), heads.weights, example)
        })
        values[at] = value
        expect(Math.abs((above - below) / (2 * step) - gradient[at]), name).toBeLessThan(
          0.01 + 0.02 * Math.abs(gradient[at]),
        )
      }
    }
  }

  test('for biaffine heads', () => {
    const blank = biaffine.newBiaffineHeads(STAND_IN.width, new Random(1), { arc: 6, label: 5 })
    // One word has no head, and for another either of two tags is right.
    const trees = arcs.map((sentence, at) => ({
      ...encoded(formsOf(sentence)),
      gold: sentence.words.map((word, place) => ({ ...word, ...(at === 1 && place === 1 && { head: null }) })),
    }))
    const inventory = biaffine.withInventoryOf(blank, trees)
    const [heads, tree] = [withRandomWeights(inventory.heads, 1, 0.15), inventory.targeted[1]]
    // With this seed the sentence comes with its gold tags, so that `retagging` has a gradient too.
    expectGradients(heads, biaffine.biaffineLoss(heads), { ...tree, tags: tree.tags.with(0, [0, 2]) }, 2)
  })

  test('for span heads', () => {
    const blank = span.newSpanHeads(STAND_IN.width, new Random(1), { span: 6, match: 3 })
    const heads = withRandomWeights(
      span.withInventoryOf(
        blank,
        phrases.map(({ tree }) => tree),
      ),
      1,
      0.15,
    )
    expectGradients(heads, span.spanLoss(heads), { ...encoded(phrases[1].words), nodes: phrases[1].tree.nodes }, 1)
  })
})

const trained = (kind, sentences) =>
  once(() => kind.train({ files: [sentences], dev: null }, { encoder: 'stand-in', epochs: 40 }, STEPS))

describe('biaffine heads', () => {
  const stored = trained(kinds.biaffine, arcs)
  const parse = async (content, words, request = {}) =>
    parseWords(await kinds.biaffine.load(content).prepare(words), {
      constraints: NO_ARC_CONSTRAINTS,
      withProbabilities: true,
      ...request,
    })

  test('learn their treebank’s tags, lemmas, heads and labels', async () => {
    for (const gold of arcs) {
      const { words, heads, labelled } = await parse(await stored(), formsOf(gold))
      const parsed = words.map(({ lemma, upos, feats }, at) => ({
        lemma,
        upos,
        feats,
        head: heads[at],
        deprel: labelled[at].deprel,
      }))
      expect(gold.words).toMatchObject(parsed)
    }
  })

  test('take a banned label’s share from its arc, and hear a corrected tag', async () => {
    const words = formsOf(arcs[0])
    const free = await parse(await stored(), words)
    const share = free.labelled[2].probabilities[(await stored()).labels.indexOf('obj')]
    const banned = await parse(await stored(), words, {
      constraints: { require: [], forbid: [{ word: 3, head: 2, deprel: 'obj' }] },
    })
    const scoreOf = ({ distribution }) =>
      distribution.kBest(100).find(({ tree }) => tree.join() === free.heads.join()).score
    expect(Math.exp(scoreOf(banned) - scoreOf(free))).toBeCloseTo(1 - share, 3)
    const retagged = await parse(await stored(), words, { fixed: [{}, { upos: 'NOUN' }] })
    expect(scoreOf(retagged)).not.toBe(scoreOf(free))
  })

  test('have a second opinion for calibration, which heeds the constraints', async () => {
    const assessed = async (content, request) =>
      assessArcs(kinds.biaffine.load(content), await parse(content, formsOf(arcs[0]), request), UNTUNED)
    const ofWrongArc = async (require) =>
      (await assessed(await stored(), { heads: [2, 0, 1, 2], constraints: { require, forbid: [] } })).observations([
        'second posterior',
      ])[2].numbers[0]
    expect(await ofWrongArc([])).toBeLessThan(0.2)
    expect(await ofWrongArc([{ word: 3, head: 1 }])).toBeCloseTo(1)
    expect((await assessed(await stored(), {})).answerable()).toContain('second posterior')
    const without = await assessed({ ...(await stored()), secondOpinion: undefined }, {})
    expect(without.answerable()).not.toContain('second posterior')
  })

  test('take up a new tag and label from further trees, and keep the rest', async () => {
    const further = readConllu(
      TINY.replace('NOUN\tNNS\tNumber=Plur\t2\tobj', 'PREY\tNNS\t_\t2\tquarry').repeat(60),
      'further',
    )
    const content = { ...(await stored()), ...(await kinds.biaffine.adapt(await stored(), further, quietly())) }
    const { words, labelled } = await parse(content, formsOf(arcs[0]))
    expect(words.map(({ upos }, at) => `${upos} ${labelled[at].deprel}`)).toEqual([
      'NOUN nsubj',
      'VERB root',
      'PREY quarry',
      'PUNCT punct',
    ])
  })
})

describe('span heads', () => {
  const stored = trained(kinds.span, phrases)

  test('learn their treebank’s trees and function tags', async () => {
    for (const { words, tree } of phrases) {
      const sentence = await kinds.span.load(await stored()).prepare(words)
      const best = sentence.parse(NO_CONSTRAINTS).best().tree
      expect(best).toEqual(tree.nodes.map(bare))
      expect(sentence.withFunctionTags(best).flatMap(({ label, suffix }) => (suffix ? [label + suffix] : []))).toEqual([
        'NP-SBJ',
      ])
    }
  })

  test('take up a new phrase label from further trees', async () => {
    const further = treesIn('(S (CREATURE (DT The) (NN owl)) (VP (VBD saw) (NP (NNP Oda))) (. .))'.repeat(40))
    const content = { ...(await stored()), ...(await kinds.span.adapt(await stored(), further, quietly())) }
    const sentence = await kinds.span.load(content).prepare(further[0].words)
    expect(sentence.parse(NO_CONSTRAINTS).best().tree).toEqual(further[0].tree.nodes)
  })
})

test('training goes on from another model, over that model’s encoder', async () => {
  const first = await trained(kinds.biaffine, arcs)()
  const from = (content, settings) =>
    kinds.biaffine.train({ files: [arcs.slice(0, 1)], dev: null, start: { name: 'm', content } }, settings, STEPS)
  expect(await from(first, { epochs: 0 })).toEqual(first)
  const further = await from(first, { epochs: 1 })
  expect(further).toMatchObject({ encoder: 'stand-in', labels: first.labels, segmenter: first.segmenter })
  expect(further.weights.labeller).not.toEqual(first.weights.labeller)

  await expect(from({ ...first, encoderId: 'other' }, {})).rejects.toThrow('m:2: this model was not trained over')
  await expect(from({ ...first, labels: [] }, {})).rejects.toThrow('m:2: the model is damaged')
  await expect(kinds.biaffine.load({ ...first, encoderId: 'other' }).prepare(['Owls'])).rejects.toThrow(
    'the encoder stand-in is not the one that this model was trained over',
  )
})
