/** What a linear dependency model learns from further trees: a small layer over each of its parts, which stay as they are. */
import type { ConlluSentence } from '../../treebank/formats/conllu'
import { partOf, type Training } from '../fitting/random'
import type { StoredRows } from '../fitting/sparse-rows'
import { trustIn } from '../fitting/trust'
import { Tagger } from '../text/tagger'
import { adaptGraphParser } from './graph/graph-parser'
import { Labeller } from './labels/labeller'
import type { StoredMst, StoredPipeline, StoredTransitionModel } from './linear-model'
import { isTrainable } from './train'
import { trainingTree, withGapsFilled } from './training-tree'
import { adaptTransitionParser } from './transition/transition-parser'

const EPOCHS = 3

export function adaptDependencies(
  stored: Omit<StoredMst, 'segmenter'> | StoredTransitionModel,
  sentences: readonly ConlluSentence[],
  training: Training,
): StoredPipeline['adaptation'] {
  // The tagger as it was has not seen these sentences, so its mistakes are like those to come.
  const tagger = Tagger.load(stored.tagger)
  const trees = sentences.filter(isTrainable).map(({ words }) => {
    const predicted = tagger.tag(words.map(({ form }) => form))
    return trainingTree(words, [withGapsFilled(words, predicted), predicted])
  })
  const forHeads = partOf(training, 0.4, 1)
  const tags = Tagger.adapt(
    stored.tagger,
    sentences.map(({ words }) => words),
    EPOCHS,
    partOf(training, 0, 0.2),
  )
  const labels = new Labeller(stored.labeller).adapt(trees, EPOCHS, partOf(training, 0.2, 0.4))
  const heads =
    'graph' in stored
      ? adaptGraphParser(stored.graph, trees, EPOCHS, forHeads)
      : adaptTransitionParser(stored.transition, trees, EPOCHS, forHeads)

  const trust = trustIn(sentences.length)
  const damped = <Layer extends { rows: StoredRows }>({ rows, ...layer }: Layer): Layer =>
    ({ ...layer, rows: { ...rows, weights: { ...rows.weights, largest: trust * rows.weights.largest } } }) as Layer
  return {
    tagger: damped(tags),
    labeller: { ...damped(labels), floor: trust ** 2 },
    heads: { ...heads, amounts: heads.amounts.map((amount) => trust * amount) },
  }
}
