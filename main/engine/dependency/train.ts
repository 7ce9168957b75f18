/** Trains a whole pipeline from a treebank. */
import { BLANK, treeFault, type TaggedWord } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import { LIMITS } from '../../../common/limits'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import { jackknife, partOf, stepsOf, type Training, type TrainingSteps } from '../fitting/random'
import { trainSegmenter } from '../text/cutting/segmenter-training'
import { Tagger } from '../text/tagger'
import { trainGraphParser } from './graph/graph-parser'
import { trainLabeller } from './labels/labeller'
import type { StoredMst, StoredPipeline, StoredTransitionModel } from './linear-model'
import { scheduleFor, type Schedule } from './schedule'
import { trainingTree, withGapsFilled, type TrainingTree } from './training-tree'
import { trainTransitionParser } from './transition/transition-parser'

const formsOf = (words: readonly TaggedWord[]): string[] => words.map(({ form }) => form)

/** Several roots are allowed, as older treebanks have them. */
export function isTrainable({ words }: ConlluSentence): boolean {
  const firstRoot = words.findIndex(({ head }) => head === 0) + 1
  const heads = words.map(({ head }, index) => (head === 0 && index + 1 !== firstRoot ? firstRoot : head))
  return words.length <= LIMITS.sentenceWords && treeFault(heads) === null
}

export const isTagged = ({ words }: ConlluSentence): boolean =>
  words.length <= LIMITS.sentenceWords && words.some(({ upos, xpos }) => upos !== BLANK || xpos !== BLANK)

function trainPipeline(
  all: readonly ConlluSentence[],
  step: (name: string) => Training,
): { pipeline: StoredPipeline; trees: TrainingTree[]; schedule: Schedule } {
  if (!all.some(isTrainable)) throw new UserError('the training files hold no complete dependency tree')
  const segmenter = trainSegmenter(all, step('Tokenizer'))
  // A sentence without a tree still has tags to teach.
  const sentences = all.filter((sentence) => isTrainable(sentence) || isTagged(sentence))
  const gold = sentences.map(({ words }) => words)
  const schedule = scheduleFor(gold.reduce((sum, { length }) => sum + length, 0))
  const tagging = step('Tagger')
  const tagger = Tagger.train(gold, schedule.tagger.epochs, partOf(tagging, 0, 0.4))
  const predicted = jackknife(gold, schedule.tagger.folds, partOf(tagging, 0.4, 1), (rest, fold) => {
    const foldTagger = Tagger.load(Tagger.train(rest, schedule.tagger.foldEpochs, fold))
    return (words) =>
      foldTagger.tag(formsOf(words)).map(({ form, lemma, upos, xpos, feats }) => ({ form, lemma, upos, xpos, feats }))
  })
  const trees = gold.flatMap((words, index) =>
    isTrainable(sentences[index])
      ? [trainingTree(words, [withGapsFilled(words, predicted[index]), predicted[index]])]
      : [],
  )
  return { pipeline: { segmenter, tagger, labeller: trainLabeller(trees, step('Label classifier')) }, trees, schedule }
}

export function trainTransitionModel(
  sentences: readonly ConlluSentence[],
  options: TrainingSteps,
): StoredTransitionModel {
  const step = stepsOf(options)
  const { pipeline, trees, schedule } = trainPipeline(sentences, step)
  return { ...pipeline, transition: trainTransitionParser(trees, schedule.transitionEpochs, step('Transition parser')) }
}

export function trainMstModel(sentences: readonly ConlluSentence[], options: TrainingSteps): StoredMst {
  const step = stepsOf(options)
  const { pipeline, trees, schedule } = trainPipeline(sentences, step)
  return { ...pipeline, graph: trainGraphParser(trees, schedule, step('Graph parser')) }
}
