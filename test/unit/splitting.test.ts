import { describe, expect, test } from 'vitest'
import { conllu } from '../support/conllu'
import { udFaults } from '../support/enhanced'
import { treesIn } from '../support/models'
import { opened } from '../support/sessions'

const QUOTED = conllu(`# sent_id = 4
# text = " Go home " , said the old owl ( in jest ) and left .
1 " " PUNCT _ _ 2 punct 2:punct _
2 Go go VERB _ _ 6 ccomp 6:ccomp _
3 home home ADV _ _ 2 advmod 2:advmod _
4 " " PUNCT _ _ 2 punct 2:punct _
5 , , PUNCT _ _ 2 punct 2:punct _
6 said say VERB _ _ 0 root 0:root _
7 the the DET _ _ 9 det 9:det _
8 old old ADJ _ _ 9 amod 9:amod _
9 owl owl NOUN _ _ 6 nsubj 6:nsubj|15:nsubj _
10 ( ( PUNCT _ _ 12 punct 12:punct _
11 in in ADP _ _ 12 case 12:case _
12 jest jest NOUN _ _ 6 obl 6:obl:in _
13 ) ) PUNCT _ _ 12 punct 12:punct _
14 and and CCONJ _ _ 15 cc 15:cc _
15 left leave VERB _ _ 6 conj 6:conj:and _
16 . . PUNCT _ _ 6 punct 6:punct _`)

const NEXT = conllu(`# sent_id = 4a
# treesure_status = accepted
# treesure_note = Ask about this
# speaker = Oda
# text = Yes
1 Yes yes INTJ _ _ 0 root 0:root _`)

async function halves(word, text = QUOTED) {
  const { session, edit } = await opened(text)
  edit(0, { type: 'splitSentence', word })
  return [session.open(0), session.open(1)]
}
const arcsOf = ({ words, annotation }) =>
  annotation.words.map(({ head, deprel }, at) => `${words[at]}/${head}:${deprel}`).join(' ')

describe('CoNLL-U', () => {
  test.each([
    ['a closing quote', 4, 0, '"/2:punct Go/0:root home/2:advmod'],
    ['a closing bracket', 13, 1, ')/3:punct and/3:cc left/0:root ./3:punct'],
    ['an opening bracket’s word', 11, 1, 'in/2:case jest/0:root )/2:punct and/5:cc left/2:conj ./2:punct'],
    ['a conjunction', 14, 1, 'and/2:cc left/0:root ./2:punct'],
    ['a noun, whose adjective takes its place', 9, 0, 'said/0:root the/8:det old/6:nsubj'],
    ['the last mark', 16, 1, './0:root'],
  ])('a split at %s gives a sensible tree', async (_, word, side, expected) =>
    expect(arcsOf((await halves(word))[side])).toContain(expected),
  )

  test('a split anywhere gives two valid sentences, headed by a content word if they have one', async () => {
    for (let word = 2; word <= 16; word++) {
      for (const { sheet, annotation } of await halves(word)) {
        expect(udFaults(sheet.raw.split('\n')), sheet.raw).toEqual([])
        const content = annotation.words.filter(({ upos }) => /NOUN|VERB|ADJ|ADV/.test(upos))
        expect(content.length === 0 || content.some(({ head }) => head === 0), sheet.raw).toBe(true)
      }
    }
  })

  test('a sentence without a tree, or with a cycle, can be split too', async () => {
    const bare = await halves(4, QUOTED.replace(/\t\d+\t\w+\t\S+\t_$/gm, '\t_\t_\t_\t_'))
    expect(arcsOf(bare[0])).toBe('"/null:_ Go/null:_ home/null:_')
    const looped = await halves(4, QUOTED.replace('0\troot', '2\tdep'))
    expect(looped.map(({ words }) => words.length)).toEqual([3, 13])
  })

  test('the ids are made from the old one, and are new to the project', async () => {
    const idsOf = (sentences) => sentences.map(({ sheet }) => sheet.comments[0].replace('# sent_id = ', ''))
    expect(idsOf(await halves(4))).toEqual(['4a', '4b'])
    expect(idsOf(await halves(4, QUOTED + NEXT))).toEqual(['4b', '4c'])
  })

  test('a merge leaves out the second sentence’s status and note', async () => {
    const { edit } = await opened(QUOTED + NEXT)
    expect(edit(0, { type: 'mergeSentences' }).sheet.comments.slice(2)).toEqual([
      '# merged_sent_id = 4a',
      '# speaker = Oda',
    ])
  })
})

test('each half of a bracketed tree has an ID node, and no phrase is left with a quote alone', async () => {
  const { edit, file } = await opened(
    '( (IP-MAT (IP-IMP (NP-SBJ *pro*) (" ") (VBI Go) (" ")) (VBD said) (NP-SBJ (N Oda))) (ID TALE,4))\n',
  )
  edit(0, { type: 'splitSentence', word: 3 })
  expect((await file()).split('\n')).toEqual([
    '( (IP-MAT (IP-IMP (NP-SBJ *pro*) (" ") (VBI Go))) (ID TALE,4a))',
    '( (IP-MAT (" ") (VBD said) (NP-SBJ (N Oda))) (ID TALE,4b))',
    '',
  ])
  expect(treesIn(await file())[0].words).toEqual(['"', 'Go'])
  edit(0, { type: 'mergeSentences' })
  expect(await file()).toMatch(/\(CODE \{COM:merged_TALE,4b\}\) .* \(ID TALE,4a\)\)\n$/)
})
