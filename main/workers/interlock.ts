/**
 * A search is stopped by ending its thread, as a pattern may never return. But to end a thread inside libsql aborts the
 * whole process. So the thread says when it is matching, and it is ended only then or once its job is over.
 */
import { setTimeout as sleep } from 'node:timers/promises'
import { Cancelled } from '../../common/errors'

export type Interlock = Int32Array

const [IS_MATCHING, IS_STOPPED] = [0, 1]

export const newInterlock = (): Interlock => new Int32Array(new SharedArrayBuffer(8))

export const isStopped = (interlock: Interlock): boolean => Atomics.load(interlock, IS_STOPPED) === 1

export function whileEndable<Result>(interlock: Interlock, work: () => Result): Result {
  if (isStopped(interlock)) throw new Cancelled()
  Atomics.store(interlock, IS_MATCHING, 1)
  try {
    return work()
  } finally {
    Atomics.store(interlock, IS_MATCHING, 0)
    if (isStopped(interlock)) {
      // Its end may be on the way already, so it must not go on.
      Atomics.store(interlock, IS_MATCHING, 1)
      Atomics.wait(interlock, IS_STOPPED, 1)
    }
  }
}

export async function untilEndable(interlock: Interlock, job: Promise<unknown>): Promise<void> {
  let isOver = false
  void job.catch(() => {}).then(() => (isOver = true))
  Atomics.store(interlock, IS_STOPPED, 1)
  while (!isOver && !Atomics.load(interlock, IS_MATCHING)) await sleep(2)
}
