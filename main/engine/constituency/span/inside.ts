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
import { cellAt, cellCount } from '../chart/chart-plan'
import { FIRST, LAST, MIDDLE, ONLY, type Allowed, type SpanPlan, type Tag } from './inventory'

export class InsideChart {
  readonly scales: Float64Array
  readonly firsts: Float64Array
  readonly middles: Float64Array
  readonly rows: Float64Array
  readonly wholes: Float64Array
  /** Of all trees, or of the best. It is -Infinity if there is none. */
  readonly logTotal: number

  constructor(
    readonly plan: SpanPlan,
    private readonly isViterbi: boolean,
  ) {
    const { inventory, cells } = plan
    const { length } = plan.weights
    const byParent = (): Float64Array => new Float64Array(cellCount(length) * inventory.parents)
    this.scales = new Float64Array(cellCount(length)).fill(-Infinity)
    ;[this.firsts, this.middles, this.rows, this.wholes] = [byParent(), byParent(), byParent(), byParent()]
    const tops = new Float64Array(inventory.children)
    for (let end = 1; end <= length; end++) {
      plan.checkpoint()
      for (let start = end - 1; start >= 0; start--) if (cells[cellAt(start, end)]) this.fill(start, end, tops)
    }

    // The root's children are one constituent or, unless one is demanded, several.
    const whole = cellAt(0, length)
    let total = cells[whole]?.mayBeBare ? this.wholes[whole * inventory.parents + inventory.root] : 0
    if (this.scales[whole] > -Infinity)
      this.tops(0, length, tops).forEach((top, child) => {
        total = this.plus(total, top * inventory.links[inventory.linkAt(ONLY, inventory.root, child)])
      })
    this.logTotal = this.scales[whole] + Math.log(total)
  }

  /** They are not kept, as they are quickly had from `wholes`. */
  tops(start: number, end: number, tops: Float64Array = new Float64Array(this.plan.inventory.children)): Float64Array {
    const { inventory, weights, cells } = this.plan
    const cell = cellAt(start, end)
    const { groups, bareTags } = cells[cell] as Allowed
    tops.fill(0)
    for (const tag of bareTags) tops[tag.child] = this.tagWeight(start, tag)
    for (const { chains, tags } of groups) {
      const below = end - start > 1 ? this.wholes : this.underWord(start, tags)
      const origin = end - start > 1 ? cell * inventory.parents : 0
      for (const chain of chains)
        tops[chain.top] = this.plus(tops[chain.top], weights.ofChain(start, end, chain) * below[origin + chain.bottom])
    }
    return tops
  }

  /** On the scale of the word's cell. */
  tagWeight(word: number, tag: Tag): number {
    return this.plan.weights.ofTag(word, tag) * Math.exp(-this.scales[cellAt(word, word + 1)])
  }

  /** By parent: one of the tags as its only child. */
  underWord(word: number, tags: Tag[]): Float64Array {
    const { inventory } = this.plan
    const below = new Float64Array(inventory.parents)
    for (const tag of tags) this.addLinked(below, 0, this.tagWeight(word, tag), inventory.linkAt(ONLY, 0, tag.child))
    return below
  }

  private plus(a: number, b: number): number {
    return this.isViterbi ? (a > b ? a : b) : a + b
  }

  private addLinked(into: Float64Array, at: number, weight: number, link: number): void {
    const { links, parents } = this.plan.inventory
    const end = at + parents
    if (!this.isViterbi) while (at < end) into[at++] += weight * links[link++]
    else for (; at < end; at++, link++) if (weight * links[link] > into[at]) into[at] = weight * links[link]
  }

  private fill(start: number, end: number, tops: Float64Array): void {
    const { scales, firsts, middles, rows, wholes } = this
    const { inventory, cells } = this.plan
    const { parents } = inventory
    const cell = cellAt(start, end)
    const here = cell * parents

    let scale = end - start > 1 ? -Infinity : 0
    for (let split = start + 1; split < end; split++)
      scale = Math.max(scale, scales[cellAt(start, split)] + scales[cellAt(split, end)])
    if (scale === -Infinity) return
    for (let split = start + 1; split < end; split++) {
      const factor = Math.exp(scales[cellAt(start, split)] + scales[cellAt(split, end)] - scale)
      if (factor === 0) continue
      let left = cellAt(start, split) * parents
      let right = cellAt(split, end) * parents
      for (let at = here; at < here + parents; at++, left++) {
        const rest = factor * rows[right++]
        wholes[at] = this.plus(wholes[at], firsts[left] * rest)
        rows[at] = this.plus(rows[at], middles[left] * rest)
      }
    }
    // A demanded span must be one constituent, and not a row of several.
    if (!cells[cell]?.mayBeBare) rows.fill(0, here, here + parents)

    scales[cell] = scale
    this.tops(start, end, tops)
    for (let child = 0; child < tops.length; child++) {
      if (tops[child] === 0) continue
      this.addLinked(firsts, here, tops[child], inventory.linkAt(FIRST, 0, child))
      this.addLinked(middles, here, tops[child], inventory.linkAt(MIDDLE, 0, child))
      this.addLinked(rows, here, tops[child], inventory.linkAt(LAST, 0, child))
    }

    let largest = 0
    for (let at = here; at < here + parents; at++) largest = Math.max(largest, rows[at], firsts[at])
    scales[cell] += Math.log(largest)
    if (largest === 0) return
    const inverse = 1 / largest
    for (let at = here; at < here + parents; at++) {
      firsts[at] *= inverse
      middles[at] *= inverse
      rows[at] *= inverse
      wholes[at] *= inverse
    }
  }
}
