/** A trained tokenizer and sentence splitter: one classifier cuts characters into tokens, another tokens into sentences. */
import { z } from 'zod'
import { rowsSchema } from '../../fitting/sparse-rows'
import { withoutClitics } from '../english'
import { habitsOf } from './habits'
import { multiwordSchema, multiwordSplitter } from './multiwords'
import { ruledSegmenter, type TextSegmenter } from './ruled-segmenter'
import { CharacterContext, SEGMENTER_FEATURES, TokenContext } from './segmenter-features'
import { endsByUnicode } from './unicode-segmenter'
import { maySayYes, yesOrNo } from './yes-or-no'

export const segmenterSchema = multiwordSchema.extend({
  /** Tokens seen more than once, each with its `CASING`. */
  vocabulary: z.array(z.tuple([z.string(), z.number()])),
  spacesInTokens: z.boolean(),
  tokenEnds: rowsSchema,
  sentenceEnds: rowsSchema,
})
export type StoredSegmenter = z.infer<typeof segmenterSchema>

/** Marks that a treebank may never have shown, and the commoner ones that do the same work. */
const KIN = new Map(
  Object.entries({ '"': '«»„‟‹›“”', '...': '…', '--': '—–―' }).flatMap(([common, rare]) =>
    [...rare].map((mark) => [mark, common]),
  ),
)

export function trainedSegmenter(stored: StoredSegmenter): TextSegmenter {
  const vocabulary = new Map(stored.vocabulary)
  const habits = habitsOf(vocabulary)
  const [endsToken, endsSentence] = [yesOrNo(stored.tokenEnds), yesOrNo(stored.sentenceEnds)]
  const [features, split] = [new Int32Array(SEGMENTER_FEATURES), multiwordSplitter(stored)]
  // The vocabulary has one spelling for all double quotes, and English treebanks have mostly the straight one.
  const isStrange = (mark: string): boolean => !habits.hasSeen(mark) || (habits.isEnglish && /[“”]/.test(mark))
  const familiar = (form: string): string => (KIN.has(form) && isStrange(form) ? (KIN.get(form) as string) : form)
  const knowsSentenceEnds = maySayYes(stored.sentenceEnds)
  return ruledSegmenter({
    habits,
    spacesInTokens: stored.spacesInTokens,
    tokenEnds(characters) {
      const read = characters.map((character) => (KIN.has(character) ? familiar(character)[0] : character))
      const context = new CharacterContext(read, (token) => vocabulary.has(token))
      return (start, at) => endsToken(features, context.extract(start, at, features))
    },
    sentenceEnds(tokens) {
      if (!knowsSentenceEnds) return (start, at) => endsByUnicode(tokens, start, at)
      const read = tokens.map(({ form, spaceAfter }) => ({ form: familiar(form), spaceAfter }))
      const context = new TokenContext(read, (word) => vocabulary.get(word) ?? 0)
      return (start, at) => endsSentence(features, context.extract(start, at, features))
    },
    wordsOf(form) {
      const words = split(form)
      // A treebank that splits one clitic off would split two.
      return habits.isEnglish && words.length > 1 ? [...withoutClitics(words[0]), ...words.slice(1)] : words
    },
  })
}
