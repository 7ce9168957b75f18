/** Runs a rule's commands once at each place where its request matches. */
import { UserError } from '../../../../common/errors'
import type { Binding, Rewriter, Step } from '../query'
import type { Commands } from './commands'
import { graphOf, isEdge, isEnhanced, type Edge, type Graph, type Node, type Sentence } from './graph'
import type { Bound } from './names'
import type { Request } from './request'
import { stored } from './storing'

const MOST_PLACES = 10_000

export interface RewritingOptions {
  isBasicOnly: boolean
  usedInFeats: ReadonlySet<string>
}

export const bindingOf = ({ scope }: Request, bound: Bound): Binding =>
  new Map([
    ...scope.nodes.map((name): [string, number] => [name, (bound.get(name) as Node).part]),
    ...scope.edges.map((name): [string, number] => [name, (bound.get(name) as Edge).to.part]),
  ])

/**
 * The matchings to run the commands at, from left to right. Most enhanced arcs only repeat a basic arc and will follow
 * it, so of the matchings with the same nodes only those with the fewest enhanced arcs count.
 */
function placesIn(request: Request, graph: Graph): Bound[] {
  const { nodes, edges } = request.scope
  const positionsOf = (bound: Bound): number[] => nodes.map((name) => (bound.get(name) as Node).position)
  const groups = new Map<string, { enhanced: number; byEdges: Map<string, Bound> }>()
  for (const bound of request.matchings(graph)) {
    const key = positionsOf(bound).join()
    const enhanced = [...bound.values()].filter((thing) => isEdge(thing) && isEnhanced(thing)).length
    if (enhanced < (groups.get(key)?.enhanced ?? Infinity)) groups.set(key, { enhanced, byEdges: new Map() })
    const group = groups.get(key)
    if (group?.enhanced === enhanced)
      group.byEdges.set(edges.map((name) => (bound.get(name) as Edge).label).join(' '), new Map(bound))
    if (groups.size > MOST_PLACES) throw new UserError(`the pattern matches more than ${MOST_PLACES} times here`)
  }
  return [...groups.values()]
    .flatMap(({ byEdges }) => [...byEdges.values()])
    .map((bound) => ({ bound, positions: positionsOf(bound) }))
    .sort((a, b) => a.positions.map((own, at) => own - b.positions[at]).find(Boolean) ?? 0)
    .map(({ bound }) => bound)
}

/** The same nodes and arcs in another graph of the sentence, or null if an arc is no longer there. */
function carriedOver(place: Bound, { nodes }: Graph): Bound | null {
  const bound: Bound = new Map()
  for (const [name, thing] of place) {
    const own = isEdge(thing)
      ? nodes[thing.to.position].incoming.find(({ from, label }) => from.id === thing.from.id && label === thing.label)
      : nodes[thing.position]
    if (!own) return null
    bound.set(name, own)
  }
  return bound
}

function refusalIn(error: unknown): string {
  if (error instanceof UserError) return error.message
  throw error
}

/** A place that no longer matches after the earlier steps is passed over, and none that they bring about is taken up. */
export function grewRewriter(request: Request, commands: Commands, options: RewritingOptions): Rewriter<'dependency'> {
  const { isBasicOnly, usedInFeats } = options
  return {
    steps(original, isWanted) {
      if (original.words.length === 0) return []
      const steps: Step<'dependency'>[] = []
      let sentence: Sentence = original
      let graph = graphOf(sentence, isBasicOnly)
      placesIn(request, graph).forEach((place, number) => {
        if (!isWanted(number)) return
        const changed = graphOf(sentence, isBasicOnly)
        const bound = carriedOver(place, changed)
        if (!bound || !request.holds(changed, bound)) return
        const binding = bindingOf(request, place)
        try {
          commands(bound, usedInFeats)
          if (isBasicOnly && changed.nodes.some(({ incoming }) => incoming.some(isEnhanced)))
            throw new UserError('enhanced arcs cannot be made while only basic ones are looked at')
          const result = stored(sentence, graph, changed)
          if (!result) return
          steps.push({ number, binding, result: { before: sentence, ...result } })
          sentence = result.after
          graph = graphOf(sentence, isBasicOnly)
        } catch (error) {
          steps.push({ number, binding, refusal: refusalIn(error) })
        }
      })
      return steps
    },
  }
}
