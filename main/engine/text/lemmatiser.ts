/** A lemma is its form with another ending, and maybe in lower case. The rule is chosen by the tag and the ending. */
import { BLANK, type TaggedWord } from '../../../common/dependency/tree'
import { SuffixRules, type RuleExample, type StoredSuffixRules } from './suffix-rules'

type Unlemmatised = Omit<TaggedWord, 'lemma'>

/** Turkish İ would otherwise grow a combining dot. */
export const lowerCase = (text: string): string => text.replaceAll('İ', 'i').toLowerCase()

const groupOf = ({ upos, xpos }: Unlemmatised): string => `${upos} ${xpos}`

function exampleOf(word: TaggedWord): RuleExample {
  const { form, lemma } = word
  const shared = (stem: string): number => {
    let length = 0
    while (length < stem.length && stem[length] === lemma[length]) length++
    return length
  }
  const lower = lowerCase(form)
  if (lemma === BLANK && form !== BLANK) return { group: groupOf(word), word: lower, rule: 'none', reach: 0 }
  const lowers = lemma === lowerCase(lemma)
  const kept = shared(lowers ? lower : form)
  const cut = (lowers ? lower : form).length - kept
  // A rule that keeps none of the form, such as went → go, applies to that whole word only and never to an ending.
  return {
    group: groupOf(word),
    word: lower,
    rule: `${lowers ? 'lower' : 'keep'}\t${cut}\t${lemma.slice(kept)}`,
    reach: kept === 0 ? Infinity : cut,
  }
}

export function trainLemmatiser(words: readonly TaggedWord[]): StoredSuffixRules {
  return SuffixRules.train(words.map(exampleOf))
}

export function lemmaOf(rules: SuffixRules, word: Unlemmatised): string {
  const rule = rules.ruleFor(groupOf(word), lowerCase(word.form))
  if (rule === undefined) return word.form
  if (rule === 'none') return BLANK
  const [casing, cut, ending] = rule.split('\t')
  const stem = casing === 'lower' ? lowerCase(word.form) : word.form
  return stem.slice(0, Math.max(0, stem.length - Number(cut))) + ending || word.form
}
