/**
 * A whole linear model beside the heads. It knows only the treebank and they mostly the encoder, so they err in different
 * places, and it carries a language that the encoder has never read. Their scores are added, each with its share.
 */
import { z } from 'zod'
import { NO_ARC_CONSTRAINTS } from '../../../../common/dependency/constraints'
import type { TaggedWord } from '../../../../common/dependency/tree'
import { rowAt, zeros, type Matrix } from '../../neural/matrix'
import { Tagger } from '../../text/tagger'
import type { ArcScores } from '../graph/arc-scores'
import { arcScorer } from '../graph/graph-parser'
import { Labeller } from '../labels/labeller'
import { mstSchema, type StoredMst } from '../linear-model'
import { WordAtoms } from '../word-atoms'
import type { StoredBiaffineHeads } from './heads'

const shares = z.tuple([z.number(), z.number()])

export const partnerSchema = mstSchema.pick({ tagger: true, labeller: true, graph: true }).extend({
  /** The heads' and then the partner's. */
  shares: z.object({ tags: shares, arcs: shares, labels: shares }),
})
export type StoredPartner = z.infer<typeof partnerSchema>

/** Tags and labels have log probabilities, by word and in the heads' order. */
export interface Partner {
  shares: StoredPartner['shares']
  tagScores(forms: readonly string[]): Matrix
  withTags(words: readonly TaggedWord[]): { arcs: ArcScores; labelScores(heads: readonly (number | null)[]): Matrix }
}

/** The linear models are never as sure as they say, and may lack a tag or a label that the heads have. */
const LEAST_PROBABILITY = 1e-4

function inOrder(rows: readonly (ArrayLike<number> | null)[], places: readonly number[]): Matrix {
  const scores = zeros(rows.length, places.length)
  const least = Math.log(LEAST_PROBABILITY)
  rows.forEach((probabilities, row) => {
    const own = rowAt(scores, row)
    for (let at = 0; at < own.length; at++) {
      const probability = probabilities?.[places[at]]
      own[at] = probability ? Math.log(probability + LEAST_PROBABILITY) : least
    }
  })
  return scores
}

export function partnerOf(
  stored: StoredPartner,
  heads: Pick<StoredBiaffineHeads, 'tags' | 'labels'>,
  adaptation?: StoredMst['adaptation'],
): Partner {
  const tagger = Tagger.load(stored.tagger, adaptation?.tagger)
  const labeller = new Labeller(stored.labeller, adaptation?.labeller)
  const { score } = arcScorer(stored.graph, adaptation?.heads)
  const tagNumbers = new Map(tagger.tags.map((tag, number) => [tag.join('\t'), number]))
  const tagPlaces = heads.tags.map((tag) => tagNumbers.get(tag.join('\t')) ?? -1)
  const labelPlaces = heads.labels.map((name) => labeller.names.indexOf(name))
  return {
    shares: stored.shares,
    tagScores: (forms) => inOrder(tagger.distributions(forms), tagPlaces),
    withTags(words) {
      const atoms = new WordAtoms(words)
      return {
        arcs: score(words, atoms).scores,
        labelScores: (tree) =>
          inOrder(
            labeller.label(atoms, tree, NO_ARC_CONSTRAINTS, true).map(({ probabilities }) => probabilities),
            labelPlaces,
          ),
      }
    },
  }
}
