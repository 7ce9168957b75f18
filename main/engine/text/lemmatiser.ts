/** A lemma is its form with another ending, and maybe in lower case. The rule is chosen by the tag and the ending. */
import { BLANK, type TaggedWord } from '../../../common/dependency/tree'
import { isAddress } from './cutting/characters'
import { irregularLemma } from './english-forms'
import { SuffixRules, type RuleExample, type StoredSuffixRules } from './suffix-rules'

export type Lemmatiser = (word: Omit<TaggedWord, 'lemma'>) => string

/** Turkish İ would otherwise grow a combining dot. */
export const lowerCase = (text: string): string => text.replaceAll('İ', 'i').toLowerCase()
const turkicLowerCase = (text: string): string => lowerCase(text.replaceAll('I', 'ı'))

/** Stands among the rules of a language in which the lower case of I is ı. */
const TURKIC: StoredSuffixRules[number] = ['casing', 'turkic']
/** The rule of a treebank without lemmas. */
const NO_LEMMA = 'none'

const groupOf = ({ upos, xpos }: Omit<TaggedWord, 'lemma'>): string => `${upos} ${xpos}`
const withPlainApostrophes = (word: string): string => word.replace(/(?<=.)’|’(?=.)/g, "'")

function exampleOf(word: TaggedWord, toLower: typeof lowerCase): RuleExample {
  const { form, lemma } = word
  const lowers = lemma === toLower(lemma)
  const stem = lowers ? toLower(form) : form
  let kept = 0
  while (kept < stem.length && stem[kept] === lemma[kept]) kept++
  const cut = stem.length - kept
  // A rule that keeps none of the form, such as went → go, applies to that whole word only and never to an ending.
  return {
    group: groupOf(word),
    word: withPlainApostrophes(toLower(form)),
    rule: `${lowers ? 'lower' : 'keep'}\t${cut}\t${lemma.slice(kept)}`,
    reach: kept === 0 ? Infinity : cut,
  }
}

/** A word without a lemma teaches nothing. If none has one, there are no rules. */
export function trainLemmatiser(all: readonly TaggedWord[]): StoredSuffixRules {
  const words = all.filter(({ lemma }) => lemma !== BLANK)
  const isTurkic = words.filter(({ form }) => form.includes('ı')).length > 0.01 * words.length
  const rules = SuffixRules.train(words.map((word) => exampleOf(word, isTurkic ? turkicLowerCase : lowerCase)))
  return isTurkic ? [TURKIC, ...rules] : rules
}

export function lemmatiser(stored: StoredSuffixRules, { isEnglish = false } = {}): Lemmatiser {
  if (stored.length === 0) return () => BLANK
  const rules = new SuffixRules(stored)
  const toLower = stored[0][0] === TURKIC[0] ? turkicLowerCase : lowerCase
  const hasXpos = stored.some(([key]) => /^\S+ (?!_\t)/.test(key))
  return (word) => {
    const { form, upos, xpos, feats } = word
    // Rules that were trained without XPOS still serve a word that has one.
    const [group, lower] = [groupOf(hasXpos ? word : { ...word, xpos: BLANK }), toLower(form)]
    const key = rules.hasWord(group, lower) ? lower : withPlainApostrophes(lower)
    const rule = rules.ruleFor(group, key)
    if (rule === NO_LEMMA) return BLANK
    if (isAddress(form)) return form
    const irregular = isEnglish && !rules.hasWord(group, key) && irregularLemma(lower, upos, `${xpos} ${feats}`)
    if (irregular) return irregular
    if (rule === undefined) return form
    const [casing, cut, ending] = rule.split('\t')
    const stem = casing === 'lower' ? lower : form
    return stem.slice(0, Math.max(0, stem.length - Number(cut))) + ending || form
  }
}
