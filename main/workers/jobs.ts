/** What a worker can do. Each job takes a model, plain data and a context, so it also runs without a thread. */
import type { HeadRules } from '../../common/constituency/heads'
import { UserError } from '../../common/errors'
import type { Frame, LessonRequest } from '../../common/lessons'
import type { Picture } from '../../common/picture'
import type { TreeKind } from '../../common/tree-kinds'
import type { ModelDescription } from '../../common/views'
import { DEFAULT_METHOD_SETTINGS } from '../confidence/methods'
import { auditFold, type Suspect } from '../evaluation/audit'
import { runExperiment, type ExperimentInput } from '../evaluation/experiments'
import type { TextToken } from '../formats/conllu-writing'
import { isModelFile, readModelFile, writeModelFile, type ModelFile } from '../formats/model-file'
import { Random } from '../learning/random'
import { frameOf } from '../lessons'
import { handouts } from '../lessons/exercises'
import type { Fields } from '../lessons/lesson'
import { adapt, trainFromScratch, type GoldTrees } from '../models/learning'
import { isEmptyModel, loadModel, type Model, type ModelSource } from '../models/registry'
import { analyseConstituents } from './constituency-analysis'
import { parseConstituents, type ConstituencyInput, type ParsedSentence } from './constituency-parse'
import { analyseDependencies } from './dependency-analysis'
import { parseDependencies, type DependencyInput, type ParsedWords } from './dependency-parse'
import type { Failed } from './parse-options'
import { searchJob, type SearchInput } from './search-job'
import type { AnalysisInput, JobContext, JobStage } from './stages'
import { trainModel, type Trained, type TrainingInput } from './training-job'

export interface JobTypes {
  describe: { input: null; result: ModelDescription }
  segment: { input: { text: string; byLine: boolean }; result: TextToken[][] }
  parseConstituents: { input: ConstituencyInput; result: ParsedSentence | Failed }
  parseDependencies: { input: DependencyInput; result: ParsedWords | Failed }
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

const fileOf = (source: ModelSource | null): ModelFile | null =>
  source && isModelFile(source.bytes) ? readModelFile(source.bytes, source.name) : null

function forTrees<Kind extends TreeKind>(kind: Kind, source: ModelSource | null): Extract<Model, { trees: Kind }> {
  const model = source && modelOf(source)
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

/** A job's model is loaded only if the job asks for it. */
const JOBS: {
  [Name in JobName]: (
    source: ModelSource | null,
    input: JobTypes[Name]['input'],
    context: JobContext,
  ) => JobTypes[Name]['result']
} = {
  describe: (source) => describe(modelOf(source as ModelSource)),
  lesson: (_, { headRules, ...request }) => frameOf(request, headRules),
  handouts: (_, fields) => handouts(fields),
  train: (_, input, { progress }) => trainModel(input, progress),
  learn(source, { gold, headRules }, { progress }) {
    const [file, options] = [fileOf(source), { seed: 1, onProgress: progress }]
    return writeModelFile(file ? adapt(file, gold, options) : trainFromScratch(gold, headRules, options))
  },
  audit: (_, { gold, fold, folds, seed }, { progress }) =>
    auditFold(gold, fold, folds, {
      random: new Random(seed + fold),
      report: (share) => progress('Cross-validating', share),
    }),
  search: (_, { path, ...input }, { emit }) => searchJob(path, input, (findings) => emit({ stage: 'found', findings })),
  experiment(source, input, { progress }) {
    const given = source && !isEmptyModel(source) ? source : null
    return runExperiment(input, given && modelOf(given), fileOf(given), progress)
  },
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
  // A newer adaptation of a model takes the older's place.
  const isOutdated = ({ key }: typeof entry): boolean =>
    key.includes('+') && key.split('+')[0] === source.key.split('+')[0]
  loaded = [entry, ...loaded.filter((other) => other !== entry && !(source.adaptation && isOutdated(other)))].slice(
    0,
    MODELS_KEPT,
  )
  return entry.model
}

export function runJob<Name extends JobName>(
  { name, model, input }: Job<Name>,
  context: JobContext,
): JobTypes[Name]['result'] {
  context.checkpoint()
  return JOBS[name](model, input, context)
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
