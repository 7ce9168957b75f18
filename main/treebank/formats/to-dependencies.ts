import { toDependencies, type HeadFinder } from '../../../common/constituency/heads'
import { NO_TAGS } from '../../../common/dependency/tree'
import type { BracketedSentence } from './brackets'
import { newConllu, wholeTokens, withAnnotation, writeConllu } from './conllu-writing'

/**
 * Converts a tree to CoNLL-U by the head rules. A sentence with no tree gives just its words, and one with no words
 * gives nothing.
 */
export function bracketsAsConllu({ words, tree }: BracketedSentence, id: number, heads: HeadFinder): string {
  if (words.length === 0) return ''
  const sentence = newConllu(wholeTokens(words), id)
  if (tree.nodes.length === 0) return writeConllu(sentence)
  const annotated = toDependencies(heads, tree.nodes, words.length).map((word) => ({ ...NO_TAGS, ...word }))
  return withAnnotation(writeConllu(sentence), sentence.columns, annotated)
}
