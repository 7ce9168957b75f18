import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { readLabelSet } from '../../main/treebank/validation/label-set'
import { fileFaults } from '../../main/treebank/validation/validate'
import { treesure } from '../support/cli'
import { conllu } from '../support/conllu'
import { hasShared, shared, ud } from '../support/paths'
import { startServices, testFile } from '../support/services'

const errorsIn = (text, level, format = 'conllu', labels = '') =>
  [...fileFaults(text, 'f', format, { ...readLabelSet(labels, 'labels'), level })].map(
    ({ line, cause }) => `${line}: ${cause}`,
  )

const OWLS = conllu(`# sent_id = 1
# text = Owls hunt mice.
1 Owls owl NOUN _ Number=Plur 2 nsubj _ _
2 hunt hunt VERB _ _ 0 root _ _
3 mice mouse NOUN _ Number=Plur 2 obj _ SpaceAfter=No
4 . . PUNCT _ _ 2 punct _ _`)

describe.skipIf(!hasShared)('on the Universal Dependencies validator’s files', () => {
  const filesIn = (folder) =>
    readdirSync(shared(`reference/conllu/${folder}`)).map((name) => [
      name,
      readFileSync(shared(`reference/conllu/${folder}/${name}`), 'utf8'),
    ])

  test('the valid ones pass', () => {
    for (const [name, text] of filesIn('valid')) expect(errorsIn(text, 3), name).toEqual([])
  })

  test.each([1, 2, 3])('those that break level %i fail there', (level) => {
    for (const [name, text] of filesIn(`invalid-level${level}`)) {
      expect(errorsIn(text, level), name).not.toEqual([])
      if (level === 3) expect(errorsIn(text, 2), name).toEqual([])
    }
  })

  test('a released treebank passes', () =>
    expect(errorsIn(readFileSync(ud('en_ewt/dev.conllu'), 'utf8'), 3)).toEqual([]))
})

test.each([
  [
    'Number=Plur\t2\tobj',
    'Number=Plur\t2\tnsubj',
    '5: a second subject of “hunt”; an outer one is nsubj:outer or csubj:outer',
  ],
  ['SpaceAfter=No', '_', '5: the text has no space after “mice”, so MISC needs SpaceAfter=No'],
  ['0\troot', '3\troot', '4: the heads of 2, 3 form a cycle'],
  ['\tVERB', '\tVRB', '4: “VRB” is no universal part of speech'],
  ['\n\n', '\n', '6: a blank line must follow the last sentence'],
])('%j made into %j is named at its line', (from, to, error) =>
  expect(errorsIn(OWLS.replace(from, to), 3)).toEqual([error]),
)

test('a label set takes the place of the universal labels', () => {
  expect(errorsIn(OWLS.replace('nsubj', 'SUBJ'), 3, 'conllu', 'deprel SUBJ root punct\nfeats Number=Plur')).toEqual([
    '5: deprel “obj” is not in the label set',
  ])
  expect(
    errorsIn('(S (NP-XYZ (N owls)) (VP (V hunt) (NP (-NONE- *T*-2))))', 3, 'brackets', 'phrase S NP\nfunction SBJ'),
  ).toEqual([
    '1: function “XYZ” is not in the label set',
    '1: phrase “VP” is not in the label set',
    '1: the trace *T*-2 has no node with the index 2',
  ])
})

test('the command exits with 1, and names file, line and cause', () => {
  const [good, bad] = [testFile('good.conllu', OWLS), testFile('bad.ptb', '(S (A a))\n(S (A a)\n')]
  expect(treesure(['validate', good])).toMatchObject({ status: 0, out: '' })
  expect(treesure(['validate', good, good, bad])).toMatchObject({
    status: 1,
    out: `${good}:1: the sent_id 1 is used twice\n${bad}:2: the tree that starts here lacks a closing bracket\n`,
  })
})

test('an edit’s fault comes back with it, at its word, and raw text is checked before it is saved', async () => {
  const { workbench, open, edit, call } = startServices()
  await workbench.openPaths([testFile('owls.conllu', OWLS)], 'new')
  const { sentence } = await edit(await open(0), { type: 'label', word: 3, deprel: 'det' })
  expect(sentence.sheet.faults).toEqual([{ line: 4, part: 2, cause: 'det must be DET or PRON, not NOUN' }])
  expect((await call('sentence.check', { id: sentence.id, text: OWLS.replace('\t0\t', '\t1-2\t') })).error).toMatch(
    /^Line:4: HEAD must be/,
  )
})
