import { groupByParent, type UnaryRule } from './chart-grammar'
import { UnaryClosure } from './unary-closure'

export interface ChainNode {
  label: string | null
  isTag: boolean
  /** The grammar's symbol, or -1 for a node that only back-off has. */
  symbol: number
}

/** The nodes that show one label. */
interface LabelGroup {
  label: string
  nodes: number[]
  /** Null if no chain holds the label twice. Worked out on first use. */
  repeats?: Repeats | null
}

interface Repeats {
  /** The edges that leave the label's nodes on a way back to the label. */
  exits: UnaryRule[]
  /** The other nodes on those ways, and their edges. */
  between: number[]
  closure: UnaryClosure
}

/**
 * All that can happen within one span: a chain of nodes, each the only child of the one above.
 *
 * A path starts at one of the first `grammar.size` nodes, which stand for the symbols as a wider span sees them. It
 * follows `edges` down, and leaves by a `source`, whose child is the symbol that a binary rule or the word provides.
 * For a free span this is the grammar's unary rules. Constraints and back-off are other graphs, so the passes over
 * the chart know nothing of either.
 */
export class ChainGraph {
  readonly closure: UnaryClosure
  readonly edgesByParent: UnaryRule[][]
  readonly sourcesByParent: UnaryRule[][]
  readonly groups: LabelGroup[] = []
  readonly groupOfLabel = new Map<string, number>()

  private readonly sourceNode: Int32Array
  private readonly sourceSymbol: Int32Array
  private readonly sourceWeight: Float64Array
  private readonly sourceLogWeight: Float64Array
  private readonly scratch: Float64Array

  constructor(
    readonly nodes: ChainNode[],
    private readonly edges: UnaryRule[],
    sources: UnaryRule[],
  ) {
    this.closure = new UnaryClosure(nodes.length, edges)
    this.edgesByParent = groupByParent(edges, nodes.length)
    this.sourcesByParent = groupByParent(sources, nodes.length)
    this.sourceNode = Int32Array.from(sources, (source) => source.parent)
    this.sourceSymbol = Int32Array.from(sources, (source) => source.child)
    this.sourceWeight = Float64Array.from(sources, (source) => source.weight)
    this.sourceLogWeight = this.sourceWeight.map(Math.log)
    this.scratch = new Float64Array(nodes.length)
    nodes.forEach(({ label }, node) => {
      if (label === null) return
      const group = this.groupOfLabel.get(label) ?? this.groups.push({ label, nodes: [] }) - 1
      this.groupOfLabel.set(label, group)
      this.groups[group].nodes.push(node)
    })
  }

  /** From the best log score of each symbol's binary or lexical rules to the best log score of each node. */
  viterbi(base: Float64Array, scores: Float64Array): void {
    const { sourceNode, sourceSymbol, sourceLogWeight } = this
    scores.fill(-Infinity, 0, this.nodes.length)
    for (let source = 0; source < sourceNode.length; source++) {
      const score = base[sourceSymbol[source]] + sourceLogWeight[source]
      if (score > scores[sourceNode[source]]) scores[sourceNode[source]] = score
    }
    this.closure.maxUp(scores)
  }

  /** Completes the nodes' best outside scores in place, and hands them on to the symbols. */
  viterbiOutside(outside: Float64Array, baseOutside: Float64Array): void {
    const { sourceNode, sourceSymbol, sourceLogWeight } = this
    this.closure.maxDown(outside)
    baseOutside.fill(-Infinity)
    for (let source = 0; source < sourceNode.length; source++) {
      const score = outside[sourceNode[source]] + sourceLogWeight[source]
      if (score > baseOutside[sourceSymbol[source]]) baseOutside[sourceSymbol[source]] = score
    }
  }

  /** From the inside value of each symbol by its binary or lexical rules to the inside value of each node. */
  inside(base: Float64Array, values: Float64Array): void {
    const { sourceNode, sourceSymbol, sourceWeight } = this
    values.fill(0, 0, this.nodes.length)
    for (let source = 0; source < sourceNode.length; source++) {
      values[sourceNode[source]] += base[sourceSymbol[source]] * sourceWeight[source]
    }
    this.closure.sumUp(values)
  }

  /** Completes `outside` in place from what wider spans gave the first nodes, and hands it on to the symbols. */
  outside(outside: Float64Array, baseOutside: Float64Array): void {
    const { sourceNode, sourceSymbol, sourceWeight } = this
    this.closure.sumDown(outside)
    baseOutside.fill(0)
    for (let source = 0; source < sourceNode.length; source++) {
      baseOutside[sourceSymbol[source]] += outside[sourceNode[source]] * sourceWeight[source]
    }
  }

  /**
   * The mass of the trees that show a group's label on this span. Inside times outside (eq. 2 of Sánchez-Sáez et al.)
   * counts a tree once for each such node, and passes 1 where NP → NP is likely. So the nodes that have the label
   * again below them are taken off, which leaves each tree counted at its lowest.
   */
  labelMass(index: number, inside: Float64Array, outside: Float64Array): number {
    const group = this.groups[index]
    let mass = 0
    for (const node of group.nodes) mass += inside[node] * outside[node]
    if (mass === 0) return 0
    if (group.repeats === undefined) group.repeats = this.findRepeats(group)
    if (!group.repeats) return mass

    const reachesLabel = this.scratch
    for (const node of group.repeats.between) reachesLabel[node] = 0
    for (const node of group.nodes) reachesLabel[node] = inside[node]
    group.repeats.closure.sumUp(reachesLabel)
    for (const { parent, child, weight } of group.repeats.exits) mass -= outside[parent] * weight * reachesLabel[child]
    return Math.max(0, mass)
  }

  private findRepeats({ label, nodes }: LabelGroup): Repeats | null {
    const below = new Set(nodes)
    for (const node of below) for (const { child } of this.edgesByParent[node]) below.add(child)
    const candidates = this.edges.filter((edge) => below.has(edge.parent))
    const leadsBack = new Set(nodes)
    for (let known = 0; known < leadsBack.size;) {
      known = leadsBack.size
      for (const { parent, child } of candidates) if (leadsBack.has(child)) leadsBack.add(parent)
    }
    const hasLabel = (node: number): boolean => this.nodes[node].label === label
    const onTheWay = candidates.filter((edge) => leadsBack.has(edge.child))
    const exits = onTheWay.filter((edge) => hasLabel(edge.parent))
    if (exits.length === 0) return null
    const onward = onTheWay.filter((edge) => !hasLabel(edge.parent))
    const between = [...leadsBack].filter((node) => !hasLabel(node))
    return { exits, between, closure: new UnaryClosure(this.nodes.length, onward) }
  }
}
