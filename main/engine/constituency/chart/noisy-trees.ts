/**
 * KD-Fix for a grammar: the best tree under normal noise on every rule's log weight. A full parse for each draw would
 * take seconds, so the draws run on the forest of all edges whose best tree is within reach of the noise.
 */
import type { Constituent } from '../../../../common/constituency/tree'
import { hashText, mix } from '../../fitting/hashing'
import { DRAWS_PER_RUN, noisePlace, noisePool, noiseSalt } from '../../fitting/noise'
import { insertByScore } from '../forest/derivations'
import type { ChartPlan } from './chart-plan'
import type { ChartStorage } from './chart-storage'
import { edgesInto, graphAt, placeKey, type Place } from './edges'

/**
 * How far below the best tree, in log probability, a tree may lie and still be in the forest. If a rival differs by
 * eight rules, the noise on the difference has √8 ≈ 2.8 times the deviation, so this is over three times that.
 */
const reachOf = (deviation: number): number => 1 + 9 * deviation
/** In a long sentence the forest stops growing here, with the places nearest to the best tree. */
const MOST_PLACES = 20_000

interface Vertex extends Place {
  /** The score of the best whole tree through it, less that of the best tree of all. */
  score: number
  /** Best first. Null until it is expanded. */
  edges: { logWeight: number; rule: number | null; children: Vertex[] }[] | null
  /** Its best score in the current draw, and the children that give it. */
  value: number
  choice: Vertex[]
}

export function noisyTrees(
  plan: ChartPlan,
  chart: ChartStorage,
  words: readonly string[],
  draws: number,
  deviation: number,
  seed: number,
): Constituent[][] {
  const order = childrenFirst(forestOf(plan, chart, words, reachOf(deviation)))
  const pool = noisePool()
  const treeOf = (vertex: Vertex): Constituent[] => {
    const { label, isTag } = graphAt(plan, vertex).nodes[vertex.node]
    const below = vertex.choice.flatMap(treeOf)
    return label === null ? below : [{ label, start: vertex.start, end: vertex.end, isTag }, ...below]
  }
  return Array.from({ length: draws }, (_, draw) => {
    plan.checkpoint()
    const salt = noiseSalt(seed, Math.floor(draw / DRAWS_PER_RUN))
    for (const vertex of order) {
      vertex.value = -Infinity
      for (const { logWeight, rule, children } of vertex.edges ?? []) {
        let value =
          rule === null ? logWeight : logWeight + deviation * pool[noisePlace(salt, rule) + (draw % DRAWS_PER_RUN)]
        for (let child = 0; child < children.length; child++) value += children[child].value
        if (value <= vertex.value) continue
        vertex.value = value
        vertex.choice = children
      }
    }
    return treeOf(order[order.length - 1])
  })
}

/** Expands places best first, as Dijkstra's algorithm does, so each is reached through its best whole tree. */
function forestOf(plan: ChartPlan, chart: ChartStorage, words: readonly string[], reach: number): Vertex {
  const vertices = new Map<number, Vertex>()
  const waiting: { vertex: Vertex; score: number }[] = []
  const reached = (place: Place, score: number): Vertex => {
    const vertex = vertices.get(placeKey(plan, place)) ?? {
      ...place,
      score: -Infinity,
      edges: null,
      value: -Infinity,
      choice: [],
    }
    vertices.set(placeKey(plan, place), vertex)
    if (score > vertex.score + 1e-9) insertByScore(waiting, { vertex, score: (vertex.score = score) })
    return vertex
  }
  const leadsTo = (from: Vertex, to: Vertex): boolean =>
    from === to || (from.edges ?? []).some(({ children }) => children.length === 1 && leadsTo(children[0], to))

  const root = reached({ start: 0, end: plan.length, node: plan.grammar.goal }, 0)
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { vertex } = next
    if (vertex.edges) continue
    plan.checkpoint()
    const margin = vertices.size < MOST_PLACES ? reach + vertex.score : 0
    const best = chart.valueOf(vertex.start, vertex.end, vertex.node)
    vertex.edges = []
    for (const { logWeight, rule, score, children: places } of edgesInto(
      plan,
      chart,
      vertex,
      Math.max(0, margin),
    ).reverse()) {
      const children = places.map((place) => reached(place, vertex.score + score - best))
      // Noise could make a round of a unary cycle gain, so the edge that would close one is left out.
      if (children.length === 1 && leadsTo(children[0], vertex)) continue
      vertex.edges.push({
        logWeight,
        children,
        rule: rule !== null && children.length === 0 ? mix(rule, hashText(words[vertex.start])) : rule,
      })
    }
  }
  return root
}

function childrenFirst(root: Vertex): Vertex[] {
  const order = new Set<Vertex>()
  const visit = (vertex: Vertex): void => {
    if (order.has(vertex)) return
    for (const { children } of vertex.edges ?? []) children.forEach(visit)
    order.add(vertex)
  }
  visit(root)
  return [...order]
}
