/** The laws that every model keeps, as docs/architecture.md lists them. They know a model only by its interface. */
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { bare } from '../../common/constituency/tree'
import { NO_ARC_CONSTRAINTS } from '../../common/dependency/constraints'
import { arcsOf, tagsOf, treeFault } from '../../common/dependency/tree'
import { assessArcs } from '../../main/engine/confidence/arc-assessment'
import { assessNodes } from '../../main/engine/confidence/node-assessment'
import { parseWords } from '../../main/engine/dependency/parse-words'
import { loadModel } from '../../main/engine/models/loading'
import { batching } from '../../main/workers/batching'
import { inlineRunner } from '../../main/workers/run-job'
import { has, satisfies } from './enumeration'
import { obeys } from './graphs'

const K = 6
const STRANGE_WORDS = ['zzyzx', '🦉', '42', ')', 'Ω']
const NEEDED_BY = { posterior: 'marginals', nbest: 'kBest', wkb: 'kBest', delta: 'margins', kdfix: 'perturbed' }

/**
 * What the laws need of each sort of tree. `corrections` leads towards the gold tree, so that some tree always obeys.
 * `confirmations` gives ways to add to the constraints that what is shown is right.
 */
const SORTS = {
  constituency: {
    none: NO_CONSTRAINTS,
    formsOf: ({ words }) => words,
    parse(model, sentence, constraints) {
      const distribution = sentence.parse(constraints)
      const shown = distribution.best().tree
      return {
        distribution,
        shown,
        parts: shown,
        assess: () => assessNodes(distribution, shown, constraints, model.tuning),
      }
    },
    honours: satisfies,
    expectTree(nodes, length) {
      expect(nodes.filter(({ isTag }) => isTag).map(({ start }) => start)).toEqual([...Array(length).keys()])
      for (const a of nodes)
        expect(nodes.some((b) => a.start < b.start && b.start < a.end && a.end < b.end)).toBe(false)
    },
    corrections({ tree }, shown, { some, below }) {
      const gold = tree.nodes.filter(({ label }) => label !== '').map(bare)
      const wrong = shown.filter((node) => !has(gold, { ...node, isTag: undefined }))
      const all = { prefix: gold.slice(0, below(gold.length)), require: some(gold), forbid: some(wrong) }
      const asInWorkbench = { ...all, require: gold.filter((node) => all.require.includes(node)), stacked: true }
      return [all, { ...all, require: [] }, { ...all, prefix: [] }, asInWorkbench][below(4)]
    },
    confirmations(constraints, shown, { some, below }) {
      const { prefix, require } = constraints
      const pinned = { ...constraints, require: [...require, ...some(shown)] }
      const longer = shown.slice(0, prefix.length + below(shown.length - prefix.length + 1))
      const validated = { ...constraints, prefix: longer }
      // The prefix is checked last, so a pin comes after all corrections only where there is none.
      return prefix.length > 0 || constraints.stacked ? [validated] : [pinned, validated, { ...pinned, prefix: longer }]
    },
    job: ({ words }, details) => ({
      name: 'parseConstituents',
      input: { words, constraints: NO_CONSTRAINTS, decoder: 'viterbi', nodeCost: 0, functionTags: true, details },
    }),
  },
  dependency: {
    none: NO_ARC_CONSTRAINTS,
    formsOf: ({ words }) => words.map(({ form }) => form),
    parse(model, sentence, { fixed, ...constraints }) {
      const parsed = parseWords(sentence, { constraints, fixed, withProbabilities: true })
      const parts = arcsOf(parsed.heads)
      const shown = parts.map((arc, at) => ({
        ...arc,
        deprel: parsed.labelled[at].deprel,
        ...tagsOf(parsed.words[at]),
      }))
      return { distribution: parsed.distribution, shown, parts, assess: () => assessArcs(model, parsed, model.tuning) }
    },
    honours: (heads, { require, forbid }) => obeys(heads, { require, forbid: forbid.filter(({ deprel }) => !deprel) }),
    expectTree(arcs, length, { require, forbid }) {
      expect([arcs.length, treeFault(arcs.map(({ head }) => head))]).toEqual([length, null])
      for (const pin of require) expect(arcs[pin.word - 1]).toMatchObject(pin)
      for (const ban of forbid) expect(arcs[ban.word - 1]).not.toMatchObject(ban)
    },
    corrections({ words }, shown, { some, below }) {
      const gold = words.map(({ head, deprel }, at) => ({ word: at + 1, head, deprel: below(8) ? deprel : 'unheard' }))
      const wrong = shown.flatMap(({ word, head, deprel }, at) =>
        head !== gold[at].head ? [{ word, head }] : deprel !== gold[at].deprel ? [{ word, head, deprel }] : [],
      )
      return {
        require: some(gold).map(({ word, head, deprel }) => (below(2) ? { word, head, deprel } : { word, head })),
        forbid: some(wrong),
      }
    },
    confirmations(constraints, shown, { some, below }) {
      const pinning = (arcs) => ({
        ...constraints,
        require: [...constraints.require, ...arcs.map(({ word, head, deprel }) => ({ word, head, deprel }))],
      })
      const validated = shown.slice(0, below(shown.length + 1))
      return [pinning(some(shown)), { ...pinning(validated), fixed: validated.map(tagsOf) }]
    },
    job: ({ words }, details) => ({
      name: 'parseDependencies',
      input: { words, constraints: NO_ARC_CONSTRAINTS, keep: 'words', projective: false, details },
    }),
  },
}

