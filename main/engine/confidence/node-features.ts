/** What calibration may read about a node. KD-Fix is not among it, as it would slow every edit. */
import { contains, type Constituent } from '../../../common/constituency/tree'
import { logOdds } from '../fitting/calibration'
import { mean } from '../fitting/mean'
import { logMargin, perTree, squashedMargin, type Feature, type Features } from './features'

export interface NodeEvidence {
  /** These lists are by node. The last two are worked out only if a feature asks for them. */
  nodes: readonly Constituent[]
  parents: number[]
  posteriors: number[]
  deltas(): number[]
  listShares(): number[]
  /** The children of a node or of the wrapper. */
  childrenOf(parent: number): number[]
  length: number
  isBackedOff: boolean
}

const widthOf = ({ start, end }: Constituent): number => end - start
const posteriorsOf = ({ posteriors }: NodeEvidence, nodes: number[]): number[] => nodes.map((node) => posteriors[node])
const leastOfChildren = (tree: NodeEvidence, node: number): number =>
  Math.min(1, ...posteriorsOf(tree, tree.childrenOf(node)))

type Relation = (own: Constituent, other: Constituent) => boolean

/** The least posterior among the other nodes that stand in some relation to this one. */
function leastAmong({ nodes, posteriors }: NodeEvidence, node: number, isRelated: Relation): number {
  let least = 1
  for (let other = 0; other < nodes.length; other++)
    if (posteriors[other] < least && other !== node && isRelated(nodes[node], nodes[other])) least = posteriors[other]
  return least
}

const isTagNear: Relation = (own, { start, end, isTag }) => isTag && end >= own.start && start <= own.end

const OF_ANY_NODE: Features<NodeEvidence> = {
  bias: { of: () => 1 },
  'posterior log odds': { of: ({ posteriors }, node) => logOdds(posteriors[node]) },
  posterior: { of: ({ posteriors }, node) => posteriors[node] },
  'posterior to the fourth': { of: ({ posteriors }, node) => posteriors[node] ** 4 },
  'squashed delta': { needs: 'margins', of: ({ deltas }, node) => squashedMargin(deltas()[node]) },
  'log delta': { needs: 'margins', of: ({ deltas }, node) => logMargin(deltas()[node]) },
  'share of the best trees': { needs: 'kBest', of: ({ listShares }, node) => listShares()[node] },
  'log width': { of: ({ nodes }, node) => Math.log(widthOf(nodes[node])) / 2 },
  'log width times posterior log odds': {
    of: ({ nodes, posteriors }, node) => (logOdds(posteriors[node]) * Math.log(widthOf(nodes[node]))) / 2,
  },
  'covers the sentence': { of: ({ nodes, length }, node) => Number(widthOf(nodes[node]) === length) },
  'ends the sentence': { of: ({ nodes, length }, node) => Number(nodes[node].end >= length - 1) },
  'log length': { of: ({ length }) => Math.log(length) / 2 },
  'mean posterior': { of: perTree(({ posteriors }) => mean(posteriors)) },
  'posterior of parent': { of: ({ posteriors, parents }, node) => posteriors[parents[node]] ?? 1 },
  'least posterior of children': { of: leastOfChildren },
  'log children': { of: ({ childrenOf }, node) => Math.log1p(childrenOf(node).length) },
  'mean posterior within': {
    of: ({ nodes, posteriors }, node) => mean(posteriors.filter((_, other) => contains(nodes[node], nodes[other]))),
  },
  'least posterior of tags within or beside': {
    of: (tree, node) => Math.min(tree.nodes[node].isTag ? tree.posteriors[node] : 1, leastAmong(tree, node, isTagNear)),
  },
  'mean posterior of siblings': {
    of(tree, node) {
      const siblings = tree.childrenOf(tree.parents[node]).filter((other) => other !== node)
      return mean(posteriorsOf(tree, siblings))
    },
  },
  'backed off': { of: ({ isBackedOff }) => Number(isBackedOff) },
}

const leastSure = (isRelated: Relation): Feature<NodeEvidence> => ({
  of: (tree, node) => logOdds(leastAmong(tree, node, isRelated)),
})

/** A neural model's posteriors lie so near 1 that those of a node's neighbours differ only as log odds. */
const OF_NEIGHBOURS: Features<NodeEvidence> = {
  'mean log odds': { of: perTree(({ posteriors }) => mean(posteriors.map(logOdds))) },
  'log odds of parent': { of: ({ posteriors, parents }, node) => logOdds(posteriors[parents[node]] ?? 1) },
  'least log odds of children': { of: (tree, node) => logOdds(leastOfChildren(tree, node)) },
  'least log odds at its start': leastSure(({ start }, other) => other.start === start || other.end === start),
  'least log odds at its end': leastSure(({ end }, other) => other.start === end || other.end === end),
  'least log odds within': leastSure(contains),
  'least log odds of tags within': leastSure((own, other) => Boolean(other.isTag) && contains(own, other)),
}

/** Phrases and tags get weights of their own: each feature is 0 for a node of the other sort. */
function forEachSort(features: Features<NodeEvidence>): Features<NodeEvidence> {
  const own: Features<NodeEvidence> = {}
  for (const sort of ['phrase', 'tag']) {
    for (const [name, { needs, of }] of Object.entries(features))
      own[`${sort}: ${name}`] = {
        needs,
        of: (tree, node) => (tree.nodes[node].isTag === (sort === 'tag') ? of(tree, node) : 0),
      }
  }
  return own
}

/** A calibrator that was stored without names weighs the first of these, in this order. So new ones go after them here, and not into `OF_ANY_NODE`. */
export const NODE_FEATURES: Features<NodeEvidence> = { ...forEachSort(OF_ANY_NODE), ...forEachSort(OF_NEIGHBOURS) }
