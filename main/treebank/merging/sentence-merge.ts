/** A three-way merge of one sentence, fact by fact. */
import type { Clash, Side } from '../../../common/merging'
import { withLineBreaks } from '../formats/names'
import type { Dialect, Facts } from './dialect'
import { mergeOrder } from './order'
import { isLost, mergeWords, recutsBetween, type WordPlace } from './words'

export interface SentenceMerge {
  /** Empty if the two go together. */
  clashes: Clash[]
  /** The text with a side chosen for each clash, or with ours for all. It is null if those choices make no tree. */
  text(choices?: readonly Side[]): string | null
}

type Versions = Record<'base' | Side, Facts>

const haveSameFacts = (a: Facts, b: Facts): boolean =>
  a.size === b.size && [...a].every(([key, value]) => b.get(key) === value)

/** In the order of the text. */
function differing(a: Facts, b: Facts): string[] {
  const keys = [...a.keys()].filter((key) => a.get(key) !== b.get(key))
  const more = [...b.keys()].filter((key) => !a.has(key))
  if (keys.length === 0 || more.length === 0) return [...keys, ...more]
  return mergeOrder([], [...a.keys()], [...b.keys()]).order.filter((key) => a.get(key) !== b.get(key))
}

function clashAt(dialect: Dialect, key: string, sides: Record<Side, Facts>, ourPlaces: WordPlace[]): Clash {
  const { place, word } = dialect.placeOf(key, sides.ours.has(key) ? sides.ours : sides.theirs)
  const index = ourPlaces.findIndex(({ id }) => id === word)
  const [ours, theirs] = [dialect.shown(key, sides.ours), dialect.shown(key, sides.theirs)]
  return { place, ours, theirs, ...(index >= 0 && { word: index }) }
}

/** Lists every difference between two versions of a sentence. Words that were cut anew count as one. */
export function differencesIn(dialect: Dialect, ourText: string, theirText: string): Clash[] {
  if (ourText === theirText) return []
  const [ours, theirs] = [dialect.read(ourText), dialect.read(theirText)]
  if (!ours || !theirs) return [{ place: 'The text', ours: ourText, theirs: theirText }]
  const [theirPlaces, ourPlaces] = mergeWords(theirs.words, ours.words, theirs.words) as WordPlace[][]
  const sides = { ours: ours.facts(ourPlaces), theirs: theirs.facts(theirPlaces) }
  const recuts = recutsBetween(theirs.words, ours.words).map(({ start, end, forms }) => ({
    place: `Words from ${start + 1}`,
    ours: forms.join(' '),
    theirs: theirs.words.slice(start, end).join(' '),
  }))
  const isShared = (key: string): boolean => {
    const { word } = dialect.placeOf(key, sides.ours)
    const isInDoubt = key.startsWith('phrase') && isLost(key)
    return !isInDoubt && (!word || (!isLost(word) && theirPlaces.some(({ id }) => id === word)))
  }
  const keys = differing(sides.ours, sides.theirs).filter(isShared)
  return [...recuts, ...keys.map((key) => clashAt(dialect, key, sides, ourPlaces))]
}

/** Makes one clash of several differences, which have to be chosen together. */
export function together(place: string, parts: readonly Clash[]): Clash {
  const listed = (side: Side): string => parts.map((part) => `${part.place}: ${part[side] || 'none'}`).join('\n')
  return { place, ours: listed('ours'), theirs: listed('theirs') }
}

/** The keys of each group are taken from the side chosen for it, and any other from the side that has changed it. */
function mergedFacts({ base, ours, theirs }: Versions, groups: string[][], choices: readonly Side[]): Facts {
  const chosen = new Map(groups.flatMap((keys, at) => keys.map((key) => [key, choices[at] ?? 'ours'])))
  const merged: Facts = new Map()
  const addsKeys = [...ours.keys()].some((key) => !theirs.has(key))
  for (const key of addsKeys
    ? mergeOrder([...base.keys()], [...ours.keys()], [...theirs.keys()]).order
    : theirs.keys()) {
    const side = chosen.get(key) ?? (ours.get(key) === base.get(key) ? 'theirs' : 'ours')
    const value = (side === 'ours' ? ours : theirs).get(key)
    if (value !== undefined) merged.set(key, value)
  }
  return merged
}

/**
 * Facts that only one side has changed are merged, and each that both have is a clash. Where that would not be a tree, the
 * whole shape is one clash, and failing that the whole sentence. Without a base, every difference is a clash.
 */
export function mergeSentence(
  dialect: Dialect,
  baseText: string | null,
  ourText: string,
  theirText: string,
): SentenceMerge {
  if (ourText === baseText || ourText === theirText) return { clashes: [], text: () => theirText }
  if (theirText === baseText) return { clashes: [], text: () => ourText }
  const [ourBreak, theirBreak] = [ourText, theirText].map((text) => /\r\n?|\n/.exec(text)?.[0])
  if (ourBreak && theirBreak && ourBreak !== theirBreak) {
    const [base, ours] = [baseText ?? '', ourText].map((text) => withLineBreaks(text, theirBreak))
    return mergeSentence(dialect, baseText === null ? null : base, ours, theirText)
  }
  const asWhole = (): SentenceMerge => ({
    clashes: [together('The whole sentence', differencesIn(dialect, ourText, theirText))],
    text: (choices) => (choices?.[0] === 'theirs' ? theirText : ourText),
  })
  const [base, ours, theirs] = [baseText ?? ourText, ourText, theirText].map(dialect.read)
  const places = base && ours && theirs && mergeWords(base.words, ours.words, theirs.words)
  if (!places || (baseText === null && recutsBetween(ours.words, theirs.words).length > 0)) return asWhole()

  const sides = { ours: ours.facts(places[1]), theirs: theirs.facts(places[2]) }
  const versions = { base: baseText === null ? new Map() : base.facts(places[0]), ...sides }
  const keys = differing(sides.ours, sides.theirs)
  const isChanged = (side: Facts, key: string): boolean => baseText === null || side.get(key) !== versions.base.get(key)
  const single = keys.filter((key) => isChanged(sides.ours, key) && isChanged(sides.theirs, key))
  const byCell = single.map((key) => [key])
  const shape = keys.filter(dialect.isShape)
  const byShape = [...byCell.filter(([key]) => !dialect.isShape(key)), shape]

  for (const groups of [byCell, byShape]) {
    const text = (choices: readonly Side[] = []): string | null => {
      const facts = mergedFacts(versions, groups, choices)
      // A side that has all of the result keeps its own bytes.
      if (haveSameFacts(facts, sides.theirs)) return theirText
      return haveSameFacts(facts, sides.ours) ? ourText : dialect.write(facts, versions, theirText)
    }
    const usual = text()
    if (usual === null || (groups.length > 0 && text(groups.map(() => 'theirs')) === null)) continue
    const clashes = groups.map((group) => {
      const parts = group.map((key) => clashAt(dialect, key, sides, places[1]))
      return group === shape ? together('The tree, as both changes together would not be one', parts) : parts[0]
    })
    return { clashes, text: (choices) => (choices?.includes('theirs') ? text(choices) : usual) }
  }
  return asWhole()
}
