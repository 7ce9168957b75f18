/** Training of every kind of model, tuning included, from sentences to the model's file. */
import { treeFault } from '../../common/dependency/tree'
import { once, UNTUNED, type Tuning } from '../confidence/assessment'
import type { PcfgCounts, PcfgSettings } from '../constituency/pcfg/counts'
import { PcfgModel } from '../constituency/pcfg/pcfg-model'
import { PcfgTrainer } from '../constituency/pcfg/train'
import { treebankPcfg } from '../constituency/pcfg/treebank-pcfg'
import { bestTemperature } from '../dependency/graph/temperature'
import { DependencyModel, type StoredMst, type StoredTransitionModel } from '../dependency/model'
import { scheduleFor } from '../dependency/schedule'
import { trainMstModel, trainTransitionModel, type TrainingOptions } from '../dependency/train'
import { ConstituencyTrial } from '../evaluation/constituency-trial'
import { DependencyTrial } from '../evaluation/dependency-trial'
import { shuffledUpTo, tune } from '../evaluation/tuning'
import type { BracketedSentence } from '../formats/brackets'
import type { ConlluSentence } from '../formats/conllu'
import { Random } from '../learning/random'

const TUNING_STEP = 'Confidence settings'
/** Parsing time grows fast with length, and these sentences are enough to tune on. */
const LONGEST_TUNED = { constituency: 45, dependency: 70 }
const PCFG_TUNING_WORDS = { settings: 1200, calibration: 8000, steps: 1500 }
const DEVIATIONS = { constituency: [0.3, 0.5, 0.8, 1.2], dependency: [0.06, 0.09, 0.13, 0.18] }
/** Without a dev file, every twentieth sentence is kept out of a dependency model's training to tune on, up to this many. */
const MOST_HELD_OUT = 300

export function countPcfg(sentences: readonly BracketedSentence[], settings: PcfgSettings): PcfgCounts {
  const trainer = new PcfgTrainer(settings)
  for (const { words, tree } of sentences) trainer.add(words, tree)
  return trainer.counts()
}

/** Without dev sentences a grammar stays untuned, and its probabilities are the relative frequencies of all its trees. */
export function trainPcfg(
  train: readonly BracketedSentence[],
  dev: readonly BracketedSentence[] | null,
  settings: PcfgSettings,
  { seed, onProgress }: TrainingOptions,
): PcfgCounts {
  onProgress('Counting rules', 0)
  const counts = countPcfg(train, settings)
  if (!dev) return counts
  const model = new PcfgModel(treebankPcfg(counts))
  const trials = shuffledUpTo(dev, LONGEST_TUNED.constituency, new Random(seed)).map(
    ({ words, tree }) =>
      () =>
        new ConstituencyTrial(model, words, tree.nodes),
  )
  const report = (share: number): void => onProgress(TUNING_STEP, share)
  return {
    ...counts,
    tuning: tune({
      trials,
      words: PCFG_TUNING_WORDS,
      deviations: DEVIATIONS.constituency,
      shown: 'calibrated',
      report,
    }),
  }
}

export function trainDependencies(
  kind: 'mst' | 'transition',
  all: readonly ConlluSentence[],
  dev: readonly ConlluSentence[] | null,
  options: TrainingOptions,
): StoredMst | StoredTransitionModel {
  const every = Math.max(20, Math.ceil(all.length / MOST_HELD_OUT))
  const isHeldOut = (index: number): boolean => dev === null && index % every === every - 1
  const train = all.filter((_, index) => !isHeldOut(index))
  const untuned = kind === 'mst' ? trainMstModel(train, options) : trainTransitionModel(train, options)
  const trainingWords = train.reduce((sum, { words }) => sum + words.length, 0)
  return tuneDependencies(untuned, dev ?? all.filter((_, index) => isHeldOut(index)), trainingWords, options)
}

export const isWholeTree = ({ words }: ConlluSentence): boolean => treeFault(words.map(({ head }) => head)) === null

/** On the model's own tags. Calibration also sees some sentences with their gold tags, as it will in use. */
export function tuneDependencies(
  untuned: StoredMst | StoredTransitionModel,
  dev: readonly ConlluSentence[],
  trainingWords: number,
  { seed, onProgress }: TrainingOptions,
): StoredMst | StoredTransitionModel {
  const words = scheduleFor(trainingWords).tuningWords
  const sentences = shuffledUpTo(dev.filter(isWholeTree), LONGEST_TUNED.dependency, new Random(seed))
  onProgress(TUNING_STEP, 0)
  const stored =
    'graph' in untuned
      ? { ...untuned, graph: { ...untuned.graph, temperature: bestTemperature(untuned, sentences, words.settings) } }
      : untuned
  const model = new DependencyModel({ ...stored, tuning: UNTUNED })
  // A dependency trial holds little, so the stages share their first parses.
  const trialsWith = (goldTags: boolean): (() => DependencyTrial)[] =>
    sentences.map((sentence) => once(() => new DependencyTrial(model, sentence.words, goldTags)))
  const tuning: Tuning = tune({
    trials: trialsWith(false),
    extraTrials: trialsWith(true),
    words,
    deviations: 'graph' in stored ? DEVIATIONS.dependency : [],
    shown: 'calibrated-label',
    report: (share) => onProgress(TUNING_STEP, share),
  })
  return { ...stored, tuning }
}
