/** One version of a sentence, as the merge of a file sees it. */
import type { SourceText } from '../../../common/content'
import { once } from '../../../common/memo'
import { sentenceIdOf } from '../formats/names'
import { NO_STATUS, withSharedStatus } from '../formats/statuses'
import type { Dialect } from './dialect'
import type { Matchable } from './matching'

export interface Version extends Matchable {
  source: SourceText
}

/** Its `text` is without the shared status, which is merged by rules of its own. `words` saves reading it again. */
export function versionOf(dialect: Dialect, source: SourceText, words?: readonly string[]): Version {
  const { text } = withSharedStatus(dialect.format, source, NO_STATUS)
  const identity = once(() => ({ name: sentenceIdOf(text), words: words ?? dialect.wordsOf(text) }))
  return { source, text, identity }
}

export const wholeTextOf = ({ before, text, after }: SourceText): string => before + text + after
