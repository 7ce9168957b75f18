/** Any file of sentences, with or without trees. */
import type { Tree } from '../../common/constituency/tree'
import { InputError } from '../../common/errors'
import { unescapeWord } from '../text/escapes'
import { readSentences, type TextLayout } from '../text/sentences'
import { readBrackets, type SourceText } from './brackets'
import { detectFormat } from './detect'
import { decodeText, encodingOf, splitLines, type Encoding } from './encoding'

export interface DocumentSentence {
  text: string
  words: string[]
  tree: Tree | null
  source: SourceText | null
}

export interface Document {
  name: string
  format: 'brackets' | 'text'
  encoding: Encoding
  sentences: DocumentSentence[]
  warnings: string[]
}

/** `input` says how plain text is laid out, or that the file has brackets whatever it looks like. */
export function readDocument(name: string, bytes: Uint8Array, input?: TextLayout | 'brackets'): Document {
  const content = decodeText(bytes, name)
  const format = input === 'brackets' ? input : input && input !== 'text' ? 'text' : detectFormat(content, name)
  if (format === 'conllu') throw new InputError(name, 1, 'this is CoNLL-U; Treesure reads text and Penn brackets')
  if (format === 'grammar') throw new InputError(name, 1, 'this is a grammar, not sentences; choose it as the model')

  const warnings: string[] = []
  const sentences: DocumentSentence[] =
    format === 'brackets'
      ? Array.from(
          readBrackets(content, name, (warning) => warnings.push(warning)),
          ({ words, tree, source }) => ({
            text: words.join(' '),
            words,
            tree,
            source,
          }),
        )
      : readSentences(splitLines(content), input === 'lines' || input === 'tokens' ? input : 'text').map(
          ({ text, words }) => ({
            text,
            words: words.map(unescapeWord),
            tree: null,
            source: null,
          }),
        )
  if (sentences.length === 0) throw new InputError(name, 1, 'there is no sentence in it')
  return { name, format, encoding: encodingOf(bytes), sentences, warnings }
}
