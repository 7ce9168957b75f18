/** What a linear dependency model learns from further trees: a small layer over each of its parts, which stay as they are. */
import type { ConlluSentence } from '../../treebank/formats/conllu'
import { partOf, type Training } from '../fitting/random'
import { Tagger } from '../text/tagger'
import { adaptGraphParser } from './graph/graph-parser'
import { Labeller } from './labels/labeller'
import type { StoredMst, StoredPipeline, StoredTransitionModel } from './linear-model'
import { isTrainable } from './train'
import { trainingTree, withGapsFilled } from './training-tree'
import { adaptTransitionParser } from './transition/transition-parser'

const EPOCHS = 3

export function adaptDependencies(
  stored: StoredMst | StoredTransitionModel,
  sentences: readonly ConlluSentence[],
  training: Training,
): StoredPipeline['adaptation'] {
  // The tagger as it was has not seen these sentences, so its mistakes are like those to come.
  const tagger = Tagger.load(stored.tagger)
  const trees = sentences.filter(isTrainable).map(({ words }) => {
    const predicted = tagger.tag(words.map(({ form }) => form))
    return trainingTree(words, [withGapsFilled(words, predicted), predicted])
  })
  const heads = partOf(training, 0.4, 1)
  return {
    tagger: Tagger.adapt(
      stored.tagger,
      sentences.map(({ words }) => words),
      EPOCHS,
      partOf(training, 0, 0.2),
    ),
    labeller: new Labeller(stored.labeller).adapt(trees, EPOCHS, partOf(training, 0.2, 0.4)),
    heads:
      'graph' in stored
        ? adaptGraphParser(stored.graph, trees, EPOCHS, heads)
        : adaptTransitionParser(stored.transition, trees, EPOCHS, heads),
  }
}
