import { MessageChannel } from 'node:worker_threads'
import { StaticPool } from 'node-worker-threads-pool'
import { Cancelled, fromFailure, toFailure } from '../../common/errors'
import { requestEncoding } from '../engine/neural/encoder'
import type { Job, JobName, JobRunner, JobTypes, RunOptions } from './jobs'
import { Lanes } from './lanes'
import type { Assignment, EncoderReply, Report } from './messages'

export class WorkerCrashed extends Error {
  constructor() {
    super('the parser’s thread stopped unexpectedly')
  }
}

const replyTo = ({ question, request }: Extract<Report, { question: number }>): Promise<EncoderReply> =>
  requestEncoding(request).then(
    (encoding) => ({ question, encoding }),
    (error: unknown) => ({ question, failure: toFailure(error) }),
  )

export class WorkerPool implements JobRunner {
  /** The library cannot be told which worker to use, so each has a pool to itself, which replaces it if it dies. */
  private readonly threads: StaticPool<(assignment: Assignment) => void, undefined>[]
  private readonly lanes: Lanes
  private readonly openJobs = new Set<(error: Error) => void>()

  constructor(script: string, size: number) {
    this.threads = Array.from({ length: size }, () => new StaticPool({ size: 1, task: script }))
    this.lanes = new Lanes(size)
  }

  /** A job whose worker dies is tried once more, unless it has already reported a stage. */
  async run<Name extends JobName>(job: Job<Name>, options: RunOptions = {}): Promise<JobTypes[Name]['result']> {
    let reported = false
    const onStage: RunOptions['onStage'] = (stage) => {
      reported = true
      options.onStage?.(stage)
    }
    try {
      return await this.attempt(job, { ...options, onStage })
    } catch (error) {
      if (error instanceof WorkerCrashed && !reported) return this.attempt(job, options)
      throw error
    }
  }

  async close(): Promise<void> {
    // The last go first, or each that left its thread would start the next.
    for (const fail of [...this.openJobs].reverse()) fail(new Cancelled())
    await Promise.all(this.threads.map((thread) => thread.destroy()))
  }

  private attempt<Name extends JobName>(
    job: Job<Name>,
    { lane, signal, onStage, onProgress }: RunOptions,
  ): Promise<JobTypes[Name]['result']> {
    if (signal?.aborted) return Promise.reject(new Cancelled())
    return new Promise((resolve, reject) => {
      const { port1: reports, port2: port } = new MessageChannel()
      const cancelled = new Int32Array(new SharedArrayBuffer(4))
      const stop = (error: unknown): void => {
        Atomics.store(cancelled, 0, 1)
        reject(error)
        if (!this.lanes.giveUp(turn)) release()
      }
      const cancel = (): void => stop(new Cancelled())
      // Not before the worker is done: the library loses a worker to which it tries to hand a closed port.
      const release = (): void => {
        signal?.removeEventListener('abort', cancel)
        this.openJobs.delete(fail)
        reports.removeAllListeners().close()
        this.lanes.leave(turn)
      }
      const fail = (error: unknown): void => {
        release()
        stop(error)
      }
      signal?.addEventListener('abort', cancel)
      this.openJobs.add(fail)

      reports.on('message', (report: Report) => {
        if ('failure' in report) return fail(fromFailure(report.failure))
        if ('result' in report) {
          release()
          return resolve(report.result as JobTypes[Name]['result'])
        }
        if ('question' in report) return void replyTo(report).then((reply) => reports.postMessage(reply))
        try {
          if (Atomics.load(cancelled, 0) !== 0) return
          if ('stage' in report) onStage?.(report.stage)
          else onProgress?.(report.step, report.share)
        } catch (error) {
          stop(error)
        }
      })
      // Some exits leave the library's promise pending, but every exit closes the port.
      reports.on('close', () => fail(new WorkerCrashed()))
      const start = (thread: number): void => {
        this.threads[thread]
          .createExecutor()
          .setTransferList([port])
          .exec({ job, port, cancelled })
          .catch(() => fail(new WorkerCrashed()))
      }
      const turn = { lane, start }
      this.lanes.join(turn)
    })
  }
}
