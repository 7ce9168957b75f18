import { isWrapperLabel } from '../../../../common/constituency/labels'
import type { Emission, RuleSet } from '../chart/chart-grammar'
import { HELPER_PREFIX, productiveSymbols, symbolsIn, type Grammar, type Rule } from '../grammar/grammar'
import { toNormalForm } from '../grammar/normal-form'
import type { Pcfg } from './pcfg-model'

/** Prepares a hand-written grammar for the chart. */
export function writtenPcfg(grammar: Grammar): Pcfg {
  const { start, rules: all } = toNormalForm(grammar)
  const rules = productiveRules(all)
  const isLexical = (rule: Rule): boolean => 'word' in rule.children[0]
  const tags = new Set(rules.filter(isLexical).map((rule) => rule.parent))
  const phrases = new Set(rules.filter((rule) => !isLexical(rule)).map((rule) => rule.parent))
  const startIsWrapper =
    isWrapperLabel(grammar.start) &&
    !tags.has(grammar.start) &&
    !grammar.rules.some((rule) => symbolsIn(rule.children).includes(grammar.start))

  const set: RuleSet = { symbols: [], start: 0, unary: [], binary: [] }
  const add = (label: string | null, isTag: boolean): number => set.symbols.push({ label, isTag, frequency: 1 }) - 1
  const numbers = new Map<string, { asChild: number; asTag: number; asPhrase: number }>()
  for (const name of new Set([start, ...tags, ...phrases])) {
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
  set.start = numbersOf(start).asChild
  const tagMasses = new Float64Array(set.symbols.length)
  for (const emissions of lexicon.values()) for (const { symbol, weight } of emissions) tagMasses[symbol] += weight
  return {
    rules: set,
    tagMasses,
    emissions: (word) => lexicon.get(word) ?? [],
    wrapper: startIsWrapper ? grammar.start : null,
    coversEverything: false,
  }
}

/** Drops the rules that no sentence uses. A cycle that never reaches a word has probability 1 and no finite sum. */
function productiveRules(all: Rule[]): Rule[] {
  const rules = all.filter(({ probability, children }) => probability > 0 && children.length > 0)
  const productive = productiveSymbols(rules)
  return rules.filter(({ children }) => symbolsIn(children).every((name) => productive.has(name)))
}
