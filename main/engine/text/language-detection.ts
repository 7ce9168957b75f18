/**
 * Which language a text is in. The library franc knows the letter trigrams of some 400 languages, and is right on a
 * paragraph. A model's lists of common words decide between close languages, and where the text is short.
 */
import { francAll } from 'franc-all'
import { languageCode, UNKNOWN_LANGUAGE } from '../../../common/language'
import { memoised } from '../../../common/memo'
import { letterWordsOf, SAMPLE_CHARACTERS, type CommonWords } from './common-words'

// Chosen on the last sentences of the multilingual model's treebanks, with each language left out in turn.
/** What a list's fit is worth beside franc's scores, the best of which is 1. */
const WEIGHT = 0.4
const BEST_FIT = 1.2
/** A language without a list is scored as if it had this fit. A few words are too little to suspect such a language. */
const assumedFit = (words: number): number => 0.6 - 3 / (words + 5)

/** Written standards that trigrams cannot tell from the one that has a treebank. */
const SAME_AS = new Map(Object.entries({ bs: 'hr', cnr: 'hr', zlm: 'id', ms: 'id' }))
const codeOf = memoised((found) => SAME_AS.get(languageCode(found)) ?? languageCode(found))

export function languageDetector(languages: readonly ({ code: string } & CommonWords)[]): (text: string) => string {
  const lists = languages.map(({ code, common, coverage }) => ({ code, coverage, words: new Set(common) }))
  return (text) => {
    const sample = text
      .slice(0, SAMPLE_CHARACTERS)
      .split(/\s+/)
      .filter((chunk) => !/:\/\/|@/.test(chunk))
      .join(' ')
    const words = letterWordsOf(sample)
    if (words.length === 0) return UNKNOWN_LANGUAGE
    const fits = new Map(
      lists.map((list) => {
        const share = words.filter((word) => list.words.has(word)).length / words.length
        return [list.code, Math.min(BEST_FIT, share / list.coverage || 0)]
      }),
    )
    const scored = francAll(sample, { minLength: 1 }).map(([found, score]) => ({
      code: codeOf(found),
      score: score + WEIGHT * (fits.get(codeOf(found)) ?? assumedFit(words.length)),
    }))
    return scored.reduce((best, own) => (own.score > best.score ? own : best)).code
  }
}
