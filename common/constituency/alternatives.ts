import type { Weighted } from '../distribution'
import type { Command } from './commands'
import { crosses, overlaps, samePart, sameSpan, type Constituent, type TreeNode } from './tree'

/** `probability` is the chance that the part is right, on the scale of the confidences. `posterior` is the model's own. */
export interface Rival extends Weighted<Constituent> {
  posterior: number
}

export interface Alternative extends Weighted<Constituent> {
  /** What choosing it does. `regroup` and `add` insert a new node, and the others act on the selected node. */
  effect: 'relabel' | 'resize' | 'remove' | 'regroup' | 'add'
  command: Command
}

/** An addition leaves the node where it is, so its chance is no part of the node's doubt. */
export const isAddition = ({ effect }: Alternative): boolean => effect === 'add'

const SMALLEST_ADDITION = 0.05
const SMALLEST_REMOVAL = 0.01

/** What taking a part would do to a node, given the model's posteriors of both. Null if it is no alternative to it. */
export function effectOn(
  node: Constituent,
  ofNode: number,
  part: Constituent,
  ofPart: number,
): Exclude<Alternative['effect'], 'remove'> | null {
  if (!overlaps(part, node)) return null
  // Parts whose probabilities sum past 1 by more than rounding share some trees, so one is no substitute for the other.
  const doubt = 1 - ofNode
  const mayReplace = part.isTag === node.isTag && ofPart <= doubt + Math.min(0.001, doubt / 10)
  const sharesEdge = part.start === node.start || part.end === node.end
  if (mayReplace && sameSpan(part, node)) return 'relabel'
  if (part.isTag) return null
  if (mayReplace && sharesEdge && part.label === node.label) return 'resize'
  if (crosses(part, node)) return 'regroup'
  const isNear = node.isTag ? sameSpan(part, node) : sharesEdge
  return isNear && ofPart >= SMALLEST_ADDITION ? 'add' : null
}

function rivalsAround(nodes: TreeNode[], index: number, ofNode: number, rivals: Rival[]): Alternative[] {
  return rivals.flatMap(({ part, posterior, probability }): Alternative[] => {
    const effect = effectOn(nodes[index], ofNode, part, posterior)
    if (effect === null || nodes.some((other) => samePart(other, part))) return []
    const { label, start, end } = part
    const command: Command =
      effect === 'relabel' || effect === 'resize'
        ? { type: 'reshape', node: index, label, start, end }
        : { type: 'insert', label, start, end, isTag: false }
    return [{ part, probability, effect, command }]
  })
}

const removal = (nodes: TreeNode[], node: number, probability: number): Alternative => ({
  part: nodes[node],
  probability,
  effect: 'remove',
  command: { type: 'delete', node },
})
const likeliestFirst = (a: Alternative, b: Alternative): number => b.probability - a.probability

/** The parts that the model would have at or around a node, if not that node, by its own posteriors. Likeliest first. */
export function alternativesTo(
  nodes: TreeNode[],
  index: number,
  posterior: number,
  parts: Weighted<Constituent>[],
): Alternative[] {
  const rivals = parts.map((own) => ({ ...own, posterior: own.probability }))
  const alternatives = rivalsAround(nodes, index, posterior, rivals)
  // Where no rival accounts for the doubt, the likeliest alternative is that the node is simply not there.
  const doubt = 1 - posterior
  const isExplained = alternatives.some(({ effect, probability }) => effect !== 'add' && probability > doubt / 2)
  if (!nodes[index].isTag && doubt >= SMALLEST_REMOVAL && !isExplained) alternatives.push(removal(nodes, index, doubt))
  return alternatives.sort(likeliestFirst)
}

/**
 * The same on the scale of the node's confidence, as the workbench lists them. A removal here means that the node goes
 * and none of the others takes its place, so it has the doubt that they leave.
 */
export function calibratedAlternativesTo(
  nodes: TreeNode[],
  index: number,
  { posteriors, confidences, rivals }: { posteriors: number[]; confidences: number[]; rivals: Rival[] },
): Alternative[] {
  const alternatives = rivalsAround(nodes, index, posteriors[index], rivals)
  const doubt = 1 - confidences[index]
  const left = alternatives.reduce(
    (rest, { effect, probability }) => rest - (effect === 'add' ? 0 : probability),
    doubt,
  )
  const byModel = doubt > 0 ? ((1 - posteriors[index]) * left) / doubt : 0
  if (!nodes[index].isTag && Math.max(left, byModel) >= SMALLEST_REMOVAL) alternatives.push(removal(nodes, index, left))
  return alternatives.sort(likeliestFirst)
}
