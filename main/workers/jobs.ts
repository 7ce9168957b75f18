/** What a worker can do. Each job takes a model, plain data and a context, so it also runs without a thread. */
import type { HeadRules } from '../../common/constituency/heads'
import type { Frame, LessonRequest } from '../../common/lessons'
import { once } from '../../common/memo'
import type { Picture } from '../../common/picture'
import type { ModelDescription } from '../../common/views'
import type { Suspect } from '../evaluation/audit'
import type { ExperimentInput, runExperiment } from '../evaluation/experiments'
import type { TextToken } from '../treebank/formats/conllu-writing'
import type { Fields } from '../lessons/lesson'
import type { GoldTrees } from '../engine/models/learning'
import type { ModelSource } from '../engine/models/registry'
import type { ConstituencyInput, ParsedSentence } from '../engine/analysis/constituency-parse'
import type { DependencyInput, ParsedWords } from '../engine/analysis/dependency-parse'
import type { Failed } from '../engine/analysis/parse-options'
import type { SearchInput } from './search-job'
import type { AnalysisInput, JobContext, JobStage } from '../engine/analysis/stages'
import type { Trained, TrainingInput } from './training-job'

export interface JobTypes {
  describe: { input: null; result: ModelDescription }
  segment: { input: { text: string; byLine: boolean }; result: TextToken[][] }
  parseConstituents: { input: ConstituencyInput; result: ParsedSentence | Failed }
  parseDependencies: { input: DependencyInput; result: ParsedWords | Failed }
  /** Lists of the last two's inputs and results, as JSON. */
  parseMany: { input: { name: 'parseConstituents' | 'parseDependencies'; inputs: string }; result: string }
  analyse: { input: AnalysisInput; result: void }
  learn: { input: { gold: GoldTrees; headRules: HeadRules }; result: Uint8Array }
  audit: { input: { gold: GoldTrees; fold: number; folds: number; seed: number }; result: Suspect[] }
  search: { input: SearchInput & { path: string }; result: void }
  lesson: { input: LessonRequest & { headRules: HeadRules }; result: Frame }
  handouts: { input: Fields; result: Picture[] }
  train: { input: TrainingInput; result: Trained }
  experiment: { input: ExperimentInput; result: ReturnType<typeof runExperiment> }
}

export type JobName = keyof JobTypes

export interface Job<Name extends JobName = JobName> {
  name: Name
  model: ModelSource | null
  input: JobTypes[Name]['input']
}

export interface RunOptions {
  signal?: AbortSignal
  onStage?(stage: JobStage): void
  onProgress?(step: string, share: number): void
}

export interface JobRunner {
  /** Rejects with `Cancelled` once the signal is aborted, and reports no stage after that. */
  run<Name extends JobName>(job: Job<Name>, options?: RunOptions): Promise<JobTypes[Name]['result']>
  close(): Promise<void>
}

/** A job's model is loaded only if the job asks for it. */
export type Jobs<Names extends JobName> = {
  [Name in Names]: (
    source: ModelSource | null,
    input: JobTypes[Name]['input'],
    context: JobContext,
  ) => JobTypes[Name]['result']
}

// Each group's code is loaded when it is first needed, which a short command would otherwise spend most of its time on.
const parsing = once(() => import('./parsing-jobs'))
const study = once(() => import('./study-jobs'))
const GROUPS: { [Name in JobName]: () => Promise<{ JOBS: Jobs<Name> }> } = {
  ...{ describe: parsing, segment: parsing, parseConstituents: parsing, parseDependencies: parsing, analyse: parsing },
  ...{ lesson: study, handouts: study, train: study, learn: study, audit: study, experiment: study },
  parseMany: parsing,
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
