import type { MessagePort } from 'node:worker_threads'
import type { Failure } from '../../common/errors'
import type { Job } from './jobs'
import type { JobStage } from '../engine/analysis/stages'

/** The pool library has no progress and no cancel, so each job brings its own port and its own shared flag. */
export interface Assignment {
  job: Job
  port: MessagePort
  cancelled: Int32Array
}

export type Report = { stage: JobStage } | { step: string; share: number } | { result: unknown } | { failure: Failure }
