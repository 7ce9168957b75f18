/**
 * Inside-outside in plain arithmetic. Each cell's inside values are divided by their largest, whose log is kept as
 * the cell's scale. Outside values are derivatives of log P(sentence) by those scaled values (Eisner 2016), so inside
 * times outside is a posterior with no further scaling.
 *
 * Values within one cell can still lie too far apart for a double. They are raised to FLOOR, never lost, and the
 * outside pass then shows whether that mattered. If it did, the sentence is done again in logarithms.
 */
import { cellAt, cellCount, type ChartPlan } from './chart-plan'
import { ChartStorage } from './chart-storage'
import { logInsideOutside } from './log-inside-outside'
import { Posteriors } from './posteriors'

const FLOOR = 1e-90
/** Raising a value changes log P by at most FLOOR times its outside value. */
const LARGEST_SAFE_OUTSIDE = 1e60
/** Three factors at FLOOR leave room for a rule of this weight. */
const SMALLEST_SAFE_WEIGHT = 1e-15

/** The plan must have a tree. */
export function insideOutside(plan: ChartPlan): Posteriors {
  const scaled = plan.grammar.smallestWeight >= SMALLEST_SAFE_WEIGHT ? new ScaledPasses(plan).run() : null
  return scaled ?? logInsideOutside(plan)
}

class ScaledPasses {
  private readonly chart: ChartStorage
  private readonly logScale: Float64Array
  /** What each cell's values were divided by. */
  private readonly divisor: Float64Array
  /** By split point, for the cell at hand: what brings its two children to the cell's scale. */
  private readonly factor: Float64Array
  private readonly scaledLeft: Float64Array
  private readonly leftOutside: Float64Array
  private readonly columnOutside: Float64Array
  private readonly base: Float64Array
  private readonly inside: Float64Array
  private readonly outside: Float64Array

  constructor(private readonly plan: ChartPlan) {
    this.chart = new ChartStorage(plan, 0, true)
    this.logScale = new Float64Array(cellCount(plan.length)).fill(-Infinity)
    this.divisor = new Float64Array(cellCount(plan.length))
    this.factor = new Float64Array(plan.length + 1)
    this.scaledLeft = new Float64Array(plan.length + 1)
    this.leftOutside = new Float64Array(plan.length + 1)
    this.columnOutside = new Float64Array(this.chart.column.length)
    this.base = new Float64Array(plan.grammar.size)
    this.inside = new Float64Array(plan.nodeCapacity)
    this.outside = new Float64Array(plan.nodeCapacity)
  }

  run(): Posteriors | null {
    const { plan, chart } = this
    for (let end = 1; end <= plan.length; end++) {
      chart.clearColumn()
      for (let start = end - 1; start >= 0; start--) this.fillInside(start, end)
    }
    const total = chart.valueOf(0, plan.length, plan.grammar.goal)
    if (total === 0) return null

    const posteriors = new Posteriors(plan, Math.log(total) + this.logScale[cellAt(0, plan.length)])
    this.columnOutside[plan.grammar.goal * chart.stride] = 1 / total
    for (let end = plan.length; end >= 1; end--) {
      chart.loadColumn(end)
      for (let start = 0; start < end; start++) if (!this.spreadOutside(start, end, posteriors)) return null
      this.columnOutside.fill(0)
    }
    return posteriors
  }

  private fillInside(start: number, end: number): void {
    const { plan, base, inside } = this
    const cell = cellAt(start, end)
    const graph = plan.graphs[cell]
    if (!graph) return
    plan.checkpoint()
    base.fill(0)
    let logScale = 0
    if (end - start > 1) {
      logScale = this.setFactors(start, end)
      this.sumOverSplits(start)
    } else {
      for (const { symbol, weight } of plan.emissions[start]) base[symbol] = weight
    }
    graph.inside(base, inside)

    const nodeCount = graph.nodes.length
    let largest = 0
    for (let node = 0; node < plan.grammar.size; node++) if (inside[node] > largest) largest = inside[node]
    if (largest === 0) return
    const least = largest * FLOOR
    for (let node = 0; node < nodeCount; node++) {
      const value = inside[node]
      inside[node] = Number(value < least) & Number(value > 0) ? FLOOR : value / largest
    }
    this.logScale[cell] = logScale + Math.log(largest)
    this.divisor[cell] = largest
    this.chart.store(start, end, inside, nodeCount)
  }

