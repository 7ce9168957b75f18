/** A project finds the model that suits it, and learns from the gold trees that it is given. */
import { copyFileSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { learnRound, trainFromScratch } from '../../main/engine/models/learning'
import { heldOutOf } from '../../main/engine/models/learning-plan'
import { modelOfFile } from '../../main/engine/models/loading'
import { readConllu } from '../../main/treebank/formats/conllu'
import { treesure } from '../support/cli'
import { madeUpArcs, madeUpPhrases, madeUpText } from '../support/made-up-language'
import { fixture } from '../support/paths'
import { startServices, testFile, testFolder } from '../support/services'

const slow = { timeout: 100_000, interval: 50 }
const FRENCH =
  'Le gardien du phare parle aux pêcheurs. Ils ne sont pas sortis depuis trois jours, et la mer est encore mauvaise.'
const learningOf = ({ workbench }) => workbench.state().project.learning
const stagesOf = ({ stages }) => stages.map(({ stage }) => stage)
const untilLearnt = (services) =>
  expect.poll(() => learningOf(services), slow).toMatchObject({ hasOwnModel: true, hasCheckers: true, isBusy: false })

describe('a new project', () => {
  test('of French text gets the multilingual model, whose language can be changed', async () => {
    const services = startServices()
    await services.call('project.paste', { into: 'new', text: FRENCH, layout: 'text' })
    expect(services.workbench.state().project).toMatchObject({
      model: 'multilingual-dependency',
      language: 'fr',
      sentences: 2,
    })
    const { sentence, confidences } = await services.open(0)
    expect(sentence.words.slice(0, 5)).toEqual(['Le', 'gardien', 'de', 'le', 'phare'])
    expect([sentence.annotation.words[5].lemma, confidences.length]).toEqual(['parler', sentence.words.length])
    expect(learningOf(services).fit).toMatchObject({ fault: null, language: 'fr', isTaught: true })

    await services.call('model.language', { code: 'oc' })
    expect((await services.open(0)).sentence.annotation.words[5].lemma).toBe('_')
    await expect(services.call('model.language', { code: 'French' })).rejects.toThrow('no language code')
  })

  test('of one short sentence gets the model for it', async () => {
    const { call, workbench } = startServices()
    const models = []
    for (const text of [
      'Le chat dort sur le lit.',
      'Grey owls hunt small mice.',
      'Time flies like an arrow.',
      '猫が寝た。',
    ]) {
      await call('project.paste', { into: 'new', text, layout: 'text' })
      models.push(workbench.state().project.model.split('-')[0])
    }
    expect(models).toEqual(['multilingual', 'english', 'english', 'multilingual'])
  })

  test('keeps a model that was asked for, shows none of its doubts, and offers another', async () => {
    const services = startServices()
    await services.workbench.openPaths([testFile('t.txt', FRENCH)], 'new', {
      name: 'english-dependency',
      normalise: false,
    })
    expect(stagesOf(await services.open(0))).toEqual(['tree', 'done'])
    expect(learningOf(services)).toMatchObject({
      hasDoubts: false,
      fit: { fault: 'language' },
      offer: 'multilingual-dependency',
    })
    await expect
      .poll(async () => (await services.call('queue.rows', { positions: [1] }))[0].status, slow)
      .toBe('predicted')
    expect(await services.call('queue.rows', { positions: [0, 1] })).toMatchObject([{ doubt: null }, { doubt: null }])
  })

  test('of English trees in another scheme is told so', async () => {
    const services = startServices()
    const other = readFileSync(fixture('tiny.conllu'), 'utf8').replace(/^((?:[^\t\n]+\t){7})/gm, '$1my-')
    await services.workbench.openPaths([testFile('t.conllu', other.repeat(6))], 'new')
    await services.call('learning.switch', { isOn: false })
    expect(stagesOf(await services.open(0))).toEqual(['done'])
    expect(learningOf(services)).toMatchObject({ fit: { fault: 'scheme', accuracy: 0 }, offer: null })
  })
})

describe.each([
  ['t.conllu', madeUpArcs, 'multilingual-dependency', ({ words }) => words.at(-1).deprel, 'main'],
  ['t.ptb', madeUpPhrases, 'empty-constituency', ({ nodes }) => nodes[0].label, 'CLAUSE'],
])('the gold trees of %s', (name, treebank, model, topOf, top) => {
  test('train a model in their own scheme, and a model that has not seen a tree finds its slip', async () => {
    const services = startServices()
    const { call, open, workbench } = services
    await workbench.openPaths([testFile(name, treebank(60, 17))], 'new')
    expect([workbench.state().project.model, stagesOf(await open(0))]).toEqual([model, ['done']])
    await untilLearnt(services)
    await open(0)
    await expect.poll(() => workbench.session.project.progress().scored, slow).toBe(60)
    expect((await call('queue.list', { order: 'errors', statuses: ['imported'] }))[0]).toBe(17)

    await call('project.paste', { into: 'current', text: madeUpText(61).split('\n')[60], layout: 'tokens' })
    const { sentence, confidences } = await open(60)
    expect([topOf(sentence.annotation), confidences.length > 0]).toEqual([top, true])

    await call('learning.teach', { file: learningOf(services).files[0].id, teaches: false })
    expect(learningOf(services)).toMatchObject({ hasOwnModel: false, hasCheckers: false, files: [{ teaches: false }] })
  })
})

test('on the command line, `learn` takes imported trees unless they are a parser’s output', () => {
  const [file, gold, guessed] = [
    testFile('t.conllu', madeUpArcs(40, 5)),
    join(testFolder(), 'a.treesure'),
    join(testFolder(), 'b.treesure'),
  ]
  treesure(['import', guessed, file, '--model', 'empty-dependency', '--parser-output'])
  expect(treesure(['learn', guessed])).toMatchObject({ status: 1, err: expect.stringContaining('too few') })

  treesure(['import', gold, file])
  const before = treesure(['queue', gold, '--json'])
  expect([before.err, before.json()[0].expectedErrors]).toEqual([
    expect.stringContaining('does not fit its language'),
    undefined,
  ])
  expect(treesure(['learn', gold]).out).toMatch(/^version 1\t.*\t40 trees\n$/)
  expect(treesure(['queue', gold, '--order', 'errors', '--json']).json()[0].sentence).toBe(6)
})

test.each([
  [2, false],
  [3, true],
])('a project of version %i opens with its model, and its imported trees teach: %s', async (version, teaches) => {
  const [services, path] = [startServices(), join(testFolder(), 'old.treesure')]
  copyFileSync(fixture(`projects/project-v${version}.treesure`), path)
  await services.workbench.openPaths([path], 'new')
  expect(learningOf(services).files).toMatchObject([{ teaches }])
  expect(stagesOf(await services.open(0)).at(-1)).toBe('done')
})

test('as trees come one by one, a fifth are held out, and none that has been learnt', () => {
  let learnt = []
  for (let count = 1; count <= 40; count++) {
    const fresh = [...Array(count).keys()]
    const heldOut = heldOutOf(fresh, (tree) => learnt.includes(tree))
    expect(heldOut).toEqual(fresh.filter((tree) => tree % 5 === 4))
    learnt = fresh.filter((tree) => !heldOut.includes(tree))
  }
})

test('a round that does worse on the held-out trees is not adopted', async () => {
  const context = { seed: 1, onProgress() {} }
  const sentences = readConllu(madeUpArcs(60), 'made up')
  const base = await trainFromScratch({ trees: 'dependency', sentences: sentences.slice(0, 20) }, context)
  const mistaken = readConllu(madeUpArcs(60).replaceAll('patient', 'actor'), 'made up')
  const after = (trees) =>
    learnRound(
      base,
      modelOfFile(base),
      { way: 'adapt', gold: { trees: 'dependency', sentences: trees.slice(20, 50) }, heldOut: sentences.slice(50) },
      context,
    )
  expect([await after(mistaken), (await after(sentences)).kind]).toEqual([null, 'adaptation'])
})

test('a model of the library can be renamed while a project uses it, and deleted once none is open that does', async () => {
  const { call, workbench, open } = startServices()
  const file = { name: 'first.model', base64: readFileSync(fixture('mst-v1.model')).toString('base64') }
  const name = await call('model.import', { file, normalise: false })
  const own = () => workbench.state().models.filter(({ isBuiltIn }) => !isBuiltIn)
  await call('model.use', { name })
  await call('project.paste', { into: 'new', text: 'Owls hunt mice .', layout: 'tokens' })
  await call('model.rename', { name, title: 'Owls / second try' })
  expect(own()).toMatchObject([{ name, title: 'Owls / second try' }])
  expect(stagesOf(await open(0))).toContain('posteriors')

  await expect(call('model.delete', { name })).rejects.toThrow('uses this model')
  await expect(call('model.delete', { name: 'atis' })).rejects.toThrow('built in')
  await expect(call('model.delete', { name: fixture('mst-v1.model') })).rejects.toThrow('no model')
  await call('project.close')
  await call('model.delete', { name })
  expect([own(), existsSync(name), workbench.state().textModel]).toEqual([[], false, 'english-neural-constituency'])
})
