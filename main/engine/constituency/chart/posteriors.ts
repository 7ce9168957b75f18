import type { Constituent, Part } from '../../../../common/constituency/tree'
import type { Marginals, Weighted } from '../../../../common/distribution'
import type { ChainGraph } from './chain-graph'
import { cellAt, type ChartPlan } from './chart-plan'

/** For every span, the probability that the tree shows each label there. */
export class Posteriors implements Marginals<Constituent> {
  /** By cell, then by the label groups of the cell's graph. */
  private readonly masses: (Float64Array | undefined)[] = []
  /**
   * By word and label group, the part of that mass in which the label is a tag. A written grammar may also use it for a
   * phrase.
   */
  private readonly tagMasses: Float64Array[] = []

  constructor(
    private readonly plan: ChartPlan,
    readonly logTotal: number,
  ) {}

  /** Adds a span's inside times outside, where `factor` brings their product to a share of the total. */
  add(start: number, end: number, inside: Float64Array, outside: Float64Array, factor: number): void {
    const graph = this.plan.graphs[cellAt(start, end)] as ChainGraph
    const masses = (this.masses[cellAt(start, end)] ??= new Float64Array(graph.groups.length))
    for (let group = 0; group < masses.length; group++)
      masses[group] += factor * graph.labelMass(group, inside, outside)
    if (end - start > 1) return
    const tagMasses = (this.tagMasses[start] ??= new Float64Array(masses.length))
    graph.groups.forEach(({ nodes }, group) => {
      for (const node of nodes) if (graph.nodes[node].isTag) tagMasses[group] += factor * inside[node] * outside[node]
    })
  }

  of({ label, start, end }: Part): number {
    const group = this.plan.graphs[cellAt(start, end)]?.groupOfLabel.get(label)
    return group === undefined ? 0 : roundedOff(this.masses[cellAt(start, end)]?.[group] ?? 0)
  }

  above(minimum: number): Weighted<Constituent>[] {
    const parts: Weighted<Constituent>[] = []
    for (let start = 0; start < this.plan.length; start++) {
      for (let end = this.plan.length; end > start; end--) {
        const { groups } = this.plan.graphs[cellAt(start, end)] ?? { groups: [] }
        this.masses[cellAt(start, end)]?.forEach((mass, group) => {
          if (mass <= minimum) return
          const isTag = end - start === 1 && this.tagMasses[start][group] > mass / 2
          parts.push({ part: { label: groups[group].label, start, end, isTag }, probability: roundedOff(mass) })
        })
      }
    }
    return parts
  }
}

/** Rounding leaves a certain node a few units in the last place to either side of 1. */
function roundedOff(mass: number): number {
  return Math.abs(mass - 1) < 1e-11 ? 1 : mass
}
