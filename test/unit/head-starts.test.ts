/** Parsing that begins before an edit is on disk, or before it is made. */
import { expect, onTestFinished, test, vi } from 'vitest'
import { UserError } from '../../common/errors'
import { HeadStarts } from '../../main/services/project/head-starts'
import { startServices } from '../support/services'

const FLIGHT = 'book the flight through Houston\nbook a meal'
const GROUP = { type: 'insert', label: 'VP', start: 0, end: 3, isTag: false }

/** With the first sentence open, and the background pass over. */
async function opened(model = 'atis', text = FLIGHT) {
  const services = startServices()
  const { call, open, workbench, events } = services
  await call('model.use', { name: model })
  await call('project.paste', { into: 'new', text, layout: 'tokens' })
  const first = await open(0)
  const { project } = workbench.session
  await expect.poll(() => project.progress().scored, { timeout: 60_000 }).toBe(project.sentences.size)
  return {
    ...services,
    ...{ first, project, run: vi.spyOn(workbench.runner, 'run') },
    ahead: ({ sentence: { id, revision } }, commands, positions = []) =>
      call('sentence.ahead', { id, revision, commands, positions }),
    /** The stages that a call brings while the open sentence's worker says nothing, and so must have been parsed ahead. */
    async withoutWorker(name, params) {
      const from = events.length
      workbench.runner.run.mockImplementationOnce(() => new Promise(() => {}))
      await call(name, params)
      await new Promise(setImmediate)
      await new Promise(setImmediate)
      return events.slice(from).filter(({ type }) => type === 'analysis')
    },
  }
}

const editOf = ({ sentence: { id, revision } }, command) => ({ id, revision, command })
const contentOf = ({ sentence, ...stage }) => ({ ...stage, revision: 0, annotation: sentence?.annotation })

test.each([
  ['english-neural-constituency', { type: 'ban', node: 3 }],
  ['english-neural-dependency', { type: 'attach', word: 7, head: 4 }],
])('with %s, an edit and a sentence that were parsed ahead show what they would on demand', async (model, command) => {
  const text = 'She saw the owl with a telescope .\nOwls hunt at night .'
  const { first, edit, open, analysed, ahead, withoutWorker, events } = await opened(model, text)
  const [edited, , next] = [await edit(first, command), await analysed('history.undo'), await open(1)]
  const again = await open(0)
  const from = events.length
  expect(await ahead(again, [command], [1])).toBe(2)
  expect(events.slice(from).filter(({ type }) => ['analysis', 'row'].includes(type))).toEqual([])
  const stages = await withoutWorker('sentence.edit', editOf(again, command))
  expect(stages.map(contentOf)).toEqual(edited.stages.slice(0, 2).map(contentOf))
  expect(await withoutWorker('sentence.open', { position: 1 })).toEqual(next.stages.slice(0, 1))
})

test('parsing ahead stores nothing, passes over what cannot be done, and leaves each stage to come once', async () => {
  const { first, ahead, edit, project } = await opened()
  const before = project.sentences.at(0)
  expect(await ahead(first, [{ type: 'ban', node: 99 }, { type: 'unheard of' }, GROUP], [99])).toBe(4)
  expect([project.sentences.at(0), project.progress().canUndo]).toEqual([before, false])
  expect((await edit(first, GROUP)).stages.map(({ stage }) => stage)).toEqual(['tree', 'posteriors', 'nBest', 'done'])
  expect(await ahead(first, [GROUP])).toBe(0)
})

test.each([
  ['nothing', ['tree', 'posteriors'], async () => {}],
  ['a setting', [], ({ call }) => call('app.settings', { validateOnCorrection: true })],
  ['the project', [], ({ call }) => call('project.configure', { functionTags: false })],
  ['the annotation', [], ({ edit, first }) => edit(first, { type: 'pin', node: 0, pinned: true })],
  ['the model', [], ({ call }) => call('model.use', { name: 'english-constituency' })],
])('after %s has changed, what is used of a parse ahead is %j', async (_, used, change) => {
  const services = await opened()
  await services.ahead(services.first, [GROUP])
  await change(services)
  const stages = await services.withoutWorker('sentence.edit', editOf(await services.open(0), GROUP))
  expect(stages.map(({ stage }) => stage)).toEqual(used)
})

test('a result is not used for a model that has learnt since, or that has another language', async () => {
  const run = async ({ model }, { onStage }) => onStage({ stage: 'tree', model })
  const starts = new HeadStarts({ run })
  const jobFor = (model) => ({ name: 'analyse', model, input: { until: 'tree' } })
  await starts.parseAhead([() => jobFor({ key: 'base' })])
  for (const model of [{ key: 'base+learnt' }, { key: 'base', language: 'el' }]) {
    const stages = []
    await starts.run(jobFor(model), { signal: new AbortController().signal, onStage: (stage) => stages.push(stage) })
    expect(stages).toEqual([{ stage: 'tree', model }])
  }
})

