import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { findConflict, NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { crosses } from '../../common/constituency/tree'
import { Cancelled } from '../../common/errors'
import { confidencesBy } from '../../main/engine/confidence/methods'
import { ChartGrammar } from '../../main/engine/constituency/chart/chart-grammar'
import { planChart } from '../../main/engine/constituency/chart/chart-plan'
import { logInsideOutside } from '../../main/engine/constituency/chart/log-inside-outside'
import { likeliestParts, relabel, stackParts } from '../../main/engine/constituency/decoders'
import { PcfgModel } from '../../main/engine/constituency/pcfg/pcfg-model'
import { writtenPcfg } from '../../main/engine/constituency/pcfg/written-pcfg'
import {
  constraintsFrom,
  enumerate,
  has,
  keyOf,
  randomGrammar,
  randomTree,
  randomWords,
  satisfies,
  TooMany,
  total,
} from '../support/enumeration'
import { builtIn, modelFrom, parse, part, written } from '../support/models'

const LABELS = ['S', 'A', 'B', 'C']
const allParts = (length) =>
  LABELS.flatMap((label) =>
    [...Array(length).keys()].flatMap((start) =>
      [...Array(length - start).keys()].map((more) => part(label, start, start + more + 1)),
    ),
  )

function treesOrSkip(grammar, words, rounds?) {
  try {
    const trees = enumerate(grammar, words, rounds)
    fc.pre(trees.length > 0)
    return trees
  } catch (error) {
    fc.pre(!(error instanceof TooMany))
    throw error
  }
}

function expectEnumeration(distribution, trees, length, digits) {
  expect(distribution.backoff).toBeNull()
  const best = distribution.kBest(12)
  const byKey = new Map(trees.map((tree) => [keyOf(tree.nodes), tree.probability]))
  expect(new Set(best.map(({ tree }) => keyOf(tree))).size).toBe(best.length)
  expect(best.length).toBeGreaterThanOrEqual(Math.min(12, trees.length))
  expect(distribution.best()).toEqual(best[0])
  best.slice(0, digits > 8 ? 12 : 3).forEach(({ tree, score }, rank) => {
    expect(score).toBeCloseTo(Math.log(trees[rank].probability), 9)
    expect(score).toBeCloseTo(Math.log(byKey.get(keyOf(tree))), 9)
  })
  expectMarginals(distribution.marginals(), trees, length, digits)
  for (const one of digits > 8 ? allParts(length) : []) {
    const bestLog = (having) => Math.log(trees.find(({ nodes }) => has(nodes, one) === having)?.probability ?? 0)
    expect(distribution.margins().scoreWith(one)).toBeCloseTo(bestLog(true), 9)
    expect(distribution.margins().scoreWithout(one)).toBeCloseTo(bestLog(false), 9)
  }
}

function expectMarginals(marginals, trees, length, digits) {
  expect(marginals.logTotal).toBeCloseTo(Math.log(total(trees)), digits)
  for (const one of allParts(length)) {
    expect(marginals.of(one)).toBeCloseTo(total(trees.filter(({ nodes }) => has(nodes, one))) / total(trees), digits)
    expect(marginals.of(one)).toBeLessThanOrEqual(1)
  }
}

const acyclic = randomGrammar({ cycles: false })
const choices = fc.infiniteStream(fc.nat(10_000))

describe('against enumeration', () => {
  test('best tree, k best, posteriors, scores and best-without', () => {
    const property = fc.property(acyclic, randomWords(5), (grammar, words) => {
      const trees = treesOrSkip(grammar, words)
      const model = new PcfgModel(writtenPcfg(grammar))
      const distribution = model.parse(words, NO_CONSTRAINTS)
      expectEnumeration(distribution, trees, words.length, 9)
      expect(model.score(words, trees.at(-1).nodes)).toBeCloseTo(Math.log(trees.at(-1).probability), 9)
      for (const node of distribution.best().tree) {
        const rival = trees.find(({ nodes }) => !has(nodes, { ...node, isTag: undefined }))
        expect(distribution.bestWithout(node)?.score ?? -Infinity).toBeCloseTo(Math.log(rival?.probability ?? 0), 9)
      }
    })
    fc.assert(property, { numRuns: 300 })
  })

  test('a sentence is refused exactly when it has no tree', () => {
    fc.assert(
      fc.property(acyclic, randomWords(4), (grammar, words) => {
        fc.pre(enumerate(grammar, words).length === 0)
        expect(() => new PcfgModel(writtenPcfg(grammar)).parse(words, NO_CONSTRAINTS)).toThrow(/the grammar/)
      }),
    )
  })

  test('under random prefixes, pins and bans', () => {
    const outcomes = { exact: 0, conflict: 0, backoff: 0 }
    const property = fc.property(acyclic, randomWords(5), choices, (grammar, words, stream) => {
      const all = treesOrSkip(grammar, words)
      fc.pre(all.length > 2)
      const constraints = constraintsFrom(all, stream)
      const trees = all.filter(({ nodes }) => satisfies(nodes, constraints))
      const run = () => new PcfgModel(writtenPcfg(grammar)).parse(words, constraints)
      if (trees.length > 0) {
        outcomes.exact++
        return expectEnumeration(run(), trees, words.length, 9)
      }
      let distribution
      try {
        distribution = run()
      } catch (error) {
        outcomes.conflict++
        expect(error.message).toMatch(/crosses|contradicts|two tags|new node|no tree satisfies/)
        return
      }
      outcomes.backoff++
      expect(distribution.backoff).toMatch(/backed off/)
      for (const { tree } of distribution.kBest(3)) expect(satisfies(tree, constraints)).toBe(true)
    })
    fc.assert(property, { numRuns: 800 })
    expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(20)
  })

  test('with unary cycles, with and without constraints', () => {
    const property = fc.property(
      randomGrammar({ cycles: true }),
      randomWords(3),
      choices,
      fc.boolean(),
      (grammar, words, stream, free) => {
        const all = treesOrSkip(grammar, words, 7)
        fc.pre(all.some(({ used }) => used > 4))
        const constraints = free ? NO_CONSTRAINTS : constraintsFrom(all.slice(0, 10), stream)
        const trees = all.filter(({ nodes }) => satisfies(nodes, constraints))
        // The sum is infinite, so enough of it must have been enumerated for the rest not to show.
        fc.pre(trees.length > 3 && total(trees.filter(({ used }) => used > 5)) < 1e-6 * total(trees))
        expectEnumeration(new PcfgModel(writtenPcfg(grammar)).parse(words, constraints), trees, words.length, 5)
      },
    )
    fc.assert(property, { numRuns: 120 })
  })

  test('posteriors sum over annotated variants, counting a tree once however often it repeats a label', () => {
    const visible = (label) => label && { S: 'A', A: 'A', B: 'B', C: 'A' }[label]
    const property = fc.property(acyclic, randomWords(4), (grammar, words) => {
      const trees = treesOrSkip(grammar, words).map((tree) => ({
        ...tree,
        nodes: tree.nodes.map((node) => ({ ...node, label: visible(node.label) })),
      }))
      const pcfg = writtenPcfg(grammar)
      for (const symbol of pcfg.rules.symbols) symbol.label = visible(symbol.label)
      expectMarginals(new PcfgModel(pcfg).parse(words, NO_CONSTRAINTS).marginals(), trees, words.length, 9)
    })
    fc.assert(property, { numRuns: 200 })
  })

  test('the logarithmic form of inside-outside', () => {
    const property = fc.property(acyclic, randomWords(4), choices, (grammar, words, stream) => {
      const all = treesOrSkip(grammar, words)
      const constraints = constraintsFrom(all, stream)
      const trees = all.filter(({ nodes }) => satisfies(nodes, constraints))
      fc.pre(trees.length > 1)
      const pcfg = writtenPcfg(grammar)
      const plan = planChart(new ChartGrammar(pcfg.rules), words.map(pcfg.emissions), constraints, {
        backoff: false,
        checkpoint() {},
      })
      expectMarginals(logInsideOutside(plan), trees, words.length, 9)
    })
    fc.assert(property)
  })

  test('no tree has more expected right spans than the labelled-recall tree', () => {
    const property = fc.property(acyclic, randomWords(5), (grammar, words) => {
      const trees = treesOrSkip(grammar, words)
      const marginals = new PcfgModel(writtenPcfg(grammar)).parse(words, NO_CONSTRAINTS).marginals()
      const wide = allParts(words.length).filter(({ start, end }) => end - start > 1)
      const likeliest = ({ start, end }) =>
        Math.max(
          ...LABELS.map(
            (label) => total(trees.filter(({ nodes }) => has(nodes, part(label, start, end)))) / total(trees),
          ),
        )
      const spans = wide.filter(({ label }) => label === 'S')
      const bestSet = ([first, ...rest]) =>
        first ? Math.max(bestSet(rest), likeliest(first) + bestSet(rest.filter((other) => !crosses(first, other)))) : 0
      const chosen = likeliestParts(marginals, words.length, 0)
      expect(chosen.some((a) => chosen.some((b) => crosses(a, b)))).toBe(false)
      const bySpan = spans.map((span) =>
        Math.max(
          0,
          ...chosen
            .filter((node) => node.start === span.start && node.end === span.end)
            .map((node) => marginals.of(node)),
        ),
      )
      expect(bySpan.reduce((sum, value) => sum + value, 0)).toBeCloseTo(bestSet(spans), 7)
    })
    fc.assert(property)
  })
})

describe('the user always wins', () => {
  const cases = fc
    .integer({ min: 1, max: 6 })
    .chain((length) => fc.tuple(fc.constant(length), randomTree(length, ['S', 'A', 'NEW'], ['B', 'C', 'TAG']), choices))

  test('any part of any tree is honoured, by every decoder, whatever the grammar', () => {
    const property = fc.property(randomGrammar({ cycles: true }), cases, (grammar, [length, gold, stream]) => {
      const words = Array.from({ length }, () => ['x', 'y', 'unseen'][stream.next().value % 3])
      const prefix = gold.slice(0, stream.next().value % (gold.length + 1))
      const require = gold.filter(() => stream.next().value % 3 === 0)
      const forbid = allParts(length).filter((one) => !has(gold, one) && stream.next().value % 9 === 0)
      const constraints = { prefix, require, forbid, stacked: true }
      fc.pre(prefix.length + require.length > 0)
      const model = new PcfgModel(writtenPcfg(grammar))
      const distribution = model.parse(words, constraints)
      const marginals = distribution.marginals()
      const trees = distribution.kBest(4).map(({ tree }) => tree)
      expect(new Set(trees.map(keyOf)).size).toBe(trees.length)
      for (const tree of [...trees, ...distribution.perturbed(3, 1, 1)]) expect(satisfies(tree, constraints)).toBe(true)
      for (const fixed of [...prefix, ...require]) expect(marginals.of(fixed)).toBeCloseTo(1, 9)
      for (const node of trees[0]) {
        expect(distribution.margins().scoreWithout(node)).toBeCloseTo(
          distribution.bestWithout(node)?.score ?? -Infinity,
          8,
        )
      }
      for (const banned of forbid) expect(marginals.of(banned)).toBe(0)
      for (const tree of [
        relabel(trees[0], marginals),
        stackParts(model.prepareNow(words), constraints, likeliestParts(marginals, length, 0.4)),
      ]) {
        expect(satisfies(tree, constraints)).toBe(true)
      }
    })
    fc.assert(property, { numRuns: 300 })
  })

  test('an unseen label takes the place of a known one, and the rest of the tree stays', () => {
    const sentence = 'The keeper watched the ship .'
    const distribution = parse(builtIn('english-constituency.model'), sentence, {
      require: [part('DP', 0, 2)],
      forbid: [part('NP', 0, 2)],
    })
    expect(written(sentence, distribution.best().tree)).toBe(
      '(S (DP (DT The) (NN keeper)) (VP (VBD watched) (NP (DT the) (NN ship))) (. .))',
    )
    expect(distribution.backoff).toContain('never seen the label of DP 0–2 “The keeper”')
  })

  test.each([
    [{ require: [part('NP', 0, 2), part('VP', 1, 3)] }, 'pinned NP 0–2 “a b” crosses pinned VP 1–3 “b c”'],
    [
      { require: [part('NP', 0, 2)], forbid: [part('NP', 0, 2)] },
      'pinned NP 0–2 “a b” contradicts banned NP 0–2 “a b”',
    ],
    [
      { require: [part('N', 0, 1, true), part('V', 0, 1, true)] },
      'pinned N 0–1 “a” and pinned V 0–1 “a” give one word two tags',
    ],
    [
      { prefix: [part('S', 0, 3), part('N', 0, 1, true)], require: [part('NP', 0, 2)] },
      'pinned NP 0–2 “a b” would be a new node in what is validated up to N 0–1 “a”',
    ],
    [{ require: [part('NP', 2, 4)] }, 'NP 2–4 is no span of this sentence, which has 3 words'],
  ])('a contradiction is named: %j', (constraints, message) => {
    expect(findConflict({ ...NO_CONSTRAINTS, ...constraints }, ['a', 'b', 'c'])).toBe(message)
  })
})

describe('known values', () => {
  const FLIGHT = 'book the flight through Houston'
  const atis = builtIn('atis.pcfg')

  test('the flight through Houston', () => {
    const distribution = parse(atis, FLIGHT)
    expect(distribution.kBest(5).map(({ score }) => Math.exp(score))).toEqual([
      expect.closeTo(2.16e-5, 15),
      expect.closeTo(1.296e-5, 15),
    ])
    expect(Math.exp(distribution.marginals().logTotal)).toBeCloseTo(3.456e-5, 15)
    expect(distribution.marginals().of(part('Nominal', 2, 5))).toBeCloseTo(0.625, 12)
  })

  test('a pin conditions the posteriors and leaves the tree’s probability as it was', () => {
    const distribution = parse(atis, FLIGHT, { require: [part('VP', 0, 3)] })
    expect(Math.exp(distribution.best().score)).toBeCloseTo(1.296e-5, 15)
    expect(distribution.marginals().of(part('NP', 1, 3))).toBe(1)
    expect(distribution.marginals().of(part('Nominal', 2, 5))).toBe(0)
  })

  test('KD-Fix is the chance that noise on the log rule weights keeps the node', () => {
    const kdfix = (deviation, draws) =>
      confidencesBy(parse(atis, FLIGHT), [part('Nominal', 2, 5)], { deviation, draws })('kdfix')[0]
    // The two trees differ in one rule each, so the margin log(5/3) meets noise of variance 2s²: Φ(0.722) at s = 0.5.
    expect(kdfix(0.5, 40_000)).toBeCloseTo(0.765, 1.5)
    expect(kdfix(0, 50)).toBe(1)
  })

  test('a likely cycle does not lift a posterior above 1', () => {
    const distribution = parse(modelFrom("S -> A [0.5] | B [0.5]\nA -> A [0.9] | B [0.1]\nB -> 'b' [1]"), 'b')
    expect(distribution.marginals().logTotal).toBeCloseTo(0, 12)
    expect(distribution.marginals().of(part('A', 0, 1))).toBeCloseTo(0.5, 12)
    expect(distribution.kBest(50).map(({ tree }) => tree.length)).toEqual([...Array(50).keys()].map((rank) => rank + 2))
  })

  test('relabelling takes the label with the highest posterior', () => {
    const model = modelFrom("S -> A [0.4] | B [0.6]\nA -> X [1]\nB -> X [0.5] | Y [0.5]\nX -> 'w' [1]\nY -> 'w' [1]")
    const distribution = parse(model, 'w')
    expect(written('w', distribution.best().tree)).toBe('(S (A (X w)))')
    expect(written('w', relabel(distribution.best().tree, distribution.marginals()))).toBe('(S (B (X w)))')
  })

  const chant = modelFrom("S -> W S [0.5] | W [0.5]\nW -> 'la' [0.001] | 'di' [0.999]")
  const las = (count) => Array(count).fill('la').join(' ')

  test.each([
    [120, -396.12],
    [320, -1056.33],
  ])('%i rare words do not underflow', (count, log10) => {
    const distribution = parse(chant, las(count))
    expect(distribution.best().score / Math.LN10).toBeCloseTo(log10, 2)
    expect(distribution.marginals().logTotal / Math.LN10).toBeCloseTo(log10, 2)
    expect(new Set(distribution.best().tree.map((node) => distribution.marginals().of(node)))).toEqual(new Set([1]))
  })

  test('nor does the only live reading underflow beside a dead one that is far likelier', () => {
    const model = modelFrom(`S -> Rare 'end' [0.5] | Common 'other' [0.5]
      Rare -> 'la' Rare [0.000001] | 'la' [0.999999]
      Common -> 'la' Common [0.9] | 'la' [0.1]`)
    const distribution = parse(model, `${las(90)} end`)
    expect(distribution.marginals().logTotal).toBeCloseTo(Math.log(0.5 * 0.999999) + 89 * Math.log(1e-6), 8)
    for (const node of distribution.best().tree) expect(distribution.marginals().of(node)).toBeCloseTo(1, 9)
  })

  test('a sentence past the limit is refused, and a parse can be cancelled', () => {
    expect(() => parse(chant, las(501))).toThrow('the sentence has 501 words, and the limit for parsing is 500')
    const cancel = () => {
      throw new Cancelled()
    }
    expect(() => chant.parse(['la', 'di'], NO_CONSTRAINTS, cancel)).toThrow(Cancelled)
  })
})
