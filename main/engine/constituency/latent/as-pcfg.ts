import type { RuleSet } from '../chart/chart-grammar'
import type { PrefixGrammar } from '../chart/prefix'
import type { LatentParser } from './latent-parser'
import { ROOT } from './skeleton'

/** Smaller weights are left out, which makes the grammar several times quicker and loses next to nothing. */
const SMALLEST_WEIGHT = 1e-7

/** The smallest of a model's grammars, with each subsymbol as a symbol of its own. */
export function smallestAsPcfg(
  { symbols, profiles, pruner, grammars }: LatentParser,
  ruleCount: number,
): PrefixGrammar {
  const grammar = pruner ?? grammars[0]
  const { layout, weights } = grammar
  const rules: RuleSet = { symbols: [], start: ROOT, unary: [], binary: [] }
  const firsts = layout.widths.slice(0, symbols.size).map((width, symbol) => {
    const info = { label: symbols.labelOf(symbol) || null, isTag: symbols.isTag(symbol), frequency: 1 }
    return rules.symbols.push(...new Array<typeof info>(width).fill(info)) - width
  })
  layout.rules.slice(0, ruleCount).forEach((shape, rule) =>
    layout.forEachRun(rule, (at, x, y, run) => {
      for (let z = 0; z < run; z++) {
        const [parent, right, weight] = [firsts[shape.parent] + x, firsts[shape.right] + z, weights[at + z]]
        if (weight < SMALLEST_WEIGHT) continue
        if (shape.left === symbols.none) rules.unary.push({ parent, child: right, weight })
        else rules.binary.push({ parent, left: firsts[shape.left] + y, right, weight })
      }
    }),
  )
  return {
    rules,
    emissions: (word) =>
      profiles.readings(word).flatMap((reading) =>
        Array.from({ length: layout.widths[reading.symbol] }, (_, x) => ({
          symbol: firsts[reading.symbol] + x,
          weight: grammar.emission(reading, x),
        })),
      ),
  }
}
