import type { Failure } from '../../../common/errors'
import type { Encoding } from '../../engine/neural/encoder'

export type Runtime = 'native' | 'wasm'

export interface Question {
  folder: string
  words: readonly string[]
  /** The native runtime gives way to WebAssembly where it does not load. */
  runtime: Runtime
}

/** An encoder's process answers its questions in order. */
export type Answer = { encoding: Encoding } | { failure: Failure }
