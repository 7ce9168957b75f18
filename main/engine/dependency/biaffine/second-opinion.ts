/** A small linear parser beside the heads. It errs elsewhere than they do, so calibration reads its posteriors too. */
import type { TaggedWord } from '../../../../common/dependency/tree'
import { once } from '../../../../common/memo'
import type { Training } from '../../fitting/random'
import { graphParser, trainGraphParser, type StoredGraphParser } from '../graph/graph-parser'
import { USUAL_TEMPERATURE } from '../graph/temperature'
import type { TaggedSentence } from '../model'
import { trainingTree, type GoldWords } from '../training-tree'
import { WordAtoms } from '../word-atoms'

/** Its three tables take at most 4 MB. */
const SCHEDULE = { guides: { epochs: 4, folds: 2, foldEpochs: 2 }, arcEpochs: 2, mostBits: { guides: 20, arcs: 21 } }

export function trainSecondOpinion(trees: readonly GoldWords[], training: Training): StoredGraphParser {
  const examples = trees.map((words) => trainingTree(words, [[...words]]))
  return { ...trainGraphParser(examples, SCHEDULE, training), temperature: USUAL_TEMPERATURE }
}

/** Nothing is laid out or scored until a distribution is asked for. */
export function secondOpinionOf(stored: StoredGraphParser): (words: readonly TaggedWord[]) => TaggedSentence['heads'] {
  const parser = once(() => graphParser(stored))
  return (words) => {
    const heads = once(() => parser()(words, new WordAtoms(words)))
    return (...request) => heads()(...request)
  }
}
