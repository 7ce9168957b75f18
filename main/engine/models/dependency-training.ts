/** Training of the dependency models, tuning included, from sentences to the model's file. */
import { treeFault } from '../../../common/dependency/tree'
import { once } from '../../../common/memo'
import { UNTUNED, type Tuning } from '../fitting/tuned'
import { bestTemperature } from '../dependency/graph/temperature'
import { DependencyModel, type StoredMst, type StoredTransitionModel } from '../dependency/model'
import { scheduleFor } from '../dependency/schedule'
import { trainMstModel, trainTransitionModel, type TrainingOptions } from '../dependency/train'
import { DependencyTrial } from '../tuning/dependency-trial'
import { shuffledUpTo, tune, TUNING_STEP } from '../tuning/tuning'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import { Random } from '../fitting/random'

/** Parsing time grows fast with length, and these sentences are enough to tune on. */
const LONGEST_TUNED = 70
const DEVIATIONS = [0.06, 0.09, 0.13, 0.18]
/** Without a dev file, every twentieth sentence is kept out of a dependency model's training to tune on, up to this many. */
const MOST_HELD_OUT = 300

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
function tuneDependencies(
  untuned: StoredMst | StoredTransitionModel,
  dev: readonly ConlluSentence[],
  trainingWords: number,
  { seed, onProgress }: TrainingOptions,
): StoredMst | StoredTransitionModel {
  const words = scheduleFor(trainingWords).tuningWords
  const sentences = shuffledUpTo(dev.filter(isWholeTree), LONGEST_TUNED, new Random(seed))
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
    deviations: 'graph' in stored ? DEVIATIONS : [],
    shown: 'calibrated-label',
    report: (share) => onProgress(TUNING_STEP, share),
  })
  return { ...stored, tuning }
}
