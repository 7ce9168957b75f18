/** A kind of model is one descriptor. Everything that trains, loads, adapts or audits a model goes through it. */
import type { ZodType } from 'zod'
import type { HeadRules } from '../../../common/constituency/heads'
import type { KindInfo, Settings, TrainingOption } from '../../../common/model-kinds'
import type { TreeKind } from '../../../common/tree-kinds'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import type { NamedText } from '../../treebank/formats/encoding'
import type { ConstituencyModel } from '../constituency/model'
import type { DependencyModel } from '../dependency/model'
import type { Training, TrainingSteps } from '../fitting/random'
import type { Helpers } from '../kernels/workspace'

export type Model<Trees extends TreeKind = TreeKind> = {
  constituency: ConstituencyModel
  dependency: DependencyModel
}[Trees]
export type GoldSentence<Trees extends TreeKind = TreeKind> = {
  constituency: BracketedSentence
  dependency: ConlluSentence
}[Trees]
export type GoldTrees = { [Trees in TreeKind]: { trees: Trees; sentences: GoldSentence<Trees>[] } }[TreeKind]

export interface TrainingData<Trees extends TreeKind> {
  /** The trees of each training file. */
  files: GoldSentence<Trees>[][]
  /** Their names, where they came from files. */
  names?: string[]
  /** To tune and calibrate on. */
  dev: GoldSentence<Trees>[] | null
  /** A model of the same kind to go on from. Its content has not been checked. */
  start?: { name: string; content: unknown }
}

export interface TrainingContext extends TrainingSteps {
  headRules: HeadRules
  helpers?: Helpers
  /** For what training measures on the way. */
  note?(remark: string): void
}

/** `Stored` is the content of the kind's model files, and `Chosen` has a value for each of its options. */
export interface ModelKind<Trees extends TreeKind = TreeKind, Stored = unknown, Chosen = Settings> extends KindInfo {
  trees: Trees
  /** A file's content is checked against this before it is loaded. */
  schema: ZodType<Stored>
  load(stored: Stored): Model<Trees>
  train(data: TrainingData<Trees>, settings: Chosen, context: TrainingContext): Promise<Stored>
  /** Learns from further trees, and gives the fields that replace or join the model's own. Without it, the kind cannot. */
  adapt?(stored: Stored, sentences: GoldSentence<Trees>[], training: Training): Promise<Partial<Stored>>
  /** How many words of the latest trees `adapt` gets, which keeps it to seconds. */
  mostAdaptedWords?: number
  /** A model that only has to tell the unlikely from the absurd. Without this, the audit trains a whole one. */
  trainForAudit?(sentences: GoldSentence<Trees>[], training: Training): Promise<Model<Trees>>
  /** Training from text alone, which gives a grammar as text. */
  unsupervised?: {
    summary: string
    options: TrainingOption[]
    train(texts: NamedText[], settings: Settings, steps: TrainingSteps): Promise<Induced>
  }
}

export interface Induced {
  text: string
  /** What was made, for the last line of the report. */
  description: string
  warnings: string[]
  notes: string[]
}
