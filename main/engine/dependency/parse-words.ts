/** Tags a prepared sentence, parses it and labels it. The workbench, the command line and the trials all come here. */
import { findArcConflict, type ArcConstraints } from '../../../common/dependency/constraints'
import type { TaggedWord, Tags } from '../../../common/dependency/tree'
import type { Checkpoint } from '../../../common/distribution'
import { UserError } from '../../../common/errors'
import { once } from '../../../common/memo'
import type { TaggerResult } from '../text/tagger'
import type { DependencySentence, HeadDistribution, LabelledArc } from './model'

export interface WordsRequest {
  constraints: ArcConstraints
  /** By word, the fields that the tagger must keep. */
  fixed?: readonly Partial<Tags>[]
  /** By word, the tags to parse with in place of the tagger's. If every word has them, the tagger is not run. */
  given?: readonly (TaggedWord | null)[]
  /** A tree to label in place of the best. */
  heads?: readonly (number | null)[]
  withProbabilities: boolean
  projective?: boolean
  checkpoint?: Checkpoint
}

export interface ParsedWords {
  /** A word has `confidence` where the tagger chose its tags. */
  words: (TaggedWord & Partial<TaggerResult>)[]
  constraints: ArcConstraints
  distribution: HeadDistribution
  /** Another parser's, under the same tags and constraints, if the model has one. */
  secondOpinion?: () => HeadDistribution
  heads: readonly (number | null)[]
  labelled: LabelledArc[]
  /** The labels that another tree would get. */
  labelsOf(heads: readonly number[]): string[]
}

/** Throws a `UserError` that says why, if the constraints contradict each other. */
export function parseWords(sentence: DependencySentence, request: WordsRequest): ParsedWords {
  const { constraints, fixed, given, projective = false, checkpoint = () => {} } = request
  const predicted = once(() => sentence.tag(fixed))
  const words = given?.map((word, index) => word ?? predicted()[index]) ?? predicted()
  const conflict = findArcConflict(
    constraints,
    words.map(({ form }) => form),
  )
  if (conflict) throw new UserError(conflict)

  const tagged = sentence.withTags(words)
  const { secondOpinion } = tagged
  const distribution = tagged.heads(constraints, { projective, checkpoint })
  const heads = request.heads ?? distribution.best().tree
  return {
    words,
    constraints,
    distribution,
    secondOpinion: secondOpinion && once(() => secondOpinion(constraints, { projective: false, checkpoint })),
    heads,
    labelled: tagged.label(heads, constraints, request.withProbabilities),
    labelsOf: (other) => tagged.label(other, constraints, false).map(({ deprel }) => deprel),
  }
}
