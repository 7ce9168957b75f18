/** A dependency tree as the window draws it: only what is in sight, with tiers under the words. */
import { FOLD_LINE_HEIGHT, foldText, isRightToLeft, type Measure } from '../drawing'
import type { Sight } from '../sight'
import { layOutArcs, TAG_Y, type ArcGeometry } from './geometry'
import { wordsInSight, wordsOfFold } from './hierarchy'
import type { Attachment } from './tree'

export interface Column {
  /** Of the word, or of the word at the top of the fold. */
  index: number
  x: number
  width: number
  text: string
  isFold: boolean
}

/** Its arcs and columns go by the words' own indices. */
export interface SightGeometry extends Omit<ArcGeometry, 'columns'> {
  columns: Column[]
  /** Where each tier starts, and how high it is. */
  tiers: { top: number; height: number }[]
}

export const TIER_LINE_HEIGHT = 17
const TIER_GAP = 4
const LABEL_MARGIN = 10

/** `tiers` has each tier's lines for each word. */
export function layOutInSight(
  forms: readonly string[],
  words: readonly (Attachment & { upos: string })[],
  measure: Measure,
  sight: Sight,
  tiers: readonly string[][][] = [],
): SightGeometry {
  const { indices, words: shown } = wordsInSight(words, sight)
  const isFold = (index: number): boolean => sight.folded.has(index)
  const texts = indices.map((index) => (isFold(index) ? foldText(wordsOfFold(forms, sight, index)) : forms[index]))
  const linesOf = (tier: string[][], index: number): string[] => (isFold(index) ? [] : tier[index])
  const geometry = layOutArcs(texts, shown, measure, {
    rightToLeft: isRightToLeft(forms),
    leastWidths: indices.map((index) =>
      Math.max(0, ...tiers.flatMap((tier) => linesOf(tier, index).map((line) => measure(line, 'label')))),
    ),
  })
  let bottom = sight.folded.size > 0 ? TAG_Y + FOLD_LINE_HEIGHT + 20 : geometry.bottom
  const bands = tiers.map((tier) => {
    const height = TIER_LINE_HEIGHT * Math.max(1, ...indices.map((index) => linesOf(tier, index).length)) + TIER_GAP
    bottom += height
    return { top: bottom - height, height }
  })
  return {
    ...geometry,
    bottom,
    tiers: bands,
    columns: geometry.columns.map((column, at) => ({
      ...column,
      index: indices[at],
      text: texts[at],
      isFold: isFold(indices[at]),
    })),
    arcs: geometry.arcs.map((arc) => ({ ...arc, index: indices[arc.index] })),
  }
}

/** Slides each label along its arc, as far as it must to be between `left` and `right`. No other label is on that stretch. */
export function withLabelsWithin(geometry: SightGeometry, left: number, right: number): SightGeometry {
  const arcs = geometry.arcs.map((arc) => {
    const reach = Math.max(0, (Math.abs(arc.toX - arc.fromX) - arc.labelWidth) / 2 - LABEL_MARGIN)
    const inView = Math.min(Math.max(arc.labelX, left + arc.labelWidth), right - arc.labelWidth)
    return { ...arc, labelX: Math.min(Math.max(inView, arc.labelX - reach), arc.labelX + reach) }
  })
  return { ...geometry, arcs }
}
