import { spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import Database from 'libsql'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { Cancelled } from '../../common/errors'
import { peek } from '../../main/project/peek'
import { Project } from '../../main/project/project'
import { Store } from '../../main/project/store'
import { treesure } from '../support/cli'
import { fixture, ROOT } from '../support/paths'
import { projectOf } from '../support/projects'
import { startServices, testFile, testFolder } from '../support/services'

const ALONE = ['p.treesure']
const DAMAGED = /p.treesure: the project is damaged/
const NAMES = 'SELECT name FROM documents ORDER BY id'
const filesBeside = (path) => readdirSync(dirname(path))
const contentsBeside = (path) => filesBeside(path).map((name) => [name, readFileSync(join(dirname(path), name), 'hex')])

/** Only Linux lists them. Elsewhere the tests go by the files in the folder. */
function descriptorsBeside(path) {
  if (!existsSync('/proc/self/fd')) return []
  const links = readdirSync('/proc/self/fd').map((descriptor) => `/proc/self/fd/${descriptor}`)
  return links
    .flatMap((link) => (existsSync(link) ? readlinkSync(link) : []))
    .filter((file) => file.startsWith(dirname(path)))
}

async function closedProject(trees = '(A (N eels))\n(B (N seals))\n') {
  const { project } = await projectOf({ 'a.ptb': trees }, { folder: testFolder() })
  project.close()
  return project.path
}

function openStore(path, isExclusive = false) {
  const store = new Store(path, { create: false, isExclusive })
  onTestFinished(() => store.close())
  return store
}

function otherProgram(path, sql) {
  const database = new Database(path)
  onTestFinished(() => void database.close())
  database.exec(sql)
  return database
}

/** Another process, which runs some SQL and keeps the project open until it is killed. */
async function otherProcess(path, sql) {
  const script = `(globalThis.kept = new (require('libsql'))(process.argv[1])).exec(process.argv[2]); console.log(); process.stdin.resume()`
  const child = spawn(process.execPath, ['-e', script, path, sql], { cwd: ROOT })
  const exited = once(child, 'exit')
  const kill = () => (child.kill('SIGKILL'), exited)
  onTestFinished(async () => void (await kill()))
  await once(child.stdout, 'data')
  return kill
}

const rename = (store, name) => store.run('UPDATE documents SET name = ?', name)
/** What a copy of the file would hold. Copying it here would drop this process's locks. */
function nameInFileAlone(path) {
  const database = new Database(`file:${path}?immutable=1`)
  return database.prepare(NAMES).all()[0].name
}

describe('a busy project', () => {
  test('stores the edits that come after one that gave up waiting', async () => {
    const path = await closedProject()
    const store = openStore(path, true)
    store.value('PRAGMA busy_timeout = 0')
    const other = otherProgram(path, 'BEGIN IMMEDIATE')
    expect(() => store.run('UPDATE documents SET fingerprint = ?', 'lost')).toThrow(/another program is writing/)
    other.exec('ROLLBACK')
    rename(store, 'first')
    expect(openStore(path).value(NAMES)).toBe('first')
    store.transaction(() => rename(store, 'second'))
    expect(openStore(path).all('SELECT name, fingerprint IS ? AS isLost FROM documents', 'lost')).toEqual([
      { name: 'second', isLost: 0 },
    ])
  })

  test('is not held by a read that gave up waiting', async () => {
    const path = await closedProject()
    const store = openStore(path)
    store.value('PRAGMA busy_timeout = 0')
    expect(store.value(NAMES)).toBe('a.ptb')
    const other = otherProgram(path, 'BEGIN EXCLUSIVE')
    expect(() => store.value(NAMES)).toThrow(/another program is writing/)
    other.exec('ROLLBACK')
    expect(store.value('SELECT count(*) FROM sentences')).toBe(2)
    other.exec(`UPDATE documents SET name = 'theirs'`)
    other.close()
    expect(store.value('SELECT max(name) FROM documents')).toBe('theirs')
    store.close()
    expect(descriptorsBeside(path)).toEqual([])
  })
})

describe('damage', () => {
  function spoil(path, text, byte) {
    const bytes = readFileSync(path)
    expect(bytes.includes(text)).toBe(true)
    for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1)) bytes[at] = byte
    writeFileSync(path, bytes)
  }

  test.each([
    ['a word', 'seals', 0xff],
    ['the name of a column', 'entropy', 0xff],
    ['stored JSON', '["seals"]', 0x78],
  ])('to one byte of %s ends a command with a message', async (_, text, byte) => {
    const path = await closedProject()
    spoil(path, text, byte)
    expect(treesure(['export', path])).toMatchObject({
      status: 1,
      err: expect.stringMatching(/^\S+ the project is damaged.*\n$/),
    })
    expect(filesBeside(path)).toEqual(ALONE)
  })

  test.each([
    ['text', 'seals', 0xff],
    ['JSON', '["seals"]', 0x78],
  ])('to %s is found by any query that reads it, and spares the rest', async (_, text, byte) => {
    const path = await closedProject()
    spoil(path, text, byte)
    const store = openStore(path, true)
    expect(() => store.all('SELECT * FROM sentences')).toThrow(DAMAGED)
    expect(() =>
      store.value('WITH last AS (SELECT words AS w FROM sentences WHERE id = 2) SELECT w FROM last'),
    ).toThrow(DAMAGED)
    expect(() => store.column('words', 'FROM sentences')).toThrow(DAMAGED)
    expect(store.column('words', 'FROM sentences WHERE id = 1')).toEqual(['["eels"]'])
    rename(store, 'still writable')
    expect(store.value(NAMES)).toBe('still writable')
  })

  test('is not seen in sound values of any type, which keep their order', async () => {
    const store = openStore(await closedProject())
    const values = [null, 0.1 + 0.2, 2 ** 53, '', '\uFEFFé\uFFFD𝔞', '00ff']
    for (const value of values) expect(store.value('SELECT ?', value)).toBe(value)
    expect(new Uint8Array(store.value(`SELECT x'00ff'`))).toEqual(Uint8Array.of(0, 255))
    expect(store.all('SELECT text FROM sentences ORDER BY text DESC -- last first')).toEqual([
      { text: 'seals' },
      { text: 'eels' },
    ])
  })
})

