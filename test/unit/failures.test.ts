import { spawnSync } from 'node:child_process'
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { closeDatabase, openDatabase } from '../../main/project/database'
import { MIGRATIONS } from '../../main/project/migrations'
import { Store } from '../../main/project/store'
import { treesure } from '../support/cli'
import { CLI, fixture } from '../support/paths'
import { startServices, testFile, testFolder } from '../support/services'

const isWindows = process.platform === 'win32'
const TINY = readFileSync(fixture('tiny.ptb'), 'utf8')
const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]))

function newProject(...more) {
  const project = join(testFolder(), 'p.treesure')
  treesure(['import', project, fixture('tiny.ptb'), ...more])
  return project
}

test('a full disk is named', () => {
  const project = newProject()
  const store = new Store(project, { create: false })
  store.value('PRAGMA max_page_count = 1')
  expect(() =>
    store.transaction(() => store.run('INSERT INTO properties VALUES (?, ?)', 'x', 'y'.repeat(1e6))),
  ).toThrow(/p.treesure: the disk is full/)
  store.close()
  expect(treesure(['export', project]).out).toBe(TINY)
})

test.skipIf(isWindows)('when the disk fills up, what was saved stays', () => {
  const project = newProject()
  // A cap on the size of files stands in for the disk.
  const capped = (...args) =>
    spawnSync('sh', ['-c', 'ulimit -f 300; exec "$@"', 'sh', process.execPath, CLI, ...args], { encoding: 'utf8' })
  const [large, out] = [testFile('large.ptb', TINY.repeat(1500)), testFile('out', 'as it was')]
  expect(capped('import', project, large)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^\S+p.treesure: the disk .*full/),
  })
  expect(treesure(['export', project]).out).toBe(TINY)
  expect(capped('convert', large, '--to', 'brackets', '--out', out).stderr).toMatch(/out: the disk is full/)
  expect(contentsOf(dirname(out))).toEqual({ out: btoa('as it was') })
})

// Windows has no permission bits for folders.
test.skipIf(isWindows)('a read-only folder is named, and stays as it was', () => {
  const project = newProject()
  const before = contentsOf(dirname(project))
  chmodSync(project, 0o444)
  chmodSync(dirname(project), 0o555)
  // Root may write anywhere until it gives that right up.
  const [command, ...prefix] = [
    ...(process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : []),
    process.execPath,
    CLI,
  ]
  const run = (...args) => spawnSync(command, [...prefix, ...args], { encoding: 'utf8' }).stderr
  expect(run('import', project, fixture('tiny.ptb'))).toMatch(/p.treesure: the project or its folder is read-only/)
  expect(run('train', 'pcfg', '--train', fixture('tiny.ptb'), '--out', `${project}.model`)).toMatch(
    /model: permission denied/,
  )
  expect(spawnSync(command, [...prefix, 'export', project], { encoding: 'utf8' }).stdout).toBe(TINY)
  expect(contentsOf(dirname(project))).toEqual(before)
  chmodSync(dirname(project), 0o755)
})

test('a project is open in one editor at a time, can be exported meanwhile, and is one file once closed', async () => {
  const project = newProject('--model', 'atis')
  const [first, second] = [startServices(), startServices()]
  await first.workbench.openPaths([project], 'new')
  await first.workbench.openPaths([project], 'new')
  await expect(second.workbench.openPaths([project], 'new')).rejects.toThrow(/open in another Treesure/)
  expect(treesure(['replace', 'NP', project, '--set', 'label=X']).err).toMatch(/open in another Treesure/)
  expect(treesure(['export', project]).out).toBe(TINY)
  expect(await first.call('search.run', { pattern: 'VP' })).toMatchObject({ hits: 5 })
  await first.call('project.close')
  expect(readdirSync(dirname(project))).toEqual(['p.treesure'])
  await second.workbench.openPaths([project], 'new')
  expect(await second.exported()).toBe(TINY)
})

test.each([
  ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
  ['overwritten in the middle', (bytes) => bytes.fill(7, 4096 * 3, 4096 * 6)],
])('a project that is %s is called damaged, and not touched', async (_, damage) => {
  const project = newProject()
  writeFileSync(project, damage(readFileSync(project)))
  const before = contentsOf(dirname(project))
  await expect(startServices().workbench.openPaths([project], 'new')).rejects.toThrow(
    /p.treesure: the project is damaged/,
  )
  expect(contentsOf(dirname(project))).toEqual(before)
})

test.each([
  ['damaged', (path) => writeFileSync(path, readFileSync(path).fill(3, 7000, 7001)), /m.model:2: the model is damaged/],
  ['missing', rmSync, /m.model: no such model file/],
])('with a %s model the project opens, says so, and can be edited', async (_, spoil, message) => {
  const model = join(testFolder(), 'm.model')
  treesure(['train', 'latent', '--train', fixture('tiny.ptb'), '--out', model])
  const project = newProject('--model', model)
  spoil(model)
  const { workbench, open, edit, exported } = startServices()
  await workbench.openPaths([project], 'new')
  const first = await open(0)
  expect(JSON.stringify(first.stages)).toMatch(message)
  await edit(first, { type: 'relabel', node: 0, label: 'FRAG' })
  expect(await exported()).toBe(TINY.replace('(S ', '(FRAG '))
})

test('a project is backed up before a migration, in a form that the older version opens', () => {
  const project = join(testFolder(), "it's old.treesure")
  copyFileSync(fixture('projects/project-v1.treesure'), project)
  const { out } = treesure(['export', project])
  const backup = `${project}.version-1.backup`
  closeDatabase(openDatabase(backup, { create: false }, MIGRATIONS.slice(0, 1)))
  expect(treesure(['export', backup]).out).toBe(out)
})

test('a project of format version 2 opens whole', async () => {
  const project = join(testFolder(), 'p.treesure')
  copyFileSync(fixture('projects/project-v2.treesure'), project)
  const { workbench, exported, analysed } = startServices()
  await workbench.openPaths([project], 'new')
  expect(await exported()).toBe(TINY.replaceAll('(VP', '(PRED'))
  await analysed('history.undo')
  expect(await exported()).toBe(TINY)
})
