/** What to ask the gold trees about a selection, and how to tell their answer. */
import type { PrecedentSubject } from '../../common/calls/usage'
import type { Span } from '../../common/constituency/tree'
import {
  arcTreatment,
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

/** The precedent that treats the words as the tree does, or failing that the commonest with its label. */
export function closestTo(own: Treatment | null, found: Precedent[]): { precedent: Precedent; isSame: boolean } | null {
  const sameLabel = found.filter(({ label }) => label === own?.label)
  const same = sameLabel.find(({ detail }) => detail === own?.detail)
  return sameLabel.length > 0 ? { precedent: same ?? sameLabel[0], isSame: same !== undefined } : null
}

/** The commonest, and the one that is closest to the tree however rare it is. */
export function shortList(found: Precedent[], own: Treatment | null): Precedent[] {
  const closest = closestTo(own, found)?.precedent
  return found.filter((precedent, rank) => rank < MOST_LISTED || precedent === closest)
}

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
  const times = total === 1 ? 'once' : total === 2 ? 'twice' : `${total.toLocaleString('en')} times`
  const head = subject.about === 'arc' ? subject.head : null
  const finding =
    head === null
      ? `Found ${times}.`
      : isOfWordAlone
        ? `Not found with ${quoted(head)}, but ${times} with other heads.`
        : `Linked with ${quoted(head)} ${times}.`
  return finding + (own && !closestTo(own, found) ? ' Never as here.' : '') + cap
}
