/** The Viterbi chart as a hypergraph, whose edges are made only for the vertices that a search comes to. */
import type { Constituent } from '../../../../common/constituency/tree'
import { cellAt } from '../chart/chart-plan'
import type { ForestEdge } from '../forest/forest'
import type { InsideChart } from './inside'
import { FIRST, LAST, MIDDLE, ONLY, type Allowed, type Chain, type Tag } from './inventory'

/** With the chain and the tag that it shows, for KD-Fix's noise. */
export interface SpanEdge extends ForestEdge {
  start: number
  end: number
  chain?: Chain
  tag?: Tag
}

/** A cell's kinds of vertex, as inside.ts has them. Each leads only to earlier ones, or to narrower spans. */
const LAYERS = ['whole', 'top', 'middle', 'first', 'row', 'root'] as const
type Layer = (typeof LAYERS)[number]

/** The weight of the best derivation through an edge, on its cell's scale. */
type Offer = (weight: number, make: () => Partial<SpanEdge>) => void

export class SpanHypergraph {
  readonly root: number
  private readonly tops = new Map<number, Float64Array>()

  constructor(private readonly chart: InsideChart) {
    this.root = this.vertexAt(0, chart.plan.weights.length, 'root', chart.plan.inventory.root)
  }

  /** Each with the score of its best derivation. Those more than `gap` behind the best are left out. */
  edgesInto(vertex: number, gap: number): { edge: SpanEdge; score: number }[] {
    const { children } = this.chart.plan.inventory
    const { length } = this.chart.plan.weights
    const span = Math.floor(vertex / children / LAYERS.length)
    const [start, layer] = [span % length, LAYERS[Math.floor(vertex / children) % LAYERS.length]]
    const end = start + Math.floor(span / length)

    const offers: { weight: number; make: Parameters<Offer>[1] }[] = []
    const share = Math.exp(-gap)
    let best = 0
    this.offerEdges(start, end, layer, vertex % children, (weight, make) => {
      best = Math.max(best, weight)
      if (weight > 0 && weight >= best * share) offers.push({ weight, make })
    })
    return offers
      .filter(({ weight }) => weight >= best * share)
      .map(({ weight, make }) => {
        const { logWeight = 0, children: below = [], chain, tag } = make()
        const nodes = [...(chain?.nodes ?? []), ...(tag ? [tag] : [])]
        const shows = nodes.map(({ label, isTag }): Constituent => ({ label, start, end, isTag }))
        return {
          edge: { logWeight, children: below, shows, rule: null, start, end, chain, tag },
          score: Math.log(weight) + this.chart.tables.scales[cellAt(start, end)],
        }
      })
  }

  /** All trees that are at most `gap` behind the best, and some more, with children before parents. */
  forestWithin(gap: number): SpanEdge[][] {
    const { children } = this.chart.plan.inventory
    // By width and start, then by vertex: how far a tree through it may still fall behind.
    const slacks = new Map<number, Map<number, number>>()
    const reach = (vertex: number, slack: number): void => {
      const group = Math.floor(vertex / children)
      const own = slacks.get(group) ?? new Map<number, number>()
      slacks.set(group, own.set(vertex, Math.max(slack, own.get(vertex) ?? 0)))
    }
    reach(this.root, gap)
    const found = new Map<number, SpanEdge[]>()
    for (let group = Math.floor(this.root / children); group >= 0; group--) {
      for (const [vertex, slack] of slacks.get(group) ?? []) {
        const edges = this.edgesInto(vertex, slack)
        const best = Math.max(...edges.map(({ score }) => score))
        for (const { edge, score } of edges) for (const child of edge.children) reach(child, slack - (best - score))
        found.set(
          vertex,
          edges.map(({ edge }) => edge),
        )
      }
    }
    const numbers = new Map([...found.keys()].reverse().map((vertex, number) => [vertex, number]))
    const vertices = [...found.values()].reverse()
    for (const edge of vertices.flat()) edge.children = edge.children.map((child) => numbers.get(child) as number)
    return vertices
  }

  /** A vertex's number is greater than its children's. `index` is a child for a top, and otherwise a parent. */
  private vertexAt(start: number, end: number, layer: Layer, index: number): number {
    const { inventory, weights } = this.chart.plan
    return (
      (((end - start) * weights.length + start) * LAYERS.length + LAYERS.indexOf(layer)) * inventory.children + index
    )
  }

  private offerEdges(start: number, end: number, layer: Layer, index: number, offer: Offer): void {
    if (layer === 'top') return this.offerChains(start, end, index, offer)
    const { chart } = this
    const { inventory, cells } = chart.plan
    const cell = cellAt(start, end)

    if (layer !== 'whole') {
      const place = { first: FIRST, middle: MIDDLE, row: LAST, root: ONLY }[layer]
      if (!this.tops.has(cell)) this.tops.set(cell, chart.tops(start, end))
      this.tops.get(cell)?.forEach((top, child) => {
        const link = inventory.links[inventory.linkAt(place, index, child)]
        if (top > 0)
          offer(top * link, () => ({ logWeight: Math.log(link), children: [this.vertexAt(start, end, 'top', child)] }))
      })
      if (layer === 'first' || layer === 'middle' || !cells[cell]?.mayBeBare) return
    }
    const [leading, lefts] =
      layer === 'row' ? (['middle', chart.tables.middles] as const) : (['first', chart.tables.firsts] as const)
    for (let split = start + 1; split < end; split++) {
      const [left, right] = [cellAt(start, split), cellAt(split, end)]
      const inside = lefts[left * inventory.parents + index] * chart.tables.rows[right * inventory.parents + index]
      if (inside > 0)
        offer(
          inside * Math.exp(chart.tables.scales[left] + chart.tables.scales[right] - chart.tables.scales[cell]),
          () => ({
            children: [this.vertexAt(start, split, leading, index), this.vertexAt(split, end, 'row', index)],
          }),
        )
    }
  }

  private offerChains(start: number, end: number, child: number, offer: Offer): void {
    const { chart } = this
    const { inventory, weights, cells } = chart.plan
    const { groups, bareTags } = cells[cellAt(start, end)] as Allowed
    for (const tag of bareTags)
      if (tag.child === child)
        offer(chart.tagWeight(start, tag), () => ({ logWeight: Math.log(weights.ofTag(start, tag)), tag }))
    for (const { chains, tags } of groups) {
      for (const chain of chains) {
        if (chain.top !== child) continue
        const own = weights.ofChain(start, end, chain)
        if (end - start > 1)
          offer(own * chart.tables.wholes[cellAt(start, end) * inventory.parents + chain.bottom], () => ({
            logWeight: Math.log(own),
            chain,
            children: [this.vertexAt(start, end, 'whole', chain.bottom)],
          }))
        for (const tag of tags) {
          const linked = own * inventory.links[inventory.linkAt(ONLY, chain.bottom, tag.child)]
          offer(linked * chart.tagWeight(start, tag), () => ({
            logWeight: Math.log(linked * weights.ofTag(start, tag)),
            chain,
            tag,
          }))
        }
      }
    }
  }
}
