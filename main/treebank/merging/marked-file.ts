/** Makes one list of sentences from the two sides of a file that has git's conflict markers. */
import type { SourceText } from '../../../common/content'
import type { Conflict, Side } from '../../../common/merging'
import { markedConflict, type MarkedFile } from '../formats/markers'
import { lineBreakOf } from '../formats/names'
import { NO_STATUS, sharedStatusOf, withSharedStatus } from '../formats/statuses'
import type { Dialect } from './dialect'
import { matchSentences } from './matching'
import { mergeOrder } from './order'
import { differencesIn, mergeSentence } from './sentence-merge'
import { mergedStatus } from './status-merge'
import { isRecutByBoth, isSplitByThem, lineOf, stretchAround, type Lines } from './stretches'
import { wholeTextOf, type Version } from './version'

export interface Combined {
  /** The sentence that it was made from. */
  side: Side
  index: number
  source: SourceText
  conflict?: Conflict
  /** What the file is to hold while the conflict is open. */
  marked?: string
}

type Sides = Record<Side, Version[]> & { base: Version[] | null }

/** Writes the markers around the sentences of each side. */
type Marker = (sentences: Record<Side | 'base', Version[]>) => string

/** `isSwapped` says that ours is the file's second side. */
export function markerFor({ base }: Sides, labels: MarkedFile['labels'], isSwapped: boolean): Marker {
  return (sentences) => {
    const lineBreak = lineBreakOf([...sentences.ours, ...sentences.theirs][0].source)
    const [first, second, old] = [isSwapped ? 'theirs' : 'ours', isSwapped ? 'ours' : 'theirs', 'base'].map((side) =>
      sentences[side as Side].map(({ source }) => wholeTextOf(source).replace(/(?<![\r\n])$/, lineBreak)).join(''),
    )
    return markedConflict({ ours: first, theirs: second, base: base && old, labels }, lineBreak)
  }
}

/** The sentence's source with a merged text, and the status that goes with that. */
function sourceWith(
  dialect: Dialect,
  text: string,
  own: Version,
  versions: Partial<Record<Side | 'base', Version>>,
): SourceText {
  const [base, ours, theirs] = [versions.base, versions.ours, versions.theirs].map((version) =>
    version ? sharedStatusOf(dialect.format, version.source) : NO_STATUS,
  )
  const hasTreeOf = (side?: Version): boolean =>
    side !== undefined && differencesIn(dialect, text, side.text).every(({ place }) => /^Comment$| MISC$/.test(place))
  const isShared = [ours, theirs].some((status) => status !== NO_STATUS)
  const status = isShared
    ? mergedStatus({ base, ours, theirs }, { ours: hasTreeOf(versions.ours), theirs: hasTreeOf(versions.theirs) })
    : NO_STATUS
  return withSharedStatus(dialect.format, text === own.text ? own.source : { ...own.source, text }, status)
}

/** Git marks lines, so with a base many of its conflicts turn out to be none. Without one, every difference is. */
export function combineSides(dialect: Dialect, { ours, theirs, base }: Sides, mark: Marker): Combined[] {
  // A key is an index in the base. Past those come our new sentences, and theirs are negative.
  const olds = base ?? ours
  const ourKeys = matchSentences(olds, ours).map((old, index) => (old < 0 ? olds.length + index : old))
  const theirKeys = matchSentences(olds, theirs).map((old, index) => (old < 0 ? -1 - index : old))
  const [ourNew, theirNew] = [ourKeys, theirKeys].map((keys) => keys.flatMap((key, at) => (key in olds ? [] : [at])))
  matchSentences(
    ourNew.map((at) => ours[at]),
    theirNew.map((at) => theirs[at]),
  ).forEach((partner, at) => {
    const isSame =
      partner >= 0 && ours[ourNew[partner]].identity().words.join('') === theirs[theirNew[at]].identity().words.join('')
    if (isSame) theirKeys[theirNew[at]] = ourKeys[ourNew[partner]]
  })
  const lines: Lines<number> = {
    base: lineOf([...olds.keys()], (key) => olds[key]),
    ours: lineOf(ourKeys, (key) => ours[lines.ours.places.get(key) as number]),
    theirs: lineOf(theirKeys, (key) => theirs[lines.theirs.places.get(key) as number]),
  }

  const combine = (key: number): Combined | null => {
    const [at, theirAt] = [lines.ours.places.get(key) ?? -1, lines.theirs.places.get(key) ?? -1]
    const [our, their, old]: (Version | undefined)[] = [ours[at], theirs[theirAt], base?.[key]]
    const [own, from] = our
      ? [our, { side: 'ours', index: at } as const]
      : [theirs[theirAt], { side: 'theirs', index: theirAt } as const]
    const combined = (text: string, conflict?: Omit<Conflict, 'base'>): Combined => ({
      ...from,
      source: sourceWith(dialect, text, own, { base: our && their ? old : undefined, ours: our, theirs: their }),
      ...(conflict && {
        conflict: { base: old?.text ?? null, ...conflict, isMarked: true },
        marked: mark({ ours: our ? [our] : [], theirs: their ? [their] : [], base: old ? [old] : [] }),
      }),
    })
    if (our && their) {
      const merge = mergeSentence(dialect, old?.text ?? null, our.text, their.text)
      return combined(merge.text() as string, merge.clashes.length > 0 ? { theirs: their.text } : undefined)
    }
    if (base && !old) return combined(own.text)
    return old?.text === own.text ? null : combined(own.text, { removedBy: our ? 'theirs' : 'ours' })
  }
  const all = new Map(
    mergeOrder(lines.base.order, ourKeys, theirKeys, { isSplit: (key) => isSplitByThem(lines, key) }).order.map(
      (key) => [key, combine(key)],
    ),
  )

  for (const key of lines.base.order) {
    const { conflict } = all.get(key) ?? {}
    const stretch = (conflict && !conflict.stretch) || isRecutByBoth(lines, key) ? stretchAround(lines, key) : null
    if (!stretch || stretch.ours.some((own) => all.get(own)?.conflict?.stretch)) continue
    const [old, our, their] = (['base', 'ours', 'theirs'] as const).map((side) =>
      stretch[side].map(lines[side].version),
    )
    if (our.map(({ text }) => text).join() === their.map(({ text }) => text).join()) continue
    const shared: Conflict = {
      base: null,
      isMarked: true,
      stretch: { key: `marked ${key}`, theirs: their.map(({ source }) => source) },
    }
    for (const own of stretch.theirs) all.set(own, null)
    stretch.ours.forEach((own, at) => {
      const marked = at === 0 ? mark({ base: old, ours: our, theirs: their }) : ''
      all.set(own, {
        side: 'ours',
        index: lines.ours.places.get(own) as number,
        source: our[at].source,
        conflict: shared,
        marked,
      })
    })
  }
  return [...all.values()].filter((own) => own !== null)
}
