/** A three-way merge of the order of distinct items. */
import { movedBetween } from '../sequences'

export interface MergedOrder<Item> {
  /** Every item of either side. The caller leaves out those that are to go. */
  order: Item[]
  /** The items that both sides have moved, to different places. They have their place, and this says what ours followed. */
  contested: Map<Item, Item | null>
  movedByUs: Set<Item>
  movedByThem: Set<Item>
}

/**
 * Their order stands, and what we have added or moved goes after the nearest item that they have left in place. An item that we
 * have moved and that `isTied` to its place counts as moved by them too.
 */
export function mergeOrder<Item>(
  base: readonly Item[],
  ours: readonly Item[],
  theirs: readonly Item[],
  isTied: (item: Item) => boolean = () => false,
): MergedOrder<Item> {
  const [movedByUs, movedByThem] = [movedBetween(base, ours), movedBetween(base, theirs)]
  for (const item of movedByUs) if (isTied(item)) movedByThem.add(item)
  const [inOurs, inTheirs] = [new Set(ours), new Set(theirs)]
  const isAnchor = (item: Item): boolean =>
    inOurs.has(item) && inTheirs.has(item) && !movedByUs.has(item) && !movedByThem.has(item)

  const theirAnchors = new Map<Item, Item | null>()
  let anchor: Item | null = null
  for (const item of theirs) {
    if (isAnchor(item)) anchor = item
    else theirAnchors.set(item, anchor)
  }

  const [followers, contested] = [new Map<Item | null, Item[]>(), new Map<Item, Item | null>()]
  const placedByUs = new Set<Item>()
  anchor = null
  ours.forEach((item, index) => {
    if (isAnchor(item)) anchor = item
    else if (!movedByThem.has(item)) {
      if (!followers.has(anchor)) followers.set(anchor, [])
      followers.get(anchor)?.push(item)
      placedByUs.add(item)
    } else if (movedByUs.has(item) && theirAnchors.get(item) !== anchor) contested.set(item, ours[index - 1] ?? null)
  })

  const rest = theirs.flatMap((item) => (placedByUs.has(item) ? [] : [item, ...(followers.get(item) ?? [])]))
  return { order: (followers.get(null) ?? []).concat(rest), contested, movedByUs, movedByThem }
}
