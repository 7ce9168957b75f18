import { describe, expect, test } from 'vitest'
import { applyEdit, editBetween, sameValue } from '../../common/edit'
import { changesFor } from '../../main/services/project/rewriting'
import { part } from '../support/models'
import { projectOf } from '../support/projects'

const THREE = { 'a.ptb': '(A (N eels))\n(B (N seals))\n(C (N otters))\n' }
const ACCEPT = { type: 'accept', accepted: true }
const relabel = (label) => ({ type: 'relabel', node: 0, label })
const guess = (label) => ({ wrapper: null, nodes: [part(label, 0, 1, false)] })
const topsOf = (sentences) => [...sentences.each()].map(({ annotation }) => annotation.nodes[0]?.label).join(' ')

describe('undo and redo', () => {
  test('go through the steps in order, across sentences, and stop at both ends', async () => {
    const { project, sentences, history, edit, statuses } = await projectOf(THREE)
    const travel = (direction) => [history.travel(direction), topsOf(sentences)]
    edit(2, relabel('X'))
    edit(0, relabel('Y'))
    edit(2, relabel('Z'))
    expect(project.progress()).toMatchObject({ canUndo: true, canRedo: false })
    expect(['undo', 'undo', 'undo', 'undo'].map(travel)).toEqual([
      [[3], 'Y B X'],
      [[1], 'A B X'],
      [[3], 'A B C'],
      [[], 'A B C'],
    ])
    expect(statuses()).toEqual(['imported', 'imported', 'imported'])
    expect(project.progress()).toMatchObject({ canUndo: false, canRedo: true })
    expect(['redo', 'redo', 'redo', 'redo'].map(travel)).toEqual([
      [[3], 'A B X'],
      [[1], 'Y B X'],
      [[3], 'Y B Z'],
      [[], 'Y B Z'],
    ])
    expect(statuses()).toEqual(['edited', 'imported', 'edited'])
  })

  test.each([
    ['the same sentence', 0, 'Y B C'],
    ['another sentence', 1, 'A Y C'],
  ])('a new edit of %s leaves nothing to redo', async (_, position, tops) => {
    const { project, sentences, history, edit } = await projectOf(THREE)
    edit(0, relabel('X'))
    history.travel('undo')
    edit(position, relabel('Y'))
    expect(project.progress().canRedo).toBe(false)
    expect([history.travel('redo'), topsOf(sentences)]).toEqual([[], tops])
    history.travel('undo')
    expect([history.travel('redo'), topsOf(sentences)]).toEqual([[position + 1], tops])
  })

  test('a step that changes nothing keeps the redo', async () => {
    const { sentences, history, edit } = await projectOf(THREE)
    edit(0, relabel('X'))
    history.travel('undo')
    expect(history.record('replace', [])).toBe(0)
    expect([history.travel('redo'), topsOf(sentences)]).toEqual([[1], 'X B C'])
  })

  test('a prediction ends the redo of its own sentence, and of no other', async () => {
    const { project, history, edit, predict, statuses } = await projectOf({ 'a.txt': 'eels\nseals' })
    predict(0, guess('A'))
    expect(project.progress().canUndo).toBe(false)
    edit(0, relabel('X'))
    history.travel('undo')
    predict(1, guess('B'))
    expect(project.progress().canRedo).toBe(true)
    predict(0, guess('C'))
    expect(project.progress().canRedo).toBe(false)
    expect(statuses()).toEqual(['predicted', 'predicted'])
  })

  test('every reparse since an edit is undone and redone with it', async () => {
    const { sentences, history, edit, predict } = await projectOf({ 'a.txt': 'eels' })
    predict(0, guess('A'))
    edit(0, { type: 'ban', node: 0 })
    predict(0, guess('B'))
    predict(0, guess('C'))
    history.travel('undo')
    expect(sentences.at(0).annotation).toMatchObject({ nodes: guess('A').nodes, banned: [] })
    history.travel('redo')
    expect(sentences.at(0).annotation).toMatchObject({ nodes: guess('C').nodes, banned: guess('A').nodes })
  })

  test('a split and a merge are undone with their words, sources and order', async () => {
    const text = '(S (N eels) (V swim))\n(S (N seals))\n'
    const { project, sentences, history, exported } = await projectOf({ 'a.ptb': text })
    const rewrite = (position, command) =>
      history.record(command.type, changesFor(project, sentences.at(position), command))
    const texts = () => [...sentences.each()].map((sentence) => sentence.text)
    expect(rewrite(0, { type: 'splitSentence', word: 2 })).toBe(2)
    rewrite(1, { type: 'mergeSentences' })
    expect(texts()).toEqual(['eels', 'swim seals'])
    expect([history.travel('undo'), texts()]).toEqual([
      [3, 2],
      ['eels', 'swim', 'seals'],
    ])
    expect([history.travel('undo'), texts()]).toEqual([
      [1, 3],
      ['eels swim', 'seals'],
    ])
    expect([1, 2, 3, 4].map((id) => sentences.positionOf(id))).toEqual([0, 1, -1, -1])
    expect(await exported()).toBe(text)
  })

  test('a step that fails halfway leaves no trace', async () => {
    const { project, sentences, history, exported } = await projectOf(THREE)
    function* changes() {
      yield { before: sentences.at(0), after: { gone: true } }
      expect(sentences.size).toBe(2)
      throw new Error('halfway')
    }
    expect(() => history.record('replace', changes())).toThrow('halfway')
    expect([await exported(), project.progress().canUndo]).toEqual([THREE['a.ptb'], false])
  })
})

