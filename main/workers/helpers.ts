import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { Helpers } from '../engine/kernels/workspace'

const SCRIPT = `
  const { module, memory, board, scratch } = require('node:worker_threads').workerData
  new WebAssembly.Instance(module, { env: { memory } }).exports.serve(board, scratch)
`

/** The calling thread works too, and does it all if a helper fails to start. */
export function helpersFor(threads = availableParallelism()): Helpers {
  return {
    count: threads - 1,
    start: (workerData) => new Worker(SCRIPT, { eval: true, workerData, execArgv: [] }).on('error', () => {}).unref(),
  }
}
