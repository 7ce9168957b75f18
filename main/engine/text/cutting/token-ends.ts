/** The token boundaries that are decided by rule, before a tokenizer is asked. */
import { abbreviationKind, isTitle } from '../english'
import { ADDRESS, EMOJI, isChinese, UNSPACED } from './characters'
import type { Habits } from './habits'

export const [OPEN, CUT, JOINED] = [0, 1, 2]

export const isInWord = (character = ' '): boolean =>
  (character >= 'a' && character <= 'z' && character.length === 1) ||
  (/^[\p{L}\p{M}\p{N}\p{Cf}]/u.test(character) && !character.endsWith('\u20e3'))

/** Treebanks differ on these: some keep them inside words, numbers or smileys. */
const DEBATABLE = /^[.,:'’`\-‐‑/\\_&@#%*+=<>~^|·־׳״՚՛՜՞]$/
const BETWEEN_LETTERS = /^[-‐‑'’_·־׳״՚՛՜՞]$/
const BETWEEN_DIGITS = /^[.,:/٫٬]$/
const SPELT_OUT = /^(?:[.*_=~#-]|[!?]|…|—)$/

/** Whether most treebanks would keep the mark at `at` inside its word. */
function staysInside(characters: readonly string[], at: number): boolean {
  const [before, mark, after] = [characters[at - 1], characters[at], characters[at + 1]]
  if (!isInWord(before) || !isInWord(after)) return false
  if (/\p{N}/u.test(before) && /\p{N}/u.test(after) && BETWEEN_DIGITS.test(mark)) return true
  if (UNSPACED.test(before + after)) return false
  // As in "e.g", "U.S" and the Finnish "EU:n".
  const isShortened = mark === '.' && /\p{Lu}/u.test(before) && !isInWord(characters[at + 2])
  return BETWEEN_LETTERS.test(mark) || isShortened || ((mark === '.' || mark === ':') && /\p{Ll}/u.test(after))
}

function aroundMarks(characters: readonly string[], at: number, habits: Habits): number {
  const [before, after] = [characters[at - 1], characters[at]]
  const [isWordBefore, isWordAfter] = [isInWord(before), isInWord(after)]
  if (isWordBefore && isWordAfter) return after === '\u00ad' || after === '\u200c' ? JOINED : OPEN
  if (EMOJI.test(before + after)) return CUT
  if (!isWordBefore && !isWordAfter) {
    if (habits.hasSeen(before) && habits.hasSeen(after)) return OPEN
    return (before === after && SPELT_OUT.test(before)) || /^[!?]{2}$/.test(before + after) ? JOINED : CUT
  }
  const place = isWordBefore ? at : at - 1
  const mark = characters[place]
  const next = characters[place + 1] === ' ' ? characters[place + 2] : characters[place + 1]
  if (/^[.,;:!?]$/.test(mark) && (isChinese(characters[place - 1]) || isChinese(next))) return CUT
  if (DEBATABLE.test(mark) ? habits.hasSeen(mark) : habits.hasSeenInWords(mark)) return OPEN
  return staysInside(characters, place) ? JOINED : CUT
}

const ADDRESSES = new RegExp(ADDRESS, 'gu')
const WORD_WITH_STOP = /(?<![\p{L}\p{M}\p{N}'’.])(?:\p{L}\.){0,2}\p{L}{1,6}(?=\. \S)/gu

/** `characters` has single spaces. Gives, for the boundary before each character, `OPEN`, `CUT` or `JOINED`. */
export function ruledTokenEnds(characters: readonly string[], habits: Habits): Uint8Array {
  const ends = new Uint8Array(characters.length + 1)
  const text = characters.join('')
  const placeOf = new Int32Array(text.length + 1).fill(characters.length)
  for (let at = 0, offset = 0; at < characters.length; offset += characters[at++].length) {
    placeOf.fill(at, offset, offset + characters[at].length)
    if (at > 0 && characters[at - 1] !== ' ' && characters[at] !== ' ') ends[at] = aroundMarks(characters, at, habits)
  }
  const keepWhole = (from: number, length: number): void => {
    ends.fill(JOINED, placeOf[from], placeOf[from + length])
    ends[placeOf[from]] = ends[placeOf[from + length]] = CUT
  }

  const knowsStops = habits.hasSeen('.')
  for (const { 0: word, index } of habits.isEnglish || !knowsStops ? text.matchAll(WORD_WITH_STOP) : []) {
    const rest = text.slice(index + word.length + 1, index + word.length + 30)
    const kind = habits.isEnglish && abbreviationKind(word, rest)
    const isInitial = /^(?:\p{Lu}\.)*\p{Lu}$/u.test(word)
    if (habits.isEnglish ? kind === 'leading' || (kind && !/^ \p{Lu}/u.test(rest)) : isInitial || isTitle(word))
      keepWhole(index, word.length + 1)
    else if (isInitial && word.length === 1) ends[placeOf[index + 1]] = CUT
  }
  for (const { 0: address, index } of /@|:\/\/|www\./.test(text) ? text.matchAll(ADDRESSES) : [])
    keepWhole(index, address.length)
  return ends
}
