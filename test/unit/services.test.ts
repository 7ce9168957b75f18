import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { closeDatabase, openDatabase } from '../../main/project/database'
import { MIGRATIONS } from '../../main/project/migrations'
import { Project } from '../../main/project/project'
import { modelFrom, parse, written } from '../support/models'
import { fixture } from '../support/paths'
import { startServices, testFolder } from '../support/services'

const HIGH =
  '(S (VP (VP (Verb book) (NP (Det the) (Nominal (Noun flight)))) (PP (Prep through) (NP (Proper-Noun Houston)))))\n'
const GROUP = { type: 'insert', label: 'VP', start: 0, end: 3, isTag: false }
const upload = (name, text) => ({ name, base64: Buffer.from(text).toString('base64') })

async function withFlight(text = 'book the flight through Houston') {
  const services = startServices()
  await services.call('project.paste', { into: 'new', text, layout: 'lines' })
  await services.call('model.use', { name: 'atis' })
  return { ...services, first: await services.open(0) }
}

test('an analysis streams the tree, its posteriors and the n best, each with its revision', async () => {
  const { first } = await withFlight()
  expect(first.stages.map(({ stage, revision }) => [stage, revision])).toEqual(
    ['tree', 'posteriors', 'nBest', 'done'].map((stage) => [stage, first.sentence.revision]),
  )
  expect(first.trees.map(({ probability }) => probability)).toEqual([expect.closeTo(0.625), expect.closeTo(0.375)])
})

test('one undo takes back an edit with its reparse, also after a restart', async () => {
  const { first, edit, exported, workbench, home } = await withFlight()
  const original = await exported()
  await edit(first, GROUP)
  expect(await exported()).toBe(HIGH)
  const { path } = workbench.state().project
  await workbench.close()
  expect(readdirSync(join(home, 'projects'))).toEqual(['book the flight through Houston.treesure'])

  const again = startServices(home)
  await again.call('project.reopen', { path })
  expect((await again.analysed('history.undo')).sentence).toMatchObject({
    status: 'predicted',
    annotation: first.sentence.annotation,
  })
  expect(await again.exported()).toBe(original)
  expect(await again.call('history.undo')).toBeNull()
  await again.analysed('history.redo')
  expect(await again.exported()).toBe(HIGH)
})

test('a newer edit cancels the older reparse, and an edit of an older revision is refused', async () => {
  const { first, call, edit, events } = await withFlight()
  const { id, revision } = first.sentence
  const second = await call('sentence.edit', { id, revision, command: GROUP })
  await edit(second, { type: 'pin', node: 0, pinned: true })
  expect(events.filter((event) => event.stage === 'tree').map((event) => event.revision - revision)).toEqual([0, 3])
  await expect(call('sentence.edit', { id, revision, command: GROUP })).rejects.toThrow(/changed just before/)
})

test('a reparse is finished and saved even if the user moves on at once', async () => {
  const { first, call, open, exported } = await withFlight('book the flight through Houston\nbook a meal')
  await call('sentence.edit', { id: first.sentence.id, revision: first.sentence.revision, command: GROUP })
  await open(1)
  await expect.poll(exported).toContain(HIGH)
})

test('picking from the n best lasts through the next reparse', async () => {
  const { first, edit, exported } = await withFlight()
  await edit(await edit(first, { type: 'pick', nodes: first.trees[1].nodes }), { type: 'reparse' })
  expect(await exported()).toBe(HIGH)
})

test('with reparsing off an edit changes only what it names; in prefix mode it validates all before it', async () => {
  const { first, call, edit } = await withFlight()
  await call('app.settings', { reparse: false, validateOnCorrection: true })
  const edited = await edit(first, { type: 'relabel', node: 3, label: 'PP' })
  expect(edited.stages.map(({ stage }) => stage)).toEqual(['posteriors', 'nBest', 'done'])
  expect(edited.sentence.annotation.validated).toBe(4)
  expect(edited.backoff).toMatch(/backed off/)
})

