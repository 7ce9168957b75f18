import { BLANK, type Attachment, type TaggedWord } from '../../../common/dependency/tree'
import { WordAtoms } from './word-atoms'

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

export type GoldWords = readonly (TaggedWord & Attachment)[]

/** `taggings` has the gold one first. */
export function trainingTree(words: GoldWords, taggings: TrainingTree['taggings']): TrainingTree {
  const versions = taggings.map((tagged) => new WordAtoms(tagged))
  return {
    taggings,
    versions,
    heads: words.map(({ head }) => head as number),
    labels: words.map(({ deprel }) => deprel),
  }
}

/** The known labels and then the new. A blank is missing annotation, and a label only where there is no other. */
export function labelsAfter(known: readonly string[], met: readonly string[]): string[] {
  const labels = [...new Set([...known, ...met.filter((name) => name !== BLANK)])]
  return labels.length > 0 ? labels : [BLANK]
}

/** A parser reads every word's tags, so a tagger's stand in where the treebank has none. */
export const withGapsFilled = (words: readonly TaggedWord[], predicted: readonly TaggedWord[]): TaggedWord[] =>
  words.map((word, at) => (word.upos === BLANK && word.xpos === BLANK ? predicted[at] : word))
