/** The steps that change the number of subsymbols, after Petrov, Barrett, Thibaux and Klein (2006). */
import type { Random } from '../../fitting/random'
import { BlockLayout } from './blocks'
import type { Estimate, Iteration } from './em'

/** Each split weight is changed at random by up to this share, or EM would keep the two halves equal. */
const NOISE = 0.2
const MERGED_SHARE = 0.5

/** Splits each subsymbol of the chosen symbols in two. */
export function split({ layout, weights }: Estimate, splits: (symbol: number) => boolean, random: Random): Estimate {
  const shifts = layout.widths.map((_, symbol) => Number(splits(symbol)))
  const finer = new BlockLayout(
    layout.rules,
    layout.widths.map((width, symbol) => width << shifts[symbol]),
  )
  const halves = new Float32Array(finer.length)
  layout.rules.forEach(({ parent, left, right }, rule) => {
    const share = 1 / (1 << (shifts[parent] + shifts[left] + shifts[right]))
    finer.forEachRun(rule, (at, x, y, run) => {
      const from = layout.runAt(rule, x >> shifts[parent], y >> shifts[left])
      for (let z = 0; z < run; z++)
        halves[at + z] = weights[from + (z >> shifts[right])] * share * (1 + NOISE * (2 * random.next() - 1))
    })
  })
  return { layout: finer, weights: halves }
}

/** Undoes the half of the splits that gain least. Call it after `expect` and `count`, and before `normalise`. */
export function merge(iteration: Iteration, nodeSymbols: readonly number[]): Estimate {
  const { layout, weights } = iteration
  const pairs = mergeLosses(iteration, nodeSymbols).sort((a, b) => a.loss - b.loss)
  const merged = new Set(
    pairs.slice(0, pairs.length * MERGED_SHARE).map(({ symbol, x }) => symbol * layout.stride + x + 1),
  )
  const targets = layout.widths.map((width, symbol) => {
    let next = -1
    return Array.from({ length: width }, (_, x) => (merged.has(symbol * layout.stride + x) ? next : ++next))
  })
  const coarser = new BlockLayout(
    layout.rules,
    targets.map((own) => own[own.length - 1] + 1),
  )
  const sums = new Float32Array(coarser.length)
  layout.rules.forEach(({ parent, left, right }, rule) =>
    layout.forEachRun(rule, (at, x, y, run) => {
      const into = coarser.runAt(rule, targets[parent][x], targets[left][y])
      for (let z = 0; z < run; z++) sums[into + targets[right][z]] += weights[at + z]
    }),
  )
  return { layout: coarser, weights: sums }
}

/** For subsymbols x and x + 1: the log likelihood lost by merging them at each node alone, summed (their section 2.3). */
function mergeLosses(
  { layout: { widths, stride }, inside, outside, symbolTotals }: Iteration,
  nodeSymbols: readonly number[],
): { symbol: number; x: number; loss: number }[] {
  const losses = new Float64Array(symbolTotals.length)
  for (let node = 1; node < nodeSymbols.length; node++) {
    const symbol = nodeSymbols[node]
    for (let x = 0; x + 1 < widths[symbol]; x += 2) {
      const [at, own] = [node * stride + x, symbol * stride + x]
      const apart = inside[at] * outside[at] + inside[at + 1] * outside[at + 1]
      const share = symbolTotals[own] / (symbolTotals[own] + symbolTotals[own + 1] || 1)
      const together = (share * inside[at] + (1 - share) * inside[at + 1]) * (outside[at] + outside[at + 1])
      losses[own] -= Math.log(Math.max(1 - apart, 0) + together)
    }
  }
  return widths.flatMap((width, symbol) =>
    Array.from({ length: width >> 1 }, (_, pair) => ({
      symbol,
      x: 2 * pair,
      loss: losses[symbol * stride + 2 * pair],
    })),
  )
}
