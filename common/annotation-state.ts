/** What annotations of both kinds of tree have in common. */

/** `kept` is a node that a reparse keeps for the function tags or empty elements that it carries. */
export type PartState = 'validated' | 'pinned' | 'banned' | 'kept' | 'open'

export interface Outcome<Annotation> {
  annotation: Annotation
  /** The index of the node or word that the command made or corrected. */
  corrected?: number
  /** Whether the rest of the tree should be predicted again. */
  invitesReparse: boolean
  /** The command only says that parts of the tree are right, which is no reason for the tree to change. */
  isConfirmation?: boolean
}
