/** Finds every way to bind a block's names so that its clauses hold. */
import type { Scanner } from '../scanner'
import type { ArcClause, Clauses, Test } from './clauses'
import type { Edge, Graph, Node } from './graph'
import { declare, type Bound, type Scope } from './names'

/** One name is bound at each step: that of a node, or that of an arc along with an end that is still free. */
type Step = ({ node: string } | { arc: ArcClause }) & { tests: Test[] }

const isInjective = (name: string): boolean => !name.endsWith('$')

export class Matcher {
  /** The names that this block adds to the outer ones. */
  readonly scope: Scope
  private readonly firstTests: Test[]
  private readonly steps: Step[] = []
  private readonly injective: string[]

  /** Each node is reached along an arc wherever one leads to it, and each test is made as soon as its names are bound. */
  constructor(scanner: Scanner, clauses: Clauses, outer: Scope) {
    const { nodes, edges } = (this.scope = declare(scanner, clauses.uses, outer))
    clauses.checkOrders({ nodes, edges: [...outer.edges, ...edges] })
    this.injective = [...outer.nodes, ...nodes].filter(isInjective)

    const known = new Set([...outer.nodes, ...outer.edges])
    const waiting = new Set(clauses.tests)
    const due = (...names: string[]): Test[] => {
      for (const name of names) known.add(name)
      return [...waiting].filter((test) => test.names.every((name) => known.has(name)) && waiting.delete(test))
    }
    this.firstTests = due()
    for (;;) {
      const arc = clauses.arcs.find(({ name, from, to }) => !known.has(name) && (known.has(from) || known.has(to)))
      const node = nodes.find((name) => !known.has(name))
      if (arc) this.steps.push({ arc, tests: due(arc.name, arc.from, arc.to) })
      else if (node) this.steps.push({ node, tests: due(node) })
      else break
    }
  }

  /** It gives the same map every time, which is good only until the next is asked for. */
  *matchings(graph: Graph, outer: Bound = new Map()): Generator<Bound> {
    const bound = new Map(outer)
    if (this.firstTests.every((test) => test.holds(bound, graph))) yield* this.extend(graph, bound, 0)
  }

  isFound(graph: Graph, outer: Bound): boolean {
    return !this.matchings(graph, outer).next().done
  }

  private isFree(bound: Bound, name: string, node: Node): boolean {
    return !isInjective(name) || this.injective.every((other) => bound.get(other) !== node)
  }

  private *extend(graph: Graph, bound: Bound, depth: number): Generator<Bound> {
    const step = this.steps[depth]
    if (!step) return yield bound
    const passes = (): boolean => step.tests.every((test) => test.holds(bound, graph))
    if ('node' in step) {
      for (const node of graph.nodes) {
        if (!this.isFree(bound, step.node, node)) continue
        bound.set(step.node, node)
        if (passes()) yield* this.extend(graph, bound, depth + 1)
        bound.delete(step.node)
      }
      return
    }
    const { name, from, to, fits } = step.arc
    const [head, dependent] = [bound.get(from), bound.get(to)] as (Node | undefined)[]
    const free = !head ? from : !dependent ? to : null
    for (const edge of dependent?.incoming ?? (head?.outgoing as Edge[])) {
      const end = head ? edge.to : edge.from
      if (!fits(edge.label) || (free ? !this.isFree(bound, free, end) : edge.from !== head)) continue
      if (free) bound.set(free, end)
      bound.set(name, edge)
      if (passes()) yield* this.extend(graph, bound, depth + 1)
      bound.delete(name)
      if (free) bound.delete(free)
    }
  }
}
