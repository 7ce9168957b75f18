/**
 * What the span CRF builds trees from, apart from any sentence. A tree's score is the sum of:
 *
 * - each word's score for its tag;
 * - for each span with phrases over it, its scores for the top and the bottom label of that *chain*, and the chain's weight;
 * - for each child, the weight of a *link*: by its place among its siblings, the label at the bottom of its parent's
 *   chain, and the label or tag at its own top.
 *
 * Links make a correction move its neighbours, as a grammar's rules would. As *parents* they number the labels, the root,
 * and then any unknown label. As *children* they number the labels, the tags, any unknown label and any unknown tag.
 */
import type { Constraints } from '../../../../common/constituency/constraints'
import type { Checkpoint } from '../../../../common/distribution'
import { Recent } from '../../../../common/memo'
import { rowCount } from '../../neural/matrix'
import { BACKOFF_WEIGHT } from '../chart/chain-builder'
import { demandedNodes, isFinalState, stateAfter, type ChainRule, type ShownNode } from '../chart/chain-rule'
import { mapCells } from '../chart/chart-plan'
import type { StoredSpanHeads } from './heads'
import type { SentenceWeights } from './sentence-weights'

export const [FIRST, MIDDLE, LAST, ONLY] = [0, 1, 2, 3]
export const PLACES = 4
const RULES_KEPT = 300

export interface Chain {
  nodes: ShownNode[]
  /** Each of them once. */
  labels: string[]
  /** As a child, and as a parent. */
  top: number
  bottom: number
  /** Its place in the heads' list, or -1 for one that only a constraint has asked for. */
  number: number
  weight: number
}

export interface Tag extends ShownNode {
  child: number
}

/** Over a word, chains are grouped by the tags that may stand under them. */
export interface ChainGroup {
  /** Those of one top lie together. */
  chains: Chain[]
  tags: Tag[]
  /** For the chart's inner loops: each top once, where its chains end in the list, and the chains' other fields. */
  tops: Int32Array
  ends: Int32Array
  bottoms: Int32Array
  weights: Float64Array
}

function groupOf({ chains: given, tags }: Pick<ChainGroup, 'chains' | 'tags'>): ChainGroup {
  const chains = [...given].sort((a, b) => a.top - b.top)
  const endsByTop = new Map(chains.map(({ top }, at) => [top, at + 1]))
  return {
    chains,
    tags,
    tops: Int32Array.from(endsByTop.keys()),
    ends: Int32Array.from(endsByTop.values()),
    bottoms: Int32Array.from(chains, ({ bottom }) => bottom),
    weights: Float64Array.from(chains, ({ weight }) => weight),
  }
}

/** What the constraints allow over one span. */
export interface Allowed {
  groups: ChainGroup[]
  /** The span may be no constituent, or the word may have no phrase of its own. */
  mayBeBare: boolean
  bareTags: Tag[]
}

/** One sentence under one set of constraints. */
export interface SpanPlan {
  inventory: Inventory
  weights: SentenceWeights
  /** By `cellAt`. Null for a span that crosses a demanded one. */
  cells: (Allowed | null)[]
  checkpoint: Checkpoint
}

export class Inventory {
  readonly root: number
  /** It is even, for the kernels, so the last may be nobody. */
  readonly parents: number
  readonly children: number
  /** At `linkAt`. A label that the heads lack has the mean of the others' weights. */
  readonly links: Float64Array
  private readonly chains: Chain[]
  private readonly tags: Tag[]
  private readonly known = new Recent<Allowed>(RULES_KEPT)

  constructor(private readonly stored: StoredSpanHeads) {
    const { labels, tags, chains, weights } = stored
    this.root = labels.length
    this.parents = labels.length + 2 + (labels.length % 2)
    this.children = labels.length + tags.length + 2
    this.tags = tags.map((label, at) => ({ label, isTag: true, child: labels.length + at }))
    this.chains = chains.map((own, number) =>
      this.chainOf(
        own.map((label) => labels[label]),
        number,
      ),
    )
    if (rowCount(weights.links) !== PLACES * (this.root + 1) || weights.links.columns !== this.children - 2)
      throw new Error('its links do not fit its labels')

    this.links = new Float64Array(PLACES * this.parents * this.children)
    for (let place = 0; place < PLACES; place++) this.fillLinks(place)
  }

