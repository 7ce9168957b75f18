/** What the tokenizers know of English beyond any treebank: its abbreviations, its clitics and how its sentences open. */

export const wordSet = (list: string): Set<string> => new Set(list.trim().split(/\s+/))

const FUNCTION_WORDS = wordSet('the and of to with that was have this they which would been from are not')

/** Whether a model that knows these words is one of English. */
export const isEnglish = (knows: (word: string) => boolean): boolean =>
  [...FUNCTION_WORDS].filter(knows).length >= 0.75 * FUNCTION_WORDS.size

const TELLING_WORDS = wordSet(`the and of to with that was have has had this they which would been from are not you your
  it for be at by or but his her she we were will can what there their my about who when if`)
/** English text has about a third of them, and that of other languages under a twentieth. */
const LEAST_TELLING_SHARE = 0.1

export const tellsOfEnglish = (word: string): boolean => TELLING_WORDS.has(word.toLowerCase())

/** A few words in Latin letters are given the benefit of the doubt. */
export function readsAsEnglish(forms: readonly string[]): boolean {
  const words = forms.filter((form) => /\p{L}/u.test(form))
  if (words.filter((word) => /^[ -~’]+$/.test(word)).length < 0.8 * words.length) return false
  return words.filter(tellsOfEnglish).length + 1 >= LEAST_TELLING_SHARE * words.length
}

/** Before a name. In lower case, most of them are words too. */
const TITLES = wordSet('mr mrs ms messrs dr prof rev hon sen rep gov gen col lt sgt capt cmdr adm pres st mt ft')
const NEVER_WORDS = wordSet('mr mrs messrs dr prof')
/** These may also end the name of a street. */
const STREETS = wordSet('st dr')
const LEADING = wordSet('vs v cf viz e.g i.e approx ca incl excl esp resp')
const TRAILING = wordSet(`jr sr esq inc corp ltd co bros dept univ assn ave blvd rd etc al ibid seq ph.d calif fla
  jan feb apr jun jul aug sep sept oct nov dec tue tues thu thurs fri eds govt misc lbs oz hrs yrs`)
/** These are ordinary words too, and abbreviations only before a number. */
const BEFORE_NUMBERS = wordSet('no nos fig figs vol vols p pp ch chap sec art eq eqs ext tel mar est ex ref refs b c d')

/** After an abbreviation or an ellipsis a capital proves nothing, unless the word is rarely part of a name. */
const OPENING_WORDS = wordSet(`The A An This That These Those There He She It We They You His Her Its Our Their My Your
  But And However Then Now In On At If When What Why How Who Where After Before So Yet Nobody No Nothing Everyone`)

export const opensSentences = (word: string): boolean => OPENING_WORDS.has(word)

export const isTitle = (word: string): boolean =>
  (/^\p{Lu}\p{Ll}/u.test(word) ? TITLES : NEVER_WORDS).has(word.toLowerCase())

/** `rest` is the text after the word's full stop. A leading abbreviation never ends a sentence, and a trailing one may. */
export function abbreviationKind(word: string, rest: string): 'leading' | 'trailing' | null {
  if (rest.startsWith('.')) return null
  const lower = word.toLowerCase()
  const beforeOpening = opensSentences(/^\s+["'“‘(]?(\p{L}+)(?![\p{L}.])/u.exec(rest)?.[1] ?? '')
  if (isTitle(word)) return STREETS.has(lower) && beforeOpening ? 'trailing' : 'leading'
  if (LEADING.has(word.length > 2 ? lower : word)) return 'leading'
  if (TRAILING.has(lower)) return 'trailing'
  if (BEFORE_NUMBERS.has(lower) && /^\s*\d/.test(rest)) return 'leading'
  const isInitial = /^\p{Lu}$/u.test(word) && word !== 'I' && /^\s*[\p{L},]/u.test(rest) && !beforeOpening
  return isInitial ? 'leading' : null
}

const CLITIC = /(?<=[^-‐/])(?:n['’]t|['’](?:s|m|d|re|ve|ll))$/i

/** "shouldn't've" is three words. */
export function withoutClitics(word: string): string[] {
  const words = [word]
  for (let clitic = CLITIC.exec(word); clitic; clitic = CLITIC.exec(words[0]))
    words.splice(0, 1, words[0].slice(0, clitic.index), clitic[0])
  return words
}
