/**
 * English words as the training treebanks cut them: clitics apart, hyphenated words apart unless an affix holds them
 * together, and quotes as they were typed. Tokens are only ever cut from the text, never respelled.
 */
import { abbreviationKind, withoutClitics, wordSet } from '../english'
import { ADDRESS, EMOJI, isAddress } from './characters'
import type { Token } from './sentence-ends'

const PREFIXES = wordSet(
  'a ante anti arch be bi bio co counter cross cyber de e eco ex extra inter intra macro mega micro mid mini multi ' +
    'neo non over pan para peri post pre pro pseudo quasi re semi sub super tri u ultra un uni vice x',
)
const SUFFIXES = wordSet('esque ette fest fold gate itis less most rama wise')
const WHOLE_WORDS = wordSet('uh-huh uh-oh uh-uh mm-hm mm-hmm o-kay know-how and/or')

const LETTER = '[\\p{L}\\p{M}\\p{N}_\\u00AD\\u200C\\u200D]'
const TOKEN = new RegExp(
  [
    ADDRESS.source,
    EMOJI.source,
    /-[LR][RSC]B-/u.source,
    `(?<!\\S)[:;=]-?[()DP](?!\\S)`,
    `[#@]\\p{L}${LETTER}*`,
    `(?:\\p{L}\\.){2,}(?!${LETTER})`,
    `(?<!${LETTER})['’](?:\\d\\ds?|em|til|cause|s|re|ve|ll|d|m)(?!${LETTER}|['’])`,
    `(?:(?<![\\S])[-−]?\\.?(?=\\d))?${LETTER}+(?:(?:[-‐'’&/]|(?<=\\d)[.,:](?=\\d)|\\.(?=[\\p{Ll}\\d])|(?<=Ph)\\.)${LETTER}+)*`,
    /\.{2,}|-{2,}|[!?]+|``|''|\*+|=+/u.source,
    /[^\s\u0085]/u.source,
  ].join('|'),
  'gu',
)

const FUSED = /^(?:(can)(not)|(gon|wan)(na)|(got)(ta)|(lem|gim)(me))$/i

/** The line has no invisible characters. */
export function tokenizeEnglish(line: string): Token[] {
  const tokens: Token[] = []
  TOKEN.lastIndex = 0
  for (let match = TOKEN.exec(line); match; match = TOKEN.exec(line)) {
    const [word, end] = [match[0], TOKEN.lastIndex]
    const takesPeriod = line[end] === '.' && abbreviationKind(word, line.slice(end + 1, end + 30)) !== null
    const forms = takesPeriod ? [`${word}.`] : isAddress(word) ? [word] : splitWord(word)
    if (takesPeriod) TOKEN.lastIndex++
    const spaceAfter = /[\s\u0085]/.test(line[TOKEN.lastIndex] ?? ' ')
    forms.forEach((form, index) => tokens.push({ form, spaceAfter: spaceAfter && index === forms.length - 1 }))
  }
  return tokens
}

function splitWord(word: string): string[] {
  const fused = FUSED.exec(word)
  if (fused) return fused.slice(1).filter(Boolean)
  const [stem, ...clitics] = withoutClitics(word)
  if (clitics.length > 0) return [...splitWord(stem), ...clitics]
  const isWhole = !/\p{L}/u.test(word) || /^[-#@:;=]|[.@]/.test(word) || WHOLE_WORDS.has(word.toLowerCase())
  if (isWhole) return [word]

  const pieces = word.split(/([-‐/])/)
  const forms = [pieces[0]]
  for (let index = 1; index < pieces.length; index += 2) {
    const [before, mark, after] = pieces.slice(index - 1, index + 2)
    const isAffixed = mark !== '/' && (PREFIXES.has(before.toLowerCase()) || SUFFIXES.has(after.toLowerCase()))
    if (isAffixed) forms[forms.length - 1] += mark + after
    else forms.push(mark, after)
  }
  return forms
}
