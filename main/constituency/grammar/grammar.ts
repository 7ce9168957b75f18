/** A PCFG as a person writes it: rules of any length, with words anywhere on the right. */
export interface Grammar {
  start: string
  rules: Rule[]
}

export interface Rule {
  parent: string
  children: RuleChild[]
  probability: number
}

export type RuleChild = { symbol: string } | { word: string }

/** Symbols with this prefix come from conversion to normal form and never show in a tree. */
export const HELPER_PREFIX = '__'

/** Scales each symbol's rules to sum to 1. */
export function normalise(grammar: Grammar): Grammar {
  const sums = ruleSums(grammar)
  const rules = grammar.rules.map((rule) => ({ ...rule, probability: rule.probability / (sums.get(rule.parent) || 1) }))
  return { ...grammar, rules }
}

export function ruleSums({ rules }: Grammar): Map<string, number> {
  const sums = new Map<string, number>()
  for (const { parent, probability } of rules) sums.set(parent, (sums.get(parent) ?? 0) + probability)
  return sums
}
