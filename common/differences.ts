/**
 * Lists where a second tree of a sentence differs from the first, each time with the command that adopts the change.
 */
import { describePart, fullLabel, partsNotIn, sameSpan, type TreeNode } from './constituency/tree'
import type { WordAnnotation } from './dependency/annotation'
import { describeArc, TAG_FIELDS } from './dependency/tree'
import type { AnyAnnotation, TreeKind, TreeKinds } from './tree-kinds'

export interface Difference {
  /** The index of the node or word in each tree that has it. */
  ours: number | null
  theirs: number | null
  title: string
  command: TreeKinds[TreeKind]['command']
}

export function differences(words: string[], ours: AnyAnnotation, theirs: AnyAnnotation): Difference[] {
  if ('nodes' in ours) return 'nodes' in theirs ? nodeDifferences(words, ours.nodes, theirs.nodes) : []
  return 'words' in theirs ? wordDifferences(words, ours.words, theirs.words) : []
}

function wordDifferences(words: string[], ours: WordAnnotation[], theirs: WordAnnotation[]): Difference[] {
  return theirs.flatMap((other, index): Difference[] => {
    const [own, word] = [ours[index], index + 1]
    const { head, deprel } = other
    const tags = TAG_FIELDS.filter((field) => own[field] !== other[field]).map((field) => ({
      title: `${field} of “${words[index]}”: ${other[field]}`,
      command: { type: 'tag', word, field, value: other[field] } as const,
    }))
    const arc = head !== null && (head !== own.head || deprel !== own.deprel) && { word, head, deprel }
    const arcs = arc ? [{ title: describeArc(arc, words), command: { type: 'attach', ...arc } as const }] : []
    return [...arcs, ...tags].map((difference) => ({ ours: index, theirs: index, ...difference }))
  })
}

function nodeDifferences(words: string[], ours: TreeNode[], theirs: TreeNode[]): Difference[] {
  const [mine, others] = [ours, theirs].map((nodes) =>
    nodes.map((node, index) => ({ ...node, label: fullLabel(node), index })),
  )
  const dropped = partsNotIn(others, mine)
  const added = partsNotIn(mine, others).map((node): Difference => {
    const { label, start, end, isTag, index } = node
    const place = dropped.findIndex((own) => sameSpan(own, node) && own.isTag === isTag)
    if (place < 0)
      return {
        ours: null,
        theirs: index,
        title: `Add ${describePart(node, words)}`,
        command: { type: 'insert', label, start, end, isTag },
      }
    const [own] = dropped.splice(place, 1)
    return {
      ours: own.index,
      theirs: index,
      title: `${own.label} becomes ${describePart(node, words)}`,
      command: { type: 'relabel', node: own.index, label },
    }
  })
  const removed = dropped.map((node): Difference => ({
    ours: node.index,
    theirs: null,
    title: `Remove ${describePart(node, words)}`,
    command: { type: 'delete', node: node.index },
  }))
  return [...added, ...removed]
}
