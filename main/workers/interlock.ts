/**
 * A search is stopped by ending its thread, since a pattern may never return. But ending a thread while it is inside
 * libsql aborts the whole process. So the two threads share two flags. The search sets one while it is matching, which
 * never touches the database. The main thread sets the other to stop it, and ends the thread only once it is matching
 * or its job is over.
 */
import { setTimeout as sleep } from 'node:timers/promises'
import { Cancelled } from '../../common/errors'

export type Interlock = Int32Array

const [IS_MATCHING, IS_STOPPED] = [0, 1]

export const newInterlock = (): Interlock => new Int32Array(new SharedArrayBuffer(8))

export const isStopped = (interlock: Interlock): boolean => Atomics.load(interlock, IS_STOPPED) === 1

/** Runs work on the search's thread, during which the thread may be ended. The work must not use the database. */
export function whileEndable<Result>(interlock: Interlock, work: () => Result): Result {
  if (isStopped(interlock)) throw new Cancelled()
  Atomics.store(interlock, IS_MATCHING, 1)
  try {
    return work()
  } finally {
    Atomics.store(interlock, IS_MATCHING, 0)
    if (isStopped(interlock)) {
      // The main thread may have seen the flag and be about to end this one, which must not go back into libsql.
      Atomics.store(interlock, IS_MATCHING, 1)
      Atomics.wait(interlock, IS_STOPPED, 1)
    }
  }
}

/** Tells the search to stop, and waits until its thread can safely be ended. */
export async function untilEndable(interlock: Interlock, job: Promise<unknown>): Promise<void> {
  let isOver = false
  void job.catch(() => {}).then(() => (isOver = true))
  Atomics.store(interlock, IS_STOPPED, 1)
  while (!isOver && !Atomics.load(interlock, IS_MATCHING)) await sleep(2)
}
