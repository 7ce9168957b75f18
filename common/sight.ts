/** Which parts of a tree are in sight, once some subtrees are folded and the view has zoomed into one. */
import { contains, sameSpan, type Span } from './constituency/tree'

/** A part as a fold or a zoom remembers it, so that it can be found again after an edit. */
export interface Anchor extends Span {
  key: string
}

/** A tree of either kind, by the indices of its parts. The heads of an imported sentence may form a cycle. */
export interface Hierarchy {
  /** -1 for a part that has none. */
  parents: number[]
  /** Null for a part with nothing to fold or to zoom into. The span runs from its first word to its last. */
  anchors: (Anchor | null)[]
}

export interface Sight {
  /** The subtree that is zoomed into, or null for the whole sentence. */
  root: number | null
  /** What is drawn for each part: itself, or the fold that hides it, or null outside the root. */
  standIns: (number | null)[]
  /** The folds that are drawn. Those inside them are not among them. */
  folded: ReadonlySet<number>
}

/** The parts above this one, nearest first. On a cycle, the last is the part itself. */
export function ancestorsOf(parents: readonly number[], part: number): number[] {
  const path = new Set<number>()
  for (let next = parents[part]; next >= 0 && !path.has(next); next = parents[next]) path.add(next)
  return [...path]
}

export function wholeSight(parts: number): Sight {
  return { root: null, standIns: Array.from({ length: parts }, (_, part) => part), folded: new Set() }
}

/** The root is drawn open even if it is folded, since that is how one looks inside a fold. */
export function sightOf(parents: readonly number[], root: number | null, folds: readonly number[]): Sight {
  const isFolded = new Set(folds.filter((part) => part !== root))
  if (root === null && isFolded.size === 0) return wholeSight(parents.length)
  const standIns = parents.map((_, part) => {
    const path = [part, ...ancestorsOf(parents, part)]
    const depth = root === null ? path.length : path.indexOf(root)
    return depth < 0 ? null : (path.slice(0, depth).findLast((above) => isFolded.has(above)) ?? part)
  })
  return { root, standIns, folded: new Set([...isFolded].filter((part) => standIns[part] === part)) }
}

/** The same part, or else one over the same words. With `orAround`, the smallest around them will do too. */
export function locate({ anchors }: Hierarchy, anchor: Anchor, orAround = false): number | null {
  const tests = [
    () => anchors.findIndex((own) => own?.key === anchor.key),
    () => anchors.findIndex((own) => own && sameSpan(own, anchor)),
    () => (orAround ? anchors.findLastIndex((own) => own && contains(own, anchor)) : -1),
  ]
  for (const test of tests) {
    const part = test()
    if (part >= 0) return part
  }
  return null
}

/** Moves anchors along with their words, when words have been split or merged. Their keys may then name other parts. */
export function anchorShifter(
  before: readonly string[],
  after: readonly string[],
): <Own extends Anchor>(anchor: Own) => Own {
  const differing = before.findIndex((word, at) => word !== after[at])
  const first = differing < 0 ? before.length : differing
  const shifted = (edge: number): number =>
    edge <= first ? edge : Math.max(first + 1, edge + after.length - before.length)
  return (anchor) => ({ ...anchor, key: '', start: shifted(anchor.start), end: shifted(anchor.end) })
}

/** For each part, the highest of the values that it and the parts under it have. */
export function highestWithin(parents: readonly number[], values: readonly number[]): number[] {
  const highest = [...values]
  values.forEach((value, part) => {
    if (value > 0) for (const above of ancestorsOf(parents, part)) highest[above] = Math.max(highest[above], value)
  })
  return highest
}

/**
 * The subtrees of two words or more in which every part is sure. What spans the whole view stays open, as a lone
 * triangle would show nothing.
 */
export function sureSubtrees(
  { parents, anchors }: Hierarchy,
  isSure: readonly boolean[],
  root: number | null,
): number[] {
  const unsure = highestWithin(
    parents,
    isSure.map((own) => Number(!own)),
  )
  const aboveRoot = root === null ? [] : ancestorsOf(parents, root)
  const isTop = (part: number): boolean => {
    if (part === root || aboveRoot.includes(part) || parents[part] < 0) return true
    const [own, above] = [anchors[part], anchors[parents[part]]]
    return own !== null && above !== null && sameSpan(own, above) && isTop(parents[part])
  }
  return [...anchors.keys()].filter((part) => {
    const anchor = anchors[part]
    return anchor && anchor.end - anchor.start > 1 && !unsure[part] && !isTop(part)
  })
}
