/**
 * The outside pass, as the derivative of the inside pass (Eisner 2016). Its tables hold the derivative of the log total
 * by each inside value. A weight's posterior is then its derivative times itself.
 */
import type { Constituent } from '../../../../common/constituency/tree'
import type { Marginals, Weighted } from '../../../../common/distribution'
import { cellAt } from '../chart/chart-plan'
import type { InsideChart } from './inside'
import { FIRST, LAST, MIDDLE, ONLY, type Allowed, type Chain, type Tag } from './inventory'

/** A cell or a chain with a smaller posterior is passed over, which moves no other by more than rounding would. */
const NEGLIGIBLE = 1e-9

export interface Posteriors {
  onChain(start: number, end: number, chain: Chain, posterior: number): void
  onTag(word: number, tag: Tag, posterior: number): void
  /** If given, each link's expected count is added to it, at `linkAt`. */
  links?: Float64Array
}

/** The chart must be one of sums, with a tree. */
export function outside(chart: InsideChart, { onChain, onTag, links: counts }: Posteriors): void {
  const { scales, firsts, middles, rows, wholes } = chart
  const { inventory, weights, cells, checkpoint } = chart.plan
  const [{ parents, children, links, root }, { length }] = [inventory, weights]
  const [byFirst, byMiddle, byRow] = [0, 1, 2].map(() => new Float64Array(rows.length))
  const [tops, byTop] = [0, 1].map(() => new Float64Array(children))
  const [byWhole, byOnly] = [0, 1].map(() => new Float64Array(parents))

  /** Goes back through the links of one child, and gives the derivative by that child's weight. */
  const throughLinks = (derivatives: Float64Array, at: number, link: number, weight: number): number => {
    let sum = 0
    for (let parent = 0; parent < parents; parent++) sum += derivatives[at + parent] * links[link + parent]
    if (counts)
      for (let parent = 0; parent < parents; parent++)
        counts[link + parent] += derivatives[at + parent] * links[link + parent] * weight
    return sum
  }

  const throughChains = (start: number, end: number): void => {
    const { groups, bareTags } = cells[cellAt(start, end)] as Allowed
    for (const tag of bareTags) onTag(start, tag, byTop[tag.child] * tops[tag.child])
    for (const { chains, tags } of groups) {
      const below = end - start > 1 ? wholes : chart.underWord(start, tags)
      const origin = end - start > 1 ? cellAt(start, end) * parents : 0
      for (const chain of chains) {
        const derivative = byTop[chain.top] * weights.ofChain(start, end, chain)
        byWhole[chain.bottom] += derivative
        const posterior = derivative * below[origin + chain.bottom]
        if (posterior > NEGLIGIBLE) onChain(start, end, chain, posterior)
      }
      if (end - start > 1) continue
      for (const tag of tags) {
        const weight = chart.tagWeight(start, tag)
        onTag(start, tag, weight * throughLinks(byWhole, 0, inventory.linkAt(ONLY, 0, tag.child), weight))
      }
      byWhole.fill(0)
    }
  }

  const throughSplits = (start: number, end: number): void => {
    const cell = cellAt(start, end)
    const here = cell * parents
    if (!cells[cell]?.mayBeBare) byRow.fill(0, here, here + parents)
    for (let split = start + 1; split < end; split++) {
      const factor = Math.exp(scales[cellAt(start, split)] + scales[cellAt(split, end)] - scales[cell])
      if (factor === 0) continue
      let left = cellAt(start, split) * parents
      let right = cellAt(split, end) * parents
      for (let parent = 0; parent < parents; parent++, left++, right++) {
        const whole = factor * byWhole[parent]
        const row = factor * byRow[here + parent]
        byFirst[left] += whole * rows[right]
        byMiddle[left] += row * rows[right]
        byRow[right] += whole * firsts[left] + row * middles[left]
      }
    }
  }

  for (let width = length; width >= 1; width--) {
    checkpoint()
    for (let start = 0, end = width; end <= length; start++, end++) {
      const cell = cellAt(start, end)
      const here = cell * parents
      let posterior = Number(width === length)
      for (let at = here; at < here + parents; at++)
        posterior += byFirst[at] * firsts[at] + byMiddle[at] * middles[at] + byRow[at] * rows[at]
      if (posterior < NEGLIGIBLE) continue

      byWhole.fill(0)
      if (width === length) {
        byOnly[root] = Math.exp(scales[cell] - chart.logTotal)
        if (cells[cell]?.mayBeBare) byWhole[root] = byOnly[root]
      }
      chart.tops(start, end, tops)
      for (let child = 0; child < children; child++) {
        const top = tops[child]
        if (top === 0) byTop[child] = 0
        else if (width === length) byTop[child] = throughLinks(byOnly, 0, inventory.linkAt(ONLY, 0, child), top)
        else
          byTop[child] =
            throughLinks(byFirst, here, inventory.linkAt(FIRST, 0, child), top) +
            throughLinks(byMiddle, here, inventory.linkAt(MIDDLE, 0, child), top) +
            throughLinks(byRow, here, inventory.linkAt(LAST, 0, child), top)
      }
      throughChains(start, end)
      throughSplits(start, end)
    }
  }
}

/** A node's posterior sums over the chains that hold it. A chain that has a label twice counts once. */
export function spanMarginals(chart: InsideChart): Marginals<Constituent> {
  const byCell = new Map<number, Map<string, Weighted<Constituent>>>()
  const add = (label: string, start: number, end: number, isTag: boolean, posterior: number): void => {
    let own = byCell.get(cellAt(start, end))
    if (!own) byCell.set(cellAt(start, end), (own = new Map()))
    const known = own.get(label)
    if (known) known.probability += posterior
    else own.set(label, { part: { label, start, end, isTag }, probability: posterior })
  }
  outside(chart, {
    onChain: (start, end, { labels }, posterior) => labels.forEach((label) => add(label, start, end, false, posterior)),
    onTag: (word, { label }, posterior) => posterior > NEGLIGIBLE && add(label, word, word + 1, true, posterior),
  })
  // What was passed over leaves a certain node a little short of 1.
  const rounded = (probability: number): number => (probability > 1 - 1e-6 ? 1 : probability)
  return {
    logTotal: chart.logTotal,
    of: ({ label, start, end }) => rounded(byCell.get(cellAt(start, end))?.get(label)?.probability ?? 0),
    above: (minimum) =>
      [...byCell.values()]
        .flatMap((own) => [...own.values()])
        .filter(({ probability }) => probability > minimum)
        .map(({ part, probability }) => ({ part, probability: rounded(probability) })),
  }
}