function chooser(stream) {
  const below = (count) => stream.next().value % count
  const some = (list) => [
    ...new Set(Array.from({ length: list.length && 1 + below(3) }, () => list[below(list.length)])),
  ]
  return { below, some }
}

/**
 * `subject()` gives the model's `source`, its gold `sentences`, and a `runner` with threads. It may give the `unsaved`
 * model too. `scoreTolerance` is for a model whose search cannot keep the third law after corrections.
 */
export function testLaws(subject, { runs, scoreTolerance = 1e-3 }) {
  let loaded
  const modelOf = async () => (loaded ??= loadModel((await subject()).source))

  /** Checks random sentences, each without constraints and under random corrections. */
  async function forAllCases(check) {
    const [model, { sentences }] = [await modelOf(), await subject()]
    const sort = SORTS[model.trees]
    const numbers = fc.noBias(fc.noShrink(fc.infiniteStream(fc.nat(1e6))))
    await fc.assert(
      fc.asyncProperty(numbers, async (stream) => {
        const choose = chooser(stream)
        const gold = sentences[choose.below(sentences.length)]
        const forms = sort.formsOf(gold)
        const sentence = await model.prepare(forms)
        const under = (constraints) => ({ constraints, ...sort.parse(model, sentence, constraints) })
        const free = under(sort.none)
        const corrected = under(sort.corrections(gold, free.shown, choose))
        for (const parse of [free, corrected]) await check({ ...parse, free, under, model, sort, forms, choose })
      }),
      { numRuns: runs },
    )
  }

  test('1. every answer honours every constraint, and every sentence gets a tree', async () => {
    await forAllCases(({ distribution, constraints, shown, parts, sort, forms, choose }) => {
      sort.expectTree(shown, forms.length, constraints)
      const [part] = choose.some(parts)
      const without = distribution.bestWithout?.(part)?.tree
      const trees = [
        ...[distribution.best(), ...(distribution.kBest?.(K) ?? [])].map(({ tree }) => tree),
        ...(distribution.perturbed?.(3, 1, 1) ?? []),
        ...(without ? [without] : []),
      ]
      expect(trees.filter((tree) => !sort.honours(tree, constraints))).toEqual([])
      if (without) expect(distribution.has(without, part)).toBe(false)
    })
    const model = await modelOf()
    const { parse, none, expectTree } = SORTS[model.trees]
    for (const length of [1, 2, STRANGE_WORDS.length])
      expectTree(parse(model, await model.prepare(STRANGE_WORDS.slice(0, length)), none).shown, length, none)
  })

  test('2. confirming what is shown changes nothing', () =>
    forAllCases(async ({ constraints, shown, under, model, sort, forms, choose }) => {
      for (const confirmed of sort.confirmations(constraints, shown, choose)) {
        expect(under(confirmed).shown).toEqual(shown)
        // Nor does it rest on what the earlier parses have left in the prepared sentence.
        expect(sort.parse(model, await model.prepare(forms), confirmed).shown).toEqual(shown)
      }
    }))

  test('3. constraints only rule trees out', () =>
    forAllCases(({ distribution, constraints, shown, free, under, sort, choose }) => {
      // The score of a tree of heads may be summed over its labels, of which a ban takes some away.
      const hasLabelBan = (tree) => constraints.forbid.some((ban) => ban.deprel && distribution.has(tree, ban))
      const expectSameScores = (first, second, tolerance) => {
        // Back-off adds trees that the grammar does not have.
        if (first.backoff || second.backoff) return
        const [ours, theirs] = [first, second].map((own) => own.kBest?.(K) ?? [own.best()])
        for (const { tree, score } of ours) {
          const same = theirs.find((other) => JSON.stringify(other.tree) === JSON.stringify(tree))
          if (same && !hasLabelBan(tree)) expect(Math.abs(same.score - score)).toBeLessThanOrEqual(tolerance)
        }
      }
      expectSameScores(distribution, under(sort.confirmations(constraints, shown, choose)[0]).distribution, 1e-3)
      expectSameScores(distribution, free.distribution, scoreTolerance)
    }))

  test('4. posteriors are probabilities, and the k best are distinct and in order', () =>
    forAllCases(({ distribution, constraints, parts, model, forms }) => {
      const list = distribution.kBest?.(K) ?? [distribution.best()]
      expect(new Set(list.map(({ tree }) => JSON.stringify(tree))).size).toBe(list.length)
      list.slice(1).forEach(({ score }, at) => expect(score).toBeLessThanOrEqual(list[at].score + 1e-9))
      expect(list.map(({ tree }) => tree)).toContainEqual(distribution.best().tree)
      const marginals = distribution.marginals?.()
      if (!marginals) return
      const all = marginals.above(0)
      for (const chance of [...parts.map((part) => marginals.of(part)), ...all.map(({ probability }) => probability)])
        expect(chance >= 0 && chance <= 1, String(chance)).toBe(true)
      for (const pin of [...(constraints.prefix ?? []), ...constraints.require])
        expect(marginals.of(pin)).toBeCloseTo(1, 6)
      for (const ban of constraints.forbid) if (!ban.deprel) expect(marginals.of(ban)).toBe(0)
      // Each word has one head, or one tag.
      const wordOf = ({ word, isTag, end }) => (model.trees === 'dependency' ? word : isTag && end)
      forms.forEach((_, at) => {
        const own = all.filter(({ part }) => wordOf(part) === at + 1)
        expect(own.reduce((sum, { probability }) => sum + probability, 0)).toBeCloseTo(1, 3)
      })
    }))

  test('5. what it cannot answer is null, and calibration reads named features from what it can', () =>
    forAllCases(({ distribution, parts, assess, model }) => {
      for (const [method, question] of Object.entries(NEEDED_BY))
        expect(distribution[question] !== null, method).toBe(model.methods.includes(method))
      const { confidences, answerable, observations } = assess()
      for (const method of model.methods)
        expect(confidences(method).filter(Number.isFinite), method).toHaveLength(parts.length)
      for (const { numbers } of observations(answerable()))
        expect(numbers.filter(Number.isFinite)).toHaveLength(answerable().length)
      expect(Object.keys(model.tuning.calibrators)).toContain('calibrated')
      for (const { features = [] } of Object.values(model.tuning.calibrators))
        expect(answerable()).toEqual(expect.arrayContaining(features))
    }))

  test('6. saving and loading, threads and batches give the same trees', async () => {
    const [model, { source, sentences, runner, unsaved }] = [await modelOf(), await subject()]
    const { parse, none, formsOf, job } = SORTS[model.trees]
    const sample = sentences.slice(0, 40)
    for (const forms of unsaved ? sample.map(formsOf) : []) {
      const [ours, theirs] = [await model.prepare(forms), await unsaved.prepare(forms)]
      expect(parse(model, ours, none).shown).toEqual(parse(unsaved, theirs, none).shown)
    }
    const details = { methods: model.methods.slice(0, 1), nBest: 0, worstK: 3, settings: {} }
    const jobs = sample.map((gold) => ({ ...job(gold, details), model: source }))
    const oneByOne = []
    for (const own of jobs.toReversed()) oneByOne.unshift(await inlineRunner.run(own))
    expect(oneByOne.filter((result) => 'error' in result)).toEqual([])
    const inBatches = batching(runner)
    expect(JSON.stringify(await Promise.all(jobs.map((own) => inBatches.run(own))))).toBe(JSON.stringify(oneByOne))
  })
}
