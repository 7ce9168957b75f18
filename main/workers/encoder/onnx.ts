/**
 * Runs a transformer on ONNX Runtime. onnxruntime-node is held at 1.17.0, its last release without an install step: on
 * Linux the later ones download CUDA libraries, and 1.31 also has telemetry there and no binary for Intel Macs.
 */
import { dirname, join, sep } from 'node:path'
import { pathToFileURL } from 'node:url'
import type * as Onnx from 'onnxruntime-web'
import type { Transformer } from '../../engine/neural/word-pieces'
import type { Runtime } from './messages'

type Library = Pick<typeof Onnx, 'InferenceSession' | 'Tensor'>

/** A sentence is too small to gain from threads. Electron crashes on the arena's large allocations. */
const SESSION = { intraOpNumThreads: 1, interOpNumThreads: 1, enableCpuMemArena: false, logSeverityLevel: 3 } as const

/* eslint-disable @typescript-eslint/no-require-imports -- each is loaded only if it is used, and one may fail to load */
function webAssemblyLibrary(): Library {
  const library: typeof Onnx = require('onnxruntime-web')
  // A packaged app cannot import a module from its archive, so these files lie beside it.
  const folder = dirname(require.resolve('onnxruntime-web')).replace(`app.asar${sep}`, `app.asar.unpacked${sep}`)
  library.env.wasm.wasmPaths = pathToFileURL(join(folder, sep)).href
  library.env.wasm.numThreads = 1
  return library
}

function libraryFor(runtime: Runtime): Library {
  try {
    return runtime === 'native' ? require('onnxruntime-node') : webAssemblyLibrary()
  } catch (error) {
    if (runtime === 'wasm') throw error
    return webAssemblyLibrary()
  }
}
/* eslint-enable */

export async function loadTransformer(graph: Uint8Array, runtime: Runtime): Promise<Transformer> {
  const { InferenceSession, Tensor } = libraryFor(runtime)
  const session = await InferenceSession.create(graph, SESSION)
  return async (pieces, marks) => {
    const shape = [1, pieces.length]
    const { vectors } = await session.run({
      pieces: new Tensor('int32', pieces, shape),
      marks: new Tensor('int32', marks, shape),
    })
    return { columns: vectors.dims[2], values: vectors.data as Float32Array }
  }
}
