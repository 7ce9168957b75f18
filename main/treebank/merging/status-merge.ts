import type { Side } from '../../../common/merging'
import type { SharedStatus } from '../formats/statuses'

/**
 * An acceptance is of one tree, so it counts only from a side whose tree the sentence now has, and not if the other side has
 * taken it back. Two notes are both kept.
 */
export function mergedStatus(
  { base, ours, theirs }: Record<'base' | Side, SharedStatus>,
  hasTreeOf: Record<Side, boolean>,
): SharedStatus {
  const [our, their] = [hasTreeOf.ours ? ours.status : null, hasTreeOf.theirs ? theirs.status : null]
  const isTakenBack = base.status !== null && hasTreeOf.ours && hasTreeOf.theirs && (!our || !their)
  const status = isTakenBack ? null : our === 'accepted' ? our : (their ?? our)
  if (theirs.note === base.note || theirs.note === ours.note) return { status, note: ours.note }
  return { status, note: ours.note === base.note ? theirs.note : [ours.note, theirs.note].filter(Boolean).join(' / ') }
}
