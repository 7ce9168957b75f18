import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { commonPrefixLength } from '../../common/constituency/tree'
import { LatentModel } from '../../main/engine/constituency/latent/latent-model'
import { UNPRUNED } from '../../main/engine/constituency/latent/latent-parser'
import { countHeadDriven, LexicalizedModel } from '../../main/engine/constituency/lexicalized/lexicalized-model'
import { MEASURES } from '../../main/engine/constituency/reranker/candidates'
import { RerankerModel } from '../../main/engine/constituency/reranker/reranker-model'
import { writeModelFile } from '../../main/engine/models/model-file'
import { minimise } from '../../main/engine/fitting/lbfgs'
import { pack } from '../../main/engine/fitting/weights'
import { helpersFor } from '../../main/workers/helpers'
import { constraintsFrom, has, keyOf, satisfies, total } from '../support/enumeration'
import { enumerateLatent, goldTree, latentOf, PENN_HEADS, smallTreebank, someWords } from '../support/latent'
import { treesOf } from '../support/models'
import { fixture } from '../support/paths'

const tiny = treesOf(fixture('tiny.ptb')).map(({ words, tree }) => ({ words, nodes: tree.nodes }))
const choices = fc.infiniteStream(fc.nat(10_000))
const partsOf = (trees) => [
  ...new Map(trees.flatMap(({ nodes }) => nodes).map((node) => [keyOf([node]), node])).values(),
]
const shareOf = (trees, part) => total(trees.filter(({ nodes }) => has(nodes, part))) / total(trees)

/** Runs a check on several sentences of each random treebank, unconstrained and under constraints that some tree meets. */
function onRandomModels(numRuns, plan, check) {
  let checked = 0
  const sentences = fc.array(someWords(1, 4), { minLength: 6, maxLength: 6 })
  const property = fc.property(smallTreebank, sentences, choices, (treebank, all, stream) => {
    const stored = latentOf(treebank, plan)
    const model = new LatentModel(stored, UNPRUNED)
    for (const words of all) {
      const byGrammar = model.parser.grammars.map((grammar) => enumerateLatent(stored, model.parser, grammar, words))
      if (byGrammar[0].length === 0) continue
      for (const constraints of [NO_CONSTRAINTS, constraintsFrom(byGrammar[0], stream)]) {
        const allowed = byGrammar.map((trees) => trees.filter(({ nodes }) => satisfies(nodes, constraints)))
        if (allowed[0].length > 0)
          check({ treebank, stored, model, words, constraints, allowed, parts: partsOf(byGrammar[0]) })
        checked += Number(allowed[0].length > 1)
      }
    }
  })
  fc.assert(property, { numRuns, endOnFailure: true })
  expect(checked).toBeGreaterThan(2 * numRuns)
}

