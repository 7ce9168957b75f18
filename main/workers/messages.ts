import type { MessagePort } from 'node:worker_threads'
import type { Failure } from '../../common/errors'
import type { JobStage } from './analysis-job'
import type { Job } from './jobs'

/** The pool library has no progress and no cancel, so each job brings its own port and its own shared flag. */
export interface Assignment {
  job: Job
  port: MessagePort
  cancelled: Int32Array
}

export type Report = { stage: JobStage } | { result: unknown } | { failure: Failure }
