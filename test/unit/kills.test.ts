import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import Database from 'libsql'
import { describe, expect, test } from 'vitest'
import { Random } from '../../main/engine/fitting/random'
import { Project } from '../../main/project/project'
import { treesure } from '../support/cli'
import { CLI, fixture } from '../support/paths'
import { testFile, testFolder } from '../support/services'
import { connectTo, startServer } from '../support/window'

/** For each of the four kinds of work. The full 200 would take a good part of CI's time. */
const KILLS = Number(process.env.KILLS ?? 40) / 4
const random = new Random(Number(process.env.SEED ?? 1))
const TREES = readFileSync(fixture('tiny.ptb'), 'utf8').repeat(150)

function afterKill(path, read) {
  const project = new Project(path, { create: false, isExclusive: true })
  const database = new Database(path)
  expect(database.prepare('PRAGMA integrity_check').raw().get()).toEqual(['ok'])
  database.close()
  const result = read(project)
  project.close()
  return result
}

/** Kills a command in the later part of its run, past the start of the runtime, and checks after each time. */
async function killRepeatedly(args, check) {
  const start = () => spawn(process.execPath, [CLI, ...args], { stdio: 'ignore' })
  const before = performance.now()
  expect(await once(start(), 'exit')).toEqual([0, null])
  let [duration, killed] = [performance.now() - before, 0]
  check()
  while (killed < KILLS) {
    const child = start()
    const timer = setTimeout(() => child.kill('SIGKILL'), duration * (0.5 + 0.55 * random.next()))
    const [, signal] = await once(child, 'exit')
    clearTimeout(timer)
    killed += Number(signal !== null)
    duration *= signal ? 1.01 : 0.95
    check()
  }
}

function projectOfTrees() {
  const [project, file] = [join(testFolder(), 'p.treesure'), testFile('t.ptb', TREES)]
  treesure(['import', project, file, '--model', fixture('pcfg-v1.model')])
  return { project, file }
}

describe('a process that is killed', { timeout: 600_000 }, () => {
  test('during edits keeps every edit that had shown', async () => {
    const [{ project }, home] = [projectOfTrees(), testFolder()]
    const shown = new Map()
    let serial = 0
    for (let kill = 0; kill < KILLS; kill++) {
      const server = await startServer(home, ['serve', project])
      const call = await connectTo(server.link)
      const editing = async () => {
        for (;;) {
          const position = serial++ % 450
          const { id, revision } = await call('sentence.open', { position })
          const label = `S-E${serial}`
          shown.delete(position)
          const { failure } = await call('sentence.edit', {
            id,
            revision,
            command: { type: 'relabel', node: 0, label },
          })
          if (!failure) shown.set(position, label)
        }
      }
      await Promise.all([editing().catch(() => {}), sleep(30 + 200 * random.next()).then(() => server.stop('SIGKILL'))])
      const labelAt = (own, position) => `S${own.sentences.at(position).annotation.nodes[0].suffix}`
      expect(afterKill(project, (own) => [...shown.keys()].map((position) => labelAt(own, position)))).toEqual([
        ...shown.values(),
      ])
    }
    expect(shown.size).toBeGreaterThan(KILLS / 2)
  })

  test('during an import adds all of the file or none', async () => {
    const { project, file } = projectOfTrees()
    let size = 450
    await killRepeatedly(['import', project, file], () => {
      const now = afterKill(project, ({ sentences }) => sentences.size)
      expect([size, size + 450]).toContain(now)
      size = now
    })
  })

  test.each([
    ['training', ({ file }) => ['train', 'pcfg', '--train', file]],
    ['an export', ({ project }) => ['export', project]],
  ])('during %s leaves the file whole', async (_, command) => {
    const [made, out] = [projectOfTrees(), join(testFolder(), 'out')]
    let whole
    await killRepeatedly([...command(made), '--out', out], () => {
      expect(existsSync(out)).toBe(true)
      expect(readFileSync(out).equals((whole ??= readFileSync(out)))).toBe(true)
      expect(afterKill(made.project, ({ sentences }) => sentences.size)).toBe(450)
    })
  })
})
