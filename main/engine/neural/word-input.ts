/** What the heads read of a word: its vector from the encoder, and then the sum of its spelling's embeddings. */
import { memoised } from '../../../common/memo'
import { unescapeWord } from '../../treebank/formats/escapes'
import { hashText } from '../fitting/hashing'
import { featureForm, wordShape } from '../text/shapes'
import type { EncodedWords } from './encoder'
import type { Graph, Tensor } from './graph'
import { rowCount } from './matrix'

export const SPELLING_SHAPE = { rows: 8192, columns: 64 }
const DROPOUT = { feature: 0.2, value: 0.15 }

export const withPlainQuotes = (word: string): string => word.replace(/[’‘]/g, "'").replace(/[“”]|^``$|^''$/g, '"')

/** Of the form, the shape, two prefixes and four suffixes. The recipe's spelling.py computes the same. */
const spellingHashes = memoised((word) => {
  const plain = withPlainQuotes(unescapeWord(word))
  const form = [...featureForm(plain)]
  const affixes = [form.slice(0, 2), form.slice(0, 4), ...[1, 2, 3, 4].map((length) => form.slice(-length))]
  const features = [form.join(''), wordShape(plain), ...affixes.map((affix) => affix.join(''))]
  return features.map((feature, index) => hashText(`${index} ${feature}`) >>> 0)
})

export function wordInput(graph: Graph, spelling: Tensor, { words, vectors }: EncodedWords): Tensor {
  const hashes = words.map(spellingHashes)
  const rowsOf = (feature: number): number[] =>
    hashes.map((own) => (graph.drops(DROPOUT.feature) ? -1 : own[feature] % rowCount(spelling)))
  const spelt = graph.sumOfRows(...hashes[0].map((_, feature): [Tensor, number[]] => [spelling, rowsOf(feature)]))
  return graph.dropout(graph.beside(vectors, spelt), DROPOUT.value)
}