  /** Gives the log of the scale that the factors lead to. */
  private setFactors(start: number, end: number): number {
    const { factor, logScale } = this
    let largest = -Infinity
    for (let split = start + 1; split < end; split++) {
      factor[split] = logScale[cellAt(start, split)] + logScale[cellAt(split, end)]
      if (factor[split] > largest) largest = factor[split]
    }
    for (let split = start + 1; split < end; split++) {
      factor[split] = factor[split] === -Infinity ? 0 : Math.max(Math.exp(factor[split] - largest), FLOOR)
    }
    return largest
  }

  private sumOverSplits(start: number): void {
    const { pairsFrom, pairRight, rulesFrom, ruleParent, ruleWeight } = this.plan.grammar
    const { column, stride, firstStart, lastStart, rows } = this.chart
    const { factor, scaledLeft, base } = this
    for (const { symbol, data, origin, first, last } of rows[start]) {
      for (let split = first; split <= last; split++) scaledLeft[split] = data[origin + split] * factor[split]
      for (let pair = pairsFrom[symbol], pairsEnd = pairsFrom[symbol + 1]; pair < pairsEnd; pair++) {
        const right = pairRight[pair]
        const from = Math.max(first, firstStart[right])
        const to = Math.min(last, lastStart[right])
        if (from > to) continue
        const rightOrigin = right * stride
        let sum = 0
        for (let split = from; split <= to; split++) sum += scaledLeft[split] * column[rightOrigin + split]
        for (let rule = rulesFrom[pair], rulesEnd = rulesFrom[pair + 1]; rule < rulesEnd; rule++) {
          base[ruleParent[rule]] += sum * ruleWeight[rule]
        }
      }
    }
  }

  /** False if the result cannot be trusted. */
  private spreadOutside(start: number, end: number, posteriors: Posteriors): boolean {
    const { plan, chart, inside, outside, base } = this
    const graph = plan.graphs[cellAt(start, end)]
    const cell = chart.cell(start, end)
    if (!graph || !cell) return true
    plan.checkpoint()

    inside.fill(0)
    outside.fill(0)
    for (const { symbol, data, outsideOrigin, first, last } of chart.rows[start]) {
      if (first <= end && end <= last) outside[symbol] = data[outsideOrigin + end]
    }
    let largest = 0
    for (let index = cell.from; index < cell.to; index++) {
      const node = cell.nodes[index]
      inside[node] = cell.values[index]
      if (node >= plan.grammar.size) continue
      outside[node] += this.columnOutside[node * chart.stride + start]
      if (outside[node] > largest) largest = outside[node]
    }
    if (largest === 0) return true
    const divisor = this.divisor[cellAt(start, end)]
    if (largest / Math.min(divisor, 1) > LARGEST_SAFE_OUTSIDE) return false

    graph.outside(outside, base)
    posteriors.add(start, end, inside, outside, 1)
    if (end - start > 1) {
      this.setFactors(start, end)
      this.spreadOverSplits(start, end, divisor)
    }
    return true
  }

  private spreadOverSplits(start: number, end: number, divisor: number): void {
    const { pairsFrom, pairRight, rulesFrom, ruleParent, ruleWeight } = this.plan.grammar
    const { column, stride, firstStart, lastStart, rows } = this.chart
    const { factor, scaledLeft, leftOutside, columnOutside, base } = this
    for (let split = start + 1; split < end; split++) factor[split] /= divisor
    for (const { symbol, data, origin, outsideOrigin, first, last: rowEnd } of rows[start]) {
      const last = Math.min(rowEnd, end - 1)
      if (first > last) continue
      for (let split = first; split <= last; split++) {
        scaledLeft[split] = data[origin + split] * factor[split]
        leftOutside[split] = 0
      }
      for (let pair = pairsFrom[symbol], pairsEnd = pairsFrom[symbol + 1]; pair < pairsEnd; pair++) {
        const right = pairRight[pair]
        const from = Math.max(first, firstStart[right])
        const to = Math.min(last, lastStart[right])
        if (from > to) continue
        let above = 0
        for (let rule = rulesFrom[pair], rulesEnd = rulesFrom[pair + 1]; rule < rulesEnd; rule++) {
          above += base[ruleParent[rule]] * ruleWeight[rule]
        }
        if (above === 0) continue
        const rightOrigin = right * stride
        for (let split = from; split <= to; split++) {
          leftOutside[split] += above * column[rightOrigin + split]
          columnOutside[rightOrigin + split] += above * scaledLeft[split]
        }
      }
      for (let split = first; split <= last; split++) data[outsideOrigin + split] += leftOutside[split] * factor[split]
    }
  }
}
