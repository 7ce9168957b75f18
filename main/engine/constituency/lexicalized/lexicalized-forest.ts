/**
 * The head-driven model's forest over a pruned chart. The chart's binary rules are joined into whole productions, whose
 * head child the head rules settle, so a tree has one derivation. A vertex is a node with one choice of head.
 */
import type { HeadFinder } from '../../../../common/constituency/heads'
import type { Checkpoint } from '../../../../common/distribution'
import { pair } from '../../fitting/hashing'
import { Forest, type ForestEdge, type Vertex } from '../forest/forest'
import type { LatentEdge, LatentParse } from '../latent/latent-parse'
import {
  firstPlace,
  kindOf,
  labelHash,
  placeAfter,
  type Frame,
  type Headed,
  type HeadDriven,
  type Place,
} from './head-driven'

interface Variant extends Headed {
  vertex: number
}

/** A node of the chart as a child: the label at the top of its chains, with those chains. */
interface Child {
  id: number
  label: string
  isTag: boolean
  chains: LatentEdge[]
}

export function lexicalizedForest(
  { vertices: chart }: LatentParse,
  model: HeadDriven,
  heads: HeadFinder,
  threshold: number,
  checkpoint: Checkpoint,
): Forest {
  const vertices: Vertex[] = []
  const remembered = <Value>(map: Map<string, Value>, key: string, make: () => Value): Value => {
    if (!map.has(key)) map.set(key, make())
    return map.get(key) as Value
  }
  const edge = (
    logWeight: number,
    children: number[],
    rule: number | null,
    shows: ForestEdge['shows'] = [],
  ): ForestEdge => ({ logWeight, children, shows, rule })

  /**
   * Groups the edges that `fill` adds by label, head and tag, one vertex for each. The vertices are numbered only after
   * `fill` returns, so that they come after their children.
   */
  const gather = (fill: (add: (headed: Headed, edge: ForestEdge) => void) => void): Variant[] => {
    const groups = new Map<string, [Headed, Vertex]>()
    fill((headed, added) =>
      remembered(groups, `${headed.label} ${headed.head} ${headed.tag}`, (): [Headed, Vertex] => [headed, []])[1].push(
        added,
      ),
    )
    return [...groups.values()].map(([{ label, head, tag }, edges]) => ({
      label,
      head,
      tag,
      vertex: vertices.push(edges) - 1,
    }))
  }

  const childrenByTop = new Map<string, Child[]>()
  let childCount = 0
  /** Back-off can give one node several labels, and a tag and a phrase of one label are kept apart. */
  const childrenAt = (top: number): Child[] =>
    remembered(childrenByTop, String(top), () => {
      const byLabel = new Map<string, Child>()
      for (const chain of chart[top]) {
        const { label = '', isTag = true } = chain.shows[0] ?? {}
        remembered(byLabel, `${isTag} ${label}`, () => ({ id: childCount++, label, isTag, chains: [] })).chains.push(
          chain,
        )
      }
      return [...byLabel.values()]
    })
  const isWord = (bottom: number): boolean => chart[bottom][0].children.length === 0
  const helperUnder = (top: number): number | null => {
    const { shows, children } = chart[top][0]
    return shows.length === 0 && !isWord(children[0]) ? children[0] : null
  }

  /** The rows of children whose share of the node's mass passes the threshold, and the best in any case. */
  const productions = (bottom: number, mass: number | null): Child[][] => {
    const edges = chart[bottom]
    const total = edges.reduce((sum, { posterior }) => sum + posterior, 0)
    const best = edges.reduce((most, other) => (other.posterior > most.posterior ? other : most))
    return edges.flatMap((own) => {
      const share = mass === null ? own.posterior : (mass * own.posterior) / total
      if (share < threshold && own !== best) return []
      const [left, right] = own.children
      const helper = helperUnder(left)
      const rows = helper === null ? childrenAt(left).map((child) => [child]) : productions(helper, share)
      return rows.flatMap((row) => childrenAt(right).map((child) => [...row, child]))
    })
  }

  const attachments = new Map<string, number>()
  const attached = (child: Child, parent: string, frame: Frame, place: Place): number =>
    remembered(attachments, `${child.id} ${frame.withAbove} ${frame.withWord} ${place.lastTwo}`, () => {
      const edges = variantsOf(child, labelHash(parent)).map((variant) =>
        edge(
          model.next(frame, place, variant.label) + model.filler(frame, place, variant),
          [variant.vertex],
          pair(frame.withWord, pair(variant.label, variant.head)),
        ),
      )
      return vertices.push(edges) - 1
    })

  /** The head child and the two STOPs of a phrase, whose modifiers end at these places. */
  const closing = (label: number, above: number, child: Headed, frame: Frame, left: Place, right: Place): number =>
    (above === 0 ? model.opening(child) : model.headChild(label, above, child)) +
    model.next(frame, left, null) +
    model.next(frame, right, null)

  const bottoms = new Map<string, Variant[]>()
  const variantsOfBottom = (bottom: number, written: string, above: number): Variant[] =>
    remembered(bottoms, `${bottom} ${above} ${written}`, () =>
      gather((add) => {
        checkpoint()
        for (const row of productions(bottom, null)) {
          const label = kindOf(
            written,
            row.every(({ isTag }) => isTag),
          )
          const headChild = heads.headChild(written, row)
          for (const variant of variantsOf(row[headChild], labelHash(written))) {
            const frame = model.frame(label, above, variant)
            const children = row.map(() => variant.vertex)
            const [left, right] = [-1, 1].map((step) => {
              let place = firstPlace(step < 0)
              for (let at = headChild + step; at >= 0 && at < row.length; at += step) {
                children[at] = attached(row[at], written, frame, place)
                place = placeAfter(place, labelHash(row[at].label))
              }
              return place
            })
            add(
              { ...variant, label },
              edge(closing(label, above, variant, frame, left, right), children, frame.withAbove),
            )
          }
        }
      }),
    )

  const nothing = vertices.push([edge(0, [], null)]) - 1
  /**
   * Adds an edge for each choice of head under a unary chain, scoring the chain from the bottom up. `labels` are the
   * chain's, from the top down.
   */
  const climb = (
    chain: LatentEdge,
    labels: string[],
    above: number,
    add: (headed: Headed, edge: ForestEdge) => void,
  ): void => {
    const [bottom, lowest] = [chain.children[0], labels.length - 1]
    const aboveOf = (level: number): number => (level === 0 ? above : labelHash(labels[level - 1]))
    const tag = labels[lowest]
    const starts = isWord(bottom)
      ? [{ label: labelHash(tag), head: chain.start, tag, vertex: nothing }]
      : variantsOfBottom(bottom, tag, aboveOf(lowest))
    for (const start of starts) {
      let [child, logWeight]: [Headed, number] = [start, 0]
      for (let level = lowest - 1; level >= 0; level--) {
        const label = kindOf(labels[level], isWord(bottom) && level === lowest - 1)
        logWeight += closing(
          label,
          aboveOf(level),
          child,
          model.frame(label, aboveOf(level), child),
          firstPlace(true),
          firstPlace(false),
        )
        child = { ...child, label }
      }
      add(child, edge(logWeight, [start.vertex], chain.rule, chain.shows))
    }
  }
  const labelsOf = ({ shows, children }: LatentEdge): string[] => [
    ...shows.map(({ label }) => label),
    ...(isWord(children[0]) && !shows.at(-1)?.isTag ? [''] : []),
  ]

  const tops = new Map<string, Variant[]>()
  const variantsOf = ({ id, chains, isTag }: Child, above: number): Variant[] =>
    remembered(tops, isTag ? String(id) : `${id} ${above}`, () =>
      gather((add) => chains.forEach((chain) => climb(chain, labelsOf(chain), above, add))),
    )

  const root: Vertex = []
  for (const chain of chart[chart.length - 1]) climb(chain, ['', ...labelsOf(chain)], 0, (_, added) => root.push(added))
  vertices.push(root)
  return new Forest(vertices)
}