describe('unpruned, against enumeration', () => {
  test('inside scores, posteriors, tree scores, and the max-rule-product tree of a product', () =>
    onRandomModels(25, { grammars: 2 }, ({ model, words, constraints, allowed, parts }) => {
      const distribution = model.parse(words, constraints)
      const meanOf = (value) => (value(allowed[0]) + value(allowed[1])) / 2
      expect(distribution.backoff).toBeNull()
      expect(distribution.marginals().logTotal).toBeCloseTo(
        meanOf((trees) => Math.log(total(trees))),
        4,
      )
      for (const part of parts)
        expect(distribution.marginals().of(part)).toBeCloseTo(
          meanOf((trees) => shareOf(trees, part)),
          4,
        )

      const masses = new Map(allowed.map((trees) => [trees, new Map()]))
      for (const [trees, own] of masses) {
        const sum = total(trees)
        for (const { steps, probability } of trees)
          for (const step of steps) own.set(step, (own.get(step) ?? 0) + probability / sum)
      }
      const ruleProduct = ({ steps }) =>
        meanOf((trees) => steps.reduce((sum, step) => sum + Math.log(Math.max(masses.get(trees).get(step), 1e-9)), 0))
      const ranked = distribution.latent.ranked(8)
      expect(ranked).toHaveLength(Math.min(8, allowed[0].length))
      ranked.forEach(({ tree, score, ruleProduct: product }) => {
        const at = allowed[0].findIndex(({ nodes }) => keyOf(nodes) === keyOf(tree))
        expect(product).toBeCloseTo(ruleProduct(allowed[0][at]), 2)
        expect(score).toBeCloseTo(
          meanOf((trees) => Math.log(trees[at].probability)),
          3,
        )
        expect(model.score(words, tree)).toBeCloseTo(score, 4)
      })
      expect(distribution.best().ruleProduct).toBeCloseTo(Math.max(...allowed[0].map(ruleProduct)), 2)
    }))

  test('the lexicalised forest has each tree once, with the score of its events', () =>
    onRandomModels(25, {}, ({ treebank, stored, model, words, constraints, allowed: [allowed], parts }) => {
      const rules = { ...PENN_HEADS, searches: [{ label: 'S', from: 'right', choices: [['A'], ['T']] }] }
      const lexicalized = new LexicalizedModel(model, countHeadDriven(treebank, stored.skeleton, rules), rules, 0)
      const trees = allowed
        .map(({ nodes }) => ({ nodes, probability: Math.exp(lexicalized.score(words, nodes)) }))
        .sort((a, b) => b.probability - a.probability)
      const distribution = lexicalized.parse(words, constraints)
      expect(distribution.marginals().logTotal).toBeCloseTo(Math.log(total(trees)), 8)
      expect(total(trees)).toBeLessThan(1)
      distribution.kBest(8).forEach(({ tree, score }, rank) => {
        expect(score).toBeCloseTo(Math.log(trees[rank].probability), 8)
        expect(score).toBeCloseTo(lexicalized.score(words, tree), 8)
      })
      for (const part of parts) {
        const bestLog = (having) => Math.log(trees.find(({ nodes }) => has(nodes, part) === having)?.probability ?? 0)
        expect(distribution.marginals().of(part)).toBeCloseTo(shareOf(trees, part), 4)
        expect(distribution.margins().scoreWith(part)).toBeCloseTo(bestLog(true), 8)
        expect(distribution.margins().scoreWithout(part)).toBeCloseTo(bestLog(false), 8)
      }
      expect(distribution.perturbed(2, 0, 1).map((tree) => lexicalized.score(words, tree))).toEqual(
        [0, 1].map(() => expect.closeTo(distribution.best().score, 8)),
      )
    }))

  test('a reranked distribution sums to 1, and its posteriors are its trees’ shares', () =>
    onRandomModels(15, {}, ({ treebank, stored, model, words, constraints, allowed: [allowed], parts }) => {
      if (allowed.length > 300) return
      const lexicalized = new LexicalizedModel(
        model,
        countHeadDriven(treebank, stored.skeleton, PENN_HEADS),
        PENN_HEADS,
      )
      const weights = {
        measures: MEASURES.map((_, at) => 0.3 - at / 20),
        hashes: new Int32Array(0),
        weights: pack(new Float32Array(0)),
      }
      const distribution = new RerankerModel(model, lexicalized, weights).sentence(words).parse(constraints)
      const marginals = distribution.marginals()
      const trees = distribution
        .kBest(300)
        .map(({ tree, score }) => ({ nodes: tree, probability: Math.exp(score - marginals.logTotal) }))
      expect(trees).toHaveLength(allowed.length)
      expect(total(trees)).toBeCloseTo(1, 4)
      for (const part of parts) expect(marginals.of(part)).toBeCloseTo(shareOf(trees, part), 4)
    }))
})

