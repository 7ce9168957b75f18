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

interface Hints<Item> {
  /** An item that we have moved counts as moved by them too, if they have tied it to its place. */
  isTied?(item: Item): boolean
  /** What they have added after this item is its own second half, so nothing of ours may come between. */
  isSplit?(item: Item): boolean
}

/** Their order stands, and what we have added or moved goes after the nearest item that they have left in place. */
export function mergeOrder<Item>(
  base: readonly Item[],
  ours: readonly Item[],
  theirs: readonly Item[],
  { isTied, isSplit }: Hints<Item> = {},
): MergedOrder<Item> {
  const [movedByUs, movedByThem] = [movedBetween(base, ours), movedBetween(base, theirs)]
  for (const item of movedByUs) if (isTied?.(item)) movedByThem.add(item)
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

  const order = followers.get(null) ?? []
  let waiting: Item[] = []
  for (const item of theirs.filter((own) => !placedByUs.has(own))) {
    if (waiting.length > 0 && (inOurs.has(item) || base.includes(item)))
      for (const own of waiting.splice(0)) order.push(own)
    order.push(item)
    const own = followers.get(item)
    if (own && isSplit?.(item)) waiting = own
    else for (const follower of own ?? []) order.push(follower)
  }
  return { order: order.concat(waiting), contested, movedByUs, movedByThem }
}
