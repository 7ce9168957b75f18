import { isWrapperLabel } from '../../../common/constituency/labels'
import type { Emission, RuleSet } from '../chart/chart-grammar'
import { HELPER_PREFIX, type Grammar, type Rule } from '../grammar/grammar'
import { symbolsIn, toNormalForm } from '../grammar/normal-form'
import type { Pcfg } from './pcfg-model'

/** Prepares a hand-written grammar for the chart. */
export function writtenPcfg(grammar: Grammar): Pcfg {
  const rules = productiveRules(toNormalForm(grammar).rules)
  const isLexical = (rule: Rule): boolean => 'word' in rule.children[0]
  const tags = new Set(rules.filter(isLexical).map((rule) => rule.parent))
  const phrases = new Set(rules.filter((rule) => !isLexical(rule)).map((rule) => rule.parent))
  const startIsWrapper =
    isWrapperLabel(grammar.start) &&
    !tags.has(grammar.start) &&
    !rules.some((rule) => symbolsIn(rule.children).includes(grammar.start))

  const set: RuleSet = { symbols: [], start: 0, unary: [], binary: [] }
  const add = (label: string | null, isTag: boolean): number => set.symbols.push({ label, isTag, frequency: 1 }) - 1
  const numbers = new Map<string, { asChild: number; asTag: number; asPhrase: number }>()
  for (const name of new Set([grammar.start, ...tags, ...phrases])) {
    const label = name.startsWith(HELPER_PREFIX) || (startIsWrapper && name === grammar.start) ? null : name
    if (tags.has(name) && phrases.has(name)) {
      // The chart keeps tags and phrases apart, so a symbol that is both becomes a helper that chooses between them.
      const [asChild, asTag, asPhrase] = [add(null, false), add(label, true), add(label, false)]
      set.unary.push({ parent: asChild, child: asTag, weight: 1 }, { parent: asChild, child: asPhrase, weight: 1 })
      numbers.set(name, { asChild, asTag, asPhrase })
    } else {
      const symbol = add(label, tags.has(name))
      numbers.set(name, { asChild: symbol, asTag: symbol, asPhrase: symbol })
    }
  }

  const numbersOf = (name: string): { asChild: number; asTag: number; asPhrase: number } => numbers.get(name)!
  const lexicon = new Map<string, Emission[]>()
  for (const { parent, children, probability: weight } of rules) {
    const { asTag, asPhrase } = numbersOf(parent)
    const [left, right] = symbolsIn(children).map((name) => numbersOf(name).asChild)
    const [first] = children
    if ('word' in first) lexicon.set(first.word, [...(lexicon.get(first.word) ?? []), { symbol: asTag, weight }])
    else if (right === undefined) set.unary.push({ parent: asPhrase, child: left, weight })
    else set.binary.push({ parent: asPhrase, left, right, weight })
  }
  set.start = numbersOf(grammar.start).asChild
  return {
    rules: set,
    emissions: (word) => lexicon.get(word) ?? [],
    wrapper: startIsWrapper ? grammar.start : null,
    coversEverything: false,
  }
}

/** Drops the rules that no sentence uses. A cycle that never reaches a word has probability 1 and no finite sum. */
function productiveRules(all: Rule[]): Rule[] {
  const rules = all.filter((rule) => rule.probability > 0)
  const productive = new Set<string>()
  const isReady = (rule: Rule): boolean => symbolsIn(rule.children).every((name) => productive.has(name))
  for (let known = -1; known < productive.size;) {
    known = productive.size
    for (const rule of rules) if (!productive.has(rule.parent) && isReady(rule)) productive.add(rule.parent)
  }
  return rules.filter(isReady)
}
