/** Training of the linear dependency models, tuning included, from sentences to what the model's file holds. */
import { once } from '../../../common/memo'
import { METHOD_NAMES } from '../../../common/methods'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import { adaptDependencies } from '../dependency/adaptation'
import { graphParser, trainGraphParser } from '../dependency/graph/graph-parser'
import { bestTemperature, USUAL_TEMPERATURE } from '../dependency/graph/temperature'
import { Labeller, trainLabeller } from '../dependency/labels/labeller'
import {
  linearModel,
  modelOfParts,
  type StoredMst,
  type StoredPipeline,
  type StoredTransitionModel,
} from '../dependency/linear-model'
import type { DependencyModel } from '../dependency/model'
import { scheduleFor, type Schedule } from '../dependency/schedule'
import { trainMstModel, trainTransitionModel } from '../dependency/train'
import { trainingTree } from '../dependency/training-tree'
import { partOf, type Training, type TrainingSteps } from '../fitting/random'
import { splitForDev, wordsIn } from '../fitting/samples'
import { UNTUNED } from '../fitting/tuned'
import { trainedSegmenter } from '../text/cutting/segmenter'
import { trainSegmenter } from '../text/cutting/segmenter-training'
import { Tagger } from '../text/tagger'
import { dependencySample, tuneDependency } from '../tuning/trials'
import { TUNING_STEP } from '../tuning/tuning'
import type { TrainingData } from './kind'

const DEVIATIONS = [0.06, 0.09, 0.13, 0.18]
/** Without a dev file, every twentieth sentence is kept out of training to tune on, up to this many. */
const MOST_HELD_OUT = 300
const AUDIT_SCHEDULE = { guides: { epochs: 2, folds: 2, foldEpochs: 1 }, arcEpochs: 2 }

export function withDev(
  { files, dev }: TrainingData<'dependency'>,
  oneIn = 20,
): {
  train: ConlluSentence[]
  dev: ConlluSentence[]
  words: Schedule['tuningWords']
} {
  const all = files.flat()
  const split = dev ? { train: all, dev } : splitForDev(all, oneIn, MOST_HELD_OUT)
  return { ...split, words: scheduleFor(wordsIn(split.train)).tuningWords }
}

export async function trainMst(data: TrainingData<'dependency'>, steps: TrainingSteps): Promise<StoredMst> {
  const { train, dev, words } = withDev(data)
  const untuned = trainMstModel(train, steps)
  steps.onProgress(TUNING_STEP, 0)
  const temperature = bestTemperature(untuned, dependencySample(dev, steps.seed), words.settings)
  const stored = { ...untuned, graph: { ...untuned.graph, temperature } }
  return { ...stored, tuning: await tuneDependency(linearModel(stored), dev, { words, deviations: DEVIATIONS }, steps) }
}

export async function trainTransition(
  data: TrainingData<'dependency'>,
  steps: TrainingSteps,
): Promise<StoredTransitionModel> {
  const { train, dev, words } = withDev(data)
  const stored = trainTransitionModel(train, steps)
  steps.onProgress(TUNING_STEP, 0)
  return { ...stored, tuning: await tuneDependency(linearModel(stored), dev, { words, deviations: [] }, steps) }
}

export function adaptLinearModel(
  stored: StoredMst | StoredTransitionModel,
  sentences: readonly ConlluSentence[],
  training: Training,
): Pick<StoredPipeline, 'adaptation'> {
  return {
    adaptation: adaptDependencies(stored, sentences, training),
  }
}

/** The audit gives the words and their tags, so the tokenizer and the tagger are trained only if something asks for them. */
export function quickGraphModel(sentences: readonly ConlluSentence[], training: Training): DependencyModel {
  const trees = sentences.map(({ words }) => trainingTree(words, [words]))
  const graph = trainGraphParser(trees, AUDIT_SCHEDULE, partOf(training, 0, 0.7))
  const afterwards = partOf(training, 1, 1)
  return modelOfParts({
    parser: graphParser({ ...graph, temperature: USUAL_TEMPERATURE }),
    labeller: new Labeller(trainLabeller(trees, partOf(training, 0.7, 1))),
    segmenter: once(() => trainedSegmenter(trainSegmenter(sentences, afterwards))),
    tagger: once(() =>
      Tagger.load(
        Tagger.train(
          sentences.map(({ words }) => words),
          1,
          afterwards,
        ),
      ),
    ),
    methods: METHOD_NAMES,
    tuning: UNTUNED,
  })
}
