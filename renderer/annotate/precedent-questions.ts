/** What to ask the gold trees about a selection, and how to tell their answer. */
import type { PrecedentSubject } from '../../common/calls/usage'
import type { Span } from '../../common/constituency/tree'
import {
  arcTreatment,
  isSameTreatment,
  phraseTreatment,
  tagTreatment,
  type Precedent,
  type Precedents,
  type Treatment,
} from '../../common/precedents'
import type { SentenceView } from '../../common/views'
import { isolated } from '../shared/bidi'

const MOST_LISTED = 4

/** `own` is how the open tree treats the words. `range` is a selection of words that need not be a node. */
export function subjectOf(
  { words, annotation }: Pick<SentenceView, 'words' | 'annotation'>,
  part: number | null,
  range: Span | null,
): { subject: PrecedentSubject; own: Treatment | null } | null {
  if ('words' in annotation) {
    if (part === null || !annotation.words[part]) return null
    const head = words[(annotation.words[part].head ?? 0) - 1] ?? null
    return { subject: { about: 'arc', word: words[part], head }, own: arcTreatment(annotation.words, part) }
  }
  const node = annotation.nodes[part ?? -1]
  if (node?.isTag && !range) return { subject: { about: 'tag', word: words[node.start] }, own: tagTreatment(node) }
  const span = range ?? node
  if (!span || span.end > words.length) return null
  return {
    subject: { about: 'phrase', words: words.slice(span.start, span.end) },
    own: phraseTreatment(annotation.nodes, span, words),
  }
}

export const agrees = (precedent: Precedent, own: Treatment | null): boolean =>
  own !== null && isSameTreatment(precedent, own)

/** The commonest, and the one that agrees with the tree however rare it is. */
export const shortList = (found: Precedent[], own: Treatment | null): Precedent[] =>
  found.filter((precedent, rank) => rank < MOST_LISTED || agrees(precedent, own))

/** Says what was counted, and whether the search was cut short. */
export function summaryOf(
  subject: PrecedentSubject,
  { found, isOfWordAlone, cappedAt }: Precedents,
  own: Treatment | null,
): string {
  const quoted = (word: string): string => `“${isolated(word)}”`
  const words = subject.about === 'phrase' ? subject.words : [subject.word]
  const what = words.length > 1 ? 'these words in a row' : quoted(words[0])
  const cap = cappedAt === null ? '' : ` The search stopped after ${cappedAt.toLocaleString('en')} sentences.`
  if (found.length === 0) return cap ? `None found.${cap}` : `No other gold tree has ${what}.`
  const total = found.reduce((sum, { count }) => sum + count, 0)
  const times = total === 1 ? 'once' : `${total.toLocaleString('en')} times`
  const head = subject.about === 'arc' ? subject.head : null
  const finding =
    head === null
      ? `Found ${times}.`
      : isOfWordAlone
        ? `Not found with ${quoted(head)}, but ${times} with other heads.`
        : `Linked with ${quoted(head)} ${times}.`
  return finding + (own && !found.some((precedent) => agrees(precedent, own)) ? ' Never as here.' : '') + cap
}
