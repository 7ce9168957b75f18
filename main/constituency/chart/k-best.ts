/**
 * Derivations in order of probability, found only as they are asked for: algorithm 3 of Huang and Chiang (2005).
 * Unary cycles do no harm. A vertex's next derivation needs only the successors of proper parts of its last one,
 * and where such a part belongs to the same vertex, its successor is already on the list.
 */
import type { Constituent } from '../../../common/constituency/tree'
import type { Scored } from '../../../common/distribution'
import type { ChainGraph } from './chain-graph'
import { cellAt, type ChartPlan } from './chart-plan'
import type { ChartStorage } from './chart-storage'

interface Vertex {
  start: number
  end: number
  node: number
  found: Derivation[]
  /** Null until a second derivation is asked for, which most vertices never are. */
  candidates: Derivation[] | null
  /** How many of `found` have had their successors added to the candidates. */
  expanded: number
}

interface Derivation {
  score: number
  logWeight: number
  children: Vertex[]
  ranks: number[]
}

export class KBest {
  private readonly vertices = new Map<number, Vertex>()

  constructor(
    private readonly plan: ChartPlan,
    private readonly chart: ChartStorage,
  ) {}

  /** The tree of the derivation with this rank, from 0, or null if there are no more. */
  at(rank: number): Scored<Constituent[]> | null {
    const root = this.vertex(0, this.plan.length, this.plan.grammar.goal)
    const derivation = this.derivation(root, rank)
    if (!derivation) return null
    const tree: Constituent[] = []
    const pending: [Vertex, number][] = [[root, rank]]
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [vertex, vertexRank] = next
      const { label, isTag } = this.graphOf(vertex).nodes[vertex.node]
      if (label !== null) tree.push({ label, start: vertex.start, end: vertex.end, isTag })
      const { children, ranks } = this.derivation(vertex, vertexRank) as Derivation
      for (let index = children.length - 1; index >= 0; index--) pending.push([children[index], ranks[index]])
    }
    return { tree, score: derivation.score }
  }

  private derivation(vertex: Vertex, rank: number): Derivation | undefined {
    const { found } = vertex
    if (found.length === 0) found.push(...this.firstCandidates(vertex, true).slice(-1))
    if (rank < found.length) return found[rank]
    const candidates = (vertex.candidates ??= this.firstCandidates(vertex, false).slice(0, -1))
    while (found.length <= rank) {
      if (vertex.expanded < found.length) this.addSuccessors(found[vertex.expanded++], candidates)
      const next = candidates.pop()
      if (!next) break
      found.push(next)
    }
    return found[rank]
  }

  private addSuccessors({ logWeight, children, ranks }: Derivation, candidates: Derivation[]): void {
    for (let advanced = 0; advanced < children.length; advanced++) {
      // The left rank advances only while the right one is 0, so each pair of ranks is reached once.
      if (advanced === 0 && ranks[1] > 0) continue
      const nextRanks = ranks.map((rank, index) => (index === advanced ? rank + 1 : rank))
      let score = 0
      for (const [index, child] of children.entries())
        score += this.derivation(child, nextRanks[index])?.score ?? -Infinity
      if (score > -Infinity)
        insertAscending(candidates, { score: score + logWeight, logWeight, children, ranks: nextRanks })
    }
  }

  /** The best derivation through each way of building the vertex, in ascending order; with `onlyBest`, the last one. */
  private firstCandidates(vertex: Vertex, onlyBest: boolean): Derivation[] {
    const { start, end, node } = vertex
    const { chart, plan } = this
    const graph = this.graphOf(vertex)
    const candidates: Derivation[] = []
    // The margin allows for adding the same logs in another order.
    const bar = onlyBest ? chart.valueOf(start, end, node) - 1e-6 : -Infinity
    const add = (logWeight: number, childScores: number, children: Vertex[]): void => {
      candidates.push({ score: childScores + logWeight, logWeight, children, ranks: children.map(() => 0) })
    }

    for (const { child, weight } of graph.edgesByParent[node]) {
      const score = chart.valueOf(start, end, child)
      if (score + Math.log(weight) > bar) add(Math.log(weight), score, [this.vertex(start, end, child)])
    }
    for (const source of graph.sourcesByParent[node]) {
      const sourceLogWeight = Math.log(source.weight)
      if (end - start === 1) {
        const emission = plan.emissions[start].find(({ symbol }) => symbol === source.child)
        if (emission) add(Math.log(emission.weight) + sourceLogWeight, 0, [])
        continue
      }
      for (const { left, right, weight } of plan.grammar.binaryByParent[source.child]) {
        const logWeight = Math.log(weight) + sourceLogWeight
        const from = plan.grammar.symbols[right].isTag ? end - 1 : start + 1
        const to = plan.grammar.symbols[left].isTag ? start + 1 : end - 1
        for (let split = from; split <= to; split++) {
          const leftScore = chart.valueOf(start, split, left)
          const score = leftScore === -Infinity ? leftScore : leftScore + chart.valueOf(split, end, right)
          if (score + logWeight > bar)
            add(logWeight, score, [this.vertex(start, split, left), this.vertex(split, end, right)])
        }
      }
    }
    return candidates.sort((a, b) => a.score - b.score)
  }

  private vertex(start: number, end: number, node: number): Vertex {
    const key = cellAt(start, end) * this.plan.nodeCapacity + node
    let vertex = this.vertices.get(key)
    if (!vertex) this.vertices.set(key, (vertex = { start, end, node, found: [], candidates: null, expanded: 0 }))
    return vertex
  }

  private graphOf({ start, end }: Vertex): ChainGraph {
    return this.plan.graphs[cellAt(start, end)] as ChainGraph
  }
}

/** Successors score just under the derivation that was taken last, so their place is near the end. */
function insertAscending(list: Derivation[], derivation: Derivation): void {
  let index = list.length
  while (index > 0 && list[index - 1].score > derivation.score) index--
  list.splice(index, 0, derivation)
}
