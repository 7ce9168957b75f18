/** Trains biaffine heads over vectors that an encoder has already made. */
import { arcsOf, BLANK, ROOT } from '../../../../common/dependency/tree'
import { universal } from '../../../treebank/validation/conllu-content'
import type { Random, Training } from '../../fitting/random'
import type { EncodedWords } from '../../neural/encoder'
import type { Graph, Tensor } from '../../neural/graph'
import { rowAt, rowCount, zeros, type Matrix } from '../../neural/matrix'
import { crossEntropy, descend, enlarged, randomMatrix, type Descent } from '../../neural/training'
import { SPELLING_SHAPE } from '../../neural/word-input'
import { TagSet, type WholeTag } from '../../text/tag-set'
import { tagTargets } from '../../text/tag-targets'
import { labelsAfter, type GoldWords } from '../training-tree'
import { isUniversalScheme } from '../valid/universal'
import { DISTANCE_CLASSES } from '../word-atoms'
import {
  arcProducts,
  BiaffineHeads,
  distanceColumn,
  labelScores,
  type BiaffineWeights,
  type StoredBiaffineHeads,
} from './heads'

const WIDTHS = { arc: 160, label: 96 }
/** In nats. */
const NEW_SUBTYPE_HANDICAP = 1
const FEWEST_WORDS_FOR_ALL_LABELS = 3000

export interface EncodedTree extends EncodedWords {
  gold: GoldWords
}

/** They know no tag or label yet. */
export function newBiaffineHeads(encoderWidth: number, random: Random, widths = WIDTHS): StoredBiaffineHeads {
  const width = encoderWidth + SPELLING_SHAPE.columns
  const weights = {
    spelling: randomMatrix(SPELLING_SHAPE.rows, SPELLING_SHAPE.columns, 0.05, random),
    tagger: zeros(width + 1, 1),
    retagging: zeros(0, width),
    root: randomMatrix(1, width, 1, random),
    roles: randomMatrix(width + 1, 2 * (widths.arc + widths.label), 0.6 / Math.sqrt(width), random),
    arcs: randomMatrix(widths.arc + 1, widths.arc, 0.005, random),
    distances: zeros(1, 2 * DISTANCE_CLASSES),
    labeller: zeros(3 * widths.label + 1, 1),
  }
  return { tags: [], labels: [], weights }
}

/** A tree with the numbers of its right tags, as `tagTargets` gives them. */
export interface TargetedTree extends EncodedTree {
  tags: number[][]
}

const labelsIn = (trees: readonly EncodedTree[]): string[] =>
  trees.flatMap(({ gold }) => gold.map(({ deprel }) => deprel)).sort()

/** Weights follow their attribute or label by its name. A new subtype starts a little behind its plain relation. */
function withInventory(old: StoredBiaffineHeads, tags: WholeTag[], labels: string[]): StoredBiaffineHeads {
  const known = new TagSet(old.tags).attributeNames
  const attributes = new TagSet(tags).attributeNames.map((name) => known.indexOf(name))
  const sources = labels.map((name) => old.labels.indexOf(old.labels.includes(name) ? name : universal(name)))
  const labeller = enlarged(old.weights.labeller, { columns: sources })
  const biases = rowAt(labeller, rowCount(labeller) - 1)
  labels.forEach((name, label) => {
    if (sources[label] >= 0 && !old.labels.includes(name)) biases[label] -= NEW_SUBTYPE_HANDICAP
  })
  const tagger = enlarged(old.weights.tagger, { columns: attributes })
  const retagging = enlarged(old.weights.retagging, { rows: attributes })
  return { tags, labels, weights: { ...old.weights, tagger, retagging, labeller } }
}

/** New tags and labels go after the known ones, whose weights stay. */
export function withInventoryOf(
  stored: StoredBiaffineHeads,
  trees: readonly EncodedTree[],
): { heads: StoredBiaffineHeads; targeted: TargetedTree[] } {
  const { tags, targets } = tagTargets(
    trees.map(({ gold }) => gold),
    stored.tags,
  )
  const heads = withInventory(stored, tags, labelsAfter(stored.labels, labelsIn(trees)))
  return { heads, targeted: trees.map((tree, at) => ({ ...tree, tags: targets[at] })) }
}

/** With the trees' tags and labels alone. A small treebank of UD will need the relations that it has not shown yet. */
export function narrowedTo(stored: StoredBiaffineHeads, trees: readonly EncodedTree[]): StoredBiaffineHeads {
  const own = labelsAfter([], labelsIn(trees))
  const isOpen = isUniversalScheme(own) && labelsIn(trees).length < FEWEST_WORDS_FOR_ALL_LABELS
  const shown = new Set(own.map(universal))
  const unshown = isOpen ? stored.labels.filter((name) => name === universal(name) && !shown.has(name)) : []
  return withInventory(stored, tagTargets(trees.map(({ gold }) => gold)).tags, [...own, ...unshown])
}

/** Each word chooses its tag, its head and its label by a softmax. Half of the sentences come with their gold tags. */
export function biaffineLoss({
  tags,
  labels,
}: StoredBiaffineHeads): (graph: Graph, weights: BiaffineWeights, tree: TargetedTree) => number {
  const heads = new BiaffineHeads(tags)
  return (graph, weights, tree) => {
    const { gold } = tree
    const goldTags = tree.tags.map((right) => (right.length === 1 ? right[0] : -1))
    const goldHeads = gold.map(({ head }) => head ?? -1)
    const read = heads.read(graph, weights, tree)
    const roles = heads.roles(graph, weights, read, graph.drops(0.5) ? goldTags.map(() => -1) : goldTags)
    const goldLabels = gold.map(({ head, deprel }) => (head === null || deprel === BLANK ? -1 : labels.indexOf(deprel)))
    const goldArcs = arcsOf(gold.map(({ head }) => head ?? ROOT))
    return (
      crossEntropy(read.tags, tree.tags) +
      headLoss(arcProducts(graph, weights.arcs, roles), weights.distances, goldHeads) +
      crossEntropy(labelScores(graph, weights, roles, goldArcs), goldLabels)
    )
  }
}

function headLoss(products: Tensor, distances: Tensor, goldHeads: number[]): number {
  const size = products.columns
  const columnOf = (cell: number): number => distanceColumn(Math.floor(cell / size), cell % size)
  const values = products.values.map((value, cell) =>
    cell % (size + 1) === 0 ? -Infinity : value + distances.values[columnOf(cell)],
  )
  const loss = crossEntropy({ ...products, values }, [-1, ...goldHeads])
  products.gradient?.values.forEach(
    (gradient, cell) => ((distances.gradient as Matrix).values[columnOf(cell)] += gradient),
  )
  return loss
}

export function trainBiaffineHeads(
  start: StoredBiaffineHeads,
  trees: readonly EncodedTree[],
  descent: Descent,
  training: Training,
): StoredBiaffineHeads {
  const { heads, targeted } = withInventoryOf(start, trees)
  const weights = descend(heads.weights, ['tagger', 'labeller'], targeted, biaffineLoss(heads), descent, training)
  return { ...heads, weights }
}
