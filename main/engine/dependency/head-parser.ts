import type { TaggedWord } from '../../../common/dependency/tree'
import type { TaggedSentence } from './model'
import type { WordAtoms } from './word-atoms'

/** The part of a linear model that chooses heads. It reads a tagged sentence once, for any number of parses. */
export type HeadParser = (words: readonly TaggedWord[], atoms: WordAtoms) => TaggedSentence['heads']
