/** The Viterbi chart as a hypergraph, whose edges are made only for the vertices that a search comes to. */
import type { Constituent } from '../../../../common/constituency/tree'
import { cellAt } from '../chart/chart-plan'
import type { ForestEdge } from '../forest/forest'
import type { InsideChart } from './inside'
import { FIRST, LAST, MIDDLE, ONLY, type Allowed, type Chain, type Tag } from './inventory'
import { Ways } from './ways'

/** With the chain and the tag that it shows, for KD-Fix's noise. */
export interface SpanEdge extends ForestEdge {
  start: number
  end: number
  chain?: Chain
  tag?: Tag
}

/** A cell's kinds of vertex, as inside.ts has them. Each leads only to earlier ones, or to narrower spans. */
const [WHOLE, TOP, MIDDLE_CHILD, FIRST_CHILD, ROW, ROOT] = [0, 1, 2, 3, 4, 5]
const LAYERS = 6
/** By layer, the place of the child that a vertex links to. */
const PLACES = [-1, -1, MIDDLE, FIRST, LAST, ONLY]

/** Weights that differ by less than this share may have one logarithm. */
const ROUNDING = 1e-9

/** `index` is a child for a top, and otherwise a parent. */
type Vertex = Record<'start' | 'end' | 'layer' | 'index', number>

/** With the score of its best derivation. */
interface ScoredEdge {
  edge: SpanEdge
  score: number
}

export class SpanHypergraph {
  readonly root: number
  private readonly tops = new Map<number, Float64Array>()
  private readonly ways = new Ways()

  constructor(private readonly chart: InsideChart) {
    this.root = this.vertexAt(0, chart.plan.weights.length, ROOT, chart.plan.inventory.root)
  }

  /** Up to so many of the best. */
  bestEdgesInto(vertex: number, most: number): ScoredEdge[] {
    return this.edgesInto(vertex, (ways) => ways.leastOfBest(most) * (1 - ROUNDING))
      .sort((a, b) => a.score - b.score)
      .slice(-most)
  }

  /** All trees that are at most `gap` behind the best, and some more, with children before parents. */
  forestWithin(gap: number): SpanEdge[][] {
    const { children } = this.chart.plan.inventory
    // By width and start, then by vertex: how far a tree through it may still fall behind.
    const slacks = Array<Map<number, number> | undefined>(Math.floor(this.root / children) + 1)
    const reach = (vertex: number, slack: number): void => {
      const own = (slacks[Math.floor(vertex / children)] ??= new Map<number, number>())
      own.set(vertex, Math.max(slack, own.get(vertex) ?? 0))
    }
    reach(this.root, gap)
    const found = new Map<number, SpanEdge[]>()
    for (let group = slacks.length - 1; group >= 0; group--) {
      const reached = slacks[group]
      if (!reached) continue
      for (const [vertex, slack] of reached) {
        const edges = this.edgesInto(vertex, (ways) => ways.best * Math.exp(-slack))
        const best = edges.reduce((most, { score }) => Math.max(most, score), -Infinity)
        for (const { edge, score } of edges) for (const child of edge.children) reach(child, slack - (best - score))
        found.set(
          vertex,
          edges.map(({ edge }) => edge),
        )
      }
    }
    const numbers = new Map([...found.keys()].reverse().map((vertex, number) => [vertex, number]))
    const vertices = [...found.values()].reverse()
    for (const edges of vertices)
      for (const edge of edges) edge.children = edge.children.map((child) => numbers.get(child) as number)
    return vertices
  }

  /** A vertex's number is greater than its children's. */
  private vertexAt(start: number, end: number, layer: number, index: number): number {
    const { inventory, weights } = this.chart.plan
    return (((end - start) * weights.length + start) * LAYERS + layer) * inventory.children + index
  }

  private vertexOf(number: number): Vertex {
    const { inventory, weights } = this.chart.plan
    const group = Math.floor(number / inventory.children)
    const span = Math.floor(group / LAYERS)
    const start = span % weights.length
    const end = start + Math.floor(span / weights.length)
    return { start, end, layer: group % LAYERS, index: number % inventory.children }
  }

