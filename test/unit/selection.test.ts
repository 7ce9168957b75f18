/** Which node an edit goes to, and the edits that are offered for it. */
import { expect, test } from 'vitest'
import { alternativesTo } from '../../common/constituency/alternatives'
import { counterpartOf, neighbourOf } from '../../common/constituency/navigation'
import { isSameTree } from '../../common/constituency/tree'
import { readBrackets } from '../../main/treebank/formats/brackets'

const nodesIn = (brackets) => [...readBrackets(brackets, 'tree')][0].tree.nodes
const NODES = nodesIn('(S (NP (D a) (N b)) (VP (V c) (N d)))')
const phrase = (label, start, end) => ({ label, start, end, isTag: false })
const tag = (label, start) => ({ label, start, end: start + 1, isTag: true })

function offered(index, confidence, ...rivals) {
  const weighted = rivals.map(([part, probability]) => ({ part, probability }))
  return alternativesTo(NODES, index, confidence, weighted).map(({ effect, command }) => [effect, command])
}
const reshape = (node, label, start, end) => ({ type: 'reshape', node, label, start, end })
const insert = (label, start, end) => ({ type: 'insert', ...phrase(label, start, end) })

test('each rival of a phrase comes with the command that brings it in, likeliest first', () => {
  const rivals = [
    [phrase('X', 1, 3), 0.1],
    [phrase('VP', 3, 4), 0.2],
    [phrase('PP', 2, 4), 0.3],
    [phrase('ADVP', 2, 3), 0.05],
  ]
  expect(offered(4, 0.5, ...rivals)).toEqual([
    ['relabel', reshape(4, 'PP', 2, 4)],
    ['resize', reshape(4, 'VP', 3, 4)],
    ['regroup', insert('X', 1, 3)],
    ['add', insert('ADVP', 2, 3)],
  ])
})

test('a rival that shares trees with the node is added to it, and never replaces it', () => {
  expect(offered(4, 1, [phrase('PP', 2, 4), 0.5], [phrase('VP', 2, 3), 0.25])).toEqual([
    ['add', insert('PP', 2, 4)],
    ['add', insert('VP', 2, 3)],
  ])
})

test('a tag is replaced only by a tag, and is never removed', () => {
  expect(offered(3, 0.2, [tag('V', 1), 0.1], [phrase('X', 1, 2), 0.2], [phrase('Y', 1, 4), 0.3])).toEqual([
    ['add', insert('X', 1, 2)],
    ['relabel', reshape(3, 'V', 1, 2)],
  ])
})

test('doubt that no rival accounts for offers to remove the phrase', () => {
  const rivals = [
    [tag('X', 2), 0.4],
    [phrase('X', 0, 1), 0.4],
    [phrase('X', 2, 3), 0.4],
    [phrase('Y', 2, 3), 0.01],
    [phrase('PP', 2, 4), 0.2],
  ]
  expect(offered(4, 0.5, ...rivals).map(([effect]) => effect)).toEqual(['remove', 'add', 'relabel'])
  expect([offered(4, 0.5), offered(4, 0.999)]).toEqual([[['remove', { type: 'delete', node: 4 }]], []])
})

test.each([
  ['up', [0, 0, 1, 1, 0, 4, 4]],
  ['down', [1, 2, 2, 3, 5, 5, 6]],
  ['before', [0, 1, 2, 2, 1, 3, 5]],
  ['after', [0, 4, 3, 5, 4, 6, 6]],
])('from each node, %s leads to %j', (direction, expected) => {
  expect(NODES.map((_, index) => neighbourOf(NODES, index, direction))).toEqual(expected)
})

test('after a reparse the selection goes to the same node, else one of its kind on its span, else the one around it', () => {
  const reparsed = nodesIn('(S (D a) (X (A b)) (Y (VP (VP (V c) (N d)))))')
  expect(NODES.map((node, index) => counterpartOf(node, index, reparsed))).toEqual([0, 0, 1, 3, 5, 7, 8])
  expect([counterpartOf(NODES[4], 6, reparsed), counterpartOf(NODES[4], 4, [])]).toEqual([6, null])
})

test('two trees are the same only with all the same nodes', () => {
  const others = [[...NODES], NODES.slice(0, -1), [...NODES, NODES[0]], NODES.with(6, tag('V', 3))]
  expect(others.map((other) => isSameTree(NODES, other))).toEqual([true, false, false, false])
})
