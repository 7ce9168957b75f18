import { checkLength } from '../../../common/limits'
import { Recent } from '../../../common/memo'
import type { Preparing } from '../../../common/preparing'

/** The sentence that is being corrected, and a few that the annotator may go back to. */
const SENTENCES_KEPT = 4
const recent = new WeakMap<Preparing<unknown>, Recent<Promise<unknown>>>()

/** Each reparse of a sentence gets what the model prepared for its first parse. A failure is not kept. */
export function prepared<Sentence>(model: Preparing<Sentence>, words: readonly string[]): Promise<Sentence> {
  checkLength(words)
  const known = (recent.get(model) ?? new Recent(SENTENCES_KEPT)) as Recent<Promise<Sentence>>
  recent.set(model, known)
  const key = JSON.stringify(words)
  const sentence = known.get(key, () => model.prepare(words))
  sentence.catch(() => known.forget(key))
  return sentence
}
