/** What calibration may read about an arc. A part is a word's index, and a word's id is one more. */
import { ROOT } from '../../../common/dependency/tree'
import { logOdds } from '../fitting/calibration'
import { mean } from '../fitting/mean'
import type { TaggerResult } from '../text/tagger'
import { logMargin, perTree, squashedMargin, type Feature, type Features } from './features'

export interface ArcEvidence {
  /** These lists are by part. A method is run only if a feature asks for it. */
  by(method: 'posterior' | 'delta' | 'kdfix'): number[]
  secondPosteriors(): number[]
  heads: number[]
  labelProbabilities: number[]
  confusions: number[]
  /** Undefined where the tags were given. */
  tagConfidences: (TaggerResult['confidence'] | undefined)[]
  isKnown(part: number): boolean
  /** By id, from the root's: the ids of its dependents. */
  children: number[][]
}

const SURE_TAGS = { upos: 1, xpos: 1, feats: 1 }
/** The root, and any place outside the sentence, counts as certain. */
const valueAt = (values: number[], id: number): number => values[id - 1] ?? 1
const tagsAt = ({ tagConfidences }: ArcEvidence, id: number): typeof SURE_TAGS => tagConfidences[id - 1] ?? SURE_TAGS
const posteriorsUnder = ({ by, children }: ArcEvidence, id: number): number[] =>
  children[id].map((child) => by('posterior')[child - 1])
const logDistance = ({ heads }: ArcEvidence, part: number): number =>
  heads[part] === ROOT ? 0 : Math.log(Math.abs(part + 1 - heads[part])) / 2

type ArcFeature = Feature<ArcEvidence>
const withPosteriors = (of: ArcFeature['of']): ArcFeature => ({ needs: 'marginals', of })
const withSecondOpinion = (of: ArcFeature['of']): ArcFeature => ({ needs: 'secondOpinion', of })

/** A calibrator that was stored without names weighs the first of these, in this order. So new ones go at the end. */
export const ARC_FEATURES: Features<ArcEvidence> = {
  'posterior log odds': withPosteriors(({ by }, part) => logOdds(by('posterior')[part])),
  posterior: withPosteriors(({ by }, part) => by('posterior')[part]),
  'posterior to the fourth': withPosteriors(({ by }, part) => by('posterior')[part] ** 4),
  'squashed delta': { needs: 'margins', of: ({ by }, part) => squashedMargin(by('delta')[part]) },
  'log delta': { needs: 'margins', of: ({ by }, part) => logMargin(by('delta')[part]) },
  kdfix: { needs: 'perturbed', of: ({ by }, part) => by('kdfix')[part] },
  'kdfix log odds': { needs: 'perturbed', of: ({ by }, part) => logOdds(by('kdfix')[part]) / 2 },

  'label log odds': { of: ({ labelProbabilities }, part) => logOdds(labelProbabilities[part]) },
  label: { of: ({ labelProbabilities }, part) => labelProbabilities[part] },
  confusion: { of: ({ confusions }, part) => confusions[part] * 3 },
  'label times posterior': withPosteriors(
    ({ by, labelProbabilities }, part) => labelProbabilities[part] * by('posterior')[part],
  ),
  'label of head': { of: ({ labelProbabilities, heads }, part) => valueAt(labelProbabilities, heads[part]) },

  upos: { of: (tree, part) => tagsAt(tree, part + 1).upos },
  'upos log odds': { of: (tree, part) => logOdds(tagsAt(tree, part + 1).upos) / 2 },
  xpos: { of: (tree, part) => tagsAt(tree, part + 1).xpos },
  feats: { of: (tree, part) => tagsAt(tree, part + 1).feats },
  'upos of head': { of: (tree, part) => tagsAt(tree, tree.heads[part]).upos },
  'upos log odds of head': { of: (tree, part) => logOdds(tagsAt(tree, tree.heads[part]).upos) / 2 },
  'feats of head': { of: (tree, part) => tagsAt(tree, tree.heads[part]).feats },
  'upos of word before': { of: (tree, part) => tagsAt(tree, part).upos },
  'upos of word after': { of: (tree, part) => tagsAt(tree, part + 2).upos },
  'mean upos': { of: perTree(({ tagConfidences }) => mean(tagConfidences.map((tags) => tags?.upos ?? 1))) },
  'tags were given': { of: ({ tagConfidences }, part) => Number(tagConfidences[part] === undefined) },

  'posterior of head': withPosteriors(({ by, heads }, part) => valueAt(by('posterior'), heads[part])),
  'posterior log odds of head': withPosteriors(
    ({ by, heads }, part) => logOdds(valueAt(by('posterior'), heads[part])) / 2,
  ),
  'posterior of word before': withPosteriors(({ by }, part) => valueAt(by('posterior'), part)),
  'posterior of word after': withPosteriors(({ by }, part) => valueAt(by('posterior'), part + 2)),
  'least posterior of dependents': withPosteriors((tree, part) => Math.min(1, ...posteriorsUnder(tree, part + 1))),
  'mean posterior of dependents': withPosteriors((tree, part) => mean(posteriorsUnder(tree, part + 1))),
  'mean posterior under head': withPosteriors((tree, part) => mean(posteriorsUnder(tree, tree.heads[part]))),
  'mean posterior': withPosteriors(perTree(({ by }) => mean(by('posterior')))),
  'mean label': { of: perTree(({ labelProbabilities }) => mean(labelProbabilities)) },

  'log distance': { of: logDistance },
  'log distance times posterior': withPosteriors((tree, part) => logDistance(tree, part) * tree.by('posterior')[part]),
  'log length': { of: ({ heads }) => Math.log(heads.length) / 2 },
  'word is known': { of: ({ isKnown }, part) => Number(isKnown(part)) },
  'head is known': { of: ({ isKnown, heads }, part) => Number(heads[part] === ROOT || isKnown(heads[part] - 1)) },
  'has no dependents': { of: ({ children }, part) => Number(children[part + 1].length === 0) },

  'second posterior': withSecondOpinion(({ secondPosteriors }, part) => secondPosteriors()[part]),
  'second posterior log odds': withSecondOpinion(({ secondPosteriors }, part) => logOdds(secondPosteriors()[part])),
  'second posterior times posterior': withSecondOpinion(
    ({ secondPosteriors, by }, part) => secondPosteriors()[part] * by('posterior')[part],
  ),
  'second posterior of head': withSecondOpinion(({ secondPosteriors, heads }, part) =>
    valueAt(secondPosteriors(), heads[part]),
  ),
  'mean second posterior': withSecondOpinion(perTree(({ secondPosteriors }) => mean(secondPosteriors()))),
}
