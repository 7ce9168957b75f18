import type { MessagePort } from 'node:worker_threads'
import type { Failure } from '../../common/errors'
import type { Encoding, EncodingRequest } from '../engine/neural/encoder'
import type { Job } from './jobs'
import type { JobStage } from '../engine/analysis/stages'

/** The pool library has no progress and no cancel, so each job brings its own port and its own shared flag. */
export interface Assignment {
  job: Job
  port: MessagePort
  cancelled: Int32Array
}

export type Report =
  | { stage: JobStage }
  | { question: number; request: EncodingRequest }
  | { step: string; share: number }
  | { result: unknown }
  | { failure: Failure }

/** A worker has no encoder of its own. It asks through its job's port, and gets this back. */
export type EncoderReply = { question: number } & ({ encoding: Encoding } | { failure: Failure })
