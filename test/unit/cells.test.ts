import { expect, test } from 'vitest'
import { conllu } from '../support/conllu'
import { opened } from '../support/sessions'

const OWLS = conllu(`# sent_id = 1
# text = Owls don't hunt
1 Owls owl NOUN _ _ 4 nsubj 4:nsubj _
2-3 don't _ _ _ _ _ _ _ _
2 do do AUX _ _ 4 aux 4:aux _
3 n't not PART _ _ 4 advmod 4:advmod _
4 hunt hunt VERB _ _ 0 root 0:root _`)

const cells = (...changes) => ({
  type: 'cells',
  cells: changes.map((change) => change.split(',')).map(([row, column, value]) => ({ row, column, value })),
})

test('cells of the tree and of the text are set as one step, and the enhanced arcs follow', async () => {
  const { edit, file, session } = await opened(OWLS)
  edit(0, { type: 'accept', accepted: true })
  const { annotation } = edit(
    0,
    cells('1,FORM,Bats', '1,LEMMA,bat', '2-3,MISC,Gloss=do not', '3,HEAD,2', '2,DEPREL,cop'),
  )
  expect(annotation.words.map(({ pinned }) => pinned)).toEqual([undefined, 'arc', 'head', undefined])
  expect(annotation.accepted).toBe(false)
  expect(await file()).toBe(
    OWLS.replaceAll('Owls', 'Bats')
      .replace('owl', 'bat')
      .replace('_\n2\tdo', 'Gloss=do not\n2\tdo')
      .replace('4\taux\t4:aux', '4\tcop\t4:cop')
      .replace('4\tadvmod\t4:', '2\tadvmod\t2:'),
  )
  session.travel('undo')
  expect(await file()).toBe(OWLS)
})

test('heads change together, whatever was pinned or validated, and can be cleared', async () => {
  const { edit } = await opened(OWLS)
  edit(0, { type: 'validate', count: 4 })
  const { words, validated } = edit(0, cells('2,HEAD,0', '4,HEAD,2')).annotation
  expect(words.map(({ head, pinned }) => `${head} ${pinned}`)).toEqual(['4 undefined', '0 head', '4 arc', '2 head'])
  expect(validated).toBe(1)
  expect(edit(0, cells('3,HEAD,_', '3,DEPREL,_')).annotation.words[2]).toMatchObject({ head: null, deprel: '_' })
})

test.each([
  [['4,HEAD,1'], /words 4, 1 would form a cycle/],
  [['1,HEAD,0'], /1 and 4 would all be roots/],
  [['1,HEAD,1'], /its own head/],
  [['1,HEAD,9'], /no word 9/],
  [['9,UPOS,X'], /no word 9/],
  [['1,HEAD,x'], /a head is a number/],
  [['2-3,HEAD,1'], /no word, so it has no HEAD/],
  [['1,UPOS,a b'], /may hold a space/],
  [['2,DEPS,9:obj'], /An enhanced arc is/],
])('%s is refused, with all that came with it', async (changes, cause) => {
  const { edit, file } = await opened(OWLS)
  expect(() => edit(0, cells('1,LEMMA,bat', ...changes))).toThrow(cause)
  expect(await file()).toBe(OWLS)
})