describe('closing', () => {
  test.each([
    ['first', (both) => both],
    ['last', (both) => both.reverse()],
  ])('the editor %s of two on one file leaves one closed file', async (_, inOrder) => {
    const path = await closedProject()
    const both = [true, false].map((isExclusive) => new Project(path, { create: false, isExclusive }))
    both[0].setProperty('labelSet', 'NP')
    expect(both[1].property('labelSet')).toBe('NP')
    for (const project of inOrder(both)) project.close()
    expect([filesBeside(path), descriptorsBeside(path)]).toEqual([ALONE, []])
    expect(() => both[0].property('labelSet')).toThrow(Cancelled)
  })

  test.each([
    ['the workbench', ({ workbench }) => workbench.close()],
    ['the project', ({ call }) => call('project.close')],
  ])('%s during a search that never ends leaves one closed file', async (_, close) => {
    const path = await closedProject(`${'(A (N aa))\n'.repeat(60)}(A (N ${'a'.repeat(60)}b))\n`)
    const services = startServices()
    await services.workbench.openPaths([path], 'new')
    const search = services.call('search.run', { pattern: 'N < /^(a+)+$/' }).catch((error) => error)
    await expect.poll(() => services.events.some(({ type }) => type === 'found'), { timeout: 60_000 }).toBe(true)
    await close(services)
    expect(await search).toBeInstanceOf(Cancelled)
    expect([filesBeside(path), descriptorsBeside(path)]).toEqual([ALONE, []])
  })
})

describe.skipIf(process.platform === 'win32')('the log', () => {
  function useFakeClock(toFake = ['setTimeout', 'clearTimeout', 'performance']) {
    vi.useFakeTimers({ toFake })
    onTestFinished(() => void vi.useRealTimers())
  }
  /** Closing waits by the clock, so the real one has to be back by then. */
  async function editorUnderFakeClock(toFake?) {
    const path = await closedProject()
    const store = openStore(path)
    useFakeClock(toFake)
    return { path, store }
  }

  test('is folded a second after an edit, however many scores follow it', async () => {
    const { path, store } = await editorUnderFakeClock()
    rename(store, 'edited')
    expect(nameInFileAlone(path)).toBe('a.ptb')
    for (let score = 0; score < 10; score++) {
      store.unsyncedTransaction(() => store.run('UPDATE sentences SET doubt = ?', score))
      vi.advanceTimersByTime(100)
    }
    expect(nameInFileAlone(path)).toBe('edited')
  })

  test('is folded by a command that is too busy to run a timer', async () => {
    const { path, store } = await editorUnderFakeClock(['performance'])
    rename(store, 'early')
    vi.advanceTimersByTime(1000)
    rename(store, 'late')
    expect(nameInFileAlone(path)).toBe('late')
  })

  test('is not folded while another connection has the write lock, but afterwards', async () => {
    const { path, store } = await editorUnderFakeClock()
    // SQLite by itself would checkpoint after a commit of this size.
    store.run(`UPDATE documents SET name = 'edited', fingerprint = zeroblob(5000000)`)
    const other = otherProgram(path, 'BEGIN IMMEDIATE')
    vi.advanceTimersByTime(3000)
    expect(nameInFileAlone(path)).toBe('a.ptb')
    other.exec('ROLLBACK')
    vi.advanceTimersByTime(1000)
    expect(nameInFileAlone(path)).toBe('edited')
  })

  test('is folded by a second writer as it closes, and never by a reader', async () => {
    const path = await closedProject()
    await otherProcess(path, `PRAGMA journal_mode = WAL; UPDATE documents SET name = 'theirs'`)
    const [reader, writer] = [openStore(path), openStore(path)]
    expect(reader.value(NAMES)).toBe('theirs')
    reader.close()
    expect(nameInFileAlone(path)).toBe('a.ptb')
    rename(writer, 'ours')
    writer.close()
    expect(nameInFileAlone(path)).toBe('ours')
  })

  test('is not started by a reader', async () => {
    const path = await closedProject()
    expect(openStore(path).value(NAMES)).toBe('a.ptb')
    expect(filesBeside(path)).toEqual(ALONE)
  })

  test('is synced through the drive’s cache', async () => {
    const store = openStore(await closedProject(), true)
    expect(['fullfsync', 'synchronous'].map((name) => store.value(`PRAGMA ${name}`))).toEqual([1, 2])
  })
})

