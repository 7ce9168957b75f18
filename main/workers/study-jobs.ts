/** The jobs that train, measure and teach. */
import { auditFold } from '../evaluation/audit'
import { runExperiment } from '../evaluation/experiments'
import { isModelFile, readModelFile, writeModelFile, type ModelFile } from '../engine/models/model-file'
import { Random } from '../engine/fitting/random'
import { frameOf } from '../lessons'
import { handouts } from '../lessons/exercises'
import { adapt, trainFromScratch } from '../engine/models/learning'
import { isEmptyModel, type ModelSource } from '../engine/models/registry'
import type { Jobs } from './jobs'
import { modelOf } from './loaded-models'
import { trainModel } from './training-job'

const fileOf = (source: ModelSource | null): ModelFile | null =>
  source && isModelFile(source.bytes) ? readModelFile(source.bytes, source.name) : null

export const JOBS: Jobs<'lesson' | 'handouts' | 'train' | 'learn' | 'audit' | 'experiment'> = {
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
  experiment(source, input, { progress }) {
    const given = source && !isEmptyModel(source) ? source : null
    return runExperiment(input, given && modelOf(given), fileOf(given), progress)
  },
}
