/**
 * The score of the best tree with, and without, any labelled span, from one Viterbi outside pass. A binary tree that
 * lacks a node either has a span that crosses the node's, or has the span itself with a chain that avoids the label.
 */
import type { Part } from '../../../../common/constituency/tree'
import type { ChainGraph } from './chain-graph'
import { cellAt, cellCount, type ChartPlan } from './chart-plan'
import type { ChartStorage } from './chart-storage'
import { fillBase } from './viterbi'

export class Margins {
  /** By cell: the score of the best tree that uses its span. */
  private readonly bestThrough: Float64Array
  /** By cell, in step with its stored nodes: the best score of all that lies outside the span. */
  private readonly outside: (Float64Array | undefined)[] = []
  private loadedColumn = 0

  constructor(
    private readonly plan: ChartPlan,
    private readonly chart: ChartStorage,
  ) {
    this.bestThrough = new Float64Array(cellCount(plan.length)).fill(-Infinity)
    this.fillOutside()
  }

  scoreWith(part: Part): number {
    const graph = this.plan.graphs[cellAt(part.start, part.end)]
    const nodes = graph?.groups[graph.groupOfLabel.get(part.label) ?? -1]?.nodes
    if (!graph || !nodes) return -Infinity
    const outside = this.downTheChain(graph, part, null)
    return Math.max(...nodes.map((node) => outside[node] + this.chart.valueOf(part.start, part.end, node)))
  }

  scoreWithout(part: Part): number {
    const { plan, bestThrough } = this
    const { start, end } = part
    let best = -Infinity
    for (let inner = start + 1; inner < end; inner++) {
      for (let before = 0; before < start; before++) best = Math.max(best, bestThrough[cellAt(before, inner)])
      for (let beyond = end + 1; beyond <= plan.length; beyond++)
        best = Math.max(best, bestThrough[cellAt(inner, beyond)])
    }
    const graph = plan.graphs[cellAt(start, end)]
    if (!graph) return best

    if (end - start > 1 && this.loadedColumn !== end) this.chart.loadColumn((this.loadedColumn = end))
    const base = new Float64Array(plan.grammar.size)
    fillBase(plan, this.chart, start, end, base)
    this.downTheChain(graph, part, part.label).forEach((outside, node) => {
      if (outside === -Infinity) return
      for (const { child, weight } of graph.sourcesByParent[node])
        best = Math.max(best, outside + Math.log(weight) + base[child])
    })
    return best
  }

  /** Each node's best outside score by a path that does not show the label. */
  private downTheChain(graph: ChainGraph, { start, end }: Part, avoided: string | null): Float64Array {
    const scores = new Float64Array(graph.nodes.length).fill(-Infinity)
    const offer = (node: number, score: number): void => {
      if (score <= scores[node] || (avoided !== null && graph.nodes[node].label === avoided)) return
      scores[node] = score
      for (const { child, weight } of graph.edgesByParent[node]) offer(child, score + Math.log(weight))
    }
    const cell = this.chart.cell(start, end)
    if (cell) this.outside[cellAt(start, end)]?.forEach((score, index) => offer(cell.nodes[cell.from + index], score))
    return scores
  }

  private fillOutside(): void {
    const { plan, chart } = this
    const { size, goal } = plan.grammar
    const columnOutside = new Float64Array(chart.column.length).fill(-Infinity)
    // Laid out as the chart's rows are: by start, then row, then end.
    const rowOutside = chart.rows.map((rows) =>
      new Float64Array(rows.reduce((sum, { first, last }) => sum + last - first + 1, 0)).fill(-Infinity),
    )
    const [scores, base] = [new Float64Array(plan.nodeCapacity), new Float64Array(size)]
    columnOutside[goal * chart.stride] = 0

    for (let end = plan.length; end >= 1; end--) {
      chart.loadColumn((this.loadedColumn = end))
      for (let start = 0; start < end; start++) {
        const [graph, cell] = [plan.graphs[cellAt(start, end)], chart.cell(start, end)]
        if (!graph || !cell) continue
        plan.checkpoint()
        scores.fill(-Infinity)
        let offset = 0
        for (const { symbol, first, last } of chart.rows[start]) {
          if (first <= end && end <= last) scores[symbol] = rowOutside[start][offset + end - first]
          offset += last - first + 1
        }
        const outside = new Float64Array(cell.to - cell.from).fill(-Infinity)
        let best = -Infinity
        for (let index = cell.from; index < cell.to && cell.nodes[index] < size; index++) {
          const symbol = cell.nodes[index]
          const fromRight = columnOutside[symbol * chart.stride + start]
          if (fromRight > scores[symbol]) scores[symbol] = fromRight
          outside[index - cell.from] = scores[symbol]
          if (scores[symbol] + cell.values[index] > best) best = scores[symbol] + cell.values[index]
        }
        this.outside[cellAt(start, end)] = outside
        this.bestThrough[cellAt(start, end)] = best
        if (best === -Infinity || end - start === 1) continue
        graph.viterbiOutside(scores, base)
        this.spreadOverSplits(start, end, base, rowOutside[start], columnOutside)
      }
      columnOutside.fill(-Infinity)
    }
  }

  private spreadOverSplits(
    start: number,
    end: number,
    base: Float64Array,
    rowOutside: Float64Array,
    columnOutside: Float64Array,
  ): void {
    const { pairsFrom, pairRight, rulesFrom, ruleParent, ruleLogWeight } = this.plan.grammar
    const { column, stride, firstStart, lastStart, rows } = this.chart
    let offset = 0
    for (const { symbol, data, origin, first, last } of rows[start]) {
      const outsideOrigin = offset - first
      offset += last - first + 1
      if (first >= end) continue
      for (let pair = pairsFrom[symbol], pairsEnd = pairsFrom[symbol + 1]; pair < pairsEnd; pair++) {
        const right = pairRight[pair]
        const from = Math.max(first, firstStart[right])
        const to = Math.min(last, lastStart[right])
        if (from > to) continue
        let above = -Infinity
        for (let rule = rulesFrom[pair], rulesEnd = rulesFrom[pair + 1]; rule < rulesEnd; rule++) {
          const score = base[ruleParent[rule]] + ruleLogWeight[rule]
          if (score > above) above = score
        }
        if (above === -Infinity) continue
        for (let split = from, rightOrigin = right * stride; split <= to; split++) {
          const toLeft = above + column[rightOrigin + split]
          const toRight = above + data[origin + split]
          if (toLeft > rowOutside[outsideOrigin + split]) rowOutside[outsideOrigin + split] = toLeft
          if (toRight > columnOutside[rightOrigin + split]) columnOutside[rightOrigin + split] = toRight
        }
      }
    }
  }
}
