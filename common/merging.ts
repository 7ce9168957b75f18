/** What comes of merging a project with its files. `ours` is the project's side, and `theirs` the file's. */
import type { SourceText } from './content'

export const SIDES = ['ours', 'theirs'] as const
export type Side = (typeof SIDES)[number]

/** One cell, comment or node in which two versions of a sentence differ. An empty value is one that is not there. */
export interface Clash extends Record<Side, string> {
  place: string
  /** The index of the word that it is about, in our version. */
  word?: number
}

/** What a sentence waits with until somebody chooses. The project holds our version meanwhile, and the file theirs. */
export interface Conflict {
  /** The text that both sides started from, if there is one. */
  base: string | null
  /** Their text, where the two have edits that do not go together. */
  theirs?: string
  /** The other side has changed or moved the sentence. */
  removedBy?: Side
  /** Both sides have moved it. It stands in their place, and ours was after the sentence with this id, or first for 0. */
  ourPlace?: number
  /** It is one of several that were split or joined. They share the key, and this has the other side's sentences. */
  stretch?: { key: string; theirs: SourceText[] }
  /** It came from git's conflict markers, which stay in the file until it is settled. */
  isMarked?: true
}

export interface ConflictView {
  position: number
  name: string | null
  text: string
  file: string
  /** It came from git's markers without the text that both sides started from, so every difference is a clash. */
  lacksBase: boolean
  /** It is over several sentences, and only the versions show their edits. */
  isStretch: boolean
  /** One side is chosen for each. */
  clashes: Clash[]
  /** The sentence as it is if one side is chosen throughout. It is null where that side has removed it. */
  versions: Record<Side, string | null>
}

export interface MergeReport {
  /** The paths of the files that were taken in. */
  merged: string[]
  /** Those of the files that are gone, or cannot be read. */
  unread: string[]
  /** Sentences. */
  added: number
  removed: number
  changed: number
  moved: number
  /** All that are open in the project. */
  conflicts: number
  /** Files that could not be merged, and sentences that could not be read. */
  warnings: string[]
}

export interface SentenceChange {
  how: 'changed' | 'added' | 'removed' | 'moved'
  /** Null for a removed sentence. */
  position: number | null
  name: string | null
  text: string
  /** Ours is what will be written, and theirs what the file has. */
  details: Clash[]
  /** The parser has replaced a tree that came with the file, and nobody has accepted the result. */
  isReparsed?: true
  /** It is new, and goes into the file without a tree, since nobody has touched the prediction. */
  hasNoTree?: true
}

/** What saving would do to one file. */
export interface FileChanges {
  path: string
  changes: SentenceChange[]
  /** How many changes there are, as the list may be cut short. */
  count: number
  /** The sentences that stay as the file has them, because they are in conflict. */
  conflicts: number
  /** Some or all of git's conflict markers go. */
  losesMarkers: boolean
}

/** Such as “2 sentences changed and 1 added”. */
export function mergeSummary(report: MergeReport): string {
  const parts = (['changed', 'added', 'removed', 'moved'] as const)
    .filter((how) => report[how] > 0)
    .map(
      (how, at) =>
        `${report[how].toLocaleString('en')}${at > 0 ? '' : report[how] === 1 ? ' sentence' : ' sentences'} ${how}`,
    )
  return new Intl.ListFormat('en-GB').format(parts) || 'no sentence changed'
}
