/** Runs a job in the calling thread. */
import { once } from '../../common/memo'
import type { JobContext } from '../engine/analysis/stages'
import type { Job, JobName, JobRunner, Jobs, JobTypes } from './jobs'

// Each group's code is loaded when it is first needed, which a short command would otherwise spend most of its time on.
const parsing = once(() => import('./parsing-jobs'))
const study = once(() => import('./study-jobs'))
const GROUPS: { [Name in JobName]: () => Promise<{ JOBS: Jobs<Name> }> } = {
  ...{ describe: parsing, segment: parsing, parseConstituents: parsing, parseDependencies: parsing, analyse: parsing },
  ...{ lesson: study, handouts: study, train: study, learn: study, audit: study, experiment: study },
  parseMany: parsing,
  language: parsing,
  fit: parsing,
  search: () => import('./search-job'),
}

export async function runJob<Name extends JobName>(
  { name, model, input }: Job<Name>,
  context: JobContext,
): Promise<JobTypes[Name]['result']> {
  const { JOBS } = await GROUPS[name]()
  context.checkpoint()
  return JOBS[name](model, input, context)
}

/** For a command line with one thread, where a worker would only add its start-up time. */
export const inlineRunner: JobRunner = {
  run: (job, options) =>
    runJob(job, {
      checkpoint: () => {},
      emit: (stage) => options?.onStage?.(stage),
      progress: (step, share) => options?.onProgress?.(step, share),
    }),
  close: async () => {},
}
