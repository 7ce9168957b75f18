/**
 * Tags, arcs and labels from word vectors, after Dozat and Manning (2017). One layer gives each word four roles: as a
 * dependent and as a head, for arcs and for labels. An arc's score is biaffine in its two words' roles, and its label is
 * read from the other two and their product. The recipe's biaffine.py computes the same.
 */
import { z } from 'zod'
import { ROOT, type Tags } from '../../../../common/dependency/tree'
import { placeOfLargest } from '../../fitting/logistic'
import type { EncodedWords } from '../../neural/encoder'
import { Graph, type Tensor } from '../../neural/graph'
import { matrixSchema, rowAt, rowCount, zeros } from '../../neural/matrix'
import { places, type Weights } from '../../neural/training'
import { wordInput } from '../../neural/word-input'
import { TagSet } from '../../text/tag-set'
import { ArcScores } from '../graph/arc-scores'
import { DISTANCE_CLASSES, distanceClass } from '../word-atoms'

const WEIGHT_NAMES = ['spelling', 'tagger', 'retagging', 'root', 'roles', 'arcs', 'distances', 'labeller'] as const
export type BiaffineWeights = Weights<(typeof WEIGHT_NAMES)[number]>

export const biaffineHeadsSchema = z.object({
  /** [UPOS, XPOS, FEATS] */
  tags: z.array(z.tuple([z.string(), z.string(), z.string()])).min(1),
  labels: z.array(z.string()).min(1),
  weights: z.record(z.enum(WEIGHT_NAMES), matrixSchema),
})
export type StoredBiaffineHeads = z.infer<typeof biaffineHeadsSchema>

const DROPOUT = 0.15

/** Each has a row for the root, and then one for each word. */
export interface Roles {
  dependents: Tensor
  heads: Tensor
  labelled: Tensor
  labelling: Tensor
}

/** The column of `distances` for an arc. The root has 0. */
export const distanceColumn = (word: number, head: number): number =>
  head === ROOT ? 0 : distanceClass(Math.abs(head - word)) + (head > word ? DISTANCE_CLASSES : 0)

/** Where the last class of distances starts. */
const FAR = 15

/**
 * All far arcs share one weight, and the encoder reads a long sentence in windows. So in parsing, an arc's weight also
 * falls in proportion to its length, or a like word hundreds of places away would do as well as the nearest.
 */
const costOfReach = (word: number, head: number): number =>
  head === ROOT || Math.abs(head - word) <= FAR ? 0 : Math.log(Math.abs(head - word) / FAR)

export class BiaffineHeads {
  readonly tagSet: TagSet
  private readonly numbers: Map<string, number>

  constructor(tags: StoredBiaffineHeads['tags']) {
    this.tagSet = new TagSet(tags)
    this.numbers = new Map(tags.map((tag, number) => [tag.join('\t'), number]))
  }

  /** Undefined for a tag that the heads do not have as a whole. */
  tagNumber({ upos, xpos, feats }: Tags): number | undefined {
    return this.numbers.get(`${upos}\t${xpos}\t${feats}`)
  }

  read(graph: Graph, weights: BiaffineWeights, sentence: EncodedWords): { input: Tensor; tags: Tensor } {
    const input = wordInput(graph, weights.spelling, sentence)
    const { tagSet } = this
    const tags = graph.mapped(
      graph.affine(input, weights.tagger),
      tagSet.tags.length,
      (...rows) => tagSet.scoreTags(...rows),
      (...rows) => tagSet.passBack(...rows),
    )
    return { input, tags }
  }

  /** The roles hear only how a word's given tag differs from the tagger's own, so confirming a tag changes nothing. */
  roles(
    graph: Graph,
    weights: BiaffineWeights,
    read: ReturnType<BiaffineHeads['read']>,
    given: readonly number[],
  ): Roles {
    const differences = zeros(given.length, this.tagSet.attributeCount)
    given.forEach((tag, word) => {
      if (tag < 0) return
      this.tagSet.addToAttributes(tag, 1, rowAt(differences, word))
      this.tagSet.addToAttributes(placeOfLargest(rowAt(read.tags, word)), -1, rowAt(differences, word))
    })
    const words = [-1, ...places(given.length)]
    const terms: [Tensor, number[]][] = [
      [weights.root, places(1, words.length)],
      [read.input, words],
    ]
    if (differences.values.some(Boolean)) terms.push([graph.product(differences, weights.retagging), words])
    const all = graph.dropout(graph.relu(graph.affine(graph.sumOfRows(...terms), weights.roles)), DROPOUT)
    const [arcWidth, labelWidth] = [weights.arcs.columns, (rowCount(weights.labeller) - 1) / 3]
    const [dependents, heads, labelled, labelling] = graph.split(all, [arcWidth, arcWidth, labelWidth, labelWidth])
    return { dependents, heads, labelled, labelling }
  }
}

/** By word and head, both from the root. Distances are not in it. */
export const arcProducts = (graph: Graph, layer: Tensor, { dependents, heads }: Roles): Tensor =>
  graph.dotProducts(graph.affine(dependents, layer), heads)

/** As parsing has them, with distances and the cost of reach. */
export function arcScoresOf(weights: BiaffineWeights, roles: Roles): ArcScores {
  const { values, columns: size } = arcProducts(new Graph(), weights.arcs, roles)
  const byDistance = (word: number, head: number): number =>
    weights.distances.values[distanceColumn(word, head)] - costOfReach(word, head)
  return ArcScores.of(size - 1, (word, head) => values[word * size + head] + byDistance(word, head))
}

/** A row for each arc, with a score for each label. */
export function labelScores(
  graph: Graph,
  weights: BiaffineWeights,
  { labelled, labelling }: Roles,
  arcs: readonly { word: number; head: number }[],
): Tensor {
  const below = graph.sumOfRows([labelled, arcs.map(({ word }) => word)])
  const above = graph.sumOfRows([labelling, arcs.map(({ head }) => head)])
  return graph.affine(graph.beside(below, above, graph.times(below, above)), weights.labeller)
}
