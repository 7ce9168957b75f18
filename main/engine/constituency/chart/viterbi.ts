/**
 * Viterbi CKY. For each span and symbol the chart holds the log probability of the best derivation:
 *
 *   best(A, i, j) = max over A → B C and i < k < j of  log p(A → B C) + best(B, i, k) + best(C, k, j)
 *
 * followed by the span's unary chains. There are no back-pointers: k-best.ts finds the few that a tree needs.
 */
import type { ChartGrammar } from './chart-grammar'
import { cellAt, type ChartPlan } from './chart-plan'
import { ChartStorage } from './chart-storage'

export function fillViterbi(plan: ChartPlan): ChartStorage {
  const chart = new ChartStorage(plan, -Infinity, false)
  const base = new Float64Array(plan.grammar.size)
  const scores = new Float64Array(plan.nodeCapacity)
  for (let end = 1; end <= plan.length; end++) {
    chart.clearColumn()
    for (let start = end - 1; start >= 0; start--) {
      const graph = plan.graphs[cellAt(start, end)]
      if (!graph) continue
      plan.checkpoint()
      fillBase(plan, chart, start, end, base)
      graph.viterbi(base, scores)
      chart.store(start, end, scores, graph.nodes.length)
    }
  }
  return chart
}

/** Each symbol's best score by a binary or lexical rule. The chart's column must be that of `end`. */
export function fillBase(plan: ChartPlan, chart: ChartStorage, start: number, end: number, base: Float64Array): void {
  base.fill(-Infinity)
  if (end - start > 1) maxOverSplits(plan.grammar, chart, start, base)
  else for (const { symbol, weight } of plan.emissions[start]) base[symbol] = Math.log(weight)
}

function maxOverSplits(grammar: ChartGrammar, chart: ChartStorage, start: number, base: Float64Array): void {
  const { pairsFrom, pairRight, rulesFrom, ruleParent, ruleLogWeight } = grammar
  const { column, stride, firstStart, lastStart } = chart
  for (const { symbol, data, origin, first, last } of chart.rows[start]) {
    for (let pair = pairsFrom[symbol], pairsEnd = pairsFrom[symbol + 1]; pair < pairsEnd; pair++) {
      const right = pairRight[pair]
      const from = Math.max(first, firstStart[right])
      const to = Math.min(last, lastStart[right])
      if (from > to) continue
      const rightOrigin = right * stride
      let best = -Infinity
      for (let split = from; split <= to; split++) {
        const score = data[origin + split] + column[rightOrigin + split]
        if (score > best) best = score
      }
      for (let rule = rulesFrom[pair], rulesEnd = rulesFrom[pair + 1]; rule < rulesEnd; rule++) {
        const score = best + ruleLogWeight[rule]
        if (score > base[ruleParent[rule]]) base[ruleParent[rule]] = score
      }
    }
  }
}
