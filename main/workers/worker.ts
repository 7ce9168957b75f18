import { parentPort, type MessagePort } from 'node:worker_threads'
import { Cancelled, fromFailure, toFailure } from '../../common/errors'
import { useEncoders, type EncoderService } from '../engine/neural/encoder'
import { runJob } from './run-job'
import type { Assignment, EncoderReply, Report } from './messages'

// The pool replaces only a worker that ends with an error code, and no end of a worker is a good one.
process.on('exit', () => (process.exitCode = 1))

function encodersThrough(port: MessagePort): EncoderService {
  const waiting = new Map<number, (reply: EncoderReply) => void>()
  let asked = 0
  port.on('message', (reply: EncoderReply) => waiting.get(reply.question)?.(reply))
  return async (request) => {
    const question = asked++
    port.postMessage({ question, request } satisfies Report)
    const reply = await new Promise<EncoderReply>((resolve) => waiting.set(question, resolve))
    waiting.delete(question)
    if ('failure' in reply) throw fromFailure(reply.failure)
    return reply.encoding
  }
}

parentPort?.on('message', async ({ job, port, cancelled }: Assignment) => {
  useEncoders(encodersThrough(port))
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
