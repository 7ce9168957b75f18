import { checkLength } from '../../../common/limits'
import type { Preparing } from '../../../common/preparing'

/** The sentence that is being corrected, and a few that the annotator may go back to. */
const SENTENCES_KEPT = 4
const recent = new WeakMap<Preparing<unknown>, Map<string, Promise<unknown>>>()

/** Each reparse of a sentence gets what the model prepared for its first parse. A failure is not kept. */
export function prepared<Sentence>(model: Preparing<Sentence>, words: readonly string[]): Promise<Sentence> {
  checkLength(words)
  const known = (recent.get(model) ?? new Map()) as Map<string, Promise<Sentence>>
  recent.set(model, known)
  const key = JSON.stringify(words)
  const sentence = known.get(key) ?? model.prepare(words)
  // A map lists its keys as they were set, so the first is the one that has waited longest.
  known.delete(key)
  known.set(key, sentence)
  if (known.size > SENTENCES_KEPT) known.delete(known.keys().next().value as string)
  sentence.catch(() => known.delete(key))
  return sentence
}
