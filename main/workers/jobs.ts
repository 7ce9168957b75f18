/** What a worker can do. Each job takes a model, plain data and a context, so it also runs without a thread. */
import { UserError } from '../../common/errors'
import type { TreeKind } from '../../common/tree-kinds'
import type { ModelDescription } from '../../common/views'
import { DEFAULT_METHOD_SETTINGS } from '../confidence/methods'
import { runExperiment, type ExperimentInput } from '../evaluation/experiments'
import type { TextToken } from '../formats/conllu-writing'
import { loadModel, type Model, type ModelSource } from '../models/registry'
import { analyseConstituents } from './constituency-analysis'
import { parseConstituents, type ConstituencyInput, type ParsedSentence } from './constituency-parse'
import { analyseDependencies } from './dependency-analysis'
import { parseDependencies, type DependencyInput, type ParsedWords } from './dependency-parse'
import type { Failed } from './parse-options'
import type { AnalysisInput, JobContext, JobStage } from './stages'
import { trainModel, type Trained, type TrainingInput } from './training-job'

export interface JobTypes {
  describe: { input: null; result: ModelDescription }
  segment: { input: { text: string; byLine: boolean }; result: TextToken[][] }
  parseConstituents: { input: ConstituencyInput; result: ParsedSentence | Failed }
  parseDependencies: { input: DependencyInput; result: ParsedWords | Failed }
  analyse: { input: AnalysisInput; result: void }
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

function forTrees<Kind extends TreeKind>(kind: Kind, model: Model | null): Extract<Model, { trees: Kind }> {
  if (model?.trees !== kind) throw new UserError(`this needs a model that gives ${kind} trees`)
  return model as Extract<Model, { trees: Kind }>
}

function describe(model: Model): ModelDescription {
  const labels =
    model.trees === 'constituency'
      ? { phrases: model.phraseLabels, tags: model.tagLabels }
      : {
          deprel: [...model.labeller.names].sort(),
          upos: model.tagger.values('upos'),
          xpos: model.tagger.values('xpos'),
          feats: model.tagger.values('feats'),
        }
  return {
    methods: [...model.methods],
    labels,
    deviation: model.tuning.settings.deviation ?? DEFAULT_METHOD_SETTINGS.deviation,
  }
}

const JOBS: {
  [Name in JobName]: (
    model: Model | null,
    input: JobTypes[Name]['input'],
    context: JobContext,
  ) => JobTypes[Name]['result']
} = {
  describe: (model) => describe(model as Model),
  train: (_, input, { progress }) => trainModel(input, progress),
  experiment: (model, input, { progress }) => runExperiment(input, model, progress),
  segment(model, { text, byLine }) {
    const { segmenter } = forTrees('dependency', model)
    return byLine
      ? text
          .split(/[\r\n]+/)
          .map((line) => segmenter.tokens(line))
          .filter(({ length }) => length > 0)
      : segmenter.sentences(text)
  },
  parseConstituents: (model, input, { checkpoint }) =>
    parseConstituents(forTrees('constituency', model), input, checkpoint),
  parseDependencies: (model, input, { checkpoint }) =>
    parseDependencies(forTrees('dependency', model), input, checkpoint),
  analyse(model, { annotation, ...input }, context) {
    if ('nodes' in annotation) analyseConstituents(forTrees('constituency', model), { ...input, annotation }, context)
    else analyseDependencies(forTrees('dependency', model), { ...input, annotation }, context)
  },
}

/** The project's model and the two that Compare may add. */
const MODELS_KEPT = 3
let loaded: { key: string; model: Model }[] = []

function modelOf(source: ModelSource): Model {
  const entry = loaded.find(({ key }) => key === source.key) ?? { key: source.key, model: loadModel(source) }
  loaded = [entry, ...loaded.filter((other) => other !== entry)].slice(0, MODELS_KEPT)
  return entry.model
}

export function runJob<Name extends JobName>(
  { name, model, input }: Job<Name>,
  context: JobContext,
): JobTypes[Name]['result'] {
  context.checkpoint()
  return JOBS[name](model && modelOf(model), input, context)
}

/** For a command line with one thread, where a worker would only add its start-up time. */
export const inlineRunner: JobRunner = {
  run: async (job, options) =>
    runJob(job, {
      checkpoint: () => {},
      emit: (stage) => options?.onStage?.(stage),
      progress: (step, share) => options?.onProgress?.(step, share),
    }),
  close: async () => {},
}
