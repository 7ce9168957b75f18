import { unescapeWord } from '../../../treebank/formats/escapes'

const LONGEST_SUFFIX = 3

/** The spelling under which a word is counted and looked up. */
export function lexiconForm(word: string): string {
  return unescapeWord(word)
    .normalize('NFC')
    .replace(/(?<=\p{L})’|’(?=\p{L})/gu, "'")
}

function shapeOf(word: string): string {
  // Most words are settled without the slow tests.
  if (/^[A-Z]?[a-z]+$/.test(word)) return word < 'a' ? 'Aa' : 'a'
  const hyphen = /.-./.test(word) ? '-' : ''
  if (!/\p{L}/u.test(word)) return /\p{N}/u.test(word) ? `9${hyphen}` : 'symbol'
  const digit = /\p{N}/u.test(word) ? '9' : ''
  if (!/\p{Lu}/u.test(word)) return `a${digit}${hyphen}`
  if (!/\p{Ll}/u.test(word)) return `AA${digit}${hyphen}`
  return `${/^\p{Lu}/u.test(word) ? 'Aa' : 'aA'}${digit}${hyphen}`
}

/**
 * A word's classes from the widest to the narrowest: any word, its shape, then its shape with ever longer suffixes.
 * If the word is known in lower case, the tag that it mostly has there says more than a suffix and takes its place.
 * Nothing here is particular to English.
 */
export function classesOf(word: string, lowerCaseTag: number | undefined): string[] {
  const shape = shapeOf(word)
  if (lowerCaseTag !== undefined) return ['', `${shape} known`, `${shape} known ${lowerCaseTag}`]
  const lowerCase = word.toLowerCase()
  const letters = /[\ud800-\udfff]/.test(lowerCase) ? [...lowerCase] : null
  const classes = ['', shape]
  for (let length = 1; length <= LONGEST_SUFFIX && length < (letters ?? lowerCase).length; length++) {
    classes.push(`${shape} -${letters?.slice(-length).join('') ?? lowerCase.slice(-length)}`)
  }
  return classes
}
