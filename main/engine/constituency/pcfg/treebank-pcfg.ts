import type { PcfgCounts } from './counts'
import { ClassLexicon, floorLexicon, type Lexicon } from './lexicon'
import type { Pcfg } from './pcfg-model'

/** Relative frequencies: P(A → β) = count(A → β) / count(A). */
export function treebankPcfg(counts: PcfgCounts): Pcfg {
  const totals = new Float64Array(counts.symbols.length)
  for (const [parent, , count] of counts.unary) totals[parent] += count
  for (const [parent, , , count] of counts.binary) totals[parent] += count
  for (const [, tags] of counts.lexicon) for (const [tag, count] of tags) totals[tag] += count
  return {
    rules: {
      symbols: counts.symbols.map(([label, isTag], symbol) => ({ label, isTag, frequency: totals[symbol] })),
      start: 0,
      unary: counts.unary.map(([parent, child, count]) => ({ parent, child, weight: count / totals[parent] })),
      binary: counts.binary.map(([parent, left, right, count]) => ({
        parent,
        left,
        right,
        weight: count / totals[parent],
      })),
    },
    emissions: lexiconOf(counts, totals),
    wrapper: 'ROOT',
    coversEverything: true,
    tuning: counts.tuning,
  }
}

function lexiconOf(counts: PcfgCounts, totals: Float64Array): Lexicon {
  if (counts.settings.unknown === 'floor') return floorLexicon(counts, totals)
  const lexicon = new ClassLexicon(counts, totals)
  return (word) => lexicon.emissions(word)
}
