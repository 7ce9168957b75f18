import type { PartState } from '../annotation-state'
import type { Constraints } from './constraints'
import {
  bare,
  contains,
  samePart,
  sameSpan,
  WRAPPER,
  type Constituent,
  type EmptyElement,
  type Part,
  type Tree,
  type TreeNode,
} from './tree'

/** Everything about a sentence that an edit of its tree can change. The words are not in here. */
export interface Annotation extends Tree {
  /** How many nodes, from the first in preorder, are validated. */
  validated: number
  banned: Part[]
  /** Imported and accepted trees are held: the parser changes them only when asked to. */
  held: boolean
  accepted: boolean
  /** The tree was accepted in bulk, without anyone looking at it. */
  unseen?: true
}

export function newAnnotation(imported: Tree | null): Annotation {
  const tree = imported ?? { wrapper: null, nodes: [], empties: [] }
  return { ...tree, validated: 0, banned: [], held: imported !== null, accepted: false }
}

export function isBanned(annotation: Annotation, part: Part): boolean {
  return annotation.banned.some((banned) => samePart(banned, part))
}

/** Function tags and empty elements mean nothing on another node, so a reparse keeps the node that carries them. */
function carriesAnnotation(node: TreeNode): boolean {
  return Boolean((node.suffix && !node.guessed) || node.empties?.length)
}

export function stateOf(annotation: Annotation, index: number): PartState {
  const node = annotation.nodes[index]
  if (index < annotation.validated) return 'validated'
  if (node.pinned) return 'pinned'
  if (isBanned(annotation, node)) return 'banned'
  return !annotation.held && carriesAnnotation(node) ? 'kept' : 'open'
}

/** What confidences are conditioned on. For a tree that is not held, it is also what a reparse must honour. */
export function constraintsOf(annotation: Annotation): Constraints {
  const { nodes, validated, banned } = annotation
  const prefix = nodes.slice(0, validated)
  const fixed = nodes.filter((_, index) => ['pinned', 'kept'].includes(stateOf(annotation, index)))
  // Required nodes over one span are matched from the top down, so the validated nodes above a pin are listed too.
  const above = prefix.filter((node) => fixed.some((pin) => sameSpan(pin, node)))
  return { prefix: prefix.map(bare), require: [...above, ...fixed].map(bare), forbid: banned, stacked: true }
}

export interface Prediction {
  wrapper: string | null
  nodes: (Constituent & Pick<TreeNode, 'suffix'>)[]
}

/** Puts a predicted tree in place of the current one. Pins, function tags and empty elements move over to it. */
export function withPrediction(annotation: Annotation, prediction: Prediction): Annotation {
  const nodes: TreeNode[] = prediction.nodes.map((node) =>
    node.suffix ? { ...bare(node), suffix: node.suffix, guessed: true } : bare(node),
  )
  const placements: Placement[] = annotation.empties.map((element) => ({ element, parent: WRAPPER }))
  let searchFrom = 0
  annotation.nodes.forEach((old, oldIndex) => {
    if (oldIndex >= annotation.validated && !old.pinned && !carriesAnnotation(old)) return
    const index = nodes.findIndex((node, at) => at >= searchFrom && samePart(node, old))
    if (index >= 0) {
      nodes[index] = old
      searchFrom = index + 1
    }
    // Only a banned node has no counterpart. As with a deleted one, its empty elements go to the node above.
    const parent = index >= 0 ? index : nodes.findLastIndex((node) => !node.isTag && contains(node, old))
    for (const element of old.empties ?? []) placements.push({ element, parent })
  })
  const wrapper = annotation.nodes.length === 0 ? prediction.wrapper : annotation.wrapper
  return { ...annotation, wrapper, ...placeEmpties(nodes, placements) }
}

export interface Placement {
  element: EmptyElement
  parent: number
}

/**
 * Hangs each empty element under the parent named for it. Where that parent no longer has a gap between children
 * at the element's position, the element goes to the lowest node that does.
 */
export function placeEmpties(nodes: TreeNode[], placements: Placement[]): Pick<Tree, 'nodes' | 'empties'> {
  const byParent = new Map<number, EmptyElement[]>()
  for (const { element, parent } of placements) {
    const around = nodes.findLastIndex((node) => node.start < element.at && element.at < node.end)
    const reaches = ({ start, end }: TreeNode): boolean => start <= element.at && element.at <= end
    // The parent itself or, where that has moved away, the lowest node above it that still reaches the place.
    const above = nodes.findLastIndex(
      (node, index) => index <= parent && contains(node, nodes[parent]) && reaches(node),
    )
    const home = Math.max(above, around)
    byParent.set(home, [...(byParent.get(home) ?? []), element])
  }
  const sorted = (parent: number): EmptyElement[] | undefined => byParent.get(parent)?.sort((a, b) => a.at - b.at)
  return { nodes: nodes.map((node, index) => ({ ...node, empties: sorted(index) })), empties: sorted(WRAPPER) ?? [] }
}
