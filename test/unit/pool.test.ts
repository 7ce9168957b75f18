import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { Cancelled } from '../../common/errors'
import { locate } from '../../main/services/files/locations'
import { modelChoice, readModel } from '../../main/services/models/model-files'
import { WorkerCrashed, WorkerPool } from '../../main/workers/pool'
import { fixture, ROOT, scratchFolder } from '../support/paths'

const pool = new WorkerPool(fixture('crashing-worker.cjs'), 1)
const folder = scratchFolder()
const model = readModel(modelChoice('english-constituency'), locate(ROOT))
const run = (words, options?) =>
  pool.run(
    {
      name: 'parseConstituents',
      model,
      input: { words, constraints: NO_CONSTRAINTS, decoder: 'viterbi', details: null },
    },
    options,
  )
afterAll(() => pool.close().then(folder.remove))

test.each(['throw', 'exit'])('a worker that ends by %s fails its request visibly and is replaced', async (word) => {
  const [crashed, queued] = [run([word]), run(['Hello'])]
  await expect(crashed).rejects.toThrow(WorkerCrashed)
  expect((await queued).tree).toContain('Hello')
})

test('a request whose worker dies once is answered by the next', async () => {
  expect((await run(['once', join(folder.path, 'marker')])).tree).toContain('once')
})

test('a cancelled parse frees its worker', async () => {
  const controller = new AbortController()
  // Left to run, ten of these would far outlast the test's time.
  const long = Array.from({ length: 10 }, () => run(Array(400).fill('that'), { signal: controller.signal }))
  setTimeout(() => controller.abort(), 200)
  await Promise.all(long.map((parse) => expect(parse).rejects.toThrow(Cancelled)))
  expect((await run(['Hello'])).tree).toContain('Hello')
})
