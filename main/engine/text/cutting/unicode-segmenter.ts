/** For a language that there is no tokenizer for: Unicode's rules for words and sentences (UAX 29), under the shared ones. */
import { UNSPACED, unicodeWordStarts } from './characters'
import { NO_HABITS } from './habits'
import { ruledSegmenter } from './ruled-segmenter'
import { isFinalMark, lastMarkBefore, openingWord, spelt, type Token } from './sentence-ends'

const SENTENCES = new Intl.Segmenter('und', { granularity: 'sentence' })
/** Unicode's rules look no further around a boundary than its marks and the next word. */
const CONTEXT = 6

export function endsByUnicode(tokens: readonly Token[], start: number, at: number): boolean {
  const mark = tokens[lastMarkBefore(tokens, start, at)].form
  const next = openingWord(tokens, at)
  // Greek asks with a semicolon, and Unicode's rules do not end a sentence at an ellipsis.
  if (/^[;\u037e]$/.test(mark)) return /^(?=\p{sc=Greek})\p{Lu}/u.test(next)
  if (/^…+$/.test(mark)) return tokens[at - 1].spaceAfter && /^\p{Lu}/u.test(next)
  if (!isFinalMark(mark) || /^\p{Ll}/u.test(next)) return false
  const before = spelt(tokens.slice(Math.max(start, at - CONTEXT), at))
  const text = before + spelt(tokens.slice(at, at + CONTEXT))
  return SENTENCES.segment(text).containing(before.length)?.index === before.length
}

export const UNICODE_SEGMENTER = ruledSegmenter({
  habits: NO_HABITS,
  spacesInTokens: false,
  tokenEnds(characters) {
    // In other scripts, Unicode's rules never cut a run of letters and digits.
    const starts = characters.some((character) => UNSPACED.test(character)) ? unicodeWordStarts(characters) : null
    return (_, at) => starts?.[at] === 1
  },
  sentenceEnds: (tokens) => (start, at) => endsByUnicode(tokens, start, at),
  wordsOf: (form) => [form],
})
