import { describe, expect, test } from 'vitest'
import { outlineOf } from '../../main/services/project/outline'
import { conllu } from '../support/conllu'
import { following } from '../support/sources'

const one = (form, ...comments) =>
  conllu([...comments, `# sent_id = ${form}`, `1 ${form} _ X _ _ 0 root _ _`].join('\n'))
const [FIRST, SECOND] = ['# newdoc id = first', '# newdoc id = second']
const TWO_DOCUMENTS = one('a', FIRST, '# newpar') + one('b') + one('c', SECOND) + one('d')
const textsOf = ({ sentences }) => Array.from(sentences.each(), ({ text }) => text).join('')

describe('in CoNLL-U', () => {
  test.each([
    [
      'deleting a document’s first sentence',
      0,
      { type: 'deleteSentence' },
      one('b', FIRST, '# newpar') + one('c', SECOND) + one('d'),
    ],
    [
      'moving it into the next',
      0,
      { type: 'moveSentence', to: 2 },
      one('b', FIRST, '# newpar') + one('c', SECOND) + one('a') + one('d'),
    ],
    [
      'moving one to a document’s start',
      3,
      { type: 'moveSentence', to: 2 },
      one('a', FIRST, '# newpar') + one('b') + one('d', SECOND) + one('c'),
    ],
    [
      'inserting before all',
      0,
      { type: 'insertSentences', where: 'before', text: one('x') },
      one('x', FIRST, '# newpar') + one('a') + one('b') + one('c', SECOND) + one('d'),
    ],
    [
      'moving a document',
      2,
      { type: 'moveDocument', to: 0 },
      one('c', SECOND) + one('d') + one('a', FIRST, '# newpar') + one('b'),
    ],
    ['removing one', 0, { type: 'removeDocument' }, one('c', SECOND) + one('d')],
    ['renaming one', 2, { type: 'nameDocument', name: '$& 2' }, TWO_DOCUMENTS.replace('second', () => '$& 2')],
    [
      'starting one',
      3,
      { type: 'nameDocument', name: 'third' },
      TWO_DOCUMENTS.replace(one('d'), one('d', '# newdoc id = third')),
    ],
    ['joining two', 2, { type: 'nameDocument', name: null }, TWO_DOCUMENTS.replace(`${SECOND}\n`, '')],
  ])('%s keeps the headings right, and is one step to undo', async (_, position, command, result) => {
    const { arrange, save, history, statuses } = await following({ 'a.conllu': TWO_DOCUMENTS })
    await arrange(position, command)
    expect([save(), statuses().includes('edited')]).toEqual([result, false])
    history.travel('undo')
    expect([save(), history.nextStep('undo')]).toEqual([TWO_DOCUMENTS, undefined])
  })

  test('the declaration of the columns stays at the top', async () => {
    const declaration = '# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC'
    const { arrange, save } = await following({ 'a.conllu': one('a', declaration, FIRST) + one('c', SECOND) })
    await arrange(1, { type: 'moveDocument', to: 0 })
    expect(save()).toBe(one('c', declaration, SECOND) + one('a', FIRST))
  })

  test('the outline has the files and their documents', async () => {
    const { project } = await following({ 'a.conllu': one('x'), 'b.conllu': TWO_DOCUMENTS })
    expect(outlineOf(project)).toMatchObject([
      { name: 'a.conllu', position: 0, sentences: 1, documents: [] },
      {
        position: 1,
        sentences: 4,
        documents: [
          { name: 'first', position: 1, sentences: 2 },
          { position: 3, sentences: 2 },
        ],
      },
    ])
  })
})

test('between brackets, a header stays at the top and a comment goes with the tree below it', async () => {
  const { arrange, save } = await following({ 'a.ptb': '*x* header\n(A a)\n\n;; about b\n(B b)\n\n(C c)\n' })
  await arrange(1, { type: 'moveSentence', to: 2 })
  expect(save()).toBe('*x* header\n(A a)\n\n(C c)\n\n;; about b\n(B b)\n')
  await arrange(0, { type: 'deleteSentence' })
  expect(save()).toBe('*x* header\n(C c)\n\n;; about b\n(B b)\n')
})

