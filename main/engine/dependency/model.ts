/** What every dependency model can do: go from words to tags, from tags to heads, and from heads to labels. */
import type { ArcConstraints } from '../../../common/dependency/constraints'
import type { Arc, TaggedWord, Tags } from '../../../common/dependency/tree'
import type { Checkpoint, Distribution } from '../../../common/distribution'
import type { MethodName } from '../../../common/methods'
import type { Preparing } from '../../../common/preparing'
import type { Tuning } from '../fitting/tuned'
import type { CommonWords } from '../text/common-words'
import type { TextSegmenter } from '../text/cutting/ruled-segmenter'
import type { TaggerResult } from '../text/tagger'

export interface DependencyModel extends Preparing<DependencySentence> {
  readonly trees: 'dependency'
  /** The confidence methods that it can answer. The first is the default. */
  readonly methods: readonly MethodName[]
  readonly tuning: Tuning
  /** The labels of arcs, in the order in which their probabilities are given. */
  readonly labels: readonly string[]
  /** The values that it knows for one of the tag fields, sorted. */
  tagValues(field: 'upos' | 'xpos' | 'feats'): string[]
  /** Whether it met the word in training. */
  knows(form: string): boolean
  segmenter(): TextSegmenter
  /** Only a model of several languages has this. Until it is told one, it cuts by Unicode's rules and gives no lemmas. */
  readonly languages?: {
    taught: readonly ({ code: string } & CommonWords)[]
    speaking(code: string): DependencyModel
  }
}

export interface DependencySentence {
  /** Fixed fields stay as they are, and the others are chosen to go with them. */
  tag(fixed?: readonly Partial<Tags>[]): TaggerResult[]
  withTags(words: readonly TaggedWord[]): TaggedSentence
}

export interface TaggedSentence {
  /** The constraints have been checked for conflicts. */
  heads(constraints: ArcConstraints, options: HeadOptions): HeadDistribution
  /** The same from another parser, for calibration alone. */
  secondOpinion?: TaggedSentence['heads']
  /** Labels any tree, whole or not. A pinned label is taken as it is, even one that the model does not know. */
  label(heads: readonly (number | null)[], constraints: ArcConstraints, withProbabilities: boolean): LabelledArc[]
}

export interface HeadOptions {
  /** Only trees without crossing arcs. */
  projective: boolean
  /** By word. If it is given, the best trees are those whose punctuation is valid UD. */
  isPunctuation?: readonly boolean[]
  checkpoint: Checkpoint
}

/** Over unlabelled trees, each given as its words' heads. */
export type HeadDistribution = Distribution<number[], Arc>

export interface LabelledArc {
  deprel: string
  /** By the model's labels, conditioned on the constraints. Null unless asked for. */
  probabilities: Float64Array | null
}
