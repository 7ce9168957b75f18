/** Trees packed into a hypergraph without cycles. Children come before parents, and the root is the last vertex. */
import { type Constituent, type Part } from '../../../../common/constituency/tree'
import type { Margins, Marginals, Weighted } from '../../../../common/distribution'
import { once } from '../../../../common/memo'
import { DRAWS_PER_RUN, noisePlace, noisePool, noiseSalt } from '../../fitting/noise'
import { Derivations } from './derivations'
import { partNumber } from './part-number'

export interface ForestEdge {
  logWeight: number
  children: number[]
  /** The nodes that it puts before its children's, in preorder. No tree takes one part from two edges. */
  shows: readonly Constituent[]
  /** A hash of the rule, by which KD-Fix draws its noise. Null for a step without a weight of its own. */
  rule: number | null
}

/** A vertex is the list of the ways to build it. */
export type Vertex = ForestEdge[]

interface EdgePlace {
  vertex: number
  gap: number
}

export class Forest {
  /** By vertex, the score of its best derivation. */
  private readonly best: Float64Array
  readonly derivations: Derivations<ForestEdge>

  constructor(private readonly vertices: Vertex[]) {
    this.best = this.bestScores(({ logWeight }) => logWeight)
    this.derivations = new Derivations(vertices.length - 1, (vertex) =>
      vertices[vertex].map((edge) => ({ edge, score: this.scoreOf(edge, edge.logWeight, this.best) })),
    )
  }

  /** The edges that show each part, by its key. */
  private readonly showing = once(() => {
    const edges = new Map<number, { part: Constituent; edges: ForestEdge[] }>()
    for (const vertex of this.vertices) {
      for (const edge of vertex) {
        for (const part of edge.shows) {
          const known = edges.get(partNumber(part))?.edges
          if (!known) edges.set(partNumber(part), { part, edges: [edge] })
          else if (known[known.length - 1] !== edge) known.push(edge)
        }
      }
    }
    return edges
  })

  /** The marginals of labelled spans, given each edge's posterior. */
  marginals(logTotal: number, posteriorOf: (edge: ForestEdge) => number): Marginals<Constituent> {
    const massOf = (edges: ForestEdge[]): number => {
      const mass = edges.reduce((sum, edge) => sum + posteriorOf(edge), 0)
      // Single floats leave a certain node a little to either side of 1.
      return mass > 1 - 1e-5 ? 1 : mass
    }
    return {
      logTotal,
      // Each vertex adds the entropy of its choice of edge, as often as it is reached.
      entropy: () =>
        this.vertices.reduce((sum, edges) => {
          const masses = edges.map(posteriorOf)
          const total = masses.reduce((a, b) => a + b, 0)
          return masses.reduce((own, mass) => (mass > 0 ? own - mass * Math.log(mass / total) : own), sum)
        }, 0),
      of: (part) => massOf(this.showing().get(partNumber(part))?.edges ?? []),
      above: (minimum): Weighted<Constituent>[] =>
        [...this.showing().values()]
          .map(({ part, edges }) => ({ part, probability: massOf(edges) }))
          .filter(({ probability }) => probability > minimum),
    }
  }

  /** Computes the marginals by inside-outside, taking the edges' weights as log probabilities. */
  insideOutside(): Marginals<Constituent> {
    const { vertices } = this
    const inside = new Float64Array(vertices.length)
    vertices.forEach((edges, vertex) => {
      const scores = edges.map((edge) => this.scoreOf(edge, edge.logWeight, inside))
      const top = scores.reduce((a, b) => Math.max(a, b), -Infinity)
      inside[vertex] = top + Math.log(scores.reduce((sum, score) => sum + Math.exp(score - top), 0))
    })
    const masses = new Float64Array(vertices.length)
    const posteriors = new Map<ForestEdge, number>()
    masses[vertices.length - 1] = 1
    for (let vertex = vertices.length - 1; vertex >= 0; vertex--) {
      for (const edge of vertices[vertex]) {
        const mass = masses[vertex] * Math.exp(this.scoreOf(edge, edge.logWeight, inside) - inside[vertex])
        posteriors.set(edge, mass)
        for (const child of edge.children) masses[child] += mass
      }
    }
    return this.marginals(inside[vertices.length - 1], (edge) => posteriors.get(edge) ?? 0)
  }

