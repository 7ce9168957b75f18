/** How the inspector names words and arcs, and the changes from one tree to another. */
import { ROOT, type Attachment } from '../../../common/dependency/tree'
import { isolated } from '../../shared/bidi'
import type { Change } from '../offer-summaries'

/** A form that the sentence has twice comes with its number. */
export function nameOfWord(id: number, forms: readonly string[]): string {
  if (id === ROOT) return 'root'
  const form = forms[id - 1]
  const isAmbiguous = forms.indexOf(form) !== forms.lastIndexOf(form)
  return `“${isolated(form)}”${isAmbiguous ? `\u00a0(${id})` : ''}`
}

/** As the rest of a sentence about the word: `obl of “came”`. */
export function roleOf({ head, deprel }: Attachment, forms: readonly string[]): string {
  return head === null ? 'without a head' : head === ROOT ? 'the root' : `${deprel} of ${nameOfWord(head, forms)}`
}

/** The n best differ in their heads. A word that keeps its head keeps its label. */
export function arcChanges(
  before: readonly Attachment[],
  after: readonly Attachment[],
  forms: readonly string[],
): Change[] {
  return after.flatMap((arc, index) =>
    arc.head === before[index].head ? [] : [{ label: nameOfWord(index + 1, forms), text: `as ${roleOf(arc, forms)}` }],
  )
}
