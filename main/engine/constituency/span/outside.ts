/**
 * The outside pass, as the derivative of the inside pass (Eisner 2016). Its tables hold the derivative of the log total
 * by each inside value. A weight's posterior is then its derivative times itself.
 */
import type { Constituent, Span } from '../../../../common/constituency/tree'
import type { Marginals, Weighted } from '../../../../common/distribution'
import { SPAN_DERIVATIVES } from '../../kernels/compiled'
import { scratchSpace, type Workspace } from '../../kernels/workspace'
import { cellAt } from '../chart/chart-plan'
import { copiedTables, describeTables, type InsideChart } from './inside'
import { FIRST, LAST, MIDDLE, ONLY, type Allowed, type Chain, type Tag } from './inventory'

/** A cell, a top or a chain with a smaller posterior is passed over, which moves no other by more than rounding would. */
const NEGLIGIBLE = 1e-9
/** The links of a child with a smaller posterior are not counted. A treebank may have hundreds of tags. */
const LEAST_COUNTED = 1e-6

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
    for (const { chains, tags, tops: above, ends, bottoms, weights: own } of groups) {
      const below = chart.underChains(start, end, tags)
      for (let run = 0; run < above.length; run++) {
        const top = above[run]
        if (byTop[top] * tops[top] < NEGLIGIBLE) continue
        const ofTop = byTop[top] * chart.byTop[top]
        for (let chain = run === 0 ? 0 : ends[run - 1]; chain < ends[run]; chain++) {
          const bottom = bottoms[chain]
          byWhole[bottom] += ofTop * own[chain] * chart.byBottom[bottom]
          const posterior = ofTop * own[chain] * below[bottom]
          if (posterior > NEGLIGIBLE) onChain(start, end, chains[chain], posterior)
        }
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
      for (let child = 0; counts && child < children; child++) {
        if (byTop[child] * tops[child] < LEAST_COUNTED) continue
        throughLinks(byFirst, here, inventory.linkAt(FIRST, 0, child), tops[child])
        throughLinks(byMiddle, here, inventory.linkAt(MIDDLE, 0, child), tops[child])
        throughLinks(byRow, here, inventory.linkAt(LAST, 0, child), tops[child])
      }
      throughChains(start, end)
      if (!cells[cell]?.mayBeBare) byRow.fill(0, here, here + parents)
      space.kernels.backThroughSplits(tables, by, start, end)
    }
  }
}

/** A node's posterior sums over the chains that hold it. A chain that has a label twice counts once. */
export function spanMarginals(chart: InsideChart): Marginals<Constituent> {
  const byCell = new Map<number, Span & { chains: Chain[]; tags: Tag[]; ofChains: number[]; ofTags: number[] }>()
  let last: ReturnType<typeof byCell.get>
  // The pass finishes one cell before it goes on to the next.
  const foundAt = (start: number, end: number): NonNullable<typeof last> => {
    if (last?.start !== start || last.end !== end)
      byCell.set(cellAt(start, end), (last = { start, end, chains: [], tags: [], ofChains: [], ofTags: [] }))
    return last
  }
  outside(chart, {
    onChain(start, end, chain, posterior) {
      const found = foundAt(start, end)
      found.ofChains[found.chains.push(chain) - 1] = posterior
    },
    onTag(word, tag, posterior) {
      const found = foundAt(word, word + 1)
      if (posterior > NEGLIGIBLE) found.ofTags[found.tags.push(tag) - 1] = posterior
    },
  })

  const of = ({ label, start, end }: Constituent): number => {
    const { chains = [], tags = [], ofChains = [], ofTags = [] } = byCell.get(cellAt(start, end)) ?? {}
    let sum = 0
    chains.forEach(({ labels }, at) => (sum += labels.includes(label) ? ofChains[at] : 0))
    tags.forEach((tag, at) => (sum += tag.label === label ? ofTags[at] : 0))
    return roundedUp(sum)
  }
  const above = (minimum: number): Weighted<Constituent>[] => {
    const parts: Weighted<Constituent>[] = []
    for (const { start, end, chains, tags, ofChains, ofTags } of byCell.values()) {
      if (ofTags.reduce(add, ofChains.reduce(add, 0)) <= minimum) continue
      const sums = new Map<string, number>()
      const count = (label: string, posterior: number): unknown => sums.set(label, (sums.get(label) ?? 0) + posterior)
      chains.forEach(({ labels }, at) => labels.forEach((label) => count(label, ofChains[at])))
      tags.forEach(({ label }, at) => count(label, ofTags[at]))
      sums.forEach((sum, label) => {
        const probability = roundedUp(sum)
        if (probability > minimum)
          parts.push({ part: { label, start, end, isTag: tags.some((tag) => tag.label === label) }, probability })
      })
    }
    return parts
  }
  return { logTotal: chart.logTotal, of, above }
}

const add = (a: number, b: number): number => a + b

/** What was passed over leaves a certain node a little short of 1. */
const roundedUp = (posterior: number): number => (posterior > 1 - 1e-6 ? 1 : posterior)