test('imported trees are scored as they are, and only an edited one is written anew', async () => {
  const { workbench, open, edit, exported } = startServices()
  const text = readFileSync(fixture('tiny.ptb'), 'utf8')
  await workbench.openPaths([fixture('tiny.ptb')], 'new')
  const second = await open(1)
  expect(second.stages.map(({ stage }) => stage)).toEqual(['posteriors', 'nBest', 'done'])
  expect(second.confidences).toHaveLength(second.sentence.annotation.nodes.length)
  const accepted = await edit(second, { type: 'accept', accepted: true })
  expect(await exported()).toBe(text)

  const edited = await edit(accepted, { type: 'relabel', node: 3, label: 'NNP' })
  expect(await exported()).toBe(text.replace('(NN mouse)) (VP (VBD wanted)', '(NNP mouse)) (VP (VBD wanted)'))
  const reparsed = await edit(edited, { type: 'reparse' })
  expect(reparsed.stages[0].stage).toBe('tree')
  expect(await exported()).toMatch(/\(NP-SBJ-1 \(DT The\) \(NNP mouse\)\).*\(S \(NP-SBJ \(-NONE- \*PRO\*-1\)\)/)
})

test('opening the same file again finds its project', async () => {
  const { workbench, call } = startServices()
  await workbench.openPaths([fixture('tiny.ptb')], 'new')
  await call('project.close')
  await call('project.upload', { into: 'new', files: [upload('../../copy.ptb', readFileSync(fixture('tiny.ptb')))] })
  expect(workbench.state().recent.map(({ name }) => name)).toEqual(['tiny'])
})

test('a sentence that the model refuses says why and stays editable, and the others are parsed behind it', async () => {
  const { first, edit, call, exported } = await withFlight(`${'book '.repeat(501)}\nbook a zeppelin\nbook a meal`)
  expect(first.message).toMatch(/501 words.*limit/)
  await edit(first, { type: 'insert', label: 'X', start: 0, end: 501, isTag: false })
  const rows = async () =>
    (await call('sentence.list', { from: 1, count: 9 })).map(({ status, problem, doubt }) => [status, problem, doubt])
  await expect.poll(rows).toEqual([
    ['unparsed', 'the grammar has no rule for “zeppelin”', null],
    ['predicted', null, 0],
  ])
  expect(await exported()).toMatch(/^\(X book book .*\n\(ROOT \(X \(XX book\).*\n\(S \(VP/)
})

test('another model predicts the untouched sentences again and leaves edited ones', async () => {
  const { first, edit, call, open, exported } = await withFlight('book the flight through Houston\nbook a meal')
  await edit(first, GROUP)
  await open(1)
  const file = upload('mine.pcfg', "Z -> 'book' 'a' 'meal' [0.5]")
  await expect(call('model.import', { file, normalise: false })).rejects.toMatchObject({ remedy: 'normalise' })
  await call('model.use', { name: await call('model.import', { file, normalise: true }) })
  await open(1)
  expect(await exported()).toBe(`${HIGH}(Z book a meal)\n`)
})

test('requests are checked against their schemas, and name no file', async () => {
  const { call, first, workbench } = await withFlight()
  const { id, revision } = first.sentence
  await expect(call('constructor')).rejects.toThrow(/no call/)
  await expect(call('sentence.open', { position: '0' })).rejects.toThrow(/^Refused sentence.open: position/)
  await expect(
    call('sentence.edit', { id, revision, command: { type: 'relabel', node: 0, label: 'A) (B' } }),
  ).rejects.toThrow(/round bracket/)
  await expect(call('project.export', { path: 'elsewhere' })).rejects.toThrow(/^Refused/)
  await expect(call('project.reopen', { path: fixture('projects/project-v1.treesure') })).rejects.toThrow(
    /not a recent project/,
  )
  await expect(call('model.use', { name: fixture('pcfg-v1.model') })).rejects.toThrow(/no model .* in the library/)
  await expect(
    call('project.upload', { into: 'current', files: [upload('a.txt', 'Fine.'), upload('b.ptb', '(S (A a)')] }),
  ).rejects.toThrow(/^b.ptb:1:/)
  expect(workbench.state().project.sentences).toBe(1)
})

test('a migration is all or nothing, and a newer or foreign file is left alone', () => {
  const path = join(testFolder(), 'a.treesure')
  new Project(path, { create: true }).close()
  const step = 'CREATE TABLE later (x)'
  expect(() => openDatabase(path, { create: false }, [...MIGRATIONS, step, 'nonsense'])).toThrow(
    /cannot open the project/,
  )
  closeDatabase(openDatabase(path, { create: false }, [...MIGRATIONS, step]))
  const migrated = readFileSync(path)
  expect(() => new Project(path, { create: true })).toThrow(/written by a newer Treesure/)
  expect(readFileSync(path).equals(migrated)).toBe(true)

  writeFileSync(`${path}.txt`, 'Some text that is not a project.')
  expect(() => new Project(`${path}.txt`, { create: true })).toThrow(/not a Treesure project/)
  expect(() => new Project(`${path}.missing`, { create: false })).toThrow(/no such project/)
  expect(existsSync(`${path}.missing`)).toBe(false)
})

test('the project, settings and model of format version 1 open whole', async () => {
  const home = testFolder()
  copyFileSync(fixture('settings-v1.json'), join(home, 'settings.json'))
  copyFileSync(fixture('projects/project-v1.treesure'), join(home, 'old.treesure'))
  const { workbench, exported, analysed } = startServices(home)
  await workbench.openPaths([join(home, 'old.treesure')], 'new')
  expect(workbench.state()).toMatchObject({
    settings: { theme: 'dark', reparse: false },
    project: { model: 'atis', sentences: 4, accepted: 1 },
  })
  const trees = readFileSync(fixture('tiny.ptb'), 'utf8')
  expect(await exported()).toBe(HIGH + trees)
  await analysed('history.undo')
  await analysed('history.undo')
  expect(await exported()).toContain('(Nominal (Nominal (Noun flight)) (PP')

  const { tree } = parse(modelFrom(readFileSync(fixture('pcfg-v1.model'))), 'The owl saw the barn .').best()
  expect(written('The owl saw the barn .', tree)).toBe(
    '(S (NP (DT The) (NN owl)) (VP (VBD saw) (NP (DT the) (NN barn))) (. .))',
  )
})
