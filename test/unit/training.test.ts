import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { bare } from '../../common/constituency/tree'
import { treebankPcfg } from '../../main/engine/constituency/pcfg/treebank-pcfg'
import { Parseval } from '../../main/engine/tuning/parseval'
import { ConstituencyTrial } from '../../main/engine/tuning/constituency-trial'
import { keyOf, randomTree } from '../support/enumeration'
import { builtIn, countsOf, parse, trainedOn, treesIn, treesOf, written } from '../support/models'
import { fixture } from '../support/paths'

const tiny = treesOf(fixture('tiny.ptb'))
const sentence = fc.array(fc.constantFrom('a', 'b', '__proto__'), { minLength: 1, maxLength: 5 }).chain((words) =>
  randomTree(words.length, ['S', 'NP'], ['X', 'Y']).map((nodes) => ({
    words,
    tree: { wrapper: 'ROOT', nodes, empties: [] },
  })),
)

/** A tree's rules with their ancestors, from its own nesting. */
function rulesOf({ words, tree: { nodes } }, vertical) {
  const rules = []
  let next = 0
  const visit = (ancestors) => {
    const { label, start, end, isTag } = nodes[next++]
    const children = []
    if (isTag) children.push(words[start])
    else while (nodes[next]?.start < end) children.push(visit([label, ...ancestors]))
    rules.push([isTag ? label : [label, ...ancestors].slice(0, vertical).join('^'), children.join(' ')])
    return label
  }
  const top = visit(['ROOT'])
  return [['ROOT', top], ...rules]
}

test('with unlimited horizontal context, a tree’s probability is the product of its rules’ relative frequencies', () => {
  fc.assert(
    fc.property(
      fc.array(sentence, { minLength: 1, maxLength: 6 }),
      fc.integer({ min: 1, max: 3 }),
      (treebank, vertical) => {
        const model = trainedOn(treebank, { horizontal: null, vertical, unknown: 'floor' })
        const all = treebank.flatMap((one) => rulesOf(one, vertical))
        const logShare = ([parent, children]) =>
          Math.log(
            all.filter((rule) => rule[0] === parent && rule[1] === children).length /
              all.filter((rule) => rule[0] === parent).length,
          )
        for (const one of treebank) {
          expect(model.score(one.words, one.tree.nodes)).toBeCloseTo(
            rulesOf(one, vertical)
              .map(logShare)
              .reduce((a, b) => a + b),
            9,
          )
        }
      },
    ),
  )
})

test('under any setting, the k best are distinct and a simulated annotator reaches any tree', async () => {
  const settings = fc.record({
    horizontal: fc.constantFrom(0, 1, 2, null),
    vertical: fc.integer({ min: 1, max: 3 }),
    tagParents: fc.boolean(),
    unknown: fc.constantFrom('classes', 'floor'),
  })
  await fc.assert(
    fc.asyncProperty(
      fc.array(sentence, { minLength: 1, maxLength: 4 }),
      settings,
      sentence,
      async (treebank, chosen, { words, tree }) => {
        const steps = [...(await ConstituencyTrial.of(trainedOn(treebank, chosen), words, tree.nodes)).inOrder()]
        expect(steps.at(-1).distribution.best().tree).toEqual(tree.nodes)
        const best = steps[0].distribution.kBest(10)
        expect(new Set(best.map((one) => keyOf(one.tree))).size).toBe(best.length)
      },
    ),
  )
})

test('horizontal Markovisation generalises to a longer row of children', () => {
  const [longer] = treesIn(
    '(S (NP (DT The) (NN owl)) (VP (VBD saw) (NP (DT a) (JJ small) (JJ small) (JJ grey) (NN mouse))) (. .))',
  )
  const scoreWith = (horizontal) => trainedOn(tiny, { horizontal }).score(longer.words, longer.tree.nodes)
  expect([0, 1, 2, null].map((horizontal) => scoreWith(horizontal) > -Infinity)).toEqual([true, true, false, false])
})

test('training strips function tags, indices and empty elements', () => {
  const model = trainedOn(tiny)
  expect(model.phraseLabels).toEqual(['NP', 'PP', 'S', 'VP'])
  expect(model.tagLabels).not.toContain('-NONE-')
  expect(model.parse(tiny[1].words, NO_CONSTRAINTS).best().tree).toEqual(tiny[1].tree.nodes.map(bare))
})

test('the class model leaves each tag room for unseen words, and the floor is the same for all tags', () => {
  const counts = countsOf(tiny, { tagParents: true })
  const known = new Map()
  const { emissions } = treebankPcfg(counts)
  for (const { symbol, weight } of counts.lexicon.flatMap(([word]) => emissions(word)))
    known.set(symbol, (known.get(symbol) ?? 0) + weight)
  for (const mass of known.values()) expect(mass > 0.3 && mass < 1).toBe(true)
  const floor = treebankPcfg(countsOf(tiny, { unknown: 'floor' })).emissions('unheard')
  expect(floor.map(({ weight }) => weight)).toEqual(trainedOn(tiny).tagLabels.map(() => 1e-7))
})

test('unseen words are tagged by their shape and suffix', () => {
  const text = 'Zorblat quickly glimmerized 7,301 frobnications .'
  const tags = parse(builtIn('english-constituency.model'), text)
    .best()
    .tree.filter(({ isTag }) => isTag)
  expect(tags.map(({ label }) => label)).toEqual(['NNP', 'RB', 'VBD', 'CD', 'NNS', '.'])
})

test('a treebank model gives a tree to a sentence that its grammar cannot derive, and says so', () => {
  const distribution = parse(trainedOn(tiny, { unknown: 'floor' }), '. The owl to')
  expect(written('. The owl to', distribution.best().tree)).toMatch(/^\(S .*\(TO to\)\)$/)
  expect(distribution.backoff).toMatch(/cannot derive this sentence/)
})

function score(gold, system) {
  const parseval = new Parseval()
  const [[a], [b]] = [treesIn(gold), treesIn(system)]
  parseval.add(a.words.length, a.tree.nodes, b.tree.nodes)
  return parseval.scores()
}

test('PARSEVAL counts brackets as a multiset, without the root, function tags or punctuation', () => {
  const scores = score(
    '( (S (NP-SBJ (NP (N a))) (VP (V b) (PRT (R c)) (NP (-NONE- *))) (. .)))',
    '(ROOT (S (X (NP (N a)) (V b)) (ADVP (R c) (. .))))',
  )
  expect(scores).toMatchObject({
    goldBrackets: 5,
    systemBrackets: 4,
    matchedBrackets: 3,
    precision: 75,
    recall: 60,
    averageCrossing: 1,
    exactMatch: 0,
  })
})

test('punctuation goes by the gold tags', () => {
  expect(score("(S (NP (NNS owls) (POS ')) (NN nest))", "(S (NP (NNS owls) ('' ')) (NN nest))")).toMatchObject({
    f1: 100,
    tagErrors: 1,
  })
})
