/** Putting a node under another parent. Words keep their order, so the node must touch that parent or lie inside it. */
import { UserError } from '../errors'
import type { Annotation } from './annotation'
import { pin, rebuild, union, type Entry, type Restructured } from './restructure'
import { contains, describePart, parentsOf, samePart, type TreeNode } from './tree'

const dominates = (nodes: readonly TreeNode[], upper: number, lower: number): boolean =>
  upper <= lower && contains(nodes[upper], nodes[lower])

/** The node's ancestors that are neither the new parent nor above it. */
function leftBehind(nodes: readonly TreeNode[], index: number, parent: number): TreeNode[] {
  return nodes.filter(
    (_, other) => other !== index && dominates(nodes, other, index) && !dominates(nodes, other, parent),
  )
}

/** Why a node cannot become a child of `parent`, or null if it can. */
export function obstacleToMove(
  { nodes, validated }: Pick<Annotation, 'nodes' | 'validated'>,
  index: number,
  parent: number,
  words: string[],
): string | null {
  const [node, target] = [nodes[index], nodes[parent]]
  const name = (part: TreeNode): string => describePart(part, words)
  if (dominates(nodes, index, parent)) return 'A node cannot go under itself.'
  if (target.isTag) return 'A node goes under a phrase, not under a tag.'
  if (target.end < node.start || node.end < target.start)
    return `${name(node)} is not next to ${name(target)}, and words keep their order.`
  const oldParent = parentsOf(nodes)[index]
  if (oldParent === parent) return `${name(node)} is under ${name(target)} already.`
  const left = leftBehind(nodes, index, parent)
  const split = left.find((old) => old.start < node.start && node.end < old.end)
  if (split) return `${name(node)} is in the middle of ${name(split)}, so branches would cross.`
  // The user has spoken of the old parent and of the new one, but of no other phrase that would change.
  const fixed = nodes.findIndex((other, at) => {
    const changes = left.includes(other) || (dominates(nodes, at, parent) && !contains(other, node))
    return changes && at !== oldParent && at !== parent && (other.pinned || at < validated)
  })
  if (fixed < 0) return null
  return `Moving ${name(node)} would change ${fixed < validated ? 'validated' : 'pinned'} ${name(nodes[fixed])}.`
}

/**
 * Pins the node and its new parent. The phrases that it leaves shrink and lose any pin, or go if they have no word left. Those that it
 * enters grow. `replaced` has the old nodes that a reparse must not bring back. A phrase that grew is not among them, as
 * the parser may rightly put it back inside the larger one.
 */
export function moveNode(
  before: Annotation,
  index: number,
  parent: number,
  words: string[],
): Restructured & { replaced: TreeNode[] } {
  const { nodes } = before
  const obstacle = obstacleToMove(before, index, parent, words)
  if (obstacle) throw new UserError(obstacle)
  const moved = nodes[index]
  const left = leftBehind(nodes, index, parent)
  const replaced = [...left]
  const entries: (Entry & { origin: number })[] = []
  nodes.forEach((old, origin) => {
    const rest = old.start === moved.start ? { start: moved.end } : { end: moved.start }
    const reshaped = { ...old, ...(left.includes(old) ? rest : dominates(nodes, origin, parent) && union(old, moved)) }
    const node =
      origin === index || origin === parent
        ? pin(reshaped)
        : left.includes(old)
          ? { ...reshaped, pinned: undefined }
          : reshaped
    if (node.start === node.end) return
    // Where the move leaves a phrase as the only child of one with the same label, the two become one.
    const twin = entries.findLast(
      (upper) =>
        samePart(upper.node, node) && !samePart(nodes[upper.origin], old) && !(upper.node.suffix && node.suffix),
    )
    if (!twin) return void entries.push({ node, origin })
    twin.node = { ...(node.suffix ? node : twin.node), pinned: twin.node.pinned ?? node.pinned }
    replaced.push(old)
  })
  return { ...rebuild(before, entries, entries.find(({ origin }) => origin === index) ?? null), replaced }
}
