/** A grammar as the chart reads it: numbered symbols, and binary rules in typed arrays. */

export interface SymbolInfo {
  /** What the user sees, shared by all annotated variants. Null for a helper, which is spliced out of the tree. */
  label: string | null
  /** A tag rewrites to a word and to nothing else. */
  isTag: boolean
  /** How common the symbol is, on any scale. Only back-off uses it. */
  frequency: number
}

export interface UnaryRule {
  parent: number
  child: number
  weight: number
}

export interface BinaryRule {
  parent: number
  left: number
  right: number
  weight: number
}

export interface RuleSet {
  symbols: SymbolInfo[]
  start: number
  unary: UnaryRule[]
  binary: BinaryRule[]
}

/** A tag's probability of producing one word. */
export interface Emission {
  symbol: number
  weight: number
}

export class ChartGrammar {
  readonly symbols: SymbolInfo[]
  readonly size: number
  /** A helper above the start symbol: the goal of every parse. */
  readonly goal: number
  /** Helpers for back-off, which nothing reaches otherwise: any one node, a row of two or more, an untagged word. */
  readonly piece: number
  readonly pieces: number
  readonly bareWord: number

  readonly unaryByParent: UnaryRule[][]
  readonly binaryByParent: BinaryRule[][]
  readonly smallestWeight: number

  /**
   * Binary rules grouped by their pair of children, so that the loop over split points runs once for a pair and not
   * once for each rule. Left child B has the pairs from pairsFrom[B] up to pairsFrom[B + 1]; rulesFrom is alike.
   */
  readonly pairsFrom: Int32Array
  readonly pairRight: Int32Array
  readonly rulesFrom: Int32Array
  readonly ruleParent: Int32Array
  readonly ruleWeight: Float64Array
  readonly ruleLogWeight: Float64Array

  private readonly tagLabels = new Set<string>()
  private readonly phraseLabels = new Set<string>()

  constructor(rules: RuleSet) {
    const helper = (isTag: boolean): SymbolInfo => ({ label: null, isTag, frequency: 0 })
    this.symbols = [...rules.symbols, helper(false), helper(false), helper(false), helper(true)]
    this.size = this.symbols.length
    ;[this.goal, this.piece, this.pieces, this.bareWord] = [0, 1, 2, 3].map((offset) => rules.symbols.length + offset)
    for (const { label, isTag } of this.symbols) {
      if (label !== null) (isTag ? this.tagLabels : this.phraseLabels).add(label)
    }

    const unary = [...rules.unary, { parent: this.goal, child: rules.start, weight: 1 }]
    const glue = [this.piece, this.pieces].map((right) => ({ parent: this.pieces, left: this.piece, right, weight: 1 }))
    const binary = [...rules.binary, ...glue].sort((a, b) => a.left - b.left || a.right - b.right)
    this.unaryByParent = groupByParent(unary, this.size)
    this.binaryByParent = groupByParent(binary, this.size)
    this.smallestWeight = [...unary, ...binary].reduce((least, rule) => Math.min(least, rule.weight), 1)

    const firstRules = [...binary.keys()].filter(
      (at) => at === 0 || binary[at].left !== binary[at - 1].left || binary[at].right !== binary[at - 1].right,
    )
    this.pairsFrom = new Int32Array(this.size + 1)
    for (const at of firstRules) this.pairsFrom[binary[at].left + 1]++
    for (let symbol = 0; symbol < this.size; symbol++) this.pairsFrom[symbol + 1] += this.pairsFrom[symbol]
    this.pairRight = Int32Array.from(firstRules, (at) => binary[at].right)
    this.rulesFrom = Int32Array.from([...firstRules, binary.length])
    this.ruleParent = Int32Array.from(binary, (rule) => rule.parent)
    this.ruleWeight = Float64Array.from(binary, (rule) => rule.weight)
    this.ruleLogWeight = this.ruleWeight.map(Math.log)
  }

  labels(isTag: boolean): ReadonlySet<string> {
    return isTag ? this.tagLabels : this.phraseLabels
  }
}

export function groupByParent<Rule extends { parent: number }>(rules: readonly Rule[], size: number): Rule[][] {
  const groups: Rule[][] = Array.from({ length: size }, () => [])
  for (const rule of rules) groups[rule.parent].push(rule)
  return groups
}
