import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { peek } from '../../main/project/peek'
import { treesure } from '../support/cli'
import { CLI, fixture } from '../support/paths'
import { testFile, testFolder } from '../support/services'
import { connectTo, startServer } from '../support/window'

const PATIENTLY = { timeout: 60_000, interval: 5 }
const SCORED = 'SELECT count(doubt) AS scored FROM sentences'
const filesBeside = (path) => readdirSync(dirname(path))

function projectOfTrees(copies) {
  const [project, trees] = [join(testFolder(), 'p.treesure'), readFileSync(fixture('tiny.ptb'), 'utf8').repeat(copies)]
  treesure(['import', project, testFile('t.ptb', trees), '--model', fixture('pcfg-v1.model')])
  return project
}

function start(command, args, env = {}) {
  const child = spawn(command, args, { env: { ...process.env, TREESURE_HOME: testFolder(), ...env } })
  onTestFinished(() => void child.kill('SIGKILL'))
  return { child, exited: once(child, 'exit') }
}

test('a copy of an open project’s file alone gets the edits, and the scores of the background pass', async () => {
  const [project, copy] = [projectOfTrees(5), join(testFolder(), 'copy.treesure')]
  const server = await startServer(testFolder(), ['serve', project])
  const call = await connectTo(server.link)
  const inCopy = (sql) => (copyFileSync(project, copy), peek(copy, sql)[0])
  try {
    const { id, revision } = await call('sentence.open', { position: 0 })
    await call('sentence.edit', { id, revision, command: { type: 'relabel', node: 0, label: 'FRAG' } })
    await expect.poll(() => inCopy(SCORED)?.scored, PATIENTLY).toBeGreaterThan(1)
    await expect.poll(() => inCopy('SELECT status FROM sentences'), PATIENTLY).toEqual({ status: 'edited' })
  } finally {
    await server.stop('SIGKILL')
  }
})

// Windows has no way to send this signal.
describe.skipIf(process.platform === 'win32')('a hang-up', () => {
  test('leaves one file, with what a command had stored', async () => {
    const project = projectOfTrees(100)
    const { child, exited } = start(process.execPath, [CLI, 'queue', project])
    await expect.poll(() => peek(project, SCORED)[0]?.scored, PATIENTLY).toBeGreaterThan(0)
    const [{ scored }] = peek(project, SCORED)
    child.kill('SIGHUP')
    await exited
    expect(filesBeside(project)).toEqual(['p.treesure'])
    expect(peek(project, SCORED)[0].scored).toBeGreaterThanOrEqual(scored)
  })

  test('ends a search that would never end, and leaves one file', async () => {
    const project = join(testFolder(), 'p.treesure')
    treesure(['import', project, testFile('t.ptb', `(A (N aa))\n(A (N ${'a'.repeat(60)}b))\n`), '--model', 'atis'])
    const { child, exited } = start(process.execPath, [CLI, 'search', 'N < /^(a+)+$/', project])
    await once(child.stdout, 'data')
    child.kill('SIGHUP')
    expect([await exited, filesBeside(project)]).toEqual([[null, 'SIGHUP'], ['p.treesure']])
  })

  test('makes the launcher ask Electron to quit, and wait for it', async () => {
    const [electron, log] = [join(testFolder(), 'electron'), join(testFolder(), 'log')]
    const script = `process.on('SIGTERM', () => { fs.writeFileSync(${JSON.stringify(log)}, 'quit'); process.exit() }); console.log(); process.stdin.resume()`
    writeFileSync(electron, `#!${process.execPath}\nconst fs = require('node:fs'); ${script}`, { mode: 0o755 })
    const { child, exited } = start(process.execPath, [CLI], { ELECTRON_EXEC_PATH: electron, DISPLAY: 'unused' })
    await once(child.stdout, 'data')
    child.kill('SIGHUP')
    expect([await exited, existsSync(log)]).toEqual([[0, null], true])
  })

  test('reaches a workbench that was started anew under a limit on its addresses', async () => {
    const project = projectOfTrees(1)
    const limit = process.platform === 'linux' ? 'ulimit -v 16000000; ' : ''
    const { child, exited } = start('sh', ['-c', `${limit}exec "$@"`, 'sh', process.execPath, CLI, 'serve', project])
    await once(child.stdout, 'data')
    child.kill('SIGHUP')
    expect([await exited, filesBeside(project)]).toEqual([[0, null], ['p.treesure']])
  })
})
