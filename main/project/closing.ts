/**
 * Closes the projects that are being written to when the process ends early, so that each is left as one whole file.
 * A process that only reads has nothing to put away, and a hang-up ends it at once.
 */
import { constants } from 'node:os'
import { isMainThread } from 'node:worker_threads'

interface Closable {
  close(): void
}

const stores = new Set<Closable>()

/** For a host that is about to be ended without time to stop its work. What that work does later is cancelled. */
export function closeProjectsNow(): void {
  for (const store of [...stores]) store.close()
}

/** A host that listens for the signal itself stops in its own way. */
function onHangUp(): void {
  if (process.listeners('SIGHUP').every((listener) => listener === onHangUp))
    process.exit(128 + constants.signals.SIGHUP)
}

/** Gives the function to call once the store has closed. */
export function closeAtExit(store: Closable): () => void {
  if (!isMainThread) return () => {}
  if (stores.size === 0) process.on('exit', closeProjectsNow).on('SIGHUP', onHangUp)
  stores.add(store)
  return () => {
    if (stores.delete(store) && stores.size === 0) process.off('exit', closeProjectsNow).off('SIGHUP', onHangUp)
  }
}
