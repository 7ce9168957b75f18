/** What the drawing and the rows both say about each word of the tree on screen. */
import type { WordAnnotation } from '../../../common/dependency/annotation'
import { tierValues } from '../../../common/dependency/tiers'
import { BLANK, describeArc } from '../../../common/dependency/tree'
import { doubtLevel } from '../../shared/doubt'
import type { PartLook, ViewLink } from '../editor.svelte'
import { describeLook } from '../part-drawing'
import type { ArcEditor } from './editor.svelte'

export interface DrawnWord extends WordAnnotation {
  arc: PartLook
  tag: PartLook
}

export function drawnWords(editor: ArcEditor, link?: ViewLink): DrawnWord[] {
  const looks = link?.looks ?? editor.annotatedLooks
  return editor.shown.map((word, index) => {
    const confidence = editor.scoresOf(index)?.upos
    const doubt = editor.annotation.accepted || link ? 0 : doubtLevel(confidence ?? 1)
    return { ...word, arc: looks[index], tag: { state: 'open', confidence, doubt, changed: false } }
  })
}

export function describeWord({ words }: ArcEditor, index: number, { head, deprel, arc }: DrawnWord): string {
  return head === null
    ? `${index + 1} “${words[index]}”, no head`
    : `${describeArc({ word: index + 1, head, deprel }, words)}, ${describeLook(arc)}`
}

export const miscOf = ({ rows }: ArcEditor, index: number): string =>
  rows.find(({ id }) => id === String(index + 1))?.misc ?? BLANK

/** For each tier, each word's values. */
export function tierCells(editor: ArcEditor, tiers: readonly string[]): string[][][] {
  return tiers.map((tier) => editor.shown.map((word, index) => tierValues(tier, word, miscOf(editor, index))))
}

/** The word to keep in sight, or ROOT: the head that is being proposed, a preview's first change, or else the selection. */
export function wordInSight({ proposed, previewed, changedParts, selected }: ArcEditor): number | null {
  const index = (previewed === null ? null : changedParts.at(0)) ?? selected
  return proposed ?? (index === null ? null : index + 1)
}
