import fc from 'fast-check'
import { expect, test } from 'vitest'
import { constraintsOf } from '../../common/constituency/annotation'
import { runCommand } from '../../common/constituency/commands'
import { arcConstraintsOf, newDependencyAnnotation } from '../../common/dependency/annotation'
import { runArcCommand } from '../../common/dependency/commands'
import { NO_TAGS } from '../../common/dependency/tree'
import { arcQuestion, nodeQuestion } from '../../common/splitting-question'
import { arcCases, phraseCases } from '../support/advice'
import { has, satisfies, total } from '../support/enumeration'

const unevenness = (trees) => Math.abs(total(trees) - 0.5)

test('the question about a node splits the trees most evenly, and each answer leaves exactly its side', async () => {
  let asked = 0
  const holds = async ({ words, scale, trees, annotation, analyse }) => {
    const question = nodeQuestion(annotation, (await analyse(annotation)).scores, 0.5)
    if (!question) return
    asked++
    const having = (node) => trees.filter(({ nodes }) => has(nodes, node))
    const side = having(annotation.nodes[question.part])
    const left = (command) => {
      const constraints = constraintsOf(runCommand(annotation, command, words).annotation)
      return trees.filter(({ nodes }) => satisfies(nodes, constraints))
    }
    expect(left(question.yes)).toEqual(side)
    expect(runCommand(annotation, question.yes, words).corrected).toBeUndefined()
    expect(left(question.no)).toEqual(trees.filter((tree) => !side.includes(tree)))
    expect(side.length).toBeLessThan(trees.length)
    if (scale !== 'model') return
    const splits = annotation.nodes.map((node) => unevenness(having({ ...node, isTag: undefined })))
    expect(splits[question.part]).toBeCloseTo(Math.min(...splits))
  }
  await fc.assert(fc.asyncProperty(phraseCases, holds))
  expect(asked).toBeGreaterThan(30)
})

test('each answer about an arc leaves exactly its side of the trees', async () => {
  const sorts = new Set()
  const has = ({ arcs }, { word, head, deprel }) =>
    arcs[word - 1].head === head && (deprel === undefined || arcs[word - 1].deprel === deprel)
  const holds = async ({ words, scale, trees, annotation, analyse }) => {
    const { scores } = await analyse(annotation)
    const question = arcQuestion(annotation, scores, 0.5)
    sorts.add('deprel' in question.arc)
    const left = (command) => {
      const { require, forbid } = arcConstraintsOf(runArcCommand(annotation, command, words).annotation)
      return trees.filter((tree) => require.every((arc) => has(tree, arc)) && !forbid.some((arc) => has(tree, arc)))
    }
    expect(left(question.yes)).toEqual(trees.filter((tree) => has(tree, question.arc)))
    expect(left(question.no)).toEqual(trees.filter((tree) => !has(tree, question.arc)))
    if (scale === 'model') expect(question.chance).toBeCloseTo(total(left(question.yes)))
    const refused = runArcCommand(annotation, question.no, words).annotation
    expect(arcQuestion(refused, scores, 0.5).part).not.toBe(question.part)
    expect(arcQuestion({ ...annotation, accepted: true }, scores, 0.5)).toBeNull()
  }
  await fc.assert(fc.asyncProperty(arcCases, holds), { numRuns: 60 })
  expect(sorts.size).toBe(2)
})

test('a no to a label leaves a pinned head, and an answer about an arc that has gone is refused', () => {
  const start = newDependencyAnnotation([0, 1].map((head) => ({ ...NO_TAGS, head, deprel: 'x' })))
  const after = (...commands) =>
    arcConstraintsOf(commands.reduce((before, command) => runArcCommand(before, command, ['a', 'b']).annotation, start))
  const [head, label] = [
    { word: 2, head: 1 },
    { word: 2, head: 1, deprel: 'x' },
  ]
  const answer = (arc, isRight) => ({ type: 'answer', arc, isRight })
  expect(after(answer(head, true), answer(label, false))).toEqual({ require: [head], forbid: [label] })
  expect(after(answer(label, false), answer(head, false))).toEqual({ require: [], forbid: [head] })
  expect(() => after(answer({ ...label, deprel: 'y' }, true))).toThrow('no longer in the tree')
})
