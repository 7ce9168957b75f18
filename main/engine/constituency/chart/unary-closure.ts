import { UserError } from '../../../../common/errors'
import { groupByParent, type UnaryRule } from './chart-grammar'

/** Nodes that all reach each other. It is solved once the first `afterEdges` edges have been followed. */
interface Cycle {
  afterEdges: number
  nodes: number[]
  edges: UnaryRule[]
  /** (I − U)⁻¹ by rows, where U holds the weights inside the cycle: the sum over any number of rounds. */
  inverse: Float64Array
}

/**
 * Follows weighted edges any number of times, in place and exactly. Edges are ordered children first, so one sweep
 * does for all but the strongly connected components, which are small and are solved as linear systems.
 */
export class UnaryClosure {
  private readonly parent: Int32Array
  private readonly child: Int32Array
  private readonly weight: Float64Array
  private readonly logWeight: Float64Array
  private readonly cycles: Cycle[] = []

  constructor(size: number, edges: readonly UnaryRule[]) {
    const byParent = groupByParent(edges, size)
    const ordered: UnaryRule[] = []
    for (const nodes of componentsChildrenFirst(byParent)) {
      const inner: UnaryRule[] = []
      for (const node of nodes)
        for (const edge of byParent[node]) (nodes.includes(edge.child) ? inner : ordered).push(edge)
      if (inner.length > 0)
        this.cycles.push({ afterEdges: ordered.length, nodes, edges: inner, inverse: invert(nodes, inner) })
    }
    this.parent = Int32Array.from(ordered, (edge) => edge.parent)
    this.child = Int32Array.from(ordered, (edge) => edge.child)
    this.weight = Float64Array.from(ordered, (edge) => edge.weight)
    this.logWeight = this.weight.map(Math.log)
  }

  /** Inside direction: each node gains the weighted sum of its children. */
  sumUp(values: Float64Array): void {
    const { parent, child, weight, cycles } = this
    let edge = 0
    for (let index = 0; index <= cycles.length; index++) {
      const stop = index < cycles.length ? cycles[index].afterEdges : parent.length
      for (; edge < stop; edge++) values[parent[edge]] += weight[edge] * values[child[edge]]
      if (index < cycles.length) multiply(cycles[index], values, false)
    }
  }

  /** Outside direction: the transpose of `sumUp`. */
  sumDown(values: Float64Array): void {
    const { parent, child, weight, cycles } = this
    let edge = parent.length - 1
    for (let index = cycles.length - 1; index >= -1; index--) {
      const stop = index >= 0 ? cycles[index].afterEdges : 0
      for (; edge >= stop; edge--) values[child[edge]] += weight[edge] * values[parent[edge]]
      if (index >= 0) multiply(cycles[index], values, true)
    }
  }

  /** As `sumUp` for Viterbi scores: each node takes the best of its own log score and those through its children. */
  maxUp(scores: Float64Array): void {
    const { parent, child, logWeight, cycles } = this
    let edge = 0
    for (let index = 0; index <= cycles.length; index++) {
      const stop = index < cycles.length ? cycles[index].afterEdges : parent.length
      for (; edge < stop; edge++) {
        const score = logWeight[edge] + scores[child[edge]]
        if (score > scores[parent[edge]]) scores[parent[edge]] = score
      }
      if (index < cycles.length) relax(cycles[index], scores, false)
    }
  }

  /** The transpose of `maxUp`. */
  maxDown(scores: Float64Array): void {
    const { parent, child, logWeight, cycles } = this
    let edge = parent.length - 1
    for (let index = cycles.length - 1; index >= -1; index--) {
      const stop = index >= 0 ? cycles[index].afterEdges : 0
      for (; edge >= stop; edge--) {
        const score = logWeight[edge] + scores[parent[edge]]
        if (score > scores[child[edge]]) scores[child[edge]] = score
      }
      if (index >= 0) relax(cycles[index], scores, true)
    }
  }
}

/**
 * Raises the scores along a cycle's edges until none changes. That must happen, as every round of a cycle loses
 * probability.
 */
function relax({ edges }: Cycle, scores: Float64Array, transposed: boolean): void {
  for (let changed = true; changed;) {
    changed = false
    for (const { parent, child, weight } of edges) {
      const from = transposed ? parent : child
      const to = transposed ? child : parent
      if (scores[from] <= scores[to]) continue
      const score = Math.log(weight) + scores[from]
      if (score > scores[to]) {
        scores[to] = score
        changed = true
      }
    }
  }
}

function multiply({ nodes, inverse }: Cycle, values: Float64Array, transposed: boolean): void {
  const size = nodes.length
  const rowStep = transposed ? 1 : size
  const columnStep = transposed ? size : 1
  const before = nodes.map((node) => values[node])
  for (let row = 0; row < size; row++) {
    let sum = 0
    for (let column = 0; column < size; column++) sum += inverse[row * rowStep + column * columnStep] * before[column]
    values[nodes[row]] = sum
  }
}

/** Kleene's elimination. It only adds and multiplies non-negative numbers, so small entries keep their precision. */
function invert(nodes: number[], edges: UnaryRule[]): Float64Array {
  const size = nodes.length
  const paths = new Float64Array(size * size)
  for (const edge of edges) paths[nodes.indexOf(edge.parent) * size + nodes.indexOf(edge.child)] += edge.weight
  for (let via = 0; via < size; via++) {
    const escape = 1 - paths[via * size + via]
    if (escape < 1e-12) throw new UserError('the grammar has a cycle of unary rules with probability 1 or more')
    const fromVia = paths.slice(via * size, (via + 1) * size)
    for (let row = 0; row < size; row++) {
      const toVia = paths[row * size + via] / escape
      if (toVia > 0) for (let column = 0; column < size; column++) paths[row * size + column] += toVia * fromVia[column]
    }
  }
  for (let node = 0; node < size; node++) paths[node * size + node] += 1
  return paths
}

/** Tarjan's algorithm, over the nodes that have edges. */
function componentsChildrenFirst(byParent: UnaryRule[][]): number[][] {
  const FINISHED = 2 ** 30
  const components: number[][] = []
  const stack: number[] = []
  const low = new Int32Array(byParent.length)
  const visit = (node: number): number => {
    if (byParent[node].length === 0) return FINISHED
    if (low[node] > 0) return low[node]
    const depth = (low[node] = stack.push(node))
    for (const { child } of byParent[node]) {
      const reached = visit(child)
      if (reached < low[node]) low[node] = reached
    }
    if (low[node] === depth) {
      const component = stack.splice(depth - 1)
      for (const member of component) low[member] = FINISHED
      components.push(component)
    }
    return low[node]
  }
  for (let node = 0; node < byParent.length; node++) visit(node)
  return components
}
