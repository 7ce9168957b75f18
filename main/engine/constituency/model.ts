import type { Constraints } from '../../../common/constituency/constraints'
import type { Constituent, TreeNode } from '../../../common/constituency/tree'
import type { Checkpoint, Distribution } from '../../../common/distribution'
import type { MethodName } from '../../../common/methods'
import type { Tuning } from '../fitting/tuned'
import type { PrefixParser } from './chart/prefix'

export type TreeDistribution = Distribution<Constituent[], Constituent>

export interface TreeParser {
  readonly phraseLabels: string[]
  readonly tagLabels: string[]
  /** Throws a `UserError` that says why, if the constraints contradict each other or the sentence has no tree. */
  parse(words: readonly string[], constraints: Constraints, checkpoint?: Checkpoint): TreeDistribution
  /** The log of the tree's joint probability with the words: -Infinity if the model cannot derive it. */
  score(words: readonly string[], tree: Constituent[]): number
}

export interface ConstituencyModel extends TreeParser {
  readonly trees: 'constituency'
  /** The confidence methods that it can answer. The first is the default. */
  readonly methods: readonly MethodName[]
  readonly tuning: Tuning
  /** The outer bracket that this model's trees are written in, if any. */
  readonly wrapper: string | null
  /** For reading word by word. */
  prefixParser(): PrefixParser
  /** Null if the model has none. */
  readonly withFunctionTags: ((words: readonly string[], nodes: readonly Constituent[]) => TreeNode[]) | null
}
