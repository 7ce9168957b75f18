import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { StageGate } from '../../renderer/annotate/stage-gate'

beforeEach(() => {
  vi.useFakeTimers()
  vi.stubGlobal('requestAnimationFrame', (draw) => setTimeout(draw, 16))
})
afterEach(() => (vi.useRealTimers(), vi.unstubAllGlobals()))

/** An edit that has been sent. `shown` lists what has come through the gate. */
function sentEdit(isHurried = false) {
  const shown = []
  const gate = new StageGate(({ stage, type }) => shown.push(stage ?? type))
  const reply = {}
  const request = new Promise((resolve, reject) => Object.assign(reply, { resolve, reject }))
  const done = gate.showWithAnalysis(request, () => shown.push('edit'), isHurried)
  const after = async (action, milliseconds = 0) => (action(), await vi.advanceTimersByTimeAsync(milliseconds), shown)
  const receive = (event) => gate.holds(event) || shown.push(event.stage ?? event.type)
  return {
    ...{ done, reply, receive, after },
    answer: () => reply.resolve({ sentence: { id: 1, revision: 1 } }),
    stage: (stage) => () => receive({ type: 'analysis', id: 1, revision: 2, stage }),
    key: () => gate.hurry(),
  }
}

test('an edit, its tree and its confidences come through together, and the rest after their frame', async () => {
  const { after, answer, stage, receive } = sentEdit()
  receive({ type: 'row' })
  await after(answer)
  expect(await after(stage('tree'))).toEqual([])
  await after(stage('posteriors'))
  expect(await after(stage('nBest'))).toEqual(['edit', 'tree', 'posteriors'])
  expect((await after(() => {}, 17)).slice(3)).toEqual(['row', 'nBest'])
})

test('a tree does not wait for slow confidences, nor an edit for a slow tree', async () => {
  const [quick, slow] = [sentEdit(), sentEdit()]
  await quick.after(quick.answer)
  expect(await quick.after(quick.stage('tree'), 25)).toEqual(['edit', 'tree'])
  expect(await slow.after(slow.answer, 90)).toEqual(['edit'])
})

test('a typed key waits only for the answer, and nothing shows before that', async () => {
  const [earlier, before, later] = [sentEdit(true), sentEdit(), sentEdit()]
  expect(await before.after(before.key)).toEqual([])
  await later.after(later.answer)
  for (const [{ after }, action] of [
    [earlier, earlier.answer],
    [before, before.answer],
    [later, later.key],
  ])
    expect(await after(action)).toEqual(['edit'])
})

test('a refused edit is not shown, and leaves the gate open', async () => {
  const { after, done, reply, receive, stage } = sentEdit()
  receive({ type: 'row' })
  reply.reject(new Error('refused'))
  await expect(done).rejects.toThrow('refused')
  expect(await after(stage('done'))).toEqual(['row', 'done'])
})
