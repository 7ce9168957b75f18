/**
 * The outside pass, as the derivative of the inside pass (Eisner 2016). Its tables hold the derivative of the log total
 * by each inside value. A weight's posterior is then its derivative times itself.
 */
import type { Constituent } from '../../../../common/constituency/tree'
import type { Marginals, Weighted } from '../../../../common/distribution'
import { SPAN_DERIVATIVES } from '../../kernels/compiled'
import { scratchSpace, type Workspace } from '../../kernels/workspace'
import { cellAt } from '../chart/chart-plan'
import { copiedTables, describeTables, type InsideChart } from './inside'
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
export function outside(chart: InsideChart, posteriors: Posteriors): void {
  const space = scratchSpace()
  space.withTemporaries(() => passDown(space, chart, posteriors))
}

function passDown(space: Workspace, chart: InsideChart, { onChain, onTag, links: counts }: Posteriors): void {
  const { scales, wholes } = chart.tables
  const { inventory, weights, cells, checkpoint } = chart.plan
  const [{ parents, children, links, root }, { length }] = [inventory, weights]
  const [byFirst, byMiddle, byRow] = [0, 1, 2].map(() => space.doubles(wholes.length))
  const [tops, byTop] = [0, 1].map(() => space.doubles(children))
  const [byWhole, byOnly] = [0, 1].map(() => space.doubles(parents))
  const tables = describeTables(
    space,
    inventory,
    copiedTables(chart.tables, (table) => space.doubles(table)),
    tops,
  )
  const by = space.struct(SPAN_DERIVATIVES, {
    firsts: byFirst,
    middles: byMiddle,
    rows: byRow,
    wholes: byWhole,
    tops: byTop,
  })

  /** Goes back through the links of one child, counts them, and gives the derivative by that child's weight. */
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

  for (let width = length; width >= 1; width--) {
    checkpoint()
    for (let start = 0, end = width; end <= length; start++, end++) {
      const cell = cellAt(start, end)
      const here = cell * parents
      if (width < length && space.kernels.cellPosterior(tables, by, cell) < NEGLIGIBLE) continue

      byWhole.fill(0)
      chart.tops(start, end, tops)
      if (width === length) {
        byOnly[root] = Math.exp(scales[cell] - chart.logTotal)
        if (cells[cell]?.mayBeBare) byWhole[root] = byOnly[root]
        tops.forEach((top, child) => (byTop[child] = throughLinks(byOnly, 0, inventory.linkAt(ONLY, 0, child), top)))
      } else space.kernels.backThroughLinks(tables, by, cell)
      if (counts)
        for (const [place, derivatives] of [
          [FIRST, byFirst],
          [MIDDLE, byMiddle],
          [LAST, byRow],
        ] as const)
          tops.forEach(
            (top, child) => top > 0 && throughLinks(derivatives, here, inventory.linkAt(place, 0, child), top),
          )
      throughChains(start, end)
      if (!cells[cell]?.mayBeBare) byRow.fill(0, here, here + parents)
      space.kernels.backThroughSplits(tables, by, start, end)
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
