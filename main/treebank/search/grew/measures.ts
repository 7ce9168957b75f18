/** What Grew can say of a graph's shape, and of the places of its nodes and arcs. */
import { isBasic, type Edge, type Graph, type Node } from './graph'
import { partsOf } from './labels'

/** The nodes that can be reached from this one. It is among them only if it lies on a cycle. */
export function below(top: Node, follows: (edge: Edge) => boolean = () => true): Set<Node> {
  const reached = new Set(top.outgoing.filter(follows).map(({ to }) => to))
  for (const node of reached) for (const edge of node.outgoing) if (follows(edge)) reached.add(edge.to)
  return reached
}

export function endsOf({ from, to }: Edge): [left: number, right: number] {
  return from.position < to.position ? [from.position, to.position] : [to.position, from.position]
}

/** Arcs that only share an end are apart, and of two arcs with the same ends each is over the other. */
export function placeOf(first: Edge, second: Edge): 'apart' | 'over' | 'under' | 'crossing' {
  const [[left, right], [otherLeft, otherRight]] = [endsOf(first), endsOf(second)]
  if (right <= otherLeft || otherRight <= left) return 'apart'
  if (left <= otherLeft && otherRight <= right) return 'over'
  return otherLeft <= left && right <= otherRight ? 'under' : 'crossing'
}

const isCyclic = ({ nodes }: Graph): boolean => nodes.some((node) => below(node, isBasic).has(node))

/** These look at basic arcs alone. No word has two of those, so every graph without a cycle is a forest. */
export const SHAPES = new Map<string, (graph: Graph) => boolean>([
  ['cyclic', isCyclic],
  ['forest', (graph) => !isCyclic(graph)],
  ['tree', (graph) => !isCyclic(graph) && graph.nodes.filter(({ incoming }) => !incoming.some(isBasic)).length === 1],
  [
    'projective',
    ({ nodes }) => {
      const edges = nodes.flatMap(({ incoming }) => incoming.filter(isBasic))
      return !edges.some((edge) => edges.some((other) => placeOf(edge, other) === 'crossing'))
    },
  ],
])

const relationOf = ({ label }: Edge): string => partsOf(label).get('1') ?? ''
const isCounted = (edge: Edge): boolean => isBasic(edge) && relationOf(edge) !== 'punct'
/** A dependent with one of these relations is no part of its head's constituent. */
const LOOSE = ['discourse', 'vocative', 'parataxis', 'conj', 'appos', 'orphan', 'list', 'reparandum']

const projectionOf = (top: Node, follows = isCounted): Set<Node> => below(top, follows).add(top)

/** Punctuation further down is not counted, but makes no gap either. */
function unbrokenSize(top: Node): number {
  const covered = projectionOf(top, (edge) => (edge.from === top ? isCounted(edge) : isBasic(edge)))
  const positions = new Set([...covered].map(({ position }) => position))
  let [left, right] = [top.position, top.position]
  while (positions.has(left - 1)) left--
  while (positions.has(right + 1)) right++
  return [...projectionOf(top)].filter(({ position }) => left <= position && position <= right).length
}

function heightOf(top: Node): number {
  const depths = new Map([[top, 1]])
  for (const [node, depth] of depths)
    for (const edge of node.outgoing) if (isCounted(edge) && !depths.has(edge.to)) depths.set(edge.to, depth + 1)
  return [...depths.values()].at(-1) as number
}

/** Each takes as many nodes as it has parameters. */
export const MEASURES = new Map<string, (...nodes: Node[]) => number>([
  ['delta', (first, second) => second.position - first.position],
  ['length', (first, second) => Math.abs(second.position - first.position)],
  ['proj_size', (top) => projectionOf(top).size],
  ['cont_proj_size', unbrokenSize],
  [
    'constituent_size',
    (top) =>
      projectionOf(top, (edge) => isCounted(edge) && !(edge.from === top && LOOSE.includes(relationOf(edge)))).size,
  ],
  ['height', heightOf],
])
