import type { TreeKind, TreeKinds } from './tree-kinds'

/** The file's own text of a sentence. Joined over a file's sentences, these are the file. */
export interface SourceText {
  before: string
  text: string
  after: string
}

export interface Source extends SourceText {
  /** For CoNLL-U. */
  columns?: string[]
  /** This CoNLL-U was made from plain text at import. */
  isFromText?: true
  /** Where the file had spaces or a spreadsheet's quotes: its own text, which goes out while the repaired one is unchanged. */
  repair?: { from: string; to: string }
  /** Why this text could not be read. Such a sentence has no words, and goes out as it came. */
  fault?: string
}

/** All that a project holds of a sentence. On export the annotation is laid over the source. */
export interface Content<Kind extends TreeKind = TreeKind> {
  text: string
  words: string[]
  annotation: TreeKinds[Kind]['annotation']
  source: Source | null
}
