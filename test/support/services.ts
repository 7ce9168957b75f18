import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { fromFailure } from '../../common/errors'
import { connect } from '../../main/services/connection'
import { createWorkbench } from '../../main/services/launch'
import { locate } from '../../main/services/files/locations'
import { ROOT, scratchFolder } from './paths'

export function testFolder() {
  const folder = scratchFolder()
  onTestFinished(folder.remove)
  return folder.path
}

export function testFile(name, content) {
  const path = join(testFolder(), name)
  writeFileSync(path, content)
  return path
}

/** A window's side of the contract, over real workers and a real project file. */
export function startServices(home = testFolder()) {
  const workbench = createWorkbench(locate(ROOT, home), null)
  onTestFinished(() => workbench.close())
  const events = []
  const replies = new Map()
  const connection = connect(workbench, (text) => {
    const reply = JSON.parse(text)
    if (reply.event) events.push(reply.event)
    else replies.set(reply.id, reply)
  })
  let nextId = 0
  const call = async (name, params = {}) => {
    const id = nextId++
    await connection.receive(JSON.stringify({ id, call: name, params }))
    if (replies.get(id).failure) throw fromFailure(replies.get(id).failure)
    return replies.get(id).result
  }
  /** Makes a call that starts an analysis, and gives all its stages and the sentence as it ends up. */
  const analysed = async (name, params = {}) => {
    const from = events.length
    const result = await call(name, params)
    const sentence = result.sentence ?? result
    const stages = () => events.slice(from).filter((event) => event.type === 'analysis' && event.id === sentence.id)
    await expect.poll(() => stages().at(-1)?.stage, { timeout: 60_000, interval: 10 }).toMatch(/done|failed/)
    return { sentence, stages: stages(), ...Object.assign({}, ...stages()) }
  }
  return {
    workbench,
    home,
    events,
    call,
    analysed,
    open: (position) => analysed('sentence.open', { position }),
    edit: ({ sentence: { id, revision } }, command) => analysed('sentence.edit', { id, revision, command }),
    exported: async () => Buffer.from((await call('project.export')).base64, 'base64').toString(),
  }
}
