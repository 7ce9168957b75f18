import fc from 'fast-check'
import { expect, test } from 'vitest'
import { newAnnotation } from '../../common/constituency/annotation'
import { runCommand } from '../../common/constituency/commands'
import { obstacleToMove } from '../../common/constituency/moving'
import { parentsOf, partKey } from '../../common/constituency/tree'
import { writeBrackets } from '../../main/treebank/formats/brackets'
import { randomTree } from '../support/enumeration'
import { treesIn } from '../support/models'

function moved(brackets, node, parent, ...earlier) {
  const [{ words, tree }] = treesIn(brackets)
  const before = earlier.reduce((own, command) => runCommand(own, command, words).annotation, newAnnotation(tree))
  const { annotation, corrected } = runCommand(before, { type: 'move', node, parent }, words)
  return {
    text: writeBrackets({ words, tree: annotation }),
    corrected: partKey(annotation.nodes[corrected]),
    pinned: annotation.nodes.filter(({ pinned }) => pinned).map(partKey),
    banned: annotation.banned.map(partKey),
  }
}

const LOW = '(VP (V a) (NP-OBJ (NP (N b)) (PP (P c) (N d))))'

test('raising a phrase joins the two that it leaves over one span, and bans the old one', () => {
  expect(moved(LOW, 5, 0)).toEqual({
    text: '(VP (V a) (NP-OBJ (N b)) (PP (P c) (N d)))',
    corrected: '2 4 PP',
    pinned: ['0 4 VP', '2 4 PP'],
    banned: ['1 4 NP'],
  })
})

test('lowering a phrase leaves the parser free to keep the smaller one, unless that would undo the move', () => {
  expect(moved('(VP (V a) (NP (N b) (-NONE- *)) (PP (P c) (N d)))', 4, 2)).toMatchObject({
    text: '(VP (V a) (NP (N b) (-NONE- *) (PP (P c) (N d))))',
    banned: [],
  })
  expect(moved(LOW, 5, 3)).toMatchObject({
    text: '(VP (V a) (NP-OBJ (N b) (PP (P c) (N d))))',
    pinned: ['1 4 NP', '2 4 PP'],
    banned: ['1 2 NP'],
  })
})

test.each([
  [2, 3, /under itself/],
  [5, 1, /not under a tag/],
  [1, 5, /not next to PP 2–4/],
  [5, 2, /already/],
  [6, 0, /in the middle of NP 1–4/],
  [5, 40, /no longer in the tree/],
])('moving node %i under %i is refused', (node, parent, message) => {
  expect(() => moved(LOW, node, parent)).toThrow(message)
})

test('a pinned parent may be left, and loses its pin, but no other fixed phrase changes', () => {
  const deep = '(S (VP (V a) (NP (N b) (PP (P c) (N d)))) (R e))'
  const pinned = (node) => ({ type: 'pin', node, pinned: true })
  expect(moved(deep, 5, 0, pinned(3)).pinned).toEqual(['0 5 S', '2 4 PP'])
  expect(() => moved(deep, 5, 0, pinned(1))).toThrow('would change pinned VP 0–4')
  expect(() => moved(deep, 8, 5, { type: 'validate', count: 2 })).toThrow('would change validated VP 0–4')
})

test('a move is allowed exactly where every phrase keeps adjacent words, and gives each phrase those words', () => {
  const words = [...'abcdef']
  const property = fc.property(randomTree(words.length, ['X'], ['T']), (drawn) => {
    const nodes = drawn.map((node, index) => ({ ...node, label: `L${index}` }))
    for (const [node, parent] of nodes.flatMap((_, a) => nodes.map((_, b) => [a, b]))) {
      const old = parentsOf(nodes)
      const above = (parents, index) => (index < 0 ? [] : [index, ...above(parents, parents[index])])
      const isPossible = !nodes[parent].isTag && old[node] !== parent && !above(old, parent).includes(node)
      const parents = isPossible ? old.with(node, parent) : old
      const yields = nodes.map((_, own) =>
        nodes.filter((tag, index) => tag.isTag && above(parents, index).includes(own)).map(({ start }) => start),
      )
      const isWhole = yields.every((own) => own.length === 0 || own.at(-1) - own[0] === own.length - 1)
      const touches = nodes[parent].start <= nodes[node].end && nodes[node].start <= nodes[parent].end
      expect(obstacleToMove({ nodes, validated: 0 }, node, parent, words) === null).toBe(
        isPossible && isWhole && touches,
      )
      if (!isPossible || !isWhole || !touches) continue

      const before = newAnnotation({ wrapper: null, nodes, empties: [] })
      const { annotation, corrected } = runCommand(before, { type: 'move', node, parent }, words)
      const wanted = yields.flatMap((own, index) => (own.length > 0 ? `${own[0]} ${own.at(-1) + 1} L${index}` : []))
      expect(annotation.nodes.map(partKey).sort()).toEqual(wanted.sort())
      expect(annotation.nodes[parentsOf(annotation.nodes)[corrected]].label).toBe(`L${parent}`)
    }
  })
  fc.assert(property, { numRuns: 40 })
})
