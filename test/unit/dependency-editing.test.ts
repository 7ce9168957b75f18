import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { arcConstraintsOf, newDependencyAnnotation } from '../../common/dependency/annotation'
import { runArcCommand } from '../../common/dependency/commands'
import { layOutArcs } from '../../common/dependency/geometry'
import { NO_TAGS, treeFault } from '../../common/dependency/tree'
import { BOX_HEIGHT, estimateWidth } from '../../common/drawing'
import { applyEdit, editBetween, invertEdit } from '../../common/edit'
import { UserError } from '../../common/errors'
import { obeys, randomHeads } from '../support/graphs'
import { fixture } from '../support/paths'
import { startServices } from '../support/services'

const FORMS = [...'abcdef']
const annotationOf = (heads) =>
  newDependencyAnnotation(heads.map((head) => ({ ...NO_TAGS, head, deprel: head === 0 ? 'root' : 'x' })))
const after = (heads, ...commands) =>
  commands.reduce((before, command) => runArcCommand(before, command, FORMS).annotation, annotationOf(heads))
const arcsIn = ({ words }) => words.map(({ head, deprel }) => `${head} ${deprel}`)
const attach = (word, head) => ({ type: 'attach', word, head })

test('a new root takes the old one under it, and an arc that would close a cycle turns the tree round', () => {
  expect(arcsIn(after([0, 1, 2], attach(3, 0)))).toEqual(['3 dep', '1 x', '0 root'])
  expect(arcsIn(after([0, 1, 2], attach(1, 2)))).toEqual(['2 dep', '0 root', '2 x'])
  expect(arcConstraintsOf(after([0, 1, 2], attach(3, 1), { type: 'label', word: 2, deprel: 'y' })).require).toEqual([
    { word: 2, head: 1, deprel: 'y' },
    { word: 3, head: 1 },
  ])
})

test('an edit that contradicts a pin is refused, naming both', () => {
  expect(() => after([0, 1, 2], attach(3, 2), attach(2, 3))).toThrow(
    'pinned 2 “b” → 3 “c” and pinned 3 “c” → 2 “b” make a cycle.',
  )
  expect(() => after([0, 1, 2], { type: 'validate', count: 1 }, attach(3, 0))).toThrow(
    /root –root→ 1 “a” and pinned root → 3 “c” make two roots/,
  )
})

test('random edits keep a tree a tree, leave other pins alone, and undo exactly', () => {
  const word = fc.integer({ min: 1, max: 6 })
  const of = (type, fields = {}) => fc.record({ type: fc.constant(type), ...fields })
  const move = of('attach', { word, head: fc.nat(6) })
  const command = fc.oneof(
    move,
    move,
    move,
    of('label', { word, deprel: fc.constant('y') }),
    of('tag', { word, field: fc.constant('upos'), value: fc.constant('N') }),
    of('pin', { word, pinned: fc.boolean() }),
    of('ban', { word }),
    of('validate', { count: fc.nat(3) }),
    of('release'),
  )
  fc.assert(
    fc.property(randomHeads(6), fc.array(command, { maxLength: 20, size: 'max' }), (heads, commands) => {
      const states = [annotationOf(heads)]
      for (const next of commands) {
        const others = arcConstraintsOf(states.at(-1)).require.filter((arc) => arc.word !== next.word)
        try {
          states.push(runArcCommand(states.at(-1), next, FORMS).annotation)
        } catch (error) {
          if (error instanceof UserError) continue
          throw error
        }
        const now = states.at(-1).words.map(({ head }) => head)
        expect(treeFault(now)).toBeNull()
        expect(obeys(now, { require: next.type === 'attach' ? [...others, next] : others, forbid: [] })).toBe(true)
      }
      const edits = JSON.parse(JSON.stringify(states.slice(1).map((state, index) => editBetween(states[index], state))))
      expect(edits.toReversed().map(invertEdit).reduce(applyEdit, states.at(-1))).toEqual(states[0])
    }),
    { numRuns: 500 },
  )
})

