import type { RunOptions } from './jobs'

/** A job that is given up stops at its next checkpoint. One that has not by now is in a long step. */
const PATIENCE_MS = 50
const FRONT = 0

export interface Turn {
  lane: RunOptions['lane']
  start(thread: number): void
}

/** Decides which job gets which thread, and when. A job that can have one at once is started before `join` returns. */
export class Lanes {
  private readonly running: (Turn | null)[]
  private readonly waiting = new Set<Turn>()
  /** The job on the front thread, while it is about to stop. */
  private stopping: Turn | null = null

  constructor(threads: number) {
    this.running = Array(threads).fill(null)
  }

  join(turn: Turn): void {
    this.waiting.add(turn)
    this.startWaiting()
  }

  /** Says whether the job has a thread, which it keeps until it leaves. */
  giveUp(turn: Turn): boolean {
    if (this.running[FRONT] === turn && this.stopping !== turn) {
      this.stopping = turn
      setTimeout(() => this.stopWaitingFor(turn), PATIENCE_MS).unref()
    }
    return this.running.includes(turn)
  }

  leave(turn: Turn): void {
    this.waiting.delete(turn)
    if (this.running.includes(turn)) this.running[this.running.indexOf(turn)] = null
    this.stopWaitingFor(turn)
  }

  private stopWaitingFor(turn: Turn): void {
    if (this.stopping === turn) this.stopping = null
    this.startWaiting()
  }

  private startWaiting(): void {
    for (const lane of ['front', undefined, 'behind'] as const)
      for (const turn of this.waiting) {
        const thread = turn.lane === lane ? this.threadFor(lane) : -1
        if (thread < 0) continue
        this.waiting.delete(turn)
        this.running[thread] = turn
        turn.start(thread)
      }
  }

  /** Gives -1 if the job has to wait. */
  private threadFor(lane: Turn['lane']): number {
    const { running } = this
    if (lane === 'behind') return running.indexOf(null, running.length - 1)
    return lane === 'front' && this.stopping ? -1 : running.indexOf(null)
  }
}
