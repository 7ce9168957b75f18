import { isEnglish } from '../english'
import { featureForm } from '../shapes'

/** What a tokenizer's treebank has shown. The shared rules leave to the tokenizer what it has had a chance to learn. */
export interface Habits {
  isEnglish: boolean
  hasSeen(mark: string): boolean
  /** Whether the mark has stood in one token with letters or digits. */
  hasSeenInWords(mark: string): boolean
  isUsuallyLowerCase(word: string): boolean
}

export const NO_HABITS: Habits = {
  isEnglish: false,
  hasSeen: () => false,
  hasSeenInWords: () => false,
  isUsuallyLowerCase: () => false,
}

/** How a token is cased inside a sentence. */
export const CASING = { lower: 1, mixed: 2, capital: 3 }

export function habitsOf(vocabulary: ReadonlyMap<string, number>): Habits {
  const [seen, inWords] = [new Set<string>(), new Set<string>()]
  for (const token of vocabulary.keys()) {
    for (const mark of token.match(/[^\p{L}\p{M}\p{N}]/gu) ?? []) {
      seen.add(mark)
      if (/[\p{L}\p{N}]/u.test(token)) inWords.add(mark)
    }
  }
  return {
    isEnglish: isEnglish((word) => vocabulary.has(word)),
    hasSeen: (mark) => seen.has(featureForm(mark)),
    hasSeenInWords: (mark) => inWords.has(featureForm(mark)),
    isUsuallyLowerCase: (word) => vocabulary.get(featureForm(word)) === CASING.lower,
  }
}