test('at 60 words with crossing arcs no two labels or words overlap, and Arabic runs right to left', () => {
  fc.assert(
    fc.property(randomHeads(60), fc.constantFrom('I', '圖書館', 'كتاب'), (heads, form) => {
      const { arcs, columns } = layOutArcs(
        Array(60).fill(form),
        heads.map((head, index) => ({ head, deprel: index % 2 ? 'cc' : 'nsubj:outer:long', upos: 'X' })),
        estimateWidth,
      )
      const overlap = (a, b) =>
        a !== b && Math.abs(a.labelX - b.labelX) < (a.labelWidth + b.labelWidth) / 2 && Math.abs(a.y - b.y) < BOX_HEIGHT
      expect(arcs.some((a) => arcs.some((b) => overlap(a, b)))).toBe(false)
      for (let index = 1; index < 60; index++) {
        expect((columns[index].x - columns[index - 1].x) * (form === 'كتاب' ? -1 : 1)).toBeGreaterThan(
          estimateWidth(form, 'word'),
        )
      }
    }),
    { numRuns: 40 },
  )
})

async function withText(text) {
  const services = startServices()
  await services.call('model.use', { name: 'english-dependency' })
  await services.call('project.paste', { into: 'new', text, layout: 'text' })
  return { ...services, first: await services.open(0) }
}

test('a fix streams a reparse whose every confidence is conditioned on it, and one undo takes both back', async () => {
  const { first, edit, exported, analysed } = await withText("She didn't see the ship with a telescope.")
  expect([...new Set(first.stages.map(({ stage }) => stage))]).toEqual([
    'tree',
    'posteriors',
    'nBest',
    'methods',
    'done',
  ])
  const original = await exported()
  expect(original).toContain("2-3\tdidn't")

  const head = first.sentence.annotation.words[8].head === 4 ? 6 : 4
  const fixed = await edit(first, attach(9, head))
  expect(fixed.sentence.annotation.words[8]).toMatchObject({
    head,
    deprel: head === 4 ? 'obl' : 'nmod',
    pinned: 'head',
  })
  expect(fixed.words[8]).toMatchObject({ head: 1, heads: [[head, 1]] })
  expect(fixed.trees.map(({ arcs }) => arcs[8].head)).toEqual(Array(9).fill(head))
  const methods = Object.assign({}, ...fixed.stages.map(({ values }) => values))
  expect(
    ['posterior', 'nbest', 'wkb', 'kdfix', 'kdfix-delta', 'calibrated', 'delta'].map((method) => methods[method][8]),
  ).toEqual([1, 1, 1, 1, 1, 1, 1e6])

  await analysed('history.undo')
  expect(await exported()).toBe(original)
})

test('a tag fix rescores the arcs, and the word’s other tags follow it', async () => {
  const { first, edit } = await withText('The old man the boats.')
  expect(first.sentence.annotation.words[2].upos).toBe('NOUN')
  const { sentence, confidences } = await edit(first, { type: 'tag', word: 3, field: 'upos', value: 'VERB' })
  expect(sentence.annotation.words[2]).toMatchObject({ upos: 'VERB', xpos: expect.stringMatching(/^VB/) })
  expect(sentence.annotation.words[4]).toMatchObject({ head: 3, deprel: 'obj' })
  expect(confidences).not.toEqual(first.confidences)
})

test('an imported tree is scored without being changed, and keeps its tags and comments through a reparse', async () => {
  const { workbench, open, edit, exported, call } = startServices()
  const text = readFileSync(fixture('tiny.conllu'), 'utf8')
  await workbench.openPaths([fixture('tiny.conllu')], 'new')
  const letter = await open(2)
  expect(letter.stages[0].stage).toBe('posteriors')
  expect(letter.words[4].head).toBeLessThan(0.5)
  expect(letter.words[4].heads[0][0]).toBe(3)
  expect(await exported()).toBe(text)

  await edit(letter, { type: 'reparse' })
  expect(await exported()).toBe(text.replace('2\tnmod', '3\tobl'))
  await expect(call('model.use', { name: 'atis' })).rejects.toThrow(/this project has dependency trees/)
  await expect(workbench.openPaths([fixture('tiny.ptb')], 'current')).rejects.toThrow(
    /tiny.ptb:1: this file has constituency trees/,
  )
  const command = { type: 'tag', word: 1, field: 'lemma', value: 'a\tb' }
  await expect(call('sentence.edit', { id: 3, revision: 2, command })).rejects.toThrow(/a tab or a line break/)
})