describe('a peek', () => {
  const IN_LOG = `PRAGMA journal_mode = WAL; UPDATE documents SET name = 'logged'`

  function peekLeavingNoTrace(path, sql = NAMES) {
    const before = contentsBeside(path)
    const rows = peek(path, sql)
    expect([contentsBeside(path), descriptorsBeside(path)]).toEqual([before, []])
    return rows
  }

  test.each([1, 2, 3])('reads a project of version %i, under any name', (version) => {
    const path = join(testFolder(), `it's 100% é #${version}.treesure`)
    copyFileSync(fixture(`projects/project-v${version}.treesure`), path)
    expect(peekLeavingNoTrace(path, 'PRAGMA user_version')).toEqual([{ user_version: version }])
    expect(peekLeavingNoTrace(path, 'SELECT min(id) AS first FROM documents')).toEqual([{ first: 1 }])
    expect(peekLeavingNoTrace(path, 'SELECT path FROM documents LIMIT 1')).toHaveLength(version > 1 ? 1 : 0)
  })

  test('reads what a killed process left in the log, with its index or without, and the file alone', async () => {
    const path = await closedProject()
    await (
      await otherProcess(path, IN_LOG)
    )()
    expect(peekLeavingNoTrace(path)).toEqual([{ name: 'logged' }])
    rmSync(`${path}-shm`)
    expect(peekLeavingNoTrace(path)).toEqual([{ name: 'logged' }])
    rmSync(`${path}-wal`)
    expect(peekLeavingNoTrace(path)).toEqual([{ name: 'a.ptb' }])
  })

  test.skipIf(process.platform === 'win32')(
    'reads what another process has committed, also through a link',
    async () => {
      const [path, link] = [await closedProject(), join(testFolder(), 'link')]
      symlinkSync(path, link)
      await otherProcess(path, `${IN_LOG}; BEGIN IMMEDIATE; UPDATE documents SET name = 'uncommitted'`)
      expect([peekLeavingNoTrace(path), peek(link, NAMES)]).toEqual([[{ name: 'logged' }], [{ name: 'logged' }]])
    },
  )

  test('leaves this process its locks on a project that it has open', async () => {
    const path = await closedProject()
    const store = openStore(path, true)
    rename(store, 'ours')
    expect(peek(path, NAMES)).toEqual([{ name: 'ours' }])
    // A command that found itself alone would remove the log.
    expect(treesure(['effort', path]).status).toBe(0)
    expect(filesBeside(path)).toContain('p.treesure-wal')
    rename(store, 'later')
    store.close()
    expect([peekLeavingNoTrace(path), filesBeside(path)]).toEqual([[{ name: 'later' }], ALONE])
  })

  test('gives no rows for what is no sound project, and cannot write', async () => {
    const [path, foreign] = [await closedProject(), await closedProject()]
    const other = otherProgram(foreign, 'PRAGMA application_id = 7')
    other.close()
    const bytes = readFileSync(path)
    const spoiled = Buffer.from(bytes.toString('latin1').replaceAll('a.ptb', '\xff.ptb'), 'latin1')
    for (const content of ['', 'Some text.', bytes.subarray(0, 5000), spoiled])
      expect(peekLeavingNoTrace(testFile('p.treesure', content))).toEqual([])
    expect([foreign, `${path}.missing`].map((file) => peekLeavingNoTrace(file))).toEqual([[], []])
    expect([peek(dirname(path), NAMES), peekLeavingNoTrace(path, 'PRAGMA user_version = 9')]).toEqual([[], []])
  })
})
