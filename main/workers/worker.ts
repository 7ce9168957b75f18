import { parentPort } from 'node:worker_threads'
import { Cancelled, toFailure } from '../../common/errors'
import { runJob } from './run-job'
import type { Assignment, Report } from './messages'

// The pool replaces only a worker that ends with an error code, and no end of a worker is a good one.
process.on('exit', () => (process.exitCode = 1))

parentPort?.on('message', async ({ job, port, cancelled }: Assignment) => {
  const report = (message: Report): void => port.postMessage(message)
  const checkpoint = (): void => {
    if (Atomics.load(cancelled, 0) !== 0) throw new Cancelled()
  }
  let lastReported = ''
  const progress = (step: string, share: number): void => {
    checkpoint()
    const mark = `${step} ${Math.floor(share * 100)}`
    if (mark !== lastReported) report({ step, share })
    lastReported = mark
  }
  try {
    report({ result: await runJob(job, { checkpoint, progress, emit: (stage) => report({ stage }) }) })
  } catch (error) {
    report({ failure: toFailure(error) })
  }
  parentPort?.postMessage('free')
})
