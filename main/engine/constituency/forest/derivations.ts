/**
 * Derivations in order of score, found only as they are asked for: algorithm 3 of Huang and Chiang (2005).
 * Unary cycles do no harm. A vertex's next derivation needs only the successors of proper parts of its last one,
 * and where such a part belongs to the same vertex, its successor is already on the list.
 */
import { isSameTree, type Constituent } from '../../../../common/constituency/tree'
import type { Checkpoint } from '../../../../common/distribution'
import { pair } from '../../fitting/hashing'
import { partNumber } from './part-number'

export interface Hyperedge {
  logWeight: number
  children: number[]
  shows: readonly Constituent[]
}

export interface Derivation<Edge> {
  score: number
  edge: Edge
  /** Which derivation of each child it takes. */
  ranks: number[]
}

interface Progress<Edge> {
  found: Derivation<Edge>[]
  /** Best last. */
  candidates: Derivation<Edge>[]
  /** How many of its best edges have been made candidates, or Infinity once all have. Most vertices need only one. */
  edges: number
  /** How many of `found` have had their successors added to the candidates. */
  expanded: number
}

/** Back-off reaches one tree by many derivations; this bounds the search for distinct ones. */
const DERIVATIONS_PER_TREE = 50
/** A vertex that needs more edges asks for so many times as many. */
const GROWTH = 4

export class Derivations<Edge extends Hyperedge> {
  private readonly progress = new Map<number, Progress<Edge>>()
  private readonly trees: { tree: Constituent[]; derivation: Derivation<Edge> }[] = []
  private readonly byHash = new Map<number, Constituent[][]>()
  private nextRank = 0

  constructor(
    private readonly root: number,
    /** Each edge with the score of its best derivation. It gives all, or the `most` best, and for 1 any that tie. */
    private readonly edgesInto: (vertex: number, most: number) => { edge: Edge; score: number }[],
    private readonly checkpoint: Checkpoint = () => {},
  ) {}

  /** The k best distinct trees, each with its best derivation. */
  best(k: number): { tree: Constituent[]; derivation: Derivation<Edge> }[] {
    for (; this.trees.length < k && this.nextRank < k * DERIVATIONS_PER_TREE; this.nextRank++) {
      this.checkpoint()
      const derivation = this.at(this.root, this.nextRank)
      if (!derivation) break
      const tree = this.treeOf(derivation)
      let hash = 0
      for (const node of tree) hash = pair(hash, partNumber(node))
      const alike = this.byHash.get(hash) ?? []
      if (alike.some((other) => isSameTree(other, tree))) continue
      this.byHash.set(hash, [...alike, tree])
      this.trees.push({ tree, derivation })
    }
    return this.trees.slice(0, k)
  }

  childrenOf({ edge, ranks }: Derivation<Edge>): Derivation<Edge>[] {
    return edge.children.map((child, index) => this.at(child, ranks[index]) as Derivation<Edge>)
  }

  private treeOf(top: Derivation<Edge>): Constituent[] {
    const tree: Constituent[] = []
    const pending = [top]
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { edge, ranks } = next
      for (const node of edge.shows) tree.push(node)
      for (let index = ranks.length - 1; index >= 0; index--)
        pending.push(this.at(edge.children[index], ranks[index]) as Derivation<Edge>)
    }
    return tree
  }

  /** A vertex's derivation of the given rank, where 0 is the best. Undefined if it has too few. */
  private at(vertex: number, rank: number): Derivation<Edge> | undefined {
    let progress = this.progress.get(vertex)
    if (!progress)
      this.progress.set(
        vertex,
        (progress = { found: this.firsts(vertex, 1).slice(-1), candidates: [], edges: 1, expanded: 0 }),
      )
    const { found } = progress
    if (rank < found.length) return found[rank]
    const { candidates } = progress
    while (found.length <= rank) {
      // A derivation of some rank goes through an edge of that rank or a better one.
      if (found.length >= progress.edges) this.addEdges(vertex, progress)
      if (progress.expanded < found.length) this.addSuccessors(found[progress.expanded++], candidates)
      const next = candidates.pop()
      if (!next) break
      found.push(next)
    }
    return found[rank]
  }

  private addEdges(vertex: number, progress: Progress<Edge>): void {
    const { candidates, edges } = progress
    const most = GROWTH * edges
    const firsts = this.firsts(vertex, most)
    progress.edges = firsts.length === most ? most : Infinity
    // Among equal scores an edge's first derivation comes out last, however late the edge was made.
    const earlier = candidates.splice(0)
    for (const candidate of firsts.slice(0, -edges)) candidates.push(candidate)
    for (const candidate of earlier) insertByScore(candidates, candidate)
  }

  private addSuccessors({ edge, ranks }: Derivation<Edge>, candidates: Derivation<Edge>[]): void {
    for (let advanced = ranks.length - 1; advanced >= 0; advanced--) {
      const nextRanks = ranks.map((rank, index) => (index === advanced ? rank + 1 : rank))
      let score = 0
      for (let index = 0; index < ranks.length; index++)
        score += this.at(edge.children[index], nextRanks[index])?.score ?? -Infinity
      if (score > -Infinity) insertByScore(candidates, { score: score + edge.logWeight, edge, ranks: nextRanks })
      // A rank advances only while those to its right are 0, so each list of ranks is reached once.
      if (ranks[advanced] > 0) break
    }
  }

  /** The best derivation through each edge, in ascending order. */
  private firsts(vertex: number, most: number): Derivation<Edge>[] {
    return this.edgesInto(vertex, most)
      .sort((a, b) => a.score - b.score)
      .map(({ edge, score }) => ({ score, edge, ranks: edge.children.map(() => 0) }))
  }
}

/** Inserts into a list that is kept with its best last. New entries tend to belong near that end. */
export function insertByScore<Entry extends { score: number }>(list: Entry[], entry: Entry): void {
  let index = list.length
  while (index > 0 && list[index - 1].score > entry.score) index--
  list.splice(index, 0, entry)
}
