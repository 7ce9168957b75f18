import { withoutEmptyRules } from './empty-rules'
import { HELPER_PREFIX, symbolsIn, type Grammar, type Rule, type RuleChild } from './grammar'

/**
 * Rewrites a grammar so that every rule is A → B C, A → B or A → 'word'. Each helper has one rule, of probability 1,
 * so derivations correspond one to one and keep their probabilities. Unary rules stay: the chart sums their chains
 * exactly, and folding them away would lose nodes that the user must see. Rules listed twice become one.
 * Only the start symbol may be left with an empty rule.
 */
export function toNormalForm(written: Grammar): Grammar {
  const grammar = withoutEmptyRules(written)
  const taken = new Set(grammar.rules.flatMap((rule) => [rule.parent, ...symbolsIn(rule.children)]))
  const rules = new Map<string, Rule>()
  const helpers = new Map<string, Rule>()
  let serial = 0

  const helperFor = (children: RuleChild[]): RuleChild => {
    const key = JSON.stringify(children)
    let helper = helpers.get(key)
    if (!helper) {
      let parent: string
      do parent = `${HELPER_PREFIX}${++serial}`
      while (taken.has(parent))
      helpers.set(key, (helper = { parent, children, probability: 1 }))
    }
    return { symbol: helper.parent }
  }

  const binarise = (children: RuleChild[]): RuleChild[] => {
    if (children.length <= 1) return children
    const symbols = children.map((child) => ('word' in child ? helperFor([child]) : child))
    return [symbols[0], symbols.slice(1).reduceRight((rest, child) => helperFor([child, rest]))]
  }

  for (const { parent, children, probability } of grammar.rules) {
    const key = JSON.stringify([parent, children])
    const earlier = rules.get(key)
    if (earlier) earlier.probability += probability
    else rules.set(key, { parent, children: binarise(children), probability })
  }
  return { start: grammar.start, rules: [...rules.values(), ...helpers.values()] }
}