test('under pruning, corrections reach any tree: unseen rules, chains, labels and tags included', () => {
  const golds = fc.array(goldTree(7, ['S', 'A', 'NEW'], ['T', 'U', 'ODD']), { minLength: 8, maxLength: 8 })
  const property = fc.property(smallTreebank, golds, (treebank, trees) => {
    const stored = latentOf(treebank)
    const latent = new LatentModel(stored, { coarse: 0.05, pruner: 0.05, first: 0.05 })
    for (const model of [
      latent,
      new LexicalizedModel(latent, countHeadDriven(treebank, stored.skeleton, PENN_HEADS), PENN_HEADS),
    ]) {
      for (const { words, nodes } of trees) {
        for (let prefix = []; prefix.length <= nodes.length;) {
          const distribution = model.parse(words, { ...NO_CONSTRAINTS, prefix })
          const right = commonPrefixLength(distribution.best().tree, nodes)
          expect(right).toBeGreaterThanOrEqual(prefix.length)
          for (const node of prefix) expect(distribution.marginals().of(node)).toBe(1)
          if (right === nodes.length) break
          prefix = nodes.slice(0, right + 1)
        }
        const pins = { ...NO_CONSTRAINTS, require: nodes.filter((_, at) => at % 2 === 0), stacked: true }
        expect(satisfies(model.parse(words, pins).best().tree, pins)).toBe(true)
      }
    }
  })
  fc.assert(property, { numRuns: 20, endOnFailure: true })
})

describe('training', () => {
  test('the likelihood never falls before smoothing, and splitting raises it', () => {
    const runs = new Map()
    latentOf(tiny, {
      onIteration: (round, phase, value) =>
        runs.set(`${round} ${phase}`, [...(runs.get(`${round} ${phase}`) ?? []), value]),
    })
    for (const [name, values] of runs) {
      // The values are single floats.
      if (!name.endsWith('smooth'))
        values.slice(1).forEach((value, at) => expect(value).toBeGreaterThan(values[at] - 1e-4))
    }
    expect(runs.get('3 split').at(-1)).toBeGreaterThan(runs.get('1 split')[0] + 5)
  })

  test('any number of threads gives the same bytes', () => {
    const many = Array.from({ length: 300 }, () => tiny).flat()
    const [alone, together] = [1, 3].map((threads) =>
      writeModelFile({ kind: 'latent', content: latentOf(many, { helpers: helpersFor(threads) }) }),
    )
    expect(Buffer.compare(alone, together)).toBe(0)
  })

  test('each subsymbol’s rules sum to 1, and its seen words to less', () => {
    const stored = latentOf(tiny)
    const { grammars, profiles } = new LatentModel(stored).parser
    const sums = { rules: new Map(), words: new Map() }
    const add = (map, key, value) => map.set(key, (map.get(key) ?? 0) + value)
    const [{ layout, weights }] = grammars
    for (let rule = 0; rule < stored.skeleton.rules.length / 4; rule++)
      layout.forEachRun(rule, (at, x, _, run) =>
        weights
          .subarray(at, at + run)
          .forEach((weight) => add(sums.rules, `${layout.rules[rule].parent} ${x}`, weight)),
      )
    for (const reading of stored.skeleton.lexicon.flatMap(([word]) => profiles.readings(word)))
      for (let x = 0; x < layout.widths[reading.symbol]; x++)
        add(sums.words, `${reading.symbol} ${x}`, grammars[0].emission(reading, x))
    for (const sum of sums.rules.values()) expect(sum).toBeCloseTo(1, 5)
    for (const sum of sums.words.values()) expect(sum).toBeLessThan(1)
  })

  test('L-BFGS finds the bottom of Rosenbrock’s valley', () => {
    const valley = ([x, y], gradient) => {
      gradient.set([-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)])
      return (1 - x) ** 2 + 100 * (y - x * x) ** 2
    }
    expect([...minimise(valley, 2, 200, () => {})]).toEqual([expect.closeTo(1, 4), expect.closeTo(1, 4)])
  })
})