  /** Training makes an inventory for every sentence, so this must be quick. */
  private fillLinks(place: number): void {
    const { links, root, parents, children } = this
    const { values } = this.stored.weights.links
    const [unknownLabel, unknownTag] = [children - 2, children - 1]
    const mean = (first: number, count: number, step: number): number => {
      let sum = 0
      for (let at = 0; at < count; at++) sum += links[first + at * step]
      return sum / count
    }
    for (let parent = 0; parent <= root; parent++) {
      const [into, from] = [this.linkAt(place, parent, 0), this.storedLinkAt(place, parent, 0)]
      for (let child = 0; child < unknownLabel; child++) links[into + child * parents] = Math.exp(values[from + child])
      links[into + unknownLabel * parents] = mean(into, root, parents)
      links[into + unknownTag * parents] = mean(into + root * parents, unknownLabel - root, parents)
    }
    for (let child = 0; child < children; child++)
      links[this.linkAt(place, root + 1, child)] = mean(this.linkAt(place, 0, child), root, 1)
  }

  /** The parents of one place and child lie together, for the chart's inner loops. */
  linkAt(place: number, parent: number, child: number): number {
    return (place * this.children + child) * this.parents + parent
  }

  /** Its place in the heads' weights, which have no unknown labels. */
  storedLinkAt(place: number, parent: number, child: number): number {
    return (place * (this.root + 1) + parent) * (this.children - 2) + child
  }

  /** The constraints must have been checked for conflicts. */
  plan(weights: SentenceWeights, constraints: Constraints, backoff: boolean, checkpoint: Checkpoint): SpanPlan {
    const cells = mapCells(weights.length, constraints, (rule, { isWord }) =>
      this.known.get(JSON.stringify([rule, isWord, backoff]), () => this.allowed(rule, isWord, backoff)),
    )
    return { inventory: this, weights, cells, checkpoint }
  }

  /** With `backoff`, a span that nothing known can satisfy gets just the nodes that its constraints demand. */
  private allowed(rule: ChainRule, isWord: boolean, backoff: boolean): Allowed {
    const fits = (nodes: ShownNode[]): boolean => isFinalState(rule, stateAfter(rule, nodes))
    const among = (chains: Chain[], tags: Tag[]): Allowed => {
      const tagsUnder = (nodes: ShownNode[]): Tag[] => (isWord ? tags.filter((tag) => fits([...nodes, tag])) : [])
      // The automaton's state after a chain decides which tags may follow it.
      const byState = new Map<number, Pick<ChainGroup, 'chains' | 'tags'>>()
      for (const chain of chains) {
        const state = stateAfter(rule, chain.nodes)
        if (!byState.has(state)) byState.set(state, { chains: [], tags: tagsUnder(chain.nodes) })
        byState.get(state)?.chains.push(chain)
      }
      const groups = [...byState].flatMap(([state, group]) =>
        (isWord ? group.tags.length > 0 : isFinalState(rule, state)) ? [groupOf(group)] : [],
      )
      return { groups, mayBeBare: !isWord && fits([]), bareTags: tagsUnder([]) }
    }
    const isPossible = ({ groups, mayBeBare, bareTags }: Allowed): boolean =>
      mayBeBare || groups.length + bareTags.length > 0
    const known = among(this.chains, this.tags)
    if (isPossible(known) || !backoff) return known
    // Over a word, a label of no stated kind is tried as a tag first.
    const demanded = demandedNodes(rule, isWord).map((nodes) => {
      const phrases = nodes.flatMap(({ label, isTag }) => (isTag ? [] : [label]))
      const isNew = ({ label, isTag }: ShownNode): boolean => isTag && !this.stored.tags.includes(label)
      const newTags = nodes.filter(isNew).map((node) => ({ ...node, child: this.children - 1 }))
      const isListed = this.chains.some(
        (chain) => chain.nodes.map(({ label }) => label).join(' ') === phrases.join(' '),
      )
      const chains = phrases.length === 0 || isListed ? this.chains : [this.chainOf(phrases, -1)]
      return among(chains, [...this.tags, ...newTags])
    })
    return demanded.find(isPossible) ?? known
  }

  private chainOf(labels: string[], number: number): Chain {
    const [top, bottom] = [labels[0], labels[labels.length - 1]].map((label) => this.stored.labels.indexOf(label))
    return {
      nodes: labels.map((label) => ({ label, isTag: false })),
      labels: [...new Set(labels)],
      top: top < 0 ? this.children - 2 : top,
      bottom: bottom < 0 ? this.root + 1 : bottom,
      number,
      weight: number < 0 ? BACKOFF_WEIGHT : Math.exp(this.stored.weights.chains.values[number]),
    }
  }
}
