/** Enhanced arcs as the DEPS column has them: a head, a colon and a label, as in `4:obl:in`. */
import { BLANK } from './tree'

export function enhancedArcsOf(deps: string): { head: string; label: string }[] {
  return deps === BLANK
    ? []
    : deps.split('|').map((arc) => ({ head: arc.split(':')[0], label: arc.slice(arc.indexOf(':') + 1) }))
}

/** By head, and then by label, as the format wants them. */
export function byHead(a: string, b: string): number {
  const [[wordA, emptyA = 0], [wordB, emptyB = 0]] = [a, b].map((item) => item.split(':')[0].split('.').map(Number))
  return wordA - wordB || emptyA - emptyB || (a < b ? -1 : Number(a > b))
}
