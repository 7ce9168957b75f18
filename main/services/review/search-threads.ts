/** Every search has a new thread, and starting one takes as long as searching. So the next is started ahead. */
import { newInterlock, untilEndable } from '../../workers/interlock'
import type { JobTypes } from '../../workers/jobs'
import { WorkerPool } from '../../workers/pool'

export class SearchThreads {
  private spare: WorkerPool | null = null
  private isWanted = false

  constructor(private readonly script: string) {}

  /** From now until `release`, a thread is kept ready. */
  want(): void {
    this.isWanted = true
    this.refill()
  }

  /** The caller must close it. */
  take(): WorkerPool {
    const pool = this.spare ?? new WorkerPool(this.script, 1)
    this.spare = null
    return pool
  }

  refill(): void {
    if (!this.isWanted || this.spare) return
    this.spare = new WorkerPool(this.script, 1)
    // A search that is stopped already loads the code, and ends before it opens any project.
    const interlock = newInterlock()
    void untilEndable(interlock, Promise.resolve())
    const input = { interlock } as JobTypes['search']['input']
    this.spare.run({ name: 'search', model: null, input }).catch(() => {})
  }

  async release(): Promise<void> {
    const { spare } = this
    ;[this.spare, this.isWanted] = [null, false]
    await spare?.close()
  }
}