  /** Those with less than the least weight are left out. */
  private edgesInto(number: number, leastWeight: (ways: Ways) => number): ScoredEdge[] {
    const { ways } = this
    const vertex = this.vertexOf(number)
    ways.clear()
    if (vertex.layer === TOP) this.addChains(vertex)
    else this.addLinksAndSplits(vertex)
    const least = leastWeight(ways)
    const scale = this.chart.tables.scales[cellAt(vertex.start, vertex.end)]
    const edges: ScoredEdge[] = []
    for (let way = 0; way < ways.count; way++) {
      if (ways.weights[way] < least) continue
      const edge =
        vertex.layer === TOP
          ? this.chainEdge(vertex, ways.chains[way], ways.tags[way])
          : this.stepEdge(vertex, ways.steps[way])
      edges.push({ edge, score: Math.log(ways.weights[way]) + scale })
    }
    return edges
  }

  private addLinksAndSplits({ start, end, layer, index }: Vertex): void {
    const { chart, ways } = this
    const { inventory, cells } = chart.plan
    const cell = cellAt(start, end)

    if (layer !== WHOLE) {
      let tops = this.tops.get(cell)
      if (!tops) this.tops.set(cell, (tops = chart.tops(start, end)))
      for (let child = 0; child < tops.length; child++)
        if (tops[child] > 0)
          ways.add(tops[child] * inventory.links[inventory.linkAt(PLACES[layer], index, child)], child)
      if (layer === FIRST_CHILD || layer === MIDDLE_CHILD || !cells[cell]?.mayBeBare) return
    }
    const { firsts, middles, rows, scales } = chart.tables
    const lefts = layer === ROW ? middles : firsts
    for (let split = start + 1; split < end; split++) {
      const left = cellAt(start, split)
      const right = cellAt(split, end)
      const inside = lefts[left * inventory.parents + index] * rows[right * inventory.parents + index]
      if (inside > 0) ways.add(inside * Math.exp(scales[left] + scales[right] - scales[cell]), -split)
    }
  }

  private stepEdge({ start, end, layer, index }: Vertex, step: number): SpanEdge {
    const { inventory } = this.chart.plan
    const leading = layer === ROW ? MIDDLE_CHILD : FIRST_CHILD
    const isLink = step >= 0
    const logWeight = isLink ? Math.log(inventory.links[inventory.linkAt(PLACES[layer], index, step)]) : 0
    const children = isLink
      ? [this.vertexAt(start, end, TOP, step)]
      : [this.vertexAt(start, -step, leading, index), this.vertexAt(-step, end, ROW, index)]
    return { logWeight, children, shows: [], rule: null, start, end, chain: undefined, tag: undefined }
  }

  private addChains({ start, end, index: child }: Vertex): void {
    const { chart, ways } = this
    const { inventory, weights, cells } = chart.plan
    const cell = cellAt(start, end)
    const { groups, bareTags } = cells[cell] as Allowed
    for (const tag of bareTags) if (tag.child === child) ways.add(chart.tagWeight(start, tag), 0, undefined, tag)
    for (const { chains, tags, tops, ends } of groups) {
      const run = tops.indexOf(child)
      if (run < 0) continue
      for (let at = run === 0 ? 0 : ends[run - 1]; at < ends[run]; at++) {
        const chain = chains[at]
        const own = weights.ofChain(start, end, chain)
        if (end - start > 1) ways.add(own * chart.tables.wholes[cell * inventory.parents + chain.bottom], 0, chain)
        for (const tag of tags) ways.add(own * this.linkUnder(chain, tag) * chart.tagWeight(start, tag), 0, chain, tag)
      }
    }
  }

  /** It has a chain, a tag or both. */
  private chainEdge({ start, end }: Vertex, chain: Chain | undefined, tag: Tag | undefined): SpanEdge {
    const { weights } = this.chart.plan
    let weight = chain ? weights.ofChain(start, end, chain) : 1
    if (chain && tag) weight *= this.linkUnder(chain, tag)
    if (tag) weight *= weights.ofTag(start, tag)
    const shows = (chain?.nodes ?? []).map(({ label, isTag }): Constituent => ({ label, start, end, isTag }))
    if (tag) shows.push({ label: tag.label, start, end, isTag: tag.isTag })
    const children = chain && !tag ? [this.vertexAt(start, end, WHOLE, chain.bottom)] : []
    return { logWeight: Math.log(weight), children, shows, rule: null, start, end, chain, tag }
  }

  private linkUnder({ bottom }: Chain, { child }: Tag): number {
    const { inventory } = this.chart.plan
    return inventory.links[inventory.linkAt(ONLY, bottom, child)]
  }
}
