/** What a worker can do. Each job takes a model, plain data and a context, so it also runs without a thread. */
import type { Checkpoint } from '../../common/distribution'
import type { ConstituencyModel } from '../constituency/model'
import { loadModel, type ModelSource } from '../models/registry'
import { analyse, type AnalysisInput, type JobStage } from './analysis-job'
import { parseSentence, type ParseInput, type ParseOptions, type ParseResult } from './parse-job'

export interface JobTypes {
  labels: { input: null; result: { phrases: string[]; tags: string[] } }
  parse: { input: ParseInput & { options: ParseOptions }; result: ParseResult }
  analyse: { input: AnalysisInput; result: void }
}

export type JobName = keyof JobTypes

export interface Job<Name extends JobName = JobName> {
  name: Name
  model: ModelSource
  input: JobTypes[Name]['input']
}

export interface JobContext {
  checkpoint: Checkpoint
  emit(stage: JobStage): void
}

export interface RunOptions {
  signal?: AbortSignal
  onStage?(stage: JobStage): void
}

export interface JobRunner {
  /** Rejects with `Cancelled` once the signal is aborted, and reports no stage after that. */
  run<Name extends JobName>(job: Job<Name>, options?: RunOptions): Promise<JobTypes[Name]['result']>
  close(): Promise<void>
}

const JOBS: {
  [Name in JobName]: (
    model: ConstituencyModel,
    input: JobTypes[Name]['input'],
    context: JobContext,
  ) => JobTypes[Name]['result']
} = {
  labels: (model) => ({ phrases: model.phraseLabels, tags: model.tagLabels }),
  parse: (model, input, { checkpoint }) => parseSentence(model, input, input.options, checkpoint),
  analyse: (model, input, { checkpoint, emit }) => analyse(model, input, checkpoint, emit),
}

let loaded: { key: string; model: ConstituencyModel } | undefined

export function runJob<Name extends JobName>(
  { name, model, input }: Job<Name>,
  context: JobContext,
): JobTypes[Name]['result'] {
  context.checkpoint()
  if (loaded?.key !== model.key) loaded = { key: model.key, model: loadModel(model) }
  return JOBS[name](loaded.model, input, context)
}

/** For a command line with one thread, where a worker would only add its start-up time. */
export const inlineRunner: JobRunner = {
  run: async (job, options) => runJob(job, { checkpoint: () => {}, emit: (stage) => options?.onStage?.(stage) }),
  close: async () => {},
}
