/** What every tokenizer knows of Unicode: which characters are invisible, which hold together, and which spell an address. */

/** Marks of direction, byte order marks, word joiners and control characters. */
const FORMATTING = /[^\P{Cc}\s\u0085]|[\u061c\u180e\u200e\u200f\u202a-\u202e\u2060-\u2064\u2066-\u206f\ufeff]/gu
/** Joiners and soft hyphens mean something inside a word or an emoji, and some scripts also end a word with one. */
const JOINERS = /(?:\u00ad|\u200c|\u200d)+/gu
const JOINING =
  /(?<=[\p{L}\p{N}]\p{M}{0,9})\p{Cf}+[\p{L}\p{M}\p{N}]|(?<=[^\P{L}\p{sc=Latin}\p{sc=Han}]\p{M}{0,9})\p{Cf}|(?<=\p{ExtPict}\p{EMod}?\ufe0f?)\u200d\p{ExtPict}/uy
const STRAY_SELECTORS = /(?<!\S)\p{VS}+/gu
/** A zero-width space before a word stands for a space. */
const WORD_BREAK = /(?<=[^\s\p{Ps}\p{Pi}\u200b])\u200b+(?=[\p{L}\p{N}])/gu

function isJoining(text: string, at: number): boolean {
  JOINING.lastIndex = at
  return JOINING.test(text)
}

export const visibleText = (text: string): string =>
  text
    .replace(FORMATTING, '')
    .replace(WORD_BREAK, ' ')
    .replaceAll('\u200b', '')
    .replace(JOINERS, (joiners, at: number, whole: string) => (isJoining(whole, at) ? joiners : ''))
    .replace(STRAY_SELECTORS, '')

/** One emoji: a flag, a keycap, or pictures that joiners hold together. */
export const EMOJI =
  /\p{RI}{2}|[#*\d]\ufe0f?\u20e3|\p{ExtPict}(?:\p{EMod}|\ufe0f|[\u{e0020}-\u{e007f}]|\u200d\p{ExtPict})*/u
const CHARACTER = new RegExp(`\\p{RI}{2}|.(?:\\p{M}|\\p{EMod}|[\\u{e0020}-\\u{e007f}]|\\u200d\\S?)*`, 'gsu')

/** No token ends before a combining mark, around a joiner or within an emoji. */
export const charactersOf = (text: string): string[] => text.match(CHARACTER) ?? []

/** Scripts that put no spaces between their words. */
export const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u

/** The letters of Chinese and Japanese, less those for foreign names. They are often typed with Latin punctuation. */
export const isChinese = (character = ''): boolean => /^[\p{sc=Han}\p{sc=Hiragana}]/u.test(character)

const IN_URL = `(?:(?!${UNSPACED.source})[\\p{L}\\p{M}\\p{N}\\p{Cf}\\-._~:/?#@!$&'*+,;=%|^]|(?<=[/=#])${UNSPACED.source}+)`
const BRACKETED = `\\([^\\s()]{0,200}\\)`

/** A web or e-mail address. It keeps its own pairs of brackets, and leaves the sentence's punctuation. */
export const ADDRESS = new RegExp(
  `(?:(?:[Hh]ttps?|HTTPS?|ftp)://|(?<![A-Za-z])www\\.)(?:${IN_URL}|${BRACKETED})+(?<![.,;:!?'*])` +
    `|(?<![\\w])\\w(?:[\\w%+'’-]|\\.(?!\\.)){0,63}@[\\w-]+(?:\\.[\\w-]+)+\\p{Cf}*`,
  'u',
)
const WHOLE_ADDRESS = new RegExp(`^(?:${ADDRESS.source})$`, 'u')

export const isAddress = (word: string): boolean => /[@.]/.test(word) && WHOLE_ADDRESS.test(word)

const WORDS = new Intl.Segmenter('und', { granularity: 'word' })
/** `Intl.Segmenter` copies its whole input into every segment. */
const LONGEST_STRETCH = 500

/** By character: 1 where Unicode's rules, with their dictionaries for scripts without spaces, start a word. */
export function unicodeWordStarts(characters: readonly string[]): Uint8Array {
  const starts = new Uint8Array(characters.length + 1)
  for (let from = 0; from < characters.length;) {
    const stretch = characters.slice(from, from + LONGEST_STRETCH)
    let [at, offset] = [0, 0]
    for (const { index } of WORDS.segment(stretch.join(''))) {
      while (offset < index) offset += stretch[at++].length
      if (offset === index) starts[from + at] = 1
    }
    // The last word may go on, so it is read again with what follows.
    from += stretch.length === LONGEST_STRETCH && at > 0 ? at : stretch.length
  }
  return starts
}
