/**
 * English words as the training treebanks cut them: clitics apart, hyphenated words apart unless an affix holds them
 * together, and quotes as they were typed. Tokens are only ever cut from the text, never respelled.
 */

export interface Token {
  form: string
  spaceBefore: boolean
}

const words = (list: string): Set<string> => new Set(list.split(' '))

/** Followed by a name or a number, so they never end a sentence. */
export const LEADING_ABBREVIATIONS = words(
  'mr mrs ms messrs dr prof rev hon sen rep gov gen col lt sgt capt cmdr adm pres st mt ft vs v cf viz e.g i.e approx ca',
)
const TRAILING_ABBREVIATIONS = words(
  'jr sr esq inc corp ltd co bros dept univ assn ave blvd rd etc al ibid seq ph.d calif fla ' +
    'jan feb apr jun jul aug sep sept oct nov dec tue tues thu thurs fri',
)
/** These are ordinary words too, and abbreviations only before a number. */
const NUMBER_ABBREVIATIONS = words('no nos fig figs vol vols p pp ch sec art eq ext tel mar est ex ref b c d')

const PREFIXES = words(
  'a ante anti arch be bi bio co counter cross cyber de e eco ex extra inter intra macro mega micro mid mini multi ' +
    'neo non over pan para peri post pre pro pseudo quasi re semi sub super tri u ultra un uni vice x',
)
const SUFFIXES = words('esque ette fest fold gate itis less most rama wise')
const WHOLE_WORDS = words('uh-huh uh-oh uh-uh mm-hm mm-hmm o-kay know-how and/or')

const LETTER = '[\\p{L}\\p{M}\\p{N}_\\u00AD\\u200C\\u200D]'
const TOKEN = new RegExp(
  [
    /(?:https?:\/\/|www\.)[^\s<>"“”]*[^\s<>"“”.,;:!?'’)\]]/u.source,
    /[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+/u.source,
    /-[LR][RSC]B-/u.source,
    `(?<!\\S)[:;=]-?[()DP](?!\\S)`,
    `[#@]\\p{L}${LETTER}*`,
    `(?:\\p{L}\\.){2,}(?!${LETTER})`,
    `(?<!${LETTER})['’](?:\\d\\ds?|em|til|cause|s|re|ve|ll|d|m)(?!${LETTER}|['’])`,
    `(?:(?<![\\S])[-−]?\\.?(?=\\d))?${LETTER}+(?:(?:[-‐'’&/]|(?<=\\d)[.,:](?=\\d)|\\.(?=[\\p{Ll}\\d])|(?<=Ph)\\.)${LETTER}+)*`,
    /\.{2,}|-{2,}|[!?]+|``|''|\*+|=+/u.source,
    /\p{RI}{2}|\p{Extended_Pictographic}(?:\p{EMod}|\uFE0F|\u200D\p{Extended_Pictographic})*/u.source,
    /[^\s\u0085\u200B]/u.source,
  ].join('|'),
  'gu',
)

const CLITIC = /(?<=[^-‐/])(?:n['’]t|['’](?:s|m|d|re|ve|ll))$/i
const FUSED = /^(?:(can)(not)|(gon|wan)(na)|(got)(ta)|(lem|gim)(me))$/i

export function tokenizeEnglish(line: string): Token[] {
  const tokens: Token[] = []
  let previousEnd = -1
  TOKEN.lastIndex = 0
  for (let match = TOKEN.exec(line); match; match = TOKEN.exec(line)) {
    const takesPeriod = line[TOKEN.lastIndex] === '.' && isAbbreviation(match[0], line.slice(TOKEN.lastIndex + 1))
    const forms = takesPeriod ? [`${match[0]}.`] : splitWord(match[0])
    if (takesPeriod) TOKEN.lastIndex++
    const spaceBefore = match.index > previousEnd
    forms.forEach((form, index) => tokens.push({ form, spaceBefore: spaceBefore && index === 0 }))
    previousEnd = TOKEN.lastIndex
  }
  return tokens
}

function isAbbreviation(word: string, rest: string): boolean {
  if (rest.startsWith('.')) return false
  const lower = word.toLowerCase()
  if (LEADING_ABBREVIATIONS.has(lower) || TRAILING_ABBREVIATIONS.has(lower)) return true
  if (NUMBER_ABBREVIATIONS.has(lower) && /^\s*\d/.test(rest)) return true
  return /^\p{Lu}$/u.test(word) && word !== 'I' && /^\s*[\p{L},]/u.test(rest)
}

function splitWord(word: string): string[] {
  const fused = FUSED.exec(word)
  if (fused) return fused.slice(1).filter(Boolean)
  const clitic = CLITIC.exec(word)
  if (clitic) return [...splitWord(word.slice(0, clitic.index)), clitic[0]]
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
