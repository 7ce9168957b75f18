import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { UserError } from '../../common/errors'
import { locate } from '../../main/services/files/locations'
import { modelChoice, readModel } from '../../main/services/models/model-files'
import { checkExportPath, exportProject } from '../../main/services/project/export'
import { headRulesFrom } from '../../main/services/project/head-rules'
import { inlineRunner } from '../../main/workers/run-job'
import { conllu } from '../support/conllu'
import { part } from '../support/models'
import { ROOT } from '../support/paths'
import { projectOf } from '../support/projects'
import { testFile, testFolder } from '../support/services'

const ACCEPT = { type: 'accept', accepted: true }
const tree = (noun) => `(S (NP (NNS ${noun})) (VP (VBP swim)))\n`
const arcs = (noun, misc = ['_', '_']) =>
  conllu(`1 ${noun} _ NOUN _ _ 2 nsubj _ ${misc[0]}\n2 swim _ VERB _ _ 0 root _ ${misc[1]}`)
const MEAL = '(S (VP (Verb book) (NP (Det a) (Nominal (Noun meal)))))\n'
const GUESS = { wrapper: null, nodes: [part('GUESS', 0, 3, false)] }
const NO_TREE = '(ROOT (X (XX book) (XX a) (XX meal)))\n'

const atis = readModel(modelChoice('atis'), locate(ROOT))
const parser = { runner: inlineRunner, model: async () => atis }
const parserThat = (run) => ({ ...parser, runner: { run } })
const sureOf = (confidences) => parserThat(async (_, { onStage }) => onStage({ stage: 'posteriors', confidences }))
const NEVER_ASKED = { runner: inlineRunner, model: () => Promise.reject(new Error('The model was asked for.')) }

describe('accepted trees only', () => {
  test.each([
    ['a.ptb', tree, { type: 'relabel', node: 0, label: 'FRAG' }],
    ['a.conllu', arcs, { type: 'label', word: 1, deprel: 'vocative' }],
  ])('leaves out those of %s that are imported, edited, or edited after acceptance', async (name, write, change) => {
    const nouns = ['eels', 'seals', 'otters', 'ducks', 'frogs']
    const { edit, acceptUnseen, statuses, exported } = await projectOf({ [name]: nouns.map((n) => write(n)).join('') })
    edit(1, change)
    edit(2, ACCEPT)
    edit(3, ACCEPT)
    edit(3, change)
    acceptUnseen(4)
    expect(statuses()).toEqual(['imported', 'edited', 'accepted', 'edited', 'accepted'])
    expect(await exported({ acceptedOnly: true })).toBe(write('otters') + write('frogs'))
  })

  test('leaves out predictions, and parses nothing', async () => {
    const { predict, exported } = await projectOf({ 'a.txt': 'book a meal\nbook a meal' })
    predict(0, GUESS)
    expect(await exported({ acceptedOnly: true, parser: NEVER_ASKED })).toBe('')
  })
})

test('text is parsed on the way out, stored trees are not, and the project stays as it was', async () => {
  const { predict, exported, statuses } = await projectOf({ 'a.txt': 'book a meal\nbook a meal' })
  predict(0, GUESS)
  expect(await exported({ parser })).toBe(`(GUESS book a meal)\n${MEAL}`)
  expect(statuses()).toEqual(['predicted', 'unparsed'])
  expect(await exported({ parser: { ...parser, model: async () => null } })).toBe(`(GUESS book a meal)\n${NO_TREE}`)
  expect(await exported({ to: 'text', parser: NEVER_ASKED })).toBe('book a meal\nbook a meal\n')
})

test('CoNLL-U without heads goes out as it came, and only that made from text is parsed', async () => {
  const bare = conllu('1 eels _ _ _ _ _ _ _ _')
  const { exported } = await projectOf({ 'a.conllu': bare, 'b.txt': 'swim' })
  const prediction = [{ upos: 'VERB', head: 0, deprel: 'root' }]
  const rooting = parserThat(async (_, { onStage }) => onStage({ stage: 'tree', prediction }))
  expect(await exported({ parser: rooting })).toBe(
    bare + conllu('# sent_id = 2\n# text = swim\n1 swim _ VERB _ _ 0 root _ _'),
  )
})

test('a sentence that the model refuses is written with a warning, and a bug stops the export', async () => {
  const { project, exported } = await projectOf({ 'a.ptb': tree('eels'), 'b.txt': 'book a meal' })
  const refusing = parserThat(() => Promise.reject(new UserError('too long')))
  const { bytes, warnings } = await exportProject(project, { acceptedOnly: false, parser: refusing })
  expect(Buffer.from(bytes).toString()).toBe(tree('eels') + NO_TREE)
  expect(warnings).toEqual(['sentence 2 is written without a tree: too long'])
  await expect(exported({ parser: parserThat(() => Promise.reject(new Error('bug'))) })).rejects.toThrow('bug')
})