  /** The best scores with and without each part, all shifted so that the best tree scores `bestScore`. */
  margins(bestScore: number): Margins<Constituent> {
    const { vertices, best } = this
    const root = vertices.length - 1
    // How far the best tree through each vertex and edge falls short of the best of all.
    const vertexGaps = new Float64Array(vertices.length).fill(-Infinity)
    const showingEdges = new Map<ForestEdge, EdgePlace>()
    const parents = vertices.map((): number[] => [])
    vertexGaps[root] = 0
    for (let vertex = root; vertex >= 0; vertex--) {
      for (const edge of vertices[vertex]) {
        const gap = vertexGaps[vertex] + this.scoreOf(edge, edge.logWeight, best) - best[vertex]
        if (edge.shows.length > 0) showingEdges.set(edge, { vertex, gap })
        for (const child of edge.children) {
          vertexGaps[child] = Math.max(vertexGaps[child], gap)
          parents[child].push(vertex)
        }
      }
    }
    const edgesOf = (part: Part): ForestEdge[] => this.showing().get(partNumber(part))?.edges ?? []
    const placeOf = (edge: ForestEdge): EdgePlace => showingEdges.get(edge) as EdgePlace
    const [without, isStale] = [new Float64Array(best.length), new Uint8Array(best.length)]
    return {
      scoreWith: (part) =>
        edgesOf(part).reduce((most, edge) => Math.max(most, bestScore + placeOf(edge).gap), -Infinity),
      // Only the vertices that lose an edge are scored again, and the parents of those whose score falls.
      scoreWithout: (part) => {
        const banned = edgesOf(part)
        const weights = banned.map(({ logWeight }) => logWeight)
        for (const edge of banned) [edge.logWeight, isStale[placeOf(edge).vertex]] = [-Infinity, 1]
        without.set(best)
        for (let vertex = isStale.indexOf(1); vertex >= 0; vertex = isStale.indexOf(1, vertex)) {
          isStale[vertex] = 0
          let score = -Infinity
          for (const edge of vertices[vertex]) score = Math.max(score, this.scoreOf(edge, edge.logWeight, without))
          if (score !== without[vertex]) for (const parent of parents[vertex]) isStale[parent] = 1
          without[vertex] = score
        }
        banned.forEach((edge, index) => (edge.logWeight = weights[index]))
        return bestScore + without[root] - best[root]
      },
    }
  }

  /** KD-Fix: the best tree under normal noise on every rule's log weight. */
  noisyTrees(draws: number, deviation: number, seed: number): Constituent[][] {
    const pool = noisePool()
    return Array.from({ length: draws }, (_, draw) => {
      const salt = noiseSalt(seed, Math.floor(draw / DRAWS_PER_RUN))
      return this.bestUnder(({ logWeight, rule }) =>
        rule === null ? logWeight : logWeight + deviation * pool[noisePlace(salt, rule) + (draw % DRAWS_PER_RUN)],
      )
    })
  }

  /** The best tree with other log weights on the edges. */
  bestUnder(weightOf: (edge: ForestEdge) => number): Constituent[] {
    const choices = new Array<ForestEdge>(this.vertices.length)
    this.bestScores(weightOf, choices)
    const treeOf = (vertex: number): Constituent[] => [
      ...choices[vertex].shows,
      ...choices[vertex].children.flatMap(treeOf),
    ]
    return treeOf(this.vertices.length - 1)
  }

  private scoreOf({ children }: ForestEdge, logWeight: number, below: Float64Array): number {
    for (let index = 0; index < children.length; index++) logWeight += below[children[index]]
    return logWeight
  }

  private bestScores(weightOf: (edge: ForestEdge) => number, choices?: ForestEdge[]): Float64Array {
    const best = new Float64Array(this.vertices.length).fill(-Infinity)
    for (let vertex = 0; vertex < best.length; vertex++) {
      for (const edge of this.vertices[vertex]) {
        const score = this.scoreOf(edge, weightOf(edge), best)
        if (score <= best[vertex]) continue
        best[vertex] = score
        if (choices) choices[vertex] = edge
      }
    }
    return best
  }
}
