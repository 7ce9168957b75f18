/** Makes the trials of gold sentences for a model of either sort, and tunes the model on them. */
import { treeFault } from '../../../common/dependency/tree'
import { once } from '../../../common/memo'
import { SHOWN_METHODS } from '../../../common/methods'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import type { ConstituencyModel } from '../constituency/model'
import type { DependencyModel } from '../dependency/model'
import { Random, type TrainingSteps } from '../fitting/random'
import type { Tuning } from '../fitting/tuned'
import { ConstituencyTrial } from './constituency-trial'
import { DependencyTrial } from './dependency-trial'
import { shuffledUpTo, tune, TUNING_STEP, type TuningPlan } from './tuning'

type Effort = Pick<TuningPlan, 'words' | 'deviations'>

/** Parsing time grows fast with length, and sentences up to these lengths are enough to tune on. */
const LONGEST_TUNED = { constituency: 45, dependency: 70 }

export const isWholeTree = ({ words }: ConlluSentence): boolean => treeFault(words.map(({ head }) => head)) === null

export const dependencySample = (dev: readonly ConlluSentence[], seed: number): ConlluSentence[] =>
  shuffledUpTo(dev.filter(isWholeTree), LONGEST_TUNED.dependency, new Random(seed))

export function tuneConstituency(
  model: ConstituencyModel,
  dev: readonly BracketedSentence[],
  { longest = LONGEST_TUNED.constituency, ...effort }: Effort & { longest?: number },
  { seed, onProgress }: TrainingSteps,
): Promise<Tuning> {
  return tune({
    ...effort,
    trials: shuffledUpTo(dev, longest, new Random(seed)).map(
      (gold) => () => ConstituencyTrial.of(model, gold.words, gold.tree.nodes),
    ),
    methods: model.methods,
    shown: SHOWN_METHODS.constituency,
    report: (share) => onProgress(TUNING_STEP, share),
  })
}

/** On the model's own tags. Calibration also sees some sentences with their gold tags, as it will in use. */
export function tuneDependency(
  model: DependencyModel,
  dev: readonly ConlluSentence[],
  effort: Effort,
  { seed, onProgress }: TrainingSteps,
): Promise<Tuning> {
  // A dependency trial holds little, so the stages share their first parses.
  const trialsWith = (goldTags: boolean): TuningPlan['trials'] =>
    dependencySample(dev, seed).map(({ words }) => once(() => DependencyTrial.of(model, words, goldTags)))
  return tune({
    ...effort,
    trials: trialsWith(false),
    extraTrials: trialsWith(true),
    methods: model.methods,
    shown: SHOWN_METHODS.dependency,
    report: (share) => onProgress(TUNING_STEP, share),
  })
}
