/** A kind that is registered from one file works everywhere. It is known in this thread alone, so all runs here. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Command } from 'commander'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { kindInfos } from '../../main/engine/models/registry'
import { parse } from '../../main/hosts/cli/parse'
import { importFiles } from '../../main/hosts/cli/project'
import { addTrainCommands } from '../../main/hosts/cli/train-commands'
import { Project } from '../../main/project/project'
import { locate } from '../../main/services/files/locations'
import { readModel } from '../../main/services/models/model-files'
import { currentModel } from '../../main/services/models/current-models'
import { learn } from '../../main/services/models/project-learning'
import { analysed } from '../../main/services/project/analysis'
import { audit } from '../../main/services/review/auditing'
import { inlineRunner as runner } from '../../main/workers/run-job'
import { PENN_HEADS } from '../support/latent'
import { randomSubject } from '../support/law-subjects'
import { testLaws } from '../support/laws'
import { fixture, ROOT } from '../support/paths'
import { testFile, testFolder } from '../support/services'
import { preparations, registerToys, toyArcs, toyPhrases } from '../support/toy-kinds'

const locations = locate(ROOT, join(ROOT, 'test-results'))
const TINY = readFileSync(fixture('tiny.conllu'), 'utf8')

beforeAll(() => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  return registerToys()
})
afterAll(() => vi.restoreAllMocks())

async function trained(kind, file, ...flags) {
  const [command, out] = [
    new Command().exitOverride().configureOutput({ writeErr() {} }),
    join(testFolder(), 'toy.model'),
  ]
  addTrainCommands(command, locations)
  await command.parseAsync([kind, '--train', file, '--out', out, ...flags], { from: 'user' })
  return out
}

async function parsed(model, text, options = {}) {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true)
  const usual = { input: 'tokens', output: 'json', worstK: 3, threads: 1, nodeCost: 0, functionTags: true }
  try {
    await parse(testFile('in.txt', text), { ...usual, model, ...options }, locations)
    return JSON.parse(write.mock.calls[0][0])
  } finally {
    write.mockRestore()
  }
}

async function withProject(model, conllu, work) {
  const path = join(testFolder(), 'p.treesure')
  await importFiles(path, [testFile('gold.conllu', conllu)], { model }, locations)
  const project = new Project(path, { create: false })
  await work(project).finally(() => project.close())
}

test('train and the Lab’s form offer it with its options', async () => {
  expect(kindInfos().find(({ name }) => name === 'toy-arcs').options).toEqual(toyArcs.options)
  const model = await trained('toy-arcs', fixture('tiny.conllu'), '--smoothing-tenths', '7')
  expect(readFileSync(model, 'utf8')).toMatch(/^treesure-model 1 toy-arcs\n.*"smoothing":7/)
  await expect(trained('toy-arcs', fixture('tiny.conllu'), '--smoothing-tenths', '10')).rejects.toThrow(/from 1 to 9/)
  await expect(trained('toy-arcs', fixture('tiny.ptb'))).rejects.toThrow(/toy-arcs is trained on dependency trees/)
})

test('parse uses it, and refuses by name what it cannot answer', async () => {
  const model = await trained('toy-arcs', fixture('tiny.conllu'))
  const { words } = await parsed(model, 'Owls hunt mice .')
  expect(words.map(({ upos, head, deprel }) => `${upos} ${head} ${deprel}`)).toEqual([
    'NOUN 2 nsubj',
    'VERB 0 root',
    'NOUN 2 obj',
    'PUNCT 2 punct',
  ])
  await expect(parsed(model, 'Owls hunt', { confidence: ['kdfix'] })).rejects.toThrow(/cannot give kdfix/)
})

test('a model of phrases needs no prefix parser and no joint probability', async () => {
  const model = await trained('toy-phrases', fixture('tiny.ptb'))
  const result = await parsed(model, 'The owl saw the mouse .')
  expect(result.tree).toContain('(VP (VBD saw) (NP (DT the) (NN mouse)))')
  expect(Object.keys(result)).toEqual(['tokens', 'tree', 'constituents', 'sentenceScores'])
  await expect(parsed(model, 'The owl', { surprisal: true })).rejects.toThrow(/no surprisal/)
})

test('a project learns with it, and prepares a sentence once for all its parses', async () => {
  const model = await trained('toy-arcs', fixture('tiny.conllu'))
  await withProject(model, TINY.replace('2\tobj', '2\tquarry'), async (project) => {
    const [first] = project.sentences.each()
    const labelBy = async (source) => {
      const { sentence } = await analysed(project, first, { runner, model: source, predict: true, until: 'posteriors' })
      return sentence.annotation.words[2].deprel
    }
    preparations.length = 0
    const untaught = readModel({ name: model, normalise: false }, locations)
    expect([await labelBy(untaught), await labelBy(untaught)]).toEqual(['obj', 'obj'])
    expect(preparations).toEqual(['Owls hunt mice .'])

    // The file's other trees would outvote the one that is accepted.
    project.setTeaching(first.document, false)
    const after = { annotation: { ...first.annotation, accepted: true } }
    project.history.record('accept', [{ before: first, after }], { annotator: '', seconds: 0 })
    expect(await learn(project, { locations, runner, headRules: PENN_HEADS })).toBe('learnt')
    expect(await labelBy(currentModel(project, locations))).toBe('quarry')
  })
})

test('the audit trains the project’s own kind', async () => {
  const model = await trained('toy-arcs', fixture('tiny.conllu'))
  await withProject(model, TINY.repeat(5) + TINY.replace('2\tobj', '4\tobj'), async (project) => {
    preparations.length = 0
    const [worst] = await audit(project, { folds: 3, seed: 1, kind: 'own' }, { runner, locations }, {})
    expect([worst.name, worst.fix.title]).toEqual(['4 “.” –obj→ 3 “mice”', '2 “hunt” –obj→ 3 “mice”'])
    expect(preparations).toHaveLength(project.sentences.size)
  })
})

describe.each([toyArcs, toyPhrases])('$name keeps the laws', (kind) =>
  testLaws(
    randomSubject(kind, () => runner),
    { runs: 30 },
  ),
)