test('an edit cancels the work ahead, and does not wait for it', async () => {
  const { first, ahead, edit, run } = await opened()
  let finish
  run.mockImplementationOnce(() => new Promise((resolve, reject) => (finish = reject)))
  const parsing = ahead(first, [GROUP, { type: 'ban', node: 1 }])
  expect((await edit(first, GROUP)).stage).toBe('done')
  finish(new Error('cancelled'))
  expect(await parsing).toBe(0)
  const [[, behind], [, front], ...others] = run.mock.calls
  expect([behind.lane, behind.signal.aborted, front.lane, others]).toEqual(['behind', true, 'front', []])
})

test('the reparse starts before the edit is committed, and only the edit waits for the disk', async () => {
  const { first, edit, run, project } = await opened()
  const { database } = project.store
  const [commits, exec] = [[], database.exec.bind(database)]
  database.exec = (sql) => {
    if (sql === 'COMMIT')
      commits.push({ jobs: run.mock.calls.length, isSynced: database.value('PRAGMA synchronous') === 2 })
    exec(sql)
  }
  await edit(first, GROUP)
  expect(commits).toEqual([true, false, false].map((isSynced) => ({ jobs: 1, isSynced })))
})

test.each([false, true])(
  'a failed commit shows nothing and stores no prediction (parsed ahead: %s)',
  async (isAhead) => {
    const { first, ahead, call, edit, run, project, events } = await opened()
    if (isAhead) await ahead(first, [GROUP])
    const { database } = project.store
    const [before, from, exec] = [project.sentences.at(0), events.length, database.exec.bind(database)]
    const failing = vi.spyOn(database, 'exec').mockImplementation((sql) => {
      if (sql === 'COMMIT') throw new UserError('The disk is full.')
      exec(sql)
    })
    onTestFinished(() => failing.mockRestore())
    await expect(call('sentence.edit', editOf(first, GROUP))).rejects.toThrow('disk is full')
    failing.mockRestore()
    await Promise.allSettled(run.mock.results.map(({ value }) => value))
    await new Promise(setImmediate)
    expect(events.slice(from).filter(({ type }) => ['analysis', 'row'].includes(type))).toEqual([])
    expect(project.sentences.at(0)).toEqual(before)
    expect((await edit(first, GROUP)).stage).toBe('done')
  },
)

test('an edit that crosses the last one’s tree is made on what the user saw, as if it had come first', async () => {
  const { first, call, edit, analysed } = await opened()
  const [ban, pin] = [
    { type: 'ban', node: 4 },
    { type: 'pin', node: 2, pinned: true },
  ]
  const inTime = await edit(await call('sentence.edit', editOf(first, ban)), pin)
  await analysed('history.undo')
  const banned = await edit(await analysed('history.undo'), ban)
  const seen = { sentence: { ...banned.sentence, revision: banned.sentence.revision - 1 } }
  expect((await edit(seen, pin)).stages.map(contentOf)).toEqual(inTime.stages.map(contentOf))
  await expect(call('sentence.edit', editOf(seen, pin))).rejects.toThrow(/changed just before/)
  expect((await analysed('history.undo')).sentence.annotation).toEqual(banned.sentence.annotation)
})

test('an edit that needs no reparse carries on the one that it overtakes, and a rewrite may cross a tree', async () => {
  const { first, call, edit } = await opened('english-dependency')
  const cell = (value) => ({ type: 'cell', row: '1', column: 'MISC', value })
  const banned = await call('sentence.edit', editOf(first, { type: 'ban', word: 2 }))
  const { sentence } = await edit(banned, cell('A=1'))
  expect(sentence.annotation.words[1].head).not.toBe(first.sentence.annotation.words[1].head)
  const crossed = await edit({ sentence: { ...sentence, revision: sentence.revision - 1 } }, cell('A=2'))
  expect([crossed.sentence.annotation, crossed.sentence.sheet.rows[0].misc]).toEqual([sentence.annotation, 'A=2'])
})

test('in Compare too, an edit that crosses a tree is made on what the user saw', async () => {
  const { call, events } = startServices()
  await call('compare.open', { source: { text: 'book the flight through Houston' }, models: ['atis'], goldTags: false })
  const analysed = async (name, params) => {
    events.length = 0
    const answer = await call(name, params)
    await expect.poll(() => events.at(-1)?.stage, { timeout: 60_000 }).toBe('done')
    return name === 'compare.edit' ? answer : events.find(({ stage }) => stage === 'tree')
  }
  const seen = await analysed('compare.edit', editOf(await analysed('compare.analyse', {}), { type: 'ban', node: 4 }))
  const { sentence } = await analysed('compare.edit', editOf(seen, { type: 'validate', count: 1 }))
  expect(sentence.annotation).toEqual({ ...seen.sentence.annotation, validated: 1 })
  await expect(call('compare.edit', editOf(seen, GROUP))).rejects.toThrow(/changed just before/)
})
