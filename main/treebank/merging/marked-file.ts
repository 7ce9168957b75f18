/** Makes one list of sentences from the two sides of a file that has git's conflict markers. */
import type { SourceText } from '../../../common/content'
import type { Conflict, Side } from '../../../common/merging'
import { markedConflict } from '../formats/markers'
import { lineBreakOf } from '../formats/names'
import { NO_STATUS, sharedStatusOf, withSharedStatus } from '../formats/statuses'
import type { Dialect } from './dialect'
import { matchSentences } from './matching'
import { mergeOrder } from './order'
import { mergeSentence } from './sentence-merge'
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

/**
 * Git marks lines, so with a base many of its conflicts turn out to be none. Without one, every difference is. `isSwapped`
 * says that ours is the file's second side.
 */
export function combineSides(
  dialect: Dialect,
  { ours, theirs, base }: Record<Side, Version[]> & { base: Version[] | null },
  isSwapped: boolean,
): Combined[] {
  const partners = matchSentences(ours, theirs)
  const [ourBase, theirBase] = [ours, theirs].map((side) => base && matchSentences(base, side))
  const ourKeys = ours.map((_, index) => index)
  const theirKeys = partners.map((partner, index) => (partner < 0 ? -1 - index : partner))
  const theirIndices = new Map(theirKeys.map((key, index) => [key, index]))
  const commonOrder = ourKeys.filter((key) => theirIndices.has(key))
  if (ourBase) commonOrder.sort((a, b) => ourBase[a] - ourBase[b])

  return mergeOrder(commonOrder, ourKeys, theirKeys).order.flatMap((key): Combined[] => {
    const at = theirIndices.get(key) ?? -1
    const [our, their]: (Version | undefined)[] = [ours[key], theirs[at]]
    const old: Version | undefined = base?.[(our ? ourBase?.[key] : theirBase?.[at]) ?? -1]
    const [own, from] = our
      ? [our, { side: 'ours', index: key } as const]
      : [theirs[at], { side: 'theirs', index: at } as const]
    const sourceWith = (text: string): SourceText => {
      const shared = [our, their].map((side) => (side ? sharedStatusOf(dialect.format, side.source) : NO_STATUS))
      const status = shared.find(({ status }, side) => status && [our, their][side]?.text === text)?.status ?? null
      const note = [...new Set(shared.flatMap(({ note }) => note ?? []))].join(' / ') || null
      return withSharedStatus(dialect.format, text === own.text ? own.source : { ...own.source, text }, {
        status,
        note,
      })
    }
    const inConflict = (text: string, conflict: Omit<Conflict, 'base'>): Combined[] => {
      const lineBreak = lineBreakOf(own.source)
      const lines = (version?: Version): string =>
        version ? wholeTextOf(version.source).replace(/(?<![\r\n])$/, lineBreak) : ''
      const [first, second] = (isSwapped ? [their, our] : [our, their]).map(lines)
      const marked = markedConflict({ ours: first, theirs: second, base: base && lines(old) }, lineBreak)
      return [
        {
          ...from,
          source: sourceWith(text),
          conflict: { base: old?.text ?? null, ...conflict, isMarked: true },
          marked,
        },
      ]
    }
    if (our && their) {
      const merge = mergeSentence(dialect, old?.text ?? null, our.text, their.text)
      const text = merge.text() as string
      return merge.clashes.length > 0
        ? inConflict(text, { theirs: their.text })
        : [{ ...from, source: sourceWith(text) }]
    }
    if (base && !old) return [{ ...from, source: own.source }]
    return old?.text === own.text ? [] : inConflict(own.text, { removedBy: our ? 'theirs' : 'ours' })
  })
}
