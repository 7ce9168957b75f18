/** What every constituency model can do. */
import type { Constraints } from '../../../common/constituency/constraints'
import type { Constituent, TreeNode } from '../../../common/constituency/tree'
import type { Checkpoint, Distribution, Marginals } from '../../../common/distribution'
import type { MethodName } from '../../../common/methods'
import type { Preparing } from '../../../common/preparing'
import type { Tuning } from '../fitting/tuned'
import type { PrefixParser } from './chart/prefix'

/** Every model of phrases has posteriors, as the workbench offers its alternatives by them. */
export interface TreeDistribution extends Distribution<Constituent[], Constituent> {
  readonly marginals: () => Marginals<Constituent>
}

export interface Labels {
  readonly phraseLabels: string[]
  readonly tagLabels: string[]
}

export interface ConstituencyModel extends Labels, Preparing<ConstituencySentence> {
  readonly trees: 'constituency'
  /** The confidence methods that it can answer. The first is the default. */
  readonly methods: readonly MethodName[]
  readonly tuning: Tuning
  /** The outer bracket that this model's trees are written in, if any. */
  readonly wrapper: string | null
  /** Whether it is known to be a model of English. */
  readonly isEnglish?: boolean
  /** For reading word by word. Null for a model that does not generate its words. */
  readonly prefixParser: (() => PrefixParser) | null
}

export interface ConstituencySentence {
  /** Throws a `UserError` that says why, if the constraints contradict each other or the sentence has no tree. */
  parse(constraints: Constraints, checkpoint?: Checkpoint): TreeDistribution
  /**
   * The log of a tree's joint probability with the words, or -Infinity if the model cannot derive it. Null for a model
   * that does not generate its words.
   */
  readonly logJoint: ((tree: Constituent[]) => number) | null
  /** Null for a model that predicts none. */
  readonly withFunctionTags: ((nodes: readonly Constituent[]) => TreeNode[]) | null
}

/** A generative parser by itself, which keeps nothing from one parse to the next. */
export interface TreeParser extends Labels {
  parse(words: readonly string[], constraints: Constraints, checkpoint?: Checkpoint): TreeDistribution
  /** As `logJoint`. */
  score(words: readonly string[], tree: Constituent[]): number
}

export function sentenceOf(parser: TreeParser, words: readonly string[]): ConstituencySentence {
  return {
    parse: (constraints, checkpoint) => parser.parse(words, constraints, checkpoint),
    logJoint: (tree) => parser.score(words, tree),
    withFunctionTags: null,
  }
}
