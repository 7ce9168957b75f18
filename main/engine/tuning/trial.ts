/** A model's parse of a gold sentence, marked against the gold tree. Tuning and the experiments see only this. */
import type { Assessment } from '../confidence/assessment'
import type { Tuning, MethodSettings } from '../fitting/tuned'

export interface MarkedPart {
  /** The node is in the gold tree, or the word has its gold head. */
  isRight: boolean
  /** For an arc, apart from its head. For a node, the same as `isRight`. */
  hasRightLabel: boolean
  isTag: boolean
  name: string
}

export interface Attempt {
  parts: MarkedPart[]
  assess(tuning: Tuning, overrides?: Partial<MethodSettings>): Assessment
  /** The posteriors from before any correction, with validated parts set to 1, as the paper has them. */
  unconditioned(): number[]
}

export interface Trial {
  length: number
  /** How many parts the gold tree has. */
  goldParts: number
  first(): Attempt
  /** How many edits would turn the first parse into the gold tree. */
  postEdits(): number
  /** A simulated annotator who always fixes the first wrong part: the first parse, then one for each correction. */
  inOrder(): Iterable<Attempt>
}

export const isWhollyRight = ({ isRight, hasRightLabel }: MarkedPart): boolean => isRight && hasRightLabel
