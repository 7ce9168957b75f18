/**
 * Prefix probabilities: the summed probability of all sentences that start with some words (Jelinek and Lafferty 1991).
 * At each position a symbol is *expected* with the mass of all that leads up to it. Going down to a left child may be
 * repeated any number of times, so that is solved as a linear system, which is what makes left recursion exact.
 */
import type { Checkpoint } from '../../../../common/distribution'
import { derivationMasses } from '../grammar/masses'
import type { BinaryRule, Emission, RuleSet } from './chart-grammar'
import { UnaryClosure } from './unary-closure'

export interface PrefixGrammar {
  rules: RuleSet
  emissions(word: string): Emission[]
  /** By tag, the sum over its words. Without it, the grammar is taken to lose no probability, as a treebank's does not. */
  tagMasses?: Float64Array
}

export class PrefixParser {
  private readonly size: number
  private readonly byLeft: BinaryRule[][]
  private readonly unary: UnaryClosure
  private readonly leftCorners: UnaryClosure

  constructor(private readonly grammar: PrefixGrammar) {
    const { symbols, unary, binary } = grammar.rules
    const size = (this.size = symbols.length)
    const terms = [
      ...unary.map(({ parent, child, weight }) => ({ parent, children: [child], weight })),
      ...binary.map(({ parent, left, right, weight }) => ({ parent, children: [left, right], weight })),
      ...Array.from(grammar.tagMasses ?? [], (weight, parent) => ({ parent, children: [], weight })),
    ]
    const masses = grammar.tagMasses ? derivationMasses(size, terms) : new Float64Array(size).fill(1)
    this.byLeft = symbols.map(() => [])
    for (const rule of binary) this.byLeft[rule.left].push(rule)
    const corners = new Map<number, number>()
    for (const {
      parent,
      children: [child, right],
      weight,
    } of terms)
      if (child !== undefined)
        corners.set(parent * size + child, (corners.get(parent * size + child) ?? 0) + weight * (masses[right] ?? 1))
    this.unary = new UnaryClosure(size, unary)
    this.leftCorners = new UnaryClosure(
      size,
      [...corners].map(([key, weight]) => ({ parent: Math.floor(key / size), child: key % size, weight })),
    )
  }

  /**
   * In bits, for each word and then for the end. They add up to the sentence's negative log probability, so the first
   * also pays for any probability that the grammar loses. From a word that cannot come there on, they are Infinity.
   */
  surprisals(words: readonly string[], checkpoint: Checkpoint = () => {}): number[] {
    const { size, byLeft, grammar } = this
    const expected = [new Float64Array(size)]
    expected[0][grammar.rules.start] = 1
    /**
     * By start and then by end. Each word's weight is divided by its probability given the words before, so nothing
     * underflows.
     */
    const inside: Float64Array[][] = words.map(() => [])
    const bits: number[] = []
    for (let end = 1; end <= words.length; end++) {
      this.leftCorners.sumDown(expected[end - 1])
      const emissions = grammar.emissions(words[end - 1])
      const chance = emissions.reduce((sum, { symbol, weight }) => sum + expected[end - 1][symbol] * weight, 0)
      if (chance === 0) return [...bits, ...new Array<number>(words.length - end + 2).fill(Infinity)]
      bits.push(-Math.log2(chance))
      const next = (expected[end] = new Float64Array(size))
      for (let start = end - 1; start >= 0; start--) {
        checkpoint()
        const cell = (inside[start][end] = new Float64Array(size))
        if (start === end - 1) for (const { symbol, weight } of emissions) cell[symbol] = weight / chance
        for (let split = start + 1; split < end; split++) {
          const [lefts, rights] = [inside[start][split], inside[split][end]]
          for (let left = 0; left < size; left++) {
            if (lefts[left] === 0 || expected[start][left] === 0) continue
            for (const { parent, right, weight } of byLeft[left]) cell[parent] += weight * lefts[left] * rights[right]
          }
        }
        this.unary.sumUp(cell)
        for (let left = 0; left < size; left++)
          if (cell[left] > 0)
            for (const { parent, right, weight } of byLeft[left])
              next[right] += expected[start][parent] * weight * cell[left]
      }
    }
    return [...bits, Math.max(0, -Math.log2(inside[0][words.length][grammar.rules.start]))]
  }
}
