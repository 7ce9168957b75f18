import { MessageChannel } from 'node:worker_threads'
import { StaticPool } from 'node-worker-threads-pool'
import { Cancelled, fromFailure } from '../../common/errors'
import type { Job, JobName, JobRunner, JobTypes, RunOptions } from './jobs'
import type { Assignment, Report } from './messages'

export class WorkerCrashed extends Error {
  constructor() {
    super('the parser’s thread stopped unexpectedly')
  }
}

export class WorkerPool implements JobRunner {
  private readonly pool: StaticPool<(assignment: Assignment) => void, undefined>
  private readonly cancellers = new Set<() => void>()

  constructor(script: string, size: number) {
    this.pool = new StaticPool({ size, task: script })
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
    for (const cancel of this.cancellers) cancel()
    await this.pool.destroy()
  }

  private attempt<Name extends JobName>(
    job: Job<Name>,
    { signal, onStage }: RunOptions,
  ): Promise<JobTypes[Name]['result']> {
    if (signal?.aborted) return Promise.reject(new Cancelled())
    return new Promise((resolve, reject) => {
      const { port1: reports, port2: port } = new MessageChannel()
      const cancelled = new Int32Array(new SharedArrayBuffer(4))
      const release = (): void => {
        Atomics.store(cancelled, 0, 1)
        signal?.removeEventListener('abort', cancel)
        this.cancellers.delete(cancel)
        reports.removeAllListeners().close()
      }
      const fail = (error: unknown): void => {
        release()
        reject(error)
      }
      const cancel = (): void => fail(new Cancelled())
      signal?.addEventListener('abort', cancel)
      this.cancellers.add(cancel)

      reports.on('message', (report: Report) => {
        try {
          if ('failure' in report) throw fromFailure(report.failure)
          if ('stage' in report) return onStage?.(report.stage)
          release()
          resolve(report.result as JobTypes[Name]['result'])
        } catch (error) {
          fail(error)
        }
      })
      // Some exits leave the library's promise pending, but every exit closes the port.
      reports.on('close', () => fail(new WorkerCrashed()))
      this.pool
        .createExecutor()
        .setTransferList([port])
        .exec({ job, port, cancelled })
        .catch(() => fail(new WorkerCrashed()))
    })
  }
}