describe('files', () => {
  test('undo takes back the file that was added last, and not the edit before it', async () => {
    const own = await following({ 'a.ptb': '(S (N ab))\n' })
    own.rewrite(0, { type: 'splitWord', word: 1, parts: ['a', 'b'] })
    await own.add({ 'b.ptb': '(S (N c))\n' })
    own.history.travel('undo')
    expect([own.project.documents().length, textsOf(own)]).toEqual([1, 'a b'])
    own.history.travel('redo')
    expect([own.project.documents().length, textsOf(own)]).toEqual([2, 'a bc'])
  })

  test('are renamed, reordered and removed, with their counts, and stay as they are on disk', async () => {
    const own = await following({ 'a.conllu': one('a') + one('b'), 'b.conllu': one('c') })
    const { arrange, project, history } = own
    own.edit(0, { type: 'accept', accepted: true })
    await arrange(null, { type: 'moveFile', file: 2, to: 0 })
    await arrange(null, { type: 'renameFile', file: 2, name: 'Late' })
    expect([textsOf(own), project.documents().map(({ name }) => name)]).toEqual(['cab', ['Late', 'a.conllu']])
    await arrange(null, { type: 'removeFile', file: 1 })
    expect([textsOf(own), project.progress().accepted, own.save()]).toEqual(['c', 0, one('a') + one('b')])
    await expect(arrange(null, { type: 'removeFile', file: 2 })).rejects.toThrow(/only file/)
    await expect(arrange(0, { type: 'deleteSentence' })).rejects.toThrow(/without any sentence/)
    for (let step = 0; step < 3; step++) history.travel('undo')
    expect([textsOf(own), project.progress().accepted, project.documents()[1].name]).toEqual(['abc', 1, 'b.conllu'])
  })

  test('one that is removed takes with it the models that have learnt from it, and no others', async () => {
    const { arrange, project } = await following({ 'a.conllu': one('a'), 'b.conllu': one('b'), 'c.conllu': one('c') })
    for (const seen of [['1.0'], ['1.0', '2.0']])
      project.versions.add({ trees: seen.length, words: 1, base: null }, Uint8Array.of(1), seen)
    const left = []
    for (const file of [3, 2])
      left.push((await arrange(null, { type: 'removeFile', file }), project.versions.list().length))
    expect(left).toEqual([2, 1])
  })

  test('a sentence that was moved to another still gets a colleague’s change to it', async () => {
    const { arrange, pull, save } = await following({ 'a.conllu': one('a') + one('b'), 'b.conllu': one('c') })
    await arrange(1, { type: 'moveSentence', to: 2 })
    pull(one('a') + one('b', '# note'))
    expect([save(), save('b.conllu')]).toEqual([one('a'), one('c') + one('b', '# note')])
  })
})

test('splits and merges of sentences are undone and redone in their places, across moves', async () => {
  const own = await following({ 'a.ptb': '(S (N a) (N b))\n(S (N c))\n(S (N d))\n(S (N e))\n' })
  const states = [own.save()]
  for (const step of [
    () => own.rewrite(1, { type: 'mergeSentences' }),
    () => own.arrange(1, { type: 'moveSentence', to: 0 }),
    () => own.rewrite(1, { type: 'splitSentence', word: 2 }),
    () => own.arrange(3, { type: 'moveSentence', to: 2 }),
  ]) {
    await step()
    states.push(own.save())
  }
  const visit = (direction) => states.slice(1).map(() => (own.history.travel(direction), own.save()))
  expect(visit('undo')).toEqual(states.slice(0, -1).reverse())
  expect(visit('redo')).toEqual(states.slice(1))
})

test('a sentence can be moved between the same two again and again', async () => {
  const own = await following({ 'a.ptb': '(N a)\n(N b)\n(N c)\n' })
  for (let move = 0; move < 61; move++) await own.arrange(2, { type: 'moveSentence', to: 1 })
  expect(textsOf(own)).toBe('acb')
})

test('a flag is no edit, and can be filtered by and undone', async () => {
  const { arrange, sentences, statuses, history } = await following({ 'a.ptb': '(N a)\n(N b)\n' })
  await arrange(1, { type: 'flag', note: ' ' })
  const flagged = () => sentences.queue('document', ['imported'], { mark: 'flagged' })
  expect([flagged(), sentences.at(1).note, statuses()]).toEqual([[2], 'Ask later', ['imported', 'imported']])
  history.travel('undo')
  expect(flagged()).toEqual([])
})

test('two sentences that are joined keep both of their notes', async () => {
  const { arrange, rewrite, sentences, history } = await following({ 'a.ptb': '(S (N a))\n(S (N b))\n' })
  for (const [position, note] of ['One?', 'Two?'].entries()) await arrange(position, { type: 'flag', note })
  rewrite(0, { type: 'mergeSentences' })
  expect(sentences.at(0).note).toBe('One? / Two?')
  history.travel('undo')
  expect(Array.from(sentences.each(), ({ note }) => note)).toEqual(['One?', 'Two?'])
})
