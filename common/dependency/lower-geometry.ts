/**
 * What is drawn under a dependency tree's words: multiword tokens, empty nodes, and those enhanced arcs that do not
 * repeat a basic arc or are in doubt.
 */
import type { Measure } from '../drawing'
import type { ConlluRow } from '../views'
import { enhancedArcsOf, type DoubtedArc } from './enhanced-arcs'
import type { SightGeometry } from './sight-geometry'
import type { Attachment } from './tree'

export interface LowerGeometry {
  tokens: { id: string; form: string; left: number; right: number; y: number }[]
  empties: { id: string; form: string; x: number; y: number; width: number }[]
  arcs: (ExtraArc & { x: number; y: number; width: number; path: string; tip: string })[]
  bottom: number
}

const LANE_HEIGHT = 26
const FOOT_GAP = 5
/** It follows the label of an arc in doubt, so that colour is not the only sign. */
export const DOUBT_MARK = ' ?'

export interface ExtraArc {
  /** The dependent's row. */
  id: string
  head: string
  label: string
  doubt?: DoubtedArc
}

/** The enhanced arcs that do not repeat a basic arc, or are in doubt. */
export function extraArcs(
  words: readonly Attachment[],
  rows: readonly ConlluRow[],
  doubts: readonly DoubtedArc[],
): ExtraArc[] {
  return rows
    .flatMap(({ id, deps }) => enhancedArcsOf(deps).map((arc) => ({ id, ...arc })))
    .map((own) => ({
      ...own,
      doubt: doubts.find(({ row, arc }) => row === own.id && arc === `${own.head}:${own.label}`),
    }))
    .filter(({ id, head, label, doubt }) => {
      const basic = words[Number(id) - 1]
      return doubt !== undefined || String(basic?.head) !== head || !`${label}:`.startsWith(`${basic.deprel}:`)
    })
}

/**
 * Each thing takes the first lane that is free along its whole width, so no two labels overlap. What belongs to a word
 * that is out of sight is left out.
 */
export function layOutLower(
  { columns, bottom }: SightGeometry,
  words: readonly Attachment[],
  rows: readonly ConlluRow[],
  measure: Measure,
  doubts: readonly DoubtedArc[] = [],
): LowerGeometry {
  const lanes: [left: number, right: number][][] = []
  const top = bottom - 2
  const place = (left: number, right: number, firstLane: number): number => {
    let lane = firstLane
    while (lanes[lane]?.some(([from, to]) => from < right && left < to)) lane++
    ;(lanes[lane] ??= []).push([left - 4, right + 4])
    return top + LANE_HEIGHT * (lane + 0.5)
  }
  const feet = new Map(columns.map(({ x, index }) => [String(index + 1), { x, y: top - 10 }]))
  const wordXs = new Map(columns.flatMap(({ x, index, isFold }) => (isFold ? [] : [[index + 1, x]])))
  const tokens = rows.flatMap(({ id, form }) => {
    const xs = id.split('-').flatMap((edge) => wordXs.get(Number(edge)) ?? [])
    const [left, right] = [Math.min(...xs) - 14, Math.max(...xs) + 14]
    return xs.length === 2 ? [{ id, form, left, right, y: place(left, right, 0) }] : []
  })
  const empties = rows
    .filter(({ id }) => id.includes('.'))
    .flatMap(({ id, form }) => {
      const xs = [0, 1].flatMap((step) => wordXs.get(parseInt(id) + step) ?? [])
      if (xs.length === 0) return []
      const [x, width] = [(xs[0] + xs[xs.length - 1]) / 2, measure(`${id} ${form}`, 'label') + 14]
      const y = place(x - width / 2, x + width / 2, 0)
      feet.set(id, { x, y: y + 9 })
      return { id, form, x, y, width }
    })

  const firstArcLane = lanes.length
  const arcs = extraArcs(words, rows, doubts)
    .filter(({ id, head }) => feet.has(id) && (head === '0' || feet.has(head)))
    .map((arc) => ({ ...arc, to: feet.get(arc.id) as { x: number; y: number }, from: feet.get(arc.head) }))
    .sort((a, b) => Math.abs(a.to.x - (a.from ?? a.to).x) - Math.abs(b.to.x - (b.from ?? b.to).x))
    .map(({ id, head, label, doubt, from, to }) => {
      const fromX = from ? from.x + Math.sign(to.x - from.x) * FOOT_GAP : to.x
      const [x, width] = [(fromX + to.x) / 2, measure(doubt ? label + DOUBT_MARK : label, 'label') + 8]
      const y = place(Math.min(fromX, to.x, x - width / 2), Math.max(fromX, to.x, x + width / 2), firstArcLane)
      return {
        id,
        head,
        label,
        doubt,
        x,
        y,
        width,
        path: `M${fromX} ${from?.y ?? y}V${y}H${to.x}V${to.y}`,
        tip: `M${to.x - 3} ${to.y + 6}l3 -6l3 6`,
      }
    })
  return { tokens, empties, arcs, bottom: Math.max(bottom, lanes.length > 0 ? top + LANE_HEIGHT * lanes.length : 0) }
}
