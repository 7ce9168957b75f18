import type { Weighted } from '../distribution'
import type { Command } from './commands'
import { crosses, overlaps, samePart, sameSpan, type Constituent, type TreeNode } from './tree'

export interface Alternative extends Weighted<Constituent> {
  /** What choosing it does. `regroup` and `add` insert a new node, and the others act on the selected node. */
  effect: 'relabel' | 'resize' | 'remove' | 'regroup' | 'add'
  command: Command
}

const SMALLEST_ADDITION = 0.05
const SMALLEST_REMOVAL = 0.01

/** The parts that the model would have at or around a node, if not that node. Likeliest first. */
export function alternativesTo(
  nodes: TreeNode[],
  index: number,
  confidence: number,
  rivals: Weighted<Constituent>[],
): Alternative[] {
  const node = nodes[index]
  const alternatives = rivals.flatMap(({ part, probability }): Alternative[] => {
    if (!overlaps(part, node) || nodes.some((other) => samePart(other, part))) return []
    const { label, start, end } = part
    const replace: Command = { type: 'reshape', node: index, label, start, end }
    const insert: Command = { type: 'insert', label, start, end, isTag: false }
    // Two parts whose probabilities sum past 1 share some trees, so one is no substitute for the other.
    const mayReplace = part.isTag === node.isTag && probability + confidence <= 1.001
    const sharesEdge = start === node.start || end === node.end
    if (mayReplace && sameSpan(part, node)) return [{ part, probability, effect: 'relabel', command: replace }]
    if (part.isTag) return []
    if (mayReplace && sharesEdge && label === node.label)
      return [{ part, probability, effect: 'resize', command: replace }]
    if (crosses(part, node)) return [{ part, probability, effect: 'regroup', command: insert }]
    const isNear = node.isTag ? sameSpan(part, node) : sharesEdge
    return isNear && probability >= SMALLEST_ADDITION ? [{ part, probability, effect: 'add', command: insert }] : []
  })
  // Where no rival accounts for the doubt, the likeliest alternative is that the node is simply not there.
  const doubt = 1 - confidence
  const isExplained = alternatives.some(({ effect, probability }) => effect !== 'add' && probability > doubt / 2)
  if (!node.isTag && doubt >= SMALLEST_REMOVAL && !isExplained) {
    alternatives.push({ part: node, probability: doubt, effect: 'remove', command: { type: 'delete', node: index } })
  }
  return alternatives.sort((a, b) => b.probability - a.probability)
}
