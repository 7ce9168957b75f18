/**
 * Sums the weights of all n-ary trees span by span, or finds the greatest. A phrase's children are read from left to
 * right, so a tree has exactly one derivation. A cell holds the weight of these ways to cover its span:
 *
 * - `tops`, by child: one constituent, with that label or tag at its top.
 * - `firsts` and `middles`, by parent: one constituent with its link, as a first or as a middle child.
 * - `rows`, by parent: middle children, if any, and then a last one.
 * - `wholes`, by parent: a first child and then a row, which are all the children of a phrase.
 *
 * A cell's values are divided by the exponential of its scale, so that none overflows.
 */
import { SPAN_TABLES } from '../../kernels/compiled'
import type { Address } from '../../kernels/struct'
import { scratchSpace, type Workspace } from '../../kernels/workspace'
import { cellAt, cellCount } from '../chart/chart-plan'
import { FIRST, LAST, MIDDLE, ONLY, type Allowed, type Inventory, type SpanPlan, type Tag } from './inventory'

type Tables = Record<'scales' | 'firsts' | 'middles' | 'rows' | 'wholes', Float64Array>

/** For the kernels. The tables and the tops must lie in the workspace. */
export function describeTables(
  space: Workspace,
  inventory: Inventory,
  tables: Tables,
  tops: Float64Array,
): Address<'SpanTables'> {
  const links = space.doubles(inventory.links)
  const [firstLinks, middleLinks, lastLinks] = [FIRST, MIDDLE, LAST].map((place) =>
    links.subarray(inventory.linkAt(place, 0, 0)),
  )
  const shape = { runBytes: 8 * inventory.parents, children: inventory.children }
  return space.struct(SPAN_TABLES, { ...shape, ...tables, tops, firstLinks, middleLinks, lastLinks })
}

export const copiedTables = (
  { scales, firsts, middles, rows, wholes }: Tables,
  copy: (table: Float64Array) => Float64Array,
): Tables => ({
  scales: copy(scales),
  firsts: copy(firsts),
  middles: copy(middles),
  rows: copy(rows),
  wholes: copy(wholes),
})

/** Quicker than `Math.max`, which must mind NaN and the sign of 0. */
const larger = (a: number, b: number): number => (b > a ? b : a)

export class InsideChart {
  /** In the workspace while they are filled, and afterwards copies. */
  tables!: Tables
  /** Of all trees, or of the best. It is -Infinity if there is none. */
  readonly logTotal: number
  /** The `ofEnds` of the span whose tops were last asked for. */
  readonly byTop: Float64Array
  readonly byBottom: Float64Array
  private readonly below: Float64Array
  /** By word: what puts a weight on its cell's scale. */
  private readonly wordFactors: Float64Array

  constructor(
    readonly plan: SpanPlan,
    private readonly isViterbi: boolean,
  ) {
    const { inventory, cells } = plan
    const { length } = plan.weights
    this.byTop = new Float64Array(inventory.children).fill(1)
    this.byBottom = new Float64Array(inventory.parents)
    this.below = new Float64Array(inventory.parents)
    this.wordFactors = new Float64Array(length).fill(1)
    const space = scratchSpace()
    space.withTemporaries(() => this.fill(space))
    const { scales, wholes } = this.tables

    // The root's children are one constituent or, unless one is demanded, several.
    const whole = cellAt(0, length)
    let total = cells[whole]?.mayBeBare ? wholes[whole * inventory.parents + inventory.root] : 0
    if (scales[whole] > -Infinity)
      this.tops(0, length).forEach((top, child) => {
        const alone = top * inventory.links[inventory.linkAt(ONLY, inventory.root, child)]
        total = isViterbi ? larger(total, alone) : total + alone
      })
    this.logTotal = scales[whole] + Math.log(total)
  }

  /** They are not kept, as they are quickly had from `wholes`. */
  tops(start: number, end: number, tops: Float64Array = new Float64Array(this.plan.inventory.children)): Float64Array {
    const { groups, bareTags } = this.plan.cells[cellAt(start, end)] as Allowed
    const { byTop, byBottom, isViterbi } = this
    this.plan.weights.ofEnds(start, end, byTop, byBottom)
    tops.fill(0)
    for (const { tags, tops: above, ends, bottoms, weights } of groups) {
      const below = this.underChains(start, end, tags)
      for (let run = 0, chain = 0; run < above.length; run++) {
        const top = above[run]
        const last = ends[run]
        let total = 0
        if (isViterbi) for (; chain < last; chain++) total = larger(total, weights[chain] * below[bottoms[chain]])
        else for (; chain < last; chain++) total += weights[chain] * below[bottoms[chain]]
        tops[top] = isViterbi ? larger(tops[top], total * byTop[top]) : tops[top] + total * byTop[top]
      }
    }
    for (const tag of bareTags) tops[tag.child] = this.tagWeight(start, tag)
    return tops
  }

  /** On the scale of the word's cell. */
  tagWeight(word: number, tag: Tag): number {
    return this.plan.weights.ofTag(word, tag) * this.wordFactors[word]
  }

  /** By parent: all its children, which over a word are one of the tags, times `byBottom`. It holds until the next call. */
  underChains(start: number, end: number, tags: Tag[]): Float64Array {
    const { below, byBottom, isViterbi } = this
    const { inventory } = this.plan
    if (end - start > 1) {
      const { wholes } = this.tables
      const origin = cellAt(start, end) * below.length
      for (let parent = 0; parent < below.length; parent++) below[parent] = wholes[origin + parent] * byBottom[parent]
      return below
    }
    below.fill(0)
    for (const tag of tags) {
      const weight = this.tagWeight(start, tag)
      for (let parent = 0, link = inventory.linkAt(ONLY, 0, tag.child); parent < below.length; parent++) {
        const linked = weight * inventory.links[link++] * byBottom[parent]
        below[parent] = isViterbi ? larger(below[parent], linked) : below[parent] + linked
      }
    }
    return below
  }

  private fill(space: Workspace): void {
    const { inventory, weights, cells, checkpoint } = this.plan
    const [{ parents }, count] = [inventory, cellCount(weights.length)]
    const [firsts, middles, rows, wholes] = [0, 1, 2, 3].map(() => space.doubles(count * parents))
    const [scales, tops] = [space.doubles(count).fill(-Infinity), space.doubles(inventory.children)]
    this.tables = { scales, firsts, middles, rows, wholes }
    const tables = describeTables(space, inventory, this.tables, tops)
    for (let end = 1; end <= weights.length; end++) {
      checkpoint()
      for (let start = end - 1; start >= 0; start--) {
        const cell = cellAt(start, end)
        if (!cells[cell]) continue
        scales[cell] = end - start > 1 ? space.kernels.joinSplits(tables, start, end, this.isViterbi) : 0
        // A demanded span must be one constituent, and not a row of several.
        if (!cells[cell].mayBeBare) rows.fill(0, cell * parents, (cell + 1) * parents)
        this.tops(start, end, tops)
        scales[cell] += space.kernels.linkTops(tables, cell, this.isViterbi)
        if (end - start === 1) this.wordFactors[start] = Math.exp(-scales[cell])
      }
    }
    this.tables = copiedTables(this.tables, (table) => table.slice())
  }
}