describe('effort', () => {
  const by = (annotator, seconds = 1) => ({ annotator, seconds })
  const rowsOf = (history) =>
    history.effort().map(({ annotator, accepted, unseen, corrections, seconds }) => ({
      [annotator]: [accepted, unseen, corrections, seconds],
    }))

  test('counts each person’s acceptances and corrections that stand, and all of their time', async () => {
    const { sentences, history, edit, acceptUnseen } = await projectOf(THREE)
    edit(0, relabel('X'), by('first', 10))
    edit(0, ACCEPT, by('first', 2))
    edit(0, { type: 'accept', accepted: false }, by('second', 4))
    edit(1, { type: 'reparse' }, by('second', 8))
    const renamed = [0, 1].map((position) => ({ before: sentences.at(position), after: { text: 'new' } }))
    history.record('replace', renamed, by('second', 16))
    acceptUnseen(2)
    edit(1, ACCEPT, by('second', 32))
    history.travel('undo')
    expect(rowsOf(history)).toEqual([{ '': [0, 1, 0, 0] }, { first: [1, 0, 1, 12] }, { second: [0, 0, 1, 60] }])
    expect([1, 2, 3].map((id) => history.corrections(id))).toEqual([2, 1, 0])
  })

  test('takes no label for an acceptance', async () => {
    const { sentences, history } = await projectOf(THREE)
    const before = sentences.at(0)
    const nodes = [part('"field":"accepted","before":false', 0, 1, false)]
    history.record('accept', [{ before, after: { annotation: { ...before.annotation, nodes } } }], by('first'))
    expect(rowsOf(history)).toEqual([{ first: [0, 0, 0, 1] }])
  })

  test.each([
    ['[{"before":false,"after":true,"field":"accepted"}]', 1],
    ['[{"field": "held", "before": false, "after": true}, {"field": "accepted", "before": false, "after": true}]', 1],
    ['[{"field":"nodes","at":0,"removed":[],"inserted":[{"label":"accepted","before":false}]}]', 0],
    ['[{"field":"held","before":false,"after":true},{"field":"accepted","before":true,"after":false}]', 0],
  ])('reads the steps of %s, not their text', async (steps, accepted) => {
    const { project, history, edit } = await projectOf(THREE)
    edit(0, ACCEPT)
    project['store'].run('UPDATE history SET edit = ?', steps)
    expect(history.effort()).toMatchObject([{ accepted }])
  })
})

test('sentences are listed in the order of their acceptance', async () => {
  const { history, edit, acceptUnseen } = await projectOf(THREE)
  edit(1, ACCEPT)
  edit(0, ACCEPT)
  acceptUnseen(2)
  expect(history.inOrderOfAcceptance([1, 2, 3])).toEqual([3, 2, 1])
})

describe('an edit', () => {
  test('holds only what differs', () => {
    const before = { list: [1, 2, 3, 4], same: [1], flag: false, shape: [] }
    expect(editBetween(before, { list: [1, 9, 4], same: [1], flag: true, shape: null, added: [1] })).toEqual([
      { field: 'list', at: 1, removed: [2, 3], inserted: [9] },
      { field: 'flag', before: false, after: true },
      { field: 'shape', before: [], after: null },
      { field: 'added', before: undefined, after: [1] },
    ])
    expect(editBetween({ list: [1, 2, 3, 4] }, { list: [9, 2, 3, 4] })).toEqual([
      { field: 'list', at: 0, removed: [1], inserted: [9] },
    ])
    expect(editBetween({ list: [1, 1] }, { list: [1, 1, 1] })).toEqual([
      { field: 'list', at: 2, removed: [], inserted: [1] },
    ])
  })

  test.each([
    [{ value: 'other' }, { field: 'value', before: 'old', after: 'new' }],
    [{ value: [1] }, { field: 'value', at: 2, removed: [], inserted: [3] }],
    [{ value: 'text' }, { field: 'value', at: 0, removed: [], inserted: [3] }],
  ])('is refused by %j', (state, step) => {
    expect(() => applyEdit(state, [step])).toThrow(/another state/)
  })

  test.each([
    [[], {}],
    [null, {}],
    [{}, 1],
    [{ a: 1 }, { a: 1, b: 2 }],
  ])('tells %j from %j', (a, b) => {
    expect([sameValue(a, b), sameValue(b, a)]).toEqual([false, false])
  })
})
