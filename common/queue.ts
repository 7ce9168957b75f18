/** Going through a whole project: queues of sentences, and what is counted over them. */
import type { TreeKinds, TreeKind } from './tree-kinds'

export const QUEUE_ORDERS = {
  document: 'Document order',
  errors: 'Most expected errors',
  mean: 'Lowest mean confidence',
  worst: 'Least sure part',
  'worst-k': 'Least sure three parts',
  entropy: 'Highest tree entropy',
}
export type QueueOrder = keyof typeof QUEUE_ORDERS
export const QUEUE_ORDER_NAMES = Object.keys(QUEUE_ORDERS) as [QueueOrder, ...QueueOrder[]]

/** An `unseen` sentence was accepted in bulk, and an `accepted` one by itself. */
export const QUEUE_STATUSES = ['unparsed', 'predicted', 'imported', 'edited', 'accepted', 'unseen'] as const
export type QueueStatus = (typeof QUEUE_STATUSES)[number]

/** A sentence of any status may be flagged to ask about later, or be in conflict with its file. */
export const QUEUE_MARKS = ['flagged', 'conflict'] as const
export type QueueMark = (typeof QUEUE_MARKS)[number]

/** A place in the project that a search, an audit or a comparison points to. */
export interface Finding {
  position: number
  /** The index of a node or a word, as of this revision. */
  part: number | null
  revision: number
  note: string
  /** The text of a sentence that the project lacks. The position is then that of the one before it. */
  text?: string
  fix?: { title: string; command: TreeKinds[TreeKind]['command'] }
}

/** What a search has found. With a replacement it has a fix, a change or a refusal. */
export interface SearchFinding extends Finding {
  /** The parts that the pattern's names stand for, in the first matching here. */
  marked?: number[]
  /** The id of the empty node that the hit is on. The part is then null. */
  emptyNode?: string
  /** How many of the pattern's matchings have their hit here. */
  matchings?: number
  /** How many of those fall into each cluster. */
  clusters?: Omit<Cluster, 'hits'>[]
  /** What commands do here, and which of the sentence's steps that is. */
  change?: { title: string; step: number }
  /** Why the replacement cannot be made here. */
  refusal?: string
}

/** The hits that have one value for each key. A hit with several matchings may be in several clusters. */
export interface Cluster {
  values: string[]
  hits: number
  matchings: number
}

export const INVENTORY_FIELDS = [
  'form',
  'lemma',
  'upos',
  'xpos',
  'feats',
  'deprel',
  'misc',
  'comment',
  'phrase',
  'tag',
  'function',
] as const
export type InventoryField = (typeof INVENTORY_FIELDS)[number]

/** What a replacement may set. For `feats` it is one feature, and `Name=` removes it. */
export const REPLACED_FIELDS = {
  dependency: ['deprel', 'upos', 'xpos', 'feats', 'lemma'],
  constituency: ['label'],
} as const

export interface Replacement {
  field: (typeof REPLACED_FIELDS)[TreeKind][number]
  value: string
}

export interface EffortRow {
  day: string
  annotator: string
  accepted: number
  unseen: number
  corrections: number
  seconds: number
}

export interface ModelVersion {
  id: number
  madeAt: string
  /** How many accepted trees it has learnt from. */
  trees: number
}

/** A sentence that only one of two annotators has, by its number from 1 and its id in their file. */
export interface Unmatched {
  sentence: number
  id: string | null
  text: string
}

export interface Agreement {
  /**
   * `sentences` counts those that both annotators have with the same words, and `unmatched` those that only one has.
   */
  sentences: number
  unmatched: number
  /** The same in every column. Comments do not count. */
  identical: number
  onlyFirst: Unmatched[]
  onlySecond: Unmatched[]
  /** `scores` are percentages, and `kappas` are values of Cohen's kappa. */
  scores: Record<string, number>
  kappas: Record<string, number>
}
