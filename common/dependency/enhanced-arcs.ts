/** Enhanced arcs as the DEPS column has them: a head, a colon and a label, as in `4:obl:in`. */
import { BLANK, type Arc } from './tree'

/** An enhanced arc that an edit has put in doubt. `row` is the id of its dependent. */
export interface DoubtedArc {
  row: string
  arc: string
  /** It names words by their forms, so it stays true when they are numbered afresh. */
  reason: string
  /** The basic arcs that were changed. The doubt ends when all are back. Without them, only the user can end it. */
  was?: Required<Arc>[]
}

export const headOfArc = (arc: string): string => arc.split(':', 1)[0]
export const labelOfArc = (arc: string): string => arc.slice(arc.indexOf(':') + 1)

export function enhancedArcsOf(deps: string): { head: string; label: string }[] {
  return deps === BLANK ? [] : deps.split('|').map((arc) => ({ head: headOfArc(arc), label: labelOfArc(arc) }))
}

/** By head, and then by label, as the format wants them. */
export function byHead(a: string, b: string): number {
  const [[wordA, emptyA = 0], [wordB, emptyB = 0]] = [a, b].map((item) => item.split(':')[0].split('.').map(Number))
  return wordA - wordB || emptyA - emptyB || (a < b ? -1 : Number(a > b))
}
