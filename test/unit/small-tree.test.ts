import { expect, test } from 'vitest'
import { smallTrees } from '../../common/small-tree'
import { writeBrackets } from '../../main/treebank/formats/brackets'
import { conllu } from '../support/conllu'
import { rewritten, sentenceIn } from '../support/searches'

test('a small dependency tree has the words that change and their heads, with gaps between them', () => {
  const text = conllu(
    [...'abcdefghi'].map((form, at) => `${at + 1} ${form} _ X _ _ ${at === 2 ? '0 root' : '3 dep'} _ _`).join('\n'),
  )
  const { sentence } = rewritten(
    text,
    'pattern { e: X -> Y; Y [form=g]; Z [form=i] } commands { del_edge e; add_edge Z -[det]-> Y; Y.Case = Nom }',
  )
  const { before, after } = smallTrees(sentenceIn(text), sentence, [])
  expect(before).toMatchObject({
    words: ['…', 'c', '…', 'g', 'h', 'i'],
    marked: [3],
    arcs: { 3: { head: 2, upos: 'X' } },
  })
  expect(after).toMatchObject({
    words: before.words,
    arcs: { 3: { head: 6, deprel: 'det', upos: 'X Case=Nom' }, 4: { head: null } },
  })
})

test('a small constituency tree is cut at the phrase around the change, and folds what is beside it', () => {
  const text = '(S (NP (D a) (N b)) (VP (V c) (NP (NP (D d) (N e)) (PP (P f) (NP (D g) (A h) (N i))))))\n'
  const { sentence, titles } = rewritten(text, 'VP < (NP=n < PP)', { commands: 'excise n n' })
  const { before, after } = smallTrees(sentenceIn(text), sentence, [])
  expect([titles, writeBrackets(before), writeBrackets(after)]).toEqual([
    ['− NP'],
    '(VP (V c) (NP (NP d␣e) (PP f␣…␣i)))',
    '(VP (V c) (NP d␣e) (PP f␣…␣i))',
  ])
})
