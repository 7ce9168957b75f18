/** The scores of the span CRF, and function tags, from word vectors. The recipe's span.py computes the same. */
import { z } from 'zod'
import type { Span } from '../../../../common/constituency/tree'
import { natural } from '../../../../common/schemas'
import { distanceClass } from '../../dependency/word-atoms'
import { BLOCK_COLUMNS, BLOCK_ROWS } from '../../kernels/compiled'
import { scratchSpace } from '../../kernels/workspace'
import type { EncodedWords } from '../../neural/encoder'
import type { Graph, Tensor } from '../../neural/graph'
import { matrixSchema, rowCount, zeros, type Matrix } from '../../neural/matrix'
import { places, type Weights } from '../../neural/training'
import { wordInput } from '../../neural/word-input'
import { cellAt, cellCount } from '../chart/chart-plan'

// prettier-ignore
const WEIGHT_NAMES = ['spelling', 'tagger', 'edges', 'widths', 'spans', 'chains', 'links', 'functions', 'functionsByLabel'] as const
export type SpanWeights = Weights<(typeof WEIGHT_NAMES)[number]>

export const spanHeadsSchema = z.object({
  tags: z.array(z.string()).min(1),
  labels: z.array(z.string()).min(1),
  /** The rows of phrases that may stand over one span, from the top down, as places in `labels`. */
  chains: z.array(z.array(natural).min(1)),
  /** The first is none. */
  functionTags: z.array(z.string()).min(1),
  weights: z.record(z.enum(WEIGHT_NAMES), matrixSchema),
})
export type StoredSpanHeads = z.infer<typeof spanHeadsSchema>

const DROPOUT = 0.1

export interface ReadWords {
  input: Tensor
  /** By word and tag. */
  tags: Tensor
  /** By word: what it adds to the vector of a span that it begins, and of one that it ends. */
  asFirst: Tensor
  asLast: Tensor
  /** By first and last word: a score that all the span's chains share. */
  matches: Tensor
}

export function readWords(graph: Graph, weights: SpanWeights, sentence: EncodedWords): ReadWords {
  const input = wordInput(graph, weights.spelling, sentence)
  const width = weights.widths.columns
  const matchWidth = weights.edges.columns / 2 - width
  const edges = graph.affine(input, weights.edges)
  const [asFirst, asLast, opening, closing] = graph.split(edges, [width, width, matchWidth, matchWidth])
  const scale = { columns: matchWidth, values: new Float32Array(opening.values.length).fill(matchWidth ** -0.5) }
  const matches = graph.dotProducts(graph.times(opening, scale), closing)
  return { input, tags: graph.affine(input, weights.tagger), asFirst, asLast, matches }
}

export function spanVectors(graph: Graph, weights: SpanWeights, read: ReadWords, spans: readonly Span[]): Tensor {
  const sums = graph.sumOfRows(
    [read.asFirst, spans.map(({ start }) => start)],
    [read.asLast, spans.map(({ end }) => end - 1)],
    [weights.widths, spans.map(({ start, end }) => distanceClass(end - start))],
  )
  return graph.dropout(graph.relu(sums), DROPOUT)
}

/**
 * The last layer over `spanVectors` of `allSpans`, for parsing. It makes the vectors a few at a time in the kernels'
 * memory, since a long sentence's would take hundreds of megabytes.
 */
export function scoresOfAllSpans({ widths, spans: layer }: SpanWeights, { asFirst, asLast }: ReadWords): Matrix {
  const [space, length, width] = [scratchSpace(), rowCount(asFirst), widths.columns]
  const scores = zeros(cellCount(length), layer.columns)
  space.withTemporaries(() => {
    const placed = ({ values }: Matrix): number => {
      const room = space.floats(values.length + BLOCK_COLUMNS)
      room.set(values)
      return room.byteOffset
    }
    const [firsts, lasts, byWidth, weights] = [asFirst, asLast, widths, layer].map(placed)
    const [vectors, products] = [width + 1, layer.columns].map((columns) =>
      space.floats((length + BLOCK_ROWS) * columns + BLOCK_COLUMNS),
    )
    const bytes = Float32Array.BYTES_PER_ELEMENT * width
    for (let end = 1; end <= length; end++) {
      for (let start = 0, at = 0; start < end; start++, at += width + 1) {
        const [first, last] = [firsts + start * bytes, lasts + (end - 1) * bytes]
        const into = vectors.byteOffset + Float32Array.BYTES_PER_ELEMENT * at
        space.kernels.rectifiedSum(into, first, last, byWidth + distanceClass(end - start) * bytes, width)
        // For the layer's last row, which is its bias.
        vectors[at + width] = 1
      }
      space.kernels.multiply(vectors.byteOffset, weights, products.byteOffset, end, width + 1, layer.columns)
      scores.values.set(products.subarray(0, end * layer.columns), cellAt(0, end) * layer.columns)
    }
  })
  return scores
}

/** In the order of `cellAt`. */
export const allSpans = (length: number): Span[] =>
  places(length).flatMap((last) => places(last + 1).map((start) => ({ start, end: last + 1 })))

/** A row for each phrase. `labels` has each one's place among the heads' labels, or -1. */
export function functionTagScores(
  graph: Graph,
  weights: SpanWeights,
  read: ReadWords,
  phrases: readonly Span[],
  labels: number[],
): Tensor {
  const ofSpans = graph.affine(spanVectors(graph, weights, read, phrases), weights.functions)
  return graph.sumOfRows([ofSpans, places(phrases.length)], [weights.functionsByLabel, labels])
}
