import { copyFileSync, cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { Project } from '../../main/project/project'
import { treesure } from '../support/cli'
import { conllu } from '../support/conllu'
import { fixture } from '../support/paths'
import { startServices, testFile, testFolder } from '../support/services'

const sentence = (id, subject, verb) =>
  conllu(`# sent_id = ${id}\n1 ${subject} _ NOUN _ _ 2 nsubj _ _\n2 ${verb} _ VERB _ _ 0 root _ _`)
const [A, B, C] = [sentence('a', 'Owls', 'sleep'), sentence('b', 'Mice', 'run'), sentence('c', 'Bees', 'hum')]
const MODEL = { name: fixture('mst-v1.model'), normalise: false }
const read = (path) => readFileSync(path, 'utf8')
const PATIENTLY = { timeout: 20_000 }

/** A workbench whose `open` takes paths, and whose `relabel` edits a sentence's first word. */
function start(home = testFolder()) {
  const services = startServices(home)
  const { workbench, call } = services
  return {
    ...services,
    async open(...paths) {
      await workbench.openPaths(paths, 'new', MODEL)
      return workbench.state().project
    },
    async relabel(position, deprel) {
      const { id, revision } = await call('sentence.open', { position })
      await call('sentence.edit', { id, revision, command: { type: 'label', word: 1, deprel } })
    },
  }
}

describe('a file leads back to its project', () => {
  test('after a save, and after someone else’s change', async () => {
    const [file, { open, relabel, call }] = [testFile('a.conllu', A + B), start()]
    const { path } = await open(file)
    await relabel(0, 'obj')
    await call('sources.write', { overwrite: [] })
    await call('project.close')
    expect(await open(file)).toMatchObject({ path })
    await call('project.close')
    writeFileSync(file, C + read(file))
    expect(await open(file)).toMatchObject({ path, sentences: 3, position: 1 })
    expect(await call('sources.news')).toMatchObject({ added: 1 })
    expect((await call('sentence.list', { from: 0, count: 3 })).map(({ status }) => status)).toEqual([
      'imported',
      'edited',
      'imported',
    ])
  })

  test('in a second workbench, which says that the first has it', async () => {
    const [file, first] = [testFile('a.conllu', A), start()]
    const { path } = await first.open(file)
    const second = start(first.home)
    await expect(second.open(file)).rejects.toThrow(/open in another Treesure/)
    await first.call('project.close')
    rmSync(join(first.home, 'settings.json'))
    expect(await second.open(file)).toMatchObject({ path })
  })

  test.each(['p.treesure', 'data/p.treesure', 'work/p.treesure'])(
    'after a move of the folder that holds it and %s',
    async (name) => {
      const [root, { open, call }] = [testFolder(), start()]
      for (const folder of ['old/data', 'old/work']) mkdirSync(join(root, folder), { recursive: true })
      writeFileSync(join(root, 'old/data/a.conllu'), A)
      treesure(['import', join(root, 'old', name), join(root, 'old/data/a.conllu')])
      await open(join(root, 'old', name))
      await call('project.close')
      renameSync(join(root, 'old'), join(root, 'new'))
      expect(await open(join(root, 'new/data/a.conllu'))).toMatchObject({ path: join(root, 'new', name) })
    },
  )

  test('after it alone has moved and changed, but not from a copy or a namesake', async () => {
    const [root, { open, call, relabel }] = [testFolder(), start()]
    const fileIn = (folder) => join(root, folder, 'a.conllu')
    mkdirSync(join(root, 'first'))
    writeFileSync(fileIn('first'), A + B)
    const { path } = await open(fileIn('first'))
    await relabel(0, 'obj')
    cpSync(join(root, 'first'), join(root, 'clone'), { recursive: true })
    expect((await open(fileIn('clone'))).path).not.toBe(path)

    renameSync(join(root, 'first'), join(root, 'moved'))
    mkdirSync(join(root, 'other'))
    writeFileSync(fileIn('other'), C)
    expect((await open(fileIn('other'))).path).not.toBe(path)
    writeFileSync(fileIn('moved'), A + B + C)
    expect(await open(fileIn('moved'))).toMatchObject({ path, sentences: 3 })
    await call('sources.write', { overwrite: [] })
    expect([read(fileIn('moved')), read(fileIn('clone'))]).toEqual([A.replace('nsubj', 'obj') + B + C, A + B])
  })
})

test('a file that is renamed in its clone keeps its work, and one that its branch lacks is not looked for in another', async () => {
  const [[first, second], { open, call, relabel }] = [[testFolder(), testFolder()], start()]
  for (const folder of [first, second]) {
    mkdirSync(join(folder, '.git'))
    writeFileSync(join(folder, 'a.conllu'), A)
    writeFileSync(join(folder, 'b.conllu'), B)
  }
  const { path } = await open(first)
  await relabel(0, 'obj')
  renameSync(join(first, 'a.conllu'), join(first, 'renamed.conllu'))
  expect((await open(second)).path).not.toBe(path)
  expect(await open(first)).toMatchObject({ path, sentences: 2 })
  expect(await call('sources.write', { overwrite: [] })).toMatchObject({ written: [join(first, 'renamed.conllu')] })
})

test('a folder gives its treebank files, and later only those that are new', async () => {
  const [folder, { open, call }] = [testFolder(), start()]
  for (const name of ['.git', 'more']) mkdirSync(join(folder, name))
  const files = { '10.conllu': B, '9.conllu': A, '.git/x.conllu': C, 'README.txt': 'Read me.', 'a.ptb': '(A a)' }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  const names = async () => (await call('project.outline')).map(({ name }) => name)
  const { path } = await open(folder)
  expect(await names()).toEqual(['9.conllu', '10.conllu'])
  await call('project.arrange', { type: 'removeFile', file: 2 })
  await call('project.close')
  writeFileSync(join(folder, 'more/new.conllu'), C)
  expect([(await open(folder)).path, await names()]).toEqual([path, ['9.conllu', 'new.conllu']])
  await expect(open(testFolder())).rejects.toThrow(/has no treebank file/)
})

describe('an open project', () => {
  test('merges a file that changes, and an undo of that holds until the next save', async () => {
    const [file, { open, call, relabel, events }] = [testFile('a.conllu', A + B), start()]
    await open(file)
    await relabel(1, 'obj')
    writeFileSync(file, C + A + B)
    await expect
      .poll(() => events.find(({ type }) => type === 'moved'), PATIENTLY)
      .toEqual({ type: 'moved', position: 2 })
    await call('history.undo')
    await new Promise((resolve) => setTimeout(resolve, 2000))
    expect(await call('sources.check')).toMatchObject([{ state: 'changed' }])
    // The project's own writes must not look like another program's.
    expect(events.filter(({ type }) => type === 'moved')).toHaveLength(1)
    expect(await call('sources.write', { overwrite: [] })).toEqual({ written: [file], conflicts: [] })
    expect(read(file)).toBe(C + A + B.replace('nsubj', 'obj'))
  })

  test('writes only what its preview showed', async () => {
    const [file, { open, call, relabel }] = [testFile('a.conllu', A + B), start()]
    await open(file)
    await relabel(0, 'obj')
    const { files, fingerprint } = await call('sources.preview', { overwrite: [] })
    expect([files[0].count, read(file)]).toEqual([1, A + B])
    await relabel(1, 'obj')
    expect(await call('sources.write', { overwrite: [], shown: fingerprint })).toMatchObject({
      written: [],
      isOutdated: true,
    })
    expect(read(file)).toBe(A + B)
  })

  test('writes a file that is gone, or overwrites one, only when told to', async () => {
    const [file, { open, call, relabel }] = [testFile('a.conllu', A), start()]
    await open(file)
    await relabel(0, 'obj')
    rmSync(file)
    expect(await call('sources.write', { overwrite: [] })).toEqual({
      written: [],
      conflicts: [{ path: file, state: 'missing' }],
    })
    writeFileSync(file, B)
    expect(await call('sources.write', { overwrite: [file] })).toMatchObject({ written: [file] })
    expect(read(file)).toBe(A.replace('nsubj', 'obj'))
  })

  test('shows what `sync` has done to it, and finds sentences by id', async () => {
    const [file, { open, call, events }] = [testFile('a.conllu', A + B), start()]
    const { path } = await open(file)
    writeFileSync(file, A + C + B)
    expect(treesure(['sync', path]).status).toBe(0)
    await expect.poll(() => events.findLast(({ type }) => type === 'rows')?.sentences, PATIENTLY).toBe(3)
    expect(await call('sentence.find', { name: 'C' })).toMatchObject([{ position: 1, name: 'c' }])
    expect(await call('project.remaining')).toEqual({ unaccepted: 3, flagged: 0, conflicts: 0 })
  })
})

describe('the command line', () => {
  function imported(text) {
    const [file, project] = [testFile('a.conllu', text), join(testFolder(), 'p.treesure')]
    expect(treesure(['import', project, file]).status).toBe(0)
    return { file, project }
  }

  test('`sync` lists the conflicts and exits with 1 until they are settled', () => {
    const { file, project } = imported(A + B)
    treesure(['replace', 'nsubj', project, '--set', 'deprel=obj'])
    writeFileSync(file, A.replace('nsubj', 'obl') + B + C)
    const first = treesure(['sync', project, '--json'])
    const clashes = [{ place: '1 “Owls” DEPREL', ours: 'obj', theirs: 'obl' }]
    expect([first.status, first.json()]).toMatchObject([
      1,
      [{ added: 1, conflicts: [{ sentence: 1, id: 'a', clashes }] }],
    ])
    expect(treesure(['sync', project])).toMatchObject({
      status: 1,
      out: expect.stringContaining('ours obj, theirs obl'),
    })
    expect(treesure(['export', project, '--in-place'])).toMatchObject({
      status: 1,
      err: expect.stringContaining('nsubj → obj'),
    })
    expect(read(file)).toBe(A.replace('nsubj', 'obl') + B.replace('nsubj', 'obj') + C)

    expect(treesure(['sync', project, '--take', 'ours', '--sentence', 'a']).status).toBe(0)
    expect(treesure(['export', project, '--in-place', '--dry-run']).out).toContain('obl → obj')
    expect(treesure(['export', project, '--in-place']).status).toBe(0)
    expect(read(file)).toBe((A + B).replaceAll('nsubj', 'obj') + C)
  })

  test('rearranges, flags and undoes', () => {
    const { file, project } = imported(A + B + C)
    for (const args of [
      ['documents', 'start', project, 'b', 'late'],
      ['sentences', 'move', project, '1', '3'],
      ['sentences', 'insert', project, 'c', 'Owls hunt.'],
      ['sentences', 'flag', project, 'b', 'Why?'],
      ['sentences', 'delete', project, 'a'],
      ['undo', project],
      ['export', project, '--in-place', '--statuses'],
    ])
      expect(treesure(args)).toMatchObject({ status: 0 })
    expect(read(file).match(/^#.*/gm)).toEqual([
      ...['# newdoc id = late', '# sent_id = b', '# treesure_note = Why?', '# sent_id = c'],
      ...['# sent_id = c-1', '# text = Owls hunt.', '# sent_id = a'],
    ])
    expect(treesure(['documents', 'list', project]).out).toBe('a.conllu\t1\t4\n  late\t1\t4\n')
    expect(treesure(['sentences', 'delete', project, 'z'])).toMatchObject({
      status: 1,
      err: expect.stringContaining('number or id z'),
    })
  })

  test('`import` of a folder adds only its new files', () => {
    const { file, project } = imported(A)
    writeFileSync(join(dirname(file), 'b.conllu'), B)
    for (let round = 0; round < 2; round++) expect(treesure(['import', project, dirname(file)]).status).toBe(0)
    expect(treesure(['export', project]).out).toBe(A + B)
  })

  test('`merge-file` merges cells where git would merge lines, and marks what clashes', () => {
    const merged = (...texts) => treesure(['merge-file', ...texts.map((text) => testFile('version', text))])
    const [ours, glossed] = [A.replace('nsubj', 'obj'), (text) => text.replace('_\n2', 'Gloss=owl\n2')]
    expect(merged(A + B, ours + B, glossed(A) + C)).toMatchObject({ status: 0, out: glossed(ours) + C })
    const theirs = A.replace('nsubj', 'obl')
    const out = `<<<<<<< ours\n${ours}||||||| base\n${A}=======\n${theirs}>>>>>>> theirs\n${B}`
    expect(merged(A + B, ours + B, theirs + B)).toMatchObject({ status: 1, out })
  })

  test('a command that only reads refuses git’s markers by their line', () => {
    const file = testFile('a.conllu', `${A}<<<<<<< HEAD\n${B}=======\n${C}>>>>>>> main\n`)
    expect(treesure(['search', 'nsubj', file])).toMatchObject({
      status: 1,
      err: expect.stringContaining('a.conllu:5: git has marked'),
    })
  })
})

/** The fixtures read `team.conllu` as A and B, split B's first word, and relabelled A's. Nothing was saved. */
function fromFixture(name, text) {
  const file = testFile('team.conllu', text)
  const project = join(dirname(file), 'p.treesure')
  copyFileSync(fixture(`projects/${name}`), project)
  return { file, project }
}

describe('a project from before bases were kept', () => {
  const oldProject = (text) => fromFixture('project-v3-team.treesure', text)

  test.each([
    ['as it was', A + B, ''],
    ['changed since', A + B + C, C],
  ])('merges and saves with its file %s', (_, text, added) => {
    const { file, project } = oldProject(text)
    const ours = treesure(['export', project]).out
    expect(ours).toContain('\tobj\t')
    expect(treesure(['export', project, '--in-place']).status).toBe(0)
    expect(read(file)).toBe(ours + added)
    for (let step = 0; step < (added ? 3 : 2); step++) expect(treesure(['undo', project]).status).toBe(0)
    expect(treesure(['export', project]).out).toBe(A + B)
  })

  test('finds a file whose path was stored on Windows', () => {
    const { project: path } = oldProject(A + B)
    const project = new Project(path, { create: false })
    project['store'].run('UPDATE documents SET path = ?', 'data\\team.conllu')
    expect(project.documents()[0].path).toBe(join(path, '../data/team.conllu'))
    project.close()
  })
})

test('a project of version 4 opens with its conflict, its note and its history', () => {
  const { project } = fromFixture('project-v4.treesure', A.replace('nsubj', 'obl') + B + C)
  expect(treesure(['sync', project, '--json']).json()).toMatchObject([{ merged: [], conflicts: [{ id: 'a' }] }])
  expect(treesure(['export', project, '--statuses']).out).toContain('# treesure_note = One word?')
  for (let step = 0; step < 4; step++) expect(treesure(['undo', project]).status).toBe(0)
  expect(treesure(['export', project]).out).toBe(A + B)
})
