/**
 * Inside-outside in logarithms, as the textbook has it. It is many times slower than the scaled form in
 * inside-outside.ts, but no value can underflow.
 */
import type { BinaryRule } from './chart-grammar'
import { cellAt, type ChartPlan } from './chart-plan'
import { Posteriors } from './posteriors'

/** The logs within a band differ by less than this, so that products of two stay well inside a double's range. */
const BAND_WIDTH = 100

export function logInsideOutside(plan: ChartPlan): Posteriors {
  const { grammar, length, graphs } = plan
  const logZeros = (size: number): Float64Array => new Float64Array(size).fill(-Infinity)
  const inside = graphs.map((graph) => logZeros(graph?.nodes.length ?? grammar.size))
  const outside = inside.map((cell) => logZeros(cell.length))
  const rules = grammar.binaryByParent.flat()
  const logWeights = rules.map((rule) => Math.log(rule.weight))

  type Visit = (rule: BinaryRule, logWeight: number, left: number, right: number) => void
  const forEachSplit = (start: number, end: number, visit: Visit): void => {
    plan.checkpoint()
    for (let split = start + 1; split < end; split++) {
      const [left, right] = [cellAt(start, split), cellAt(split, end)]
      rules.forEach((rule, index) => {
        if (inside[left][rule.left] + inside[right][rule.right] > -Infinity) visit(rule, logWeights[index], left, right)
      })
    }
  }

  for (let end = 1; end <= length; end++) {
    for (let start = end - 1; start >= 0; start--) {
      const graph = graphs[cellAt(start, end)]
      if (!graph) continue
      const base = logZeros(grammar.size)
      if (end - start === 1) for (const { symbol, weight } of plan.emissions[start]) base[symbol] = Math.log(weight)
      forEachSplit(start, end, (rule, logWeight, left, right) => {
        addLog(base, rule.parent, logWeight + inside[left][rule.left] + inside[right][rule.right])
      })
      const values = new Float64Array(graph.nodes.length)
      for (const band of bands(base)) {
        graph.inside(band.values, values)
        addBand(inside[cellAt(start, end)], values, band.logScale)
      }
    }
  }

  const posteriors = new Posteriors(plan, inside[cellAt(0, length)][grammar.goal])
  outside[cellAt(0, length)][grammar.goal] = -posteriors.logTotal
  for (let end = length; end >= 1; end--) {
    for (let start = 0; start < end; start++) {
      const cell = cellAt(start, end)
      const graph = graphs[cell]
      if (!graph) continue
      const base = logZeros(grammar.size)
      const baseValues = new Float64Array(grammar.size)
      for (const above of bands(outside[cell])) {
        graph.outside(above.values, baseValues)
        addBand(base, baseValues, above.logScale)
        for (const below of bands(inside[cell])) {
          // Where the scales overflow, the two bands share no node: no product of theirs can pass 1.
          const factor = Math.exp(above.logScale + below.logScale)
          if (factor < Infinity) posteriors.add(start, end, below.values, above.values, factor)
        }
      }
      forEachSplit(start, end, (rule, logWeight, left, right) => {
        addLog(outside[left], rule.left, base[rule.parent] + logWeight + inside[right][rule.right])
        addLog(outside[right], rule.right, base[rule.parent] + logWeight + inside[left][rule.left])
      })
    }
  }
  return posteriors
}

function addLog(logs: Float64Array, index: number, log: number): void {
  if (log === -Infinity) return
  const larger = Math.max(logs[index], log)
  logs[index] = larger + Math.log1p(Math.exp(Math.min(logs[index], log) - larger))
}

function addBand(logs: Float64Array, values: Float64Array, logScale: number): void {
  values.forEach((value, index) => addLog(logs, index, Math.log(value) + logScale))
}

/** Splits logs into scaled vectors that sum to them. Chain graphs are linear, so they can take one at a time. */
function bands(logs: Float64Array): { logScale: number; values: Float64Array }[] {
  const byScale = new Map<number, Float64Array>()
  logs.forEach((log, index) => {
    if (log === -Infinity) return
    const logScale = Math.ceil(log / BAND_WIDTH) * BAND_WIDTH
    const values = byScale.get(logScale) ?? new Float64Array(logs.length)
    byScale.set(logScale, values)
    values[index] = Math.exp(log - logScale)
  })
  return [...byScale].map(([logScale, values]) => ({ logScale, values }))
}
