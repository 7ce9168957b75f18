/** What the drawing and the outline both say about the tree on screen. */
import { HeadFinder, headWords } from '../../../common/constituency/heads'
import { commonPrefixLength, quoteSpan, type Span } from '../../../common/constituency/tree'
import { app } from '../../shared/app.svelte'
import type { PartLook } from '../editor.svelte'
import { describeLook } from '../part-drawing'
import type { TreeEditor } from './editor.svelte'

/** Each node's head word, if the user wants them shown. */
export function shownHeads({ shown, words }: TreeEditor): number[] | undefined {
  return app.state && app.settings.showHeads
    ? headWords(new HeadFinder(app.state.headRules), shown.nodes, words.length)
    : undefined
}

/** A previewed tree has no selection, as its nodes are numbered otherwise. */
export function shownSelection(editor: TreeEditor): { selected: number | null; span: Span | null } {
  return editor.shown === editor.annotation
    ? { selected: editor.selected, span: editor.span }
    : { selected: null, span: null }
}

/** The boundary that a gesture is moving: the edge of a node, or the growing end of the selected words. */
export function movingEdge({ edge, range }: TreeEditor): { side: keyof Span; at: number } | null {
  if (edge || !range) return edge
  const side = range.start < range.anchor.start ? 'start' : 'end'
  return { side, at: range[side] }
}

export function describeNode({ shown, words }: TreeEditor, index: number, label: string, look: PartLook): string {
  return `${label} “${quoteSpan(shown.nodes[index], words)}”, ${describeLook(look)}`
}

/** The node to keep in sight. In a preview it is the first that is new, or else the one where a node has gone. */
export function nodeInSight(editor: TreeEditor): number | null {
  const { shown, annotation } = editor
  if (shown === annotation) return editor.selected
  return (
    editor.changedParts.at(0) ?? Math.min(commonPrefixLength(annotation.nodes, shown.nodes), shown.nodes.length - 1)
  )
}
