/** Moving a selection through a tree. */
import { contains, parentsOf, samePart, sameSpan, WRAPPER, type Constituent } from './tree'

export type Direction = 'up' | 'down' | 'before' | 'after'

/** The node that an arrow key leads to, or the same one at the tree's edge. */
export function neighbourOf(nodes: readonly Constituent[], index: number, direction: Direction): number {
  const node = nodes[index]
  const orStay = (found: number): number => (found === WRAPPER ? index : found)
  if (direction === 'up') return orStay(parentsOf(nodes)[index])
  if (direction === 'down') return nodes[index + 1] && contains(node, nodes[index + 1]) ? index + 1 : index
  // Sideways, a tag keeps to the row of tags, and a phrase goes to the highest node that touches it.
  const isAdjacent = (other: Constituent): boolean =>
    direction === 'after' ? other.start === node.end : other.end === node.start
  return orStay(nodes.findIndex((other) => isAdjacent(other) && (other.isTag || !node.isTag)))
}

/** What stands for a node in another tree over the same words: itself, else one on its span, else the one around it. */
export function counterpartOf(node: Constituent, oldIndex: number, nodes: readonly Constituent[]): number | null {
  if (nodes[oldIndex] && samePart(nodes[oldIndex], node)) return oldIndex
  const candidates = [
    nodes.findIndex((other) => samePart(other, node)),
    nodes.findIndex((other) => sameSpan(other, node) && other.isTag === node.isTag),
    nodes.findLastIndex((other) => contains(other, node)),
  ]
  return candidates.find((index) => index >= 0) ?? null
}
