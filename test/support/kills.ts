import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { expect } from 'vitest'
import { Random } from '../../main/engine/fitting/random'
import { Project } from '../../main/project/project'
import { CLI } from './paths'

const TOTAL = Number(process.env.KILLS ?? 200)
const KINDS = ['merges', 'imports', 'edits', 'hangUps', 'training', 'exports']
/** Each kind of work has its share of the kills, and the shares add up to the total. */
export const KILLS = Object.fromEntries(KINDS.map((kind, index) => [kind, Math.ceil((TOTAL - index) / KINDS.length)]))

export const random = new Random(Number(process.env.SEED ?? 1))

/** Node reads extra certificates at every start, which takes longer than the rest of its start. Treesure uses none. */
export const CHEAP_START = { NODE_EXTRA_CA_CERTS: undefined }

/** Opens the project as an editor would, checks all of it, and gives what `read` makes of it. */
export function afterKill(path, read) {
  const project = new Project(path, { create: false, isExclusive: true })
  try {
    expect(project['store'].all('PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }])
    return read(project)
  } finally {
    project.close()
  }
}

/**
 * Kills a command in the later part of its run, past the start of the runtime, and checks after each time. A run that
 * ends first is checked too, and does not count.
 */
export async function killRepeatedly(kills, args, check) {
  const start = () =>
    spawn(process.execPath, [CLI, ...args], { stdio: 'ignore', env: { ...process.env, ...CHEAP_START } })
  const before = performance.now()
  expect(await once(start(), 'exit')).toEqual([0, null])
  let [duration, killed] = [performance.now() - before, 0]
  await check()
  while (killed < kills) {
    const child = start()
    const timer = setTimeout(() => child.kill('SIGKILL'), duration * (0.5 + 0.55 * random.next()))
    const [code, signal] = await once(child, 'exit')
    clearTimeout(timer)
    expect(signal ?? code).toBeOneOf(['SIGKILL', 0])
    killed += Number(signal !== null)
    duration *= signal ? 1.01 : 0.95
    await check()
  }
}
