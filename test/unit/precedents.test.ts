import { expect, test } from 'vitest'
import { Cancelled } from '../../common/errors'
import { usageHandlers } from '../../main/services/review/usage'
import { closestTo, shortList, subjectOf, summaryOf } from '../../renderer/annotate/precedent-questions'
import { conllu } from '../support/conllu'
import { projectOf } from '../support/projects'

async function asking(files) {
  const made = await projectOf(files)
  const handlers = usageHandlers({ current: () => made })
  async function about(position, part, range = null) {
    const sentence = made.sentences.at(position)
    const { subject, own } = subjectOf(sentence, part, range)
    const answer = await handlers['project.precedents']({ subject, except: sentence.id })
    const closest = closestTo(own, answer.found)
    const mark = (one) => (one !== closest?.precedent ? '' : closest.isSame ? ' ✓' : ' ≈')
    const lines = answer.found.map((one) => `${one.count} ${one.label}/${one.detail}${mark(one)}`)
    return { ...answer, own, lines, summary: summaryOf(subject, answer, own).replace(/[\u200e\u2068\u2069]/g, '') }
  }
  return { ...made, handlers, about }
}

const BARN = `(S (NP (NN barn) (NNS owls)) (VP (VBP hunt)))
(S (NP-SBJ (NN Barn) (NNS owls)) (VP (VBP sleep)))
(S (NP (NML (JJ old) (NN barn)) (NNS owls)) (VP (VBP wait) (PP (IN in) (NP (DT the) (NN dark)))))
(S (NP (NP (NN barn)) (NNS owls)) (VP (VBP call)))
(S (NP (NN barn) (NNS owls)) (VP (VBP like) (NP (DT the) (NN hunt))))
(S (NP (NNS owls)) (VP (VBP like) (NP (DT the) (NN barn))))
`

test('a phrase’s words are counted by label and inner brackets, and a tag’s word by tag', async () => {
  const { about } = await asking({ 'barn.ptb': BARN })
  const { lines, found, summary } = await about(0, 1)
  expect(lines).toEqual(['2 NP/flat ✓', '1 /not a phrase', '1 NP/[NP] owls'])
  expect(summary).toBe('Found 4 times.')
  expect(found[0].example).toMatchObject({ position: 1, part: 1 })
  expect(found[1].example.context).toEqual([
    { text: 'old', isMarked: false },
    { text: 'barn owls', isMarked: true },
    { text: 'wait in the …', isMarked: false },
  ])
  expect(await about(0, 5)).toMatchObject({ lines: ['1 NN/'], summary: 'Found once. Never as here.' })
  expect((await about(2, null, { start: 1, end: 3 })).lines).toEqual(['3 NP/flat', '1 NP/[NP] owls'])
  expect((await about(0, 0)).summary).toBe('No other gold tree has these words in a row.')
})

test('only trees that a person accepted, or that a teaching file brought, count', async () => {
  const { about, project, edit, acceptUnseen } = await asking({ 'barn.ptb': BARN })
  edit(3, { type: 'relabel', node: 0, label: 'SQ' })
  acceptUnseen(4)
  expect((await about(0, 1)).lines).toEqual(['1 NP/flat ✓', '1 /not a phrase'])
  project.setTeaching(project.documents()[0].id, false)
  edit(3, { type: 'accept', accepted: true })
  expect((await about(0, 1)).lines).toEqual(['1 NP/[NP] owls ≈'])
})

test('a common word is capped, and a newer question cancels an older', async () => {
  const { about } = await asking({ 'many.ptb': '(NP (DT the) (NN owl))\n'.repeat(1100) })
  const [older, newer] = await Promise.allSettled([about(0, 2), about(0, 1)])
  expect(older.reason).toBeInstanceOf(Cancelled)
  expect(newer.value.summary).toBe('Found 1,000 times. The search stopped after 1,000 sentences.')
})

test('the treatment that agrees is listed however rare it is', () => {
  const found = [...'ABCDEFG'].map((label) => ({ label, detail: '' }))
  expect(shortList(found, found[5]).map(({ label }) => label)).toEqual([...'ABCDF'])
})

const ARCS = conllu(`1 owls _ NOUN _ Number=Plur 2 nsubj _ _
2 hunt _ VERB _ Tense=Pres 0 root _ _

1 Owls _ NOUN _ Case=Nom|Number=Plur 2 nsubj _ _
2 hunt _ VERB _ _ 0 root _ _

1 owls _ NOUN _ _ 0 root _ _
2 hunt _ VERB _ _ 1 acl _ _

1 see _ VERB _ _ 0 root _ _
2 owls _ NOUN _ _ 1 obj _ _`)

test('an arc is counted by its two words in either direction, and failing that by its dependent', async () => {
  const { about } = await asking({ 'owls.conllu': ARCS })
  expect(await about(0, 0)).toMatchObject({
    lines: ['1 nsubj/NOUN before its VERB ✓', '1 acl/reversed: VERB after its NOUN'],
    summary: 'Linked with “hunt” twice.',
  })
  expect(await about(3, 1)).toMatchObject({
    lines: ['2 nsubj/NOUN before its VERB', '1 root/NOUN'],
    summary: 'Not found with “see”, but 3 times with other heads. Never as here.',
  })
})

test('a tag’s features come commonest first', async () => {
  const { handlers } = await asking({ 'owls.conllu': ARCS })
  expect(await handlers['project.features']({ upos: 'NOUN' })).toEqual(['Number=Plur', 'Case=Nom'])
  expect(await handlers['project.features']({ upos: 'ADJ' })).toEqual([])
})
