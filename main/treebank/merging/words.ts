/** A three-way merge of a sentence's words, which tells where each version's words have got to. */
import { align } from '../sequences'

/** The base's words from `start` up to `end` have become `forms`. */
export interface Recut {
  start: number
  end: number
  forms: string[]
}

/** For each word of one version. */
export interface WordPlace {
  /** Its number in the merged sentence, from 1. A word that the other side has recut has an `x` and its number in the base. */
  id: string
  /** Where a span that starts or ends with it does so in the merged sentence. Within a recut stretch there is no such place. */
  start: number | null
  end: number | null
}

export const isLost = (id: string): boolean => id.includes('x')

/** A stretch that keeps its number of words is not recut: its words have only changed their forms. */
export function recutsBetween(base: readonly string[], side: readonly string[]): Recut[] {
  const recuts: Recut[] = []
  let [start, from] = [0, 0]
  ;[...align(base, side), base.length].forEach((end, to) => {
    if (end < 0) return
    if (end - start !== to - from) recuts.push({ start, end, forms: side.slice(from, to) })
    ;[start, from] = [end + 1, to + 1]
  })
  return recuts
}

const isSame = (a: Recut, b: Recut): boolean =>
  a.start === b.start && a.end === b.end && a.forms.join('\t') === b.forms.join('\t')
const collide = (a: Recut, b: Recut): boolean =>
  (a.start < b.end && b.start < a.end) || (a.start === b.start && a.end === b.end)

/** `all` has the recuts of both sides in order, and `own` those that this version has made itself. */
function placesOf(length: number, all: readonly Recut[], own: readonly Recut[]): WordPlace[] {
  const places: WordPlace[] = []
  let [next, count] = [0, 0]
  const keep = (words: number): void => {
    for (let word = 0; word < words; word++) places.push({ id: String(count + 1), start: count, end: ++count })
  }
  for (const recut of all) {
    const { start, end, forms } = recut
    keep(start - next)
    next = end
    if (own.some((other) => isSame(other, recut))) {
      keep(forms.length)
      continue
    }
    for (let word = start; word < end; word++)
      places.push({
        id: `x${word + 1}`,
        start: word === start ? count : null,
        end: word === end - 1 ? count + forms.length : null,
      })
    count += forms.length
  }
  keep(length - next)
  return places
}

/** Gives the places of the base's words, of ours and of theirs. It gives null if both have recut one stretch differently. */
export function mergeWords(
  base: readonly string[],
  ours: readonly string[],
  theirs: readonly string[],
): [WordPlace[], WordPlace[], WordPlace[]] | null {
  const [our, their] = [recutsBetween(base, ours), recutsBetween(base, theirs)]
  const added = their.filter((recut) => !our.some((other) => isSame(recut, other)))
  if (added.some((recut) => our.some((other) => collide(recut, other)))) return null
  const all = [...our, ...added].sort((a, b) => a.start - b.start || a.end - b.end)
  return [placesOf(base.length, all, []), placesOf(base.length, all, our), placesOf(base.length, all, their)]
}
