/**
 * Derivations in order of probability, found only as they are asked for: algorithm 3 of Huang and Chiang (2005).
 * Unary cycles do no harm. A vertex's next derivation needs only the successors of proper parts of its last one,
 * and where such a part belongs to the same vertex, its successor is already on the list.
 */
import type { Constituent } from '../../../common/constituency/tree'
import type { Scored } from '../../../common/distribution'
import type { ChartPlan } from './chart-plan'
import type { ChartStorage } from './chart-storage'
import { edgesInto, graphAt, insertByScore, placeKey, type Place } from './edges'

interface Vertex extends Place {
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
    const root = this.vertex({ start: 0, end: this.plan.length, node: this.plan.grammar.goal })
    const derivation = this.derivation(root, rank)
    if (!derivation) return null
    const tree: Constituent[] = []
    const pending: [Vertex, number][] = [[root, rank]]
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [vertex, vertexRank] = next
      const { label, isTag } = graphAt(this.plan, vertex).nodes[vertex.node]
      if (label !== null) tree.push({ label, start: vertex.start, end: vertex.end, isTag })
      const { children, ranks } = this.derivation(vertex, vertexRank) as Derivation
      for (let index = children.length - 1; index >= 0; index--) pending.push([children[index], ranks[index]])
    }
    return { tree, score: derivation.score }
  }

  private derivation(vertex: Vertex, rank: number): Derivation | undefined {
    const { found } = vertex
    if (found.length === 0) found.push(...this.firstCandidates(vertex, 0).slice(-1))
    if (rank < found.length) return found[rank]
    const candidates = (vertex.candidates ??= this.firstCandidates(vertex, Infinity).slice(0, -1))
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
        insertByScore(candidates, { score: score + logWeight, logWeight, children, ranks: nextRanks })
    }
  }

  /** The best derivation through each edge that is within `margin` of the best, in ascending order. */
  private firstCandidates(vertex: Vertex, margin: number): Derivation[] {
    return edgesInto(this.plan, this.chart, vertex, margin).map(({ score, logWeight, children }) => ({
      score,
      logWeight,
      children: children.map((place) => this.vertex(place)),
      ranks: children.map(() => 0),
    }))
  }

  private vertex(place: Place): Vertex {
    const key = placeKey(this.plan, place)
    let vertex = this.vertices.get(key)
    if (!vertex) this.vertices.set(key, (vertex = { ...place, found: [], candidates: null, expanded: 0 }))
    return vertex
  }
}
