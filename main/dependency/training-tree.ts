import type { TaggedWord } from '../../common/dependency/tree'
import type { WordAtoms } from './word-atoms'

/**
 * A gold tree with two taggings of its words: the gold one, and a tagger's that has not seen the sentence. Parsers
 * learn from both, so that one model serves raw text and input that comes with its tags.
 */
export interface TrainingTree {
  taggings: TaggedWord[][]
  /** The taggings as hashes. */
  versions: WordAtoms[]
  heads: number[]
  labels: string[]
}