describe('confidences', () => {
  test('CSV has a row for each node, with the model’s figure', async () => {
    const { exported, acceptUnseen } = await projectOf({ 'a.ptb': `(S (VP-TMP (Verb book)))\n(S (Verb prefer) it)\n` })
    acceptUnseen(1)
    expect((await exported({ to: 'csv', parser: sureOf([1, 0.123456]) })).split('\n')).toEqual([
      'sentence,status,label,start,end,words,confidence',
      '1,imported,S,0,1,book,1',
      '1,imported,VP-TMP,0,1,book,0.1235',
      '1,imported,Verb,0,1,book,',
      '2,unseen,S,0,2,prefer it,1',
      '2,unseen,Verb,0,1,prefer,0.1235',
      '',
    ])
  })

  test('a dependency project has them by word, in CSV or in MISC', async () => {
    const { exported } = await projectOf({ 'a.conllu': arcs('eels', ['Gloss=x', '_']) })
    expect(await exported({ to: 'csv', parser: sureOf([0.25, 1]) })).toBe(
      'sentence,status,word,form,head,deprel,confidence\n1,imported,1,eels,2,nsubj,0.25\n1,imported,2,swim,0,root,1\n',
    )
    expect(await exported({ confidences: true, parser: sureOf([0.25, 1]) })).toBe(
      arcs('eels', ['Gloss=x|Confidence=0.250', 'Confidence=1.000']),
    )
  })
})

test('constituents become dependencies by the head rules, and other conversions are refused', async () => {
  const headRules = headRulesFrom(undefined, locate(ROOT))
  const brackets = await projectOf({ 'a.ptb': '(S (NP-SBJ (DT the) (NNS eels)) (VP (VBP swim)) (. .))\n' })
  expect(await brackets.exported({ to: 'conllu', headRules })).toBe(
    conllu(`# sent_id = 1
# text = the eels swim .
1 the _ _ DT _ 2 dep _ _
2 eels _ _ NNS _ 3 dep:sbj _ _
3 swim _ _ VBP _ 0 root _ _
4 . _ _ . _ 3 punct _ _`),
  )
  expect(await brackets.exported({ to: 'brackets', headRules })).toBe(await brackets.exported())
  await expect(brackets.exported({ confidences: true })).rejects.toThrow(/has a MISC/)
  const words = await projectOf({ 'a.conllu': arcs('eels') })
  expect(await words.exported({ to: 'conllu', headRules })).toBe(arcs('eels'))
  await expect(words.exported({ to: 'brackets' })).rejects.toThrow(/this project has dependency trees/)
  await expect(words.exported({ to: 'csv', confidences: true })).rejects.toThrow(/has a MISC/)
})

describe('several files', () => {
  test.each([
    ['ptb', tree, 1],
    ['ptb', tree, 0],
    ['conllu', arcs, 2],
    ['conllu', arcs, 1],
    ['conllu', arcs, 0],
  ])('.%s: they never run into each other (%#)', async (type, write, missing) => {
    const whole = write('eels') + write('seals')
    const first = whole.slice(0, whole.length - missing)
    const { exported } = await projectOf({ [`a.${type}`]: first, [`b.${type}`]: write('otters') })
    expect(await exported()).toBe(whole + write('otters'))
    expect(await exported({ to: 'text' })).toBe('eels swim\nseals swim\notters swim\n')
  })

  test.each(['\r\n', '\r'])('a file that ends in %j needs no further line break', async (ending) => {
    expect(await (await projectOf({ 'a.ptb': `(A a)${ending}`, 'b.ptb': '(B b)' })).exported()).toBe(
      `(A a)${ending}(B b)`,
    )
  })

  test('trees on one line of one file stay so', async () => {
    expect(await (await projectOf({ 'a.ptb': '(A a)(B b)' })).exported()).toBe('(A a)(B b)')
  })

  test('an encoding is kept only where all the exported trees share it', async () => {
    const latin = iconv.encode(tree('élans'), 'latin1')
    const files = { 'a.ptb': latin, 'b.ptb': iconv.encode(tree('émus'), 'utf-16le', { addBOM: true }) }
    const bytesOf = async (names, options = {}) => {
      const { project } = await projectOf(Object.fromEntries(names.map((name) => [name, files[name]])), {
        encoding: 'latin1',
      })
      const { bytes, warnings } = await exportProject(project, { acceptedOnly: false, parser: null, ...options })
      expect(warnings).toEqual([])
      return Buffer.from(bytes)
    }
    expect(await bytesOf(['a.ptb'])).toEqual(latin)
    expect(await bytesOf(['b.ptb'])).toEqual(files['b.ptb'])
    expect(await bytesOf(['a.ptb'], { inUtf8: true })).toEqual(Buffer.from(tree('élans')))
    expect(await bytesOf(['a.ptb'], { to: 'text' })).toEqual(Buffer.from('élans swim\n'))
    expect(await bytesOf(['a.ptb', 'b.ptb'])).toEqual(Buffer.from(tree('élans') + tree('émus')))
  })
})

test('an export never goes over a project', async () => {
  const { project } = await projectOf({ 'a.ptb': tree('eels') }, { folder: testFolder() })
  expect(() => checkExportPath(project.path)).toThrow(/an export would destroy it/)
  expect(() => checkExportPath(testFile('a.ptb', tree('eels')))).not.toThrow()
})
