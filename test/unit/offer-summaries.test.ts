import fc from 'fast-check'
import { expect, test } from 'vitest'
import { nodeChanges } from '../../renderer/annotate/constituency/wording'
import { arcChanges } from '../../renderer/annotate/dependency/wording'
import { summarise } from '../../renderer/annotate/offer-summaries'
import { keyOf, randomTree } from '../support/enumeration'
import { allTrees } from '../support/graphs'
import { treesIn } from '../support/models'

/** Without the count of further changes, which must not be all that tells two rows apart. */
const rowsOf = (trees) =>
  summarise(trees).map(({ named }) =>
    named.map(({ label, text }) => `${label} ${text}`.replace(/[\u200e\u2068\u2069]/g, '')).join('; '),
  )
function expectDistinct(rows) {
  expect(new Set(rows).size).toBe(rows.length)
}

test('a row names first what no row above it has, and leaves out what all share', () => {
  const trees = ['ab', 'abc', 'abd', 'abcd', 'abce'].map((names) => [...names].map((label) => ({ label, text: '' })))
  expect(rowsOf(trees)).toEqual(['a ', 'c ', 'd ', 'd ; c ', 'e '])
  expect(summarise(trees).map(({ unnamed }) => unnamed)).toEqual([1, 2, 2, 2, 3])
})

test('changes of phrases are put in few words', () => {
  const [shown, ...others] = treesIn(`
    (S (VP (V see) (NP (N owls)) (PP (P at) (N dusk))))
    (S (VP (V see) (NP (N owls) (PP (P at) (N dusk)))))
    (VP (S (V see) (NP (N owls)) (PP (P at) (N dusk))))
    (S (VP (V see) (NP (V owls)) (PP (P at) (N dusk))))
    (S (VP (V see) (NP (N owls)) (PP (P at) (NP (N dusk)))))
    (S (VP (V see) (NP (N owls)) (P at) (N dusk)))
    (VP (V see) (NP (N owls)) (PP (P at) (N dusk)))
    (S (VP (V see) (S (NP (N owls))) (PP (P at) (N dusk))))`)
  expect(rowsOf([shown, ...others].map(({ tree }) => nodeChanges(shown.tree.nodes, tree.nodes, shown.words)))).toEqual([
    '',
    'NP “owls” gains “at dusk”',
    'S over VP → VP over S “see owls at dusk”',
    'N → V on “owls”',
    'New NP “dusk”',
    'No PP “at dusk”',
    'No S “see owls at dusk”',
    'New S over NP “owls”',
  ])
})

test('different trees of phrases never read alike, even where every word is the same', () => {
  const cases = fc.constantFrom(2, 3, 7).chain((length) =>
    fc.record({
      words: fc.constant(Array(length).fill('x')),
      trees: fc
        .array(randomTree(length, ['A', 'B'], ['A', 'B']), { minLength: 9 })
        .map((trees) => [...new Map(trees.map((tree) => [keyOf(tree), tree])).values()]),
    }),
  )
  fc.assert(
    fc.property(cases, ({ words, trees }) =>
      expectDistinct(rowsOf(trees.map((nodes) => nodeChanges(trees[0], nodes, words)))),
    ),
  )
})

test('nor do any of the trees over four words', () => {
  const trees = allTrees(4).map((heads) => heads.map((head) => ({ head, deprel: 'dep' })))
  expectDistinct(rowsOf(trees.map((arcs) => arcChanges(trees[0], arcs, [...'xxxx']))))
})
