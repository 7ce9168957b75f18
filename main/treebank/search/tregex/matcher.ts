/** Finds every way in which a pattern fits a tree, in Tregex's order. */
import type { HeadFinder } from '../../../../common/constituency/heads'
import { fit, labelOf } from './descriptions'
import { groupOf } from './java-regex'
import { subtrees, type Node } from './nodes'
import type { Condition, NodePattern, Pattern, Test } from './pattern'

/** What a match has bound so far. It never changes, so backtracking has nothing to undo. */
export interface Bindings {
  nodes: ReadonlyMap<string, Node>
  variables: ReadonlyMap<string, string>
}

export interface Match extends Bindings {
  /** Where the pattern's first node lies. */
  top: Node
}

const NOTHING_BOUND: Bindings = { nodes: new Map(), variables: new Map() }

function passing(test: Test, node: Node, bound: Bindings): Bindings | null {
  if (test.kind !== 'description') {
    const named = bound.nodes.get(test.name)
    if (!named || test.kind === 'same') return named === node ? bound : null
    return labelOf(named, test.byCategory) === labelOf(node, test.byCategory) ? bound : null
  }
  const found = fit(node, test.description)
  if (found === null) return null
  if (test.captures.length === 0) return bound
  const variables = new Map(bound.variables)
  for (const { group, variable } of test.captures) {
    const value = typeof found === 'string' ? found : groupOf(found, group)
    if (variables.has(variable) && variables.get(variable) !== value) return null
    if (value !== undefined) variables.set(variable, value)
  }
  return { nodes: bound.nodes, variables }
}

/** Tests and names the node itself, before any of its relations. */
function entering({ test, isNegated, name }: NodePattern, node: Node, bound: Bindings): Bindings | null {
  const passed = passing(test, node, bound)
  if ((passed === null) !== isNegated) return null
  const next = passed ?? bound
  return name ? { nodes: new Map(next.nodes).set(name, node), variables: next.variables } : next
}

export class Matcher {
  constructor(
    private readonly pattern: Pattern,
    private readonly heads: HeadFinder,
  ) {}

  *matches(root: Node): Generator<Match, undefined> {
    for (const top of subtrees([root])) {
      for (const alternative of this.pattern.alternatives) {
        const entered = entering(alternative, top, NOTHING_BOUND)
        if (!entered) continue
        for (const { nodes, variables } of this.all(alternative.conditions, 0, top, entered))
          yield { top, nodes, variables }
      }
    }
  }

  private *all(conditions: Condition[], from: number, node: Node, bound: Bindings): Generator<Bindings> {
    if (from === conditions.length) yield bound
    else if (from === conditions.length - 1) yield* this.ways(conditions[from], node, bound)
    else for (const next of this.ways(conditions[from], node, bound)) yield* this.all(conditions, from + 1, node, next)
  }

  private *ways(condition: Condition, node: Node, bound: Bindings): Generator<Bindings> {
    switch (condition.kind) {
      case 'related':
        for (const other of condition.relation(node, this.heads)) {
          const entered = entering(condition.other, other, bound)
          if (entered) yield* this.all(condition.other.conditions, 0, other, entered)
        }
        return
      case 'all':
        return yield* this.all(condition.parts, 0, node, bound)
      case 'either':
        for (const part of condition.parts) yield* this.ways(part, node, bound)
        return
      case 'not':
        if (this.ways(condition.part, node, bound).next().done) yield bound
        return
      case 'optional': {
        let isFound = false
        for (const next of this.ways(condition.part, node, bound)) {
          isFound = true
          yield next
          // Tregex takes only the first match of one optional relation, but every match of an optional group.
          if (condition.part.kind === 'related') return
        }
        if (!isFound) yield bound
      }
    }
  }
}
