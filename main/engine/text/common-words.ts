/** A language's commonest words, by which a text in it can be told. */
import { z } from 'zod'
import { featureForm } from './shapes'

/** More would seldom change which language a text is taken for. */
export const SAMPLE_CHARACTERS = 2000
const MOST_WORDS = 1000

export const commonWordsSchema = z.object({
  common: z.array(z.string()),
  /** The share of a new text's words that are expected to be among them. */
  coverage: z.number(),
})
export type CommonWords = z.infer<typeof commonWordsSchema>

/** Each Chinese or Japanese character counts as a word, so that no tokenizer is needed. */
export const letterWordsOf = (text: string): string[] =>
  (
    text.match(
      /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:[^\P{L}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|\p{M}|\u200c)+/gu,
    ) ?? []
  ).map(featureForm)

export function commonWordsOf(texts: readonly string[]): CommonWords {
  const words = texts.flatMap(letterWordsOf)
  const counts = new Map<string, number>()
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1)
  const kept = [...counts]
    .filter(([, count]) => count > 1)
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_WORDS)
  // Each word's first occurrence would have been new.
  const coverage = kept.reduce((sum, [, count]) => sum + count - 1, 0) / Math.max(1, words.length)
  return { common: kept.map(([word]) => word).sort(), coverage: Number(coverage.toFixed(3)) }
}
