/** The parts of a neural model that are particular to a language: its tokenizer and its rules for lemmas. */
import { z } from 'zod'
import { BLANK } from '../../../common/dependency/tree'
import { once } from '../../../common/memo'
import { commonWordsSchema } from './common-words'
import type { TextSegmenter } from './cutting/ruled-segmenter'
import { segmenterSchema, trainedSegmenter } from './cutting/segmenter'
import { UNICODE_SEGMENTER } from './cutting/unicode-segmenter'
import { isEnglish } from './english'
import { lemmatiser, type Lemmatiser } from './lemmatiser'
import { suffixRulesSchema } from './suffix-rules'

export const spellingRulesSchema = z.object({ segmenter: segmenterSchema, lemmas: suffixRulesSchema })
export type StoredSpellingRules = z.infer<typeof spellingRulesSchema>

export const languageSchema = z.object({ code: z.string(), ...commonWordsSchema.shape, ...spellingRulesSchema.shape })
export type StoredLanguage = z.infer<typeof languageSchema>

/** Each is laid out when it is first needed. */
export interface SpellingRules {
  segmenter(): TextSegmenter
  lemmatiser(): Lemmatiser
}

/** For a language that the model was not taught. A lemma would be invented, so there is none. */
export const NO_SPELLING_RULES: SpellingRules = { segmenter: () => UNICODE_SEGMENTER, lemmatiser: () => () => BLANK }

export const spellingRules = ({ segmenter, lemmas }: StoredSpellingRules): SpellingRules => ({
  segmenter: once(() => trainedSegmenter(segmenter)),
  lemmatiser: once(() => {
    const vocabulary = new Map(segmenter.vocabulary)
    return lemmatiser(lemmas, { isEnglish: isEnglish((word) => vocabulary.has(word)) })
  }),
})
