/** Head rules decide the dependencies that a constituency treebank is exported as. */
import { expect, test } from 'vitest'
import { HeadFinder, headWords, toDependencies } from '../../common/constituency/heads'
import { readBrackets } from '../../main/treebank/formats/brackets'

const RULES = {
  searches: [
    { label: 'NP', from: 'right', choices: [['N', 'NS'], ['A'], ['N']] },
    { label: 'VP', from: 'left', choices: [['V']] },
    { label: 'VP', from: 'right', choices: [['VP']] },
    { label: '*', from: 'left', choices: [['VP']] },
  ],
  punctuation: [','],
  conjunctions: ['CC'],
}

test.each([
  ['the better choice wins, wherever it is', 'NP', 'N A', 0],
  ['among equals, the first from the right', 'NP', 'N NS D', 1],
  ['among equals, the first from the left', 'VP', 'D V V', 1],
  ['a later search is not tried once one has found something', 'VP', 'V VP', 0],
  ['a later search is tried otherwise', 'VP', 'VP VP D', 1],
  ['a label without rules takes those for any', 'S', 'NP VP', 1],
  ['with nothing found, the first from the left that is no punctuation', 'S', ', D D', 1],
  ['with nothing found, the same from the last search’s side', 'VP', 'D D ,', 1],
  ['among punctuation alone, the first', 'NP', ', ,', 0],
  ['of two conjuncts, the first', 'NP', 'N CC N', 0],
  ['but not a comma before the conjunction', 'NP', 'N , CC N', 3],
])('the head child: %s', (_, label, children, head) => {
  expect(
    new HeadFinder(RULES).headChild(
      label,
      children.split(' ').map((child) => ({ label: child })),
    ),
  ).toBe(head)
})

test('each word depends on the head of the phrase above, also a word without a tag', () => {
  const finder = new HeadFinder(RULES)
  const [{ tree }] = readBrackets('(S (NP-SBJ-1 the (N eels)) (, ,) (VP (V swim) (NP-2 (N home)) now))', 'tree')
  expect(headWords(finder, tree.nodes, 6)).toEqual([3, 1, 1, 2, 3, 3, 4, 4])
  expect(toDependencies(finder, tree.nodes, 6).map(({ xpos, head, deprel }) => `${xpos} ${head} ${deprel}`)).toEqual([
    '_ 2 dep',
    'N 4 dep:sbj',
    ', 4 punct',
    'V 0 root',
    'N 4 dep',
    '_ 4 dep',
  ])
})
