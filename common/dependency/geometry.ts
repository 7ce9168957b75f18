/** Where everything in a drawn dependency tree goes. The window and the SVG writer both draw from this. */
import { BOX_HEIGHT, isRightToLeft, widestLine, type Extent, type Measure } from '../drawing'
import { ROOT, type Attachment } from './tree'

export interface ArcShape {
  /** The index of the dependent. */
  index: number
  /** Where the arc leaves its head and where it comes down on its word. They are equal for the root. */
  fromX: number
  toX: number
  /** 1 for an arc that covers no other. */
  level: number
  /** The height of the arc's horizontal stretch, which the label sits on. */
  y: number
  labelX: number
  labelWidth: number
}

export interface ArcGeometry extends Extent {
  /** Each word's centre and room. */
  columns: { x: number; width: number }[]
  arcs: ArcShape[]
}

/** Arcs end at `FOOT_Y`, above the words, and tags are drawn at `TAG_Y`, below them. */
export const FOOT_Y = -14
export const TAG_Y = 24

const LEVEL_HEIGHT = 36
const COLUMN_GAP = 12
const FOOT_GAP = 5
const LABEL_PADDING = 10
const CORNER = 6

/**
 * An arc lies one level above every shorter arc that it covers or crosses. So arcs on one level share no stretch of
 * the sentence, and once the words are spread to give each label its room, no two labels overlap.
 */
export function layOutArcs(
  forms: readonly string[],
  words: readonly (Attachment & { upos: string })[],
  measure: Measure,
  { leastWidths = [], rightToLeft = isRightToLeft(forms) }: { leastWidths?: number[]; rightToLeft?: boolean } = {},
): ArcGeometry {
  const links = words.flatMap(({ head, deprel }, index) => {
    if (head === null) return []
    const from = head === ROOT ? index : head - 1
    const labelWidth = measure(deprel, 'label') + LABEL_PADDING
    return [{ index, from, left: Math.min(from, index), right: Math.max(from, index), level: 1, offset: 0, labelWidth }]
  })
  const spanning = links.filter(({ left, right }) => left < right).sort((a, b) => a.right - a.left - (b.right - b.left))
  spanning.forEach((link, done) => {
    for (let earlier = 0; earlier < done; earlier++) {
      const other = spanning[earlier]
      if (other.left < link.right && link.left < other.right) link.level = Math.max(link.level, other.level + 1)
    }
  })
  // A head's arcs leave it side by side, the longest nearest its middle, so that they do not cross each other.
  const widths = forms.map((form, index) =>
    Math.max(widestLine(form, measure), measure(words[index].upos, 'label') + LABEL_PADDING, leastWidths[index] ?? 0),
  )
  // Arcs are counted for each side of each head. The key is the head's index, a quarter more or less for the side.
  const taken = new Map<number, number>()
  for (const link of [...spanning].reverse()) {
    const side = Math.sign(link.index - link.from)
    const count = (taken.get(link.from + side / 4) ?? 0) + 1
    taken.set(link.from + side / 4, count)
    link.offset = side * (count * FOOT_GAP + 2)
    widths[link.from] = Math.max(widths[link.from], 2 * Math.abs(link.offset))
  }
  const roots = links.filter(({ left, right }) => left === right)
  const rootLevel = spanning.reduce((most, { level }) => Math.max(most, level), 0) + 1
  for (const root of roots)
    [root.level, widths[root.index]] = [rootLevel, Math.max(widths[root.index], root.labelWidth)]

  const centres: number[] = []
  forms.forEach((_, index) => {
    let x = (index > 0 ? centres[index - 1] + widths[index - 1] / 2 : 0) + COLUMN_GAP + widths[index] / 2
    for (const { left, right, offset, labelWidth } of spanning) {
      if (right === index) x = Math.max(x, centres[left] + Math.abs(offset) + labelWidth + 2 * CORNER)
    }
    centres.push(x)
  })

  const width = (centres.at(-1) ?? 0) + (widths.at(-1) ?? 0) / 2 + COLUMN_GAP
  const placed = (x: number): number => (rightToLeft ? width - x : x)
  const arcs = links.map(({ index, from, offset, level, labelWidth }) => {
    const [fromX, toX] = [placed(centres[from] + offset), placed(centres[index])]
    return { index, fromX, toX, level, y: FOOT_Y + 6 - level * LEVEL_HEIGHT, labelX: (fromX + toX) / 2, labelWidth }
  })
  const columns = centres.map((x, index) => ({ x: placed(x), width: widths[index] + COLUMN_GAP }))
  const top = arcs.reduce((least, { y }) => Math.min(least, y), FOOT_Y) - BOX_HEIGHT * 1.5
  return { columns, arcs, width, top, bottom: TAG_Y + BOX_HEIGHT * 1.4, rightToLeft }
}

/** An arc with its arrowhead, as SVG path data. */
export function arcPath({ fromX, toX, y }: Pick<ArcShape, 'fromX' | 'toX' | 'y'>): string {
  const [from, to] = [fromX, toX].map((x) => Math.round(x * 10) / 10)
  const turn = Math.sign(to - from) * CORNER
  const line =
    turn === 0
      ? `M${to} ${y}`
      : `M${from} ${FOOT_Y}V${y + CORNER}q0 ${-CORNER} ${turn} ${-CORNER}H${to - turn}q${turn} 0 ${turn} ${CORNER}`
  return `${line}V${FOOT_Y}m-3 -6l3 6l3 -6`
}
