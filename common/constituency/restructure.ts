/** Changes to a tree's shape. Each leaves a well-formed tree, whether or not a reparse follows. */
import { UserError } from '../errors'
import { placeEmpties, type Annotation, type Placement } from './annotation'
import {
  commonPrefixLength,
  contains,
  crosses,
  describePart,
  overlaps,
  parentsOf,
  preorder,
  samePart,
  WRAPPER,
  type Span,
  type TreeNode,
} from './tree'

export interface Restructured {
  annotation: Annotation
  /** Where the changed node now is. */
  index: number
}

/** A node of the new tree, and its index in the old one. */
export interface Entry {
  node: TreeNode
  origin: number | null
}

/** Gives a node a new label or a span that overlaps its old one. Its neighbours give way. */
export function replaceNode(before: Annotation, index: number, next: TreeNode, words: string[]): Restructured {
  const old = before.nodes[index]
  const entries = before.nodes.map((node, origin): Entry => {
    if (origin === index) return { node: next, origin }
    if (staysPut(before, origin, next, words)) return { node, origin }
    if (origin < index && contains(node, old)) return { node: { ...node, ...union(node, next) }, origin }
    const isInside = contains(old, node) && overlaps(node, next)
    return { node: { ...node, ...(isInside ? intersection(node, next) : clearOf(node, next)) }, origin }
  })
  return rebuild(before, entries, entries[index])
}

/** Among nodes over the same span, the new one goes directly above the node `above`, or else lowest. */
export function insertNode(
  before: Annotation,
  next: TreeNode,
  above: number | undefined,
  words: string[],
): Restructured {
  const entries = before.nodes.map((node, origin): Entry => ({
    node: staysPut(before, origin, next, words) ? node : { ...node, ...clearOf(node, next) },
    origin,
  }))
  const inserted = { node: next, origin: null }
  entries.splice(above ?? entries.length, 0, inserted)
  return rebuild(before, entries, inserted)
}

export function removeNode(before: Annotation, index: number): Annotation {
  const entries = before.nodes.map((node, origin) => ({ node, origin })).filter(({ origin }) => origin !== index)
  return rebuild(before, entries, null).annotation
}

/** Ends the validated prefix early. What was validated beyond the new end stays fixed, as pins. */
export function shortenPrefix(annotation: Annotation, length: number): Annotation {
  if (length >= annotation.validated) return annotation
  const nodes = annotation.nodes.map((node, index) =>
    index >= length && index < annotation.validated ? pin(node) : node,
  )
  return { ...annotation, nodes, validated: length }
}

export function pin(node: TreeNode): TreeNode {
  return { ...node, pinned: true }
}

/** Tags, pins and validated nodes never give way: a change that crosses one is refused. */
function staysPut(annotation: Annotation, index: number, next: TreeNode, words: string[]): boolean {
  const node = annotation.nodes[index]
  const role = index < annotation.validated ? 'validated' : node.pinned ? 'pinned' : null
  if (role && crosses(node, next)) {
    throw new UserError(`${describePart(next, words)} would cross ${role} ${describePart(node, words)}.`)
  }
  return role !== null || node.isTag
}

export const union = (a: Span, b: Span): Span => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) })
const intersection = (a: Span, b: Span): Span => ({ start: Math.max(a.start, b.start), end: Math.min(a.end, b.end) })

function clearOf(span: Span, obstacle: Span): Span {
  if (!crosses(span, obstacle)) return span
  return span.start < obstacle.start
    ? { start: span.start, end: obstacle.start }
    : { start: obstacle.end, end: span.end }
}

export function rebuild(before: Annotation, unsorted: Entry[], changed: Entry | null): Restructured {
  const entries = [...unsorted].sort((a, b) => preorder(a.node, b.node))
  const stillValidated = commonPrefixLength(
    before.nodes.slice(0, before.validated),
    entries.map((entry) => entry.node),
  )
  const nodes = entries.map(({ node, origin }, index) =>
    origin !== null && origin < before.validated && index >= stillValidated ? pin(node) : node,
  )

  const oldParents = parentsOf(before.nodes)
  const newIndex = new Map(entries.map((entry, index) => [entry.origin, index]))
  const placements: Placement[] = before.empties.map((element) => ({ element, parent: WRAPPER }))
  before.nodes.forEach((node, origin) => {
    const parent = newIndex.get(origin) ?? newIndex.get(oldParents[origin]) ?? WRAPPER
    for (const element of node.empties ?? []) placements.push({ element, parent })
  })

  // The latest edit wins: a part that is now pinned or validated is no longer banned.
  const fixed = nodes.filter((node, index) => node.pinned || index < stillValidated)
  const banned = before.banned.filter((part) => !fixed.some((node) => samePart(node, part)))
  return {
    annotation: { ...before, ...placeEmpties(nodes, placements), validated: stillValidated, banned },
    index: changed ? entries.indexOf(changed) : WRAPPER,
  }
}
