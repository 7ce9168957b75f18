import { mix } from '../../fitting/hashing'
import type { ChainGraph } from './chain-graph'
import { cellAt, type ChartPlan } from './chart-plan'
import type { ChartStorage } from './chart-storage'

/** A node of one span's chain graph. */
export interface Place {
  start: number
  end: number
  node: number
}

/** One way to build a place: from a word, from one place below it, or from two side by side. */
export interface Edge {
  logWeight: number
  /** The log probability of the place's best derivation that starts with this edge. */
  score: number
  children: Place[]
  /** A hash of the grammar's rule, or for a word of its tag. Null for a step that is no rule with a weight of its own. */
  rule: number | null
}

export const graphAt = (plan: ChartPlan, { start, end }: Place): ChainGraph =>
  plan.graphs[cellAt(start, end)] as ChainGraph
export const placeKey = (plan: ChartPlan, { start, end, node }: Place): number =>
  cellAt(start, end) * plan.nodeCapacity + node

/** The edges into a place whose best derivation is within `margin` of the place's best, worst first. */
export function edgesInto(plan: ChartPlan, chart: ChartStorage, place: Place, margin: number): Edge[] {
  const { start, end, node } = place
  const { symbols, binaryByParent } = plan.grammar
  const graph = graphAt(plan, place)
  const edges: Edge[] = []
  // The slack allows for adding the same logs in another order.
  const bar = chart.valueOf(start, end, node) - margin - 1e-6
  const isHelperStep = (weight: number): boolean => weight === 1 && graph.nodes[node].label === null

  for (const { child, weight } of graph.edgesByParent[node]) {
    const logWeight = Math.log(weight)
    const score = chart.valueOf(start, end, child) + logWeight
    const rule = isHelperStep(weight) ? null : mix(mix(1, graph.nodes[node].symbol), graph.nodes[child].symbol)
    if (score > bar) edges.push({ logWeight, score, children: [{ start, end, node: child }], rule })
  }
  for (const { child: symbol, weight: sourceWeight } of graph.sourcesByParent[node]) {
    if (end - start === 1) {
      const weight = plan.emissions[start].find((emission) => emission.symbol === symbol)?.weight ?? 0
      const logWeight = Math.log(weight) + Math.log(sourceWeight)
      if (logWeight > bar)
        edges.push({ logWeight, score: logWeight, children: [], rule: isHelperStep(weight) ? null : mix(2, symbol) })
      continue
    }
    for (const { left, right, weight } of binaryByParent[symbol]) {
      const logWeight = Math.log(weight) + Math.log(sourceWeight)
      const from = symbols[right].isTag ? end - 1 : start + 1
      const to = symbols[left].isTag ? start + 1 : end - 1
      for (let split = from; split <= to; split++) {
        const leftScore = chart.valueOf(start, split, left)
        if (leftScore === -Infinity) continue
        const score = leftScore + chart.valueOf(split, end, right) + logWeight
        if (score <= bar) continue
        const children = [
          { start, end: split, node: left },
          { start: split, end, node: right },
        ]
        edges.push({
          logWeight,
          score,
          children,
          rule: isHelperStep(weight) ? null : mix(mix(mix(3, symbol), left), right),
        })
      }
    }
  }
  return edges.sort((a, b) => a.score - b.score)
}
