import type { HeadRules } from '../../../common/constituency/heads'
import { EXPERIMENTS, type ExperimentName, type ExperimentOptions } from '../../../common/lab'
import type { Report } from '../../../common/report'
import type { ModelFile } from '../../engine/models/model-file'
import type { Model } from '../../engine/models/kind'
import { alternatives } from './alternatives'
import { constituentConfidence } from './constituent-confidence'
import { edgeConfidence } from './edge-confidence'
import { interactiveParsing } from './interactive-parsing'
import { labelConfusion } from './label-confusion'
import { learningCurves, learningFromCorrections } from './learning'
import { parsevalExperiment } from './parseval'
import { questions } from './questions'
import { reranking } from './reranking'
import { Setup, type ExperimentFiles, type Findings } from './setup'

export interface ExperimentInput {
  name: ExperimentName
  files: ExperimentFiles
  modelName: string | null
  options: ExperimentOptions
  headRules: HeadRules
}

const RUNS: Record<ExperimentName, (setup: Setup) => Findings | Promise<Findings>> = {
  'constituent-confidence': constituentConfidence,
  'interactive-parsing': interactiveParsing,
  'edge-confidence': edgeConfidence,
  'label-confusion': labelConfusion,
  alternatives,
  questions,
  parseval: parsevalExperiment,
  reranking,
  learning: learningFromCorrections,
  'learning-curves': learningCurves,
}

/** The same input gives the same report. `onProgress` may throw to cancel. */
export async function runExperiment(
  { name, files, modelName, options, headRules }: ExperimentInput,
  model: Model | null,
  modelFile: ModelFile | null,
  onProgress: (step: string, share: number) => void,
): Promise<{ report: Report; warnings: string[] }> {
  const setup = new Setup(files, model, options, onProgress, modelFile, headRules)
  for (const role of EXPERIMENTS[name].needs) setup.file(role)
  const findings = await RUNS[name](setup)
  const cited = [
    ...findings.errors,
    ...findings.plots.flatMap(({ series }) => series.flatMap(({ points }) => points)),
  ].flatMap(({ sentence }) => sentence ?? [])
  const names = Object.entries(files)
    .filter(([, list]) => list?.length)
    .map(([role, list]) => [role, list.map((file) => file.name).join(', ')])
  const chosen = Object.entries({ model: modelName, ...options })
    .filter(([, value]) => value || value === 0)
    .map(([option, value]) => [option, value === true ? 'yes' : value])
  const sentences = Object.fromEntries(
    [...new Set(cited)].map((number) => [number, setup.goldTexts.get(number)?.() ?? '']),
  )
  return {
    report: {
      experiment: name,
      title: EXPERIMENTS[name].title,
      setting: Object.fromEntries([...names, ...chosen]),
      ...findings,
      sentences,
    },
    warnings: setup.warnings,
  }
}
