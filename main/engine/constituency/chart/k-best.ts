import type { Constituent } from '../../../../common/constituency/tree'
import type { Scored } from '../../../../common/distribution'
import { Derivations } from '../forest/derivations'
import type { ChartPlan } from './chart-plan'
import type { ChartStorage } from './chart-storage'
import { edgesInto, graphAt, placeKey, type Place } from './edges'

/**
 * Lists the k best distinct trees of a Viterbi chart. The chart has no back-pointers, so edges are recomputed on
 * demand.
 */
export function distinctTrees(plan: ChartPlan, chart: ChartStorage): (k: number) => Scored<Constituent[]>[] {
  const places = new Map<number, Place>()
  const vertexOf = (place: Place): number => {
    places.set(placeKey(plan, place), place)
    return placeKey(plan, place)
  }
  const derivations = new Derivations(
    vertexOf({ start: 0, end: plan.length, node: plan.grammar.goal }),
    (vertex, most) => {
      const place = places.get(vertex) as Place
      const { label, isTag } = graphAt(plan, place).nodes[place.node]
      const shows = label === null ? [] : [{ label, start: place.start, end: place.end, isTag }]
      return edgesInto(plan, chart, place, most === 1 ? 0 : Infinity).map(({ score, logWeight, children }) => ({
        score,
        edge: { logWeight, shows, children: children.map(vertexOf) },
      }))
    },
    plan.checkpoint,
  )
  return (k) => derivations.best(k).map(({ tree, derivation }) => ({ tree, score: derivation.score }))
}
