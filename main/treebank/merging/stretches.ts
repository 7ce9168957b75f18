/**
 * Sentences that one side has split or joined stand or fall together. If one of them were in conflict by itself, a choice or a
 * save would leave its words in the file twice, or not at all.
 */
import type { Version } from './version'

/** The sentences of one version of a file, by keys that are the same in all versions. */
export interface Line<Key> {
  order: readonly Key[]
  places: ReadonlyMap<Key, number>
  version(key: Key): Version
}

export type Lines<Key> = Record<'base' | 'ours' | 'theirs', Line<Key>>
export type Stretch<Key> = Record<keyof Lines<Key>, Key[]>

/** How many sentences after an unchanged one are looked at. */
const LONGEST = 50

export const lineOf = <Key>(order: readonly Key[], version: Line<Key>['version']): Line<Key> => ({
  order,
  places: new Map(order.map((key, at) => [key, at])),
  version,
})

const lettersIn = <Key>(line: Line<Key>, keys: readonly Key[]): string =>
  keys
    .flatMap((key) => line.version(key).identity().words)
    .join('')
    .replace(/\s/g, '')

/** Whether both sides have removed this sentence of the base, or changed where it starts or ends. */
export const isRecutByBoth = <Key>({ base, ours, theirs }: Lines<Key>, key: Key): boolean =>
  [theirs, ours].every((line) => !line.places.has(key) || lettersIn(line, [key]) !== lettersIn(base, [key]))

/** Whether they have cut off the end of this sentence of the base. */
export function isSplitByThem<Key>({ base, theirs }: Pick<Lines<Key>, 'base' | 'theirs'>, key: Key): boolean {
  if (!base.places.has(key) || !theirs.places.has(key)) return false
  const [before, after] = [base, theirs].map((line) => lettersIn(line, [key]))
  return before !== after && before.startsWith(after)
}

/** Gives the sentences that were split or joined along with this one of the base, or null if none were. */
export function stretchAround<Key>(lines: Lines<Key>, key: Key): Stretch<Key> | null {
  const { base, ours, theirs } = lines
  const isSteady = (own: Key): boolean =>
    [base, ours, theirs].every((line) => line.places.has(own) && lettersIn(line, [own]) === lettersIn(base, [own]))
  const at = base.places.get(key)
  if (at === undefined || isSteady(key)) return null
  let start = at
  while (start > 0 && at - start < LONGEST && !isSteady(base.order[start - 1])) start--
  const runIn = (line: Line<Key>): Key[] => {
    const from = start === 0 ? 0 : (line.places.get(base.order[start - 1]) ?? line.order.length) + 1
    const run = line.order.slice(from, from + 2 * LONGEST)
    const end = run.findIndex(isSteady)
    return end < 0 ? run : run.slice(0, end)
  }

  const sides = [ours, theirs].map((line) => ({ line, run: runIn(line), letters: lettersIn(line, runIn(line)) }))
  // Sentences that were only added or removed beside the stretch are no part of it.
  const olds = runIn(base).filter(
    (own) =>
      own === key || sides.every(({ run, letters }) => run.includes(own) || letters.includes(lettersIn(base, [own]))),
  )
  const letters = lettersIn(base, olds)
  const [our, their] = sides.map(({ line, run }) =>
    run.filter((own) => olds.includes(own) || (!base.places.has(own) && letters.includes(lettersIn(line, [own])))),
  )
  const isRecut = (line: Line<Key>, keys: Key[]): boolean => {
    const all = lettersIn(line, keys)
    const isJoined = olds.some((own) => !keys.includes(own) && all.includes(lettersIn(base, [own])))
    const isShifted =
      all === letters && keys.some((own) => olds.includes(own) && lettersIn(line, [own]) !== lettersIn(base, [own]))
    return isJoined || isShifted || keys.some((own) => !olds.includes(own))
  }
  const isWhole = olds.every(
    (own) => ours.places.has(own) === our.includes(own) && theirs.places.has(own) === their.includes(own),
  )
  return isWhole && our.length > 0 && olds.includes(key) && (isRecut(ours, our) || isRecut(theirs, their))
    ? { base: olds, ours: our, theirs: their }
    : null
}
