/** Searches and replaces in sentences, with no project and no thread. */
import { rulesFor } from '../../main/services/project/tree-kinds'
import { inStep } from '../../main/treebank/editing/enhanced'
import { prepareSearch } from '../../main/treebank/search/search'
import { PENN_HEADS } from './latent'

const kindOf = (text) => (text.startsWith('(') ? 'constituency' : 'dependency')

export const sentenceIn = (text) => rulesFor(kindOf(text)).readTrees(text, 'f', () => {})[0]

export const searchFor = (text, pattern, options = {}) =>
  prepareSearch(kindOf(text), { pattern, headRules: PENN_HEADS, ...options })

export const hitsIn = (text, pattern, options = {}) => searchFor(text, pattern, options).hitsIn(sentenceIn(text))

/** A CoNLL-U sentence as it would be exported. */
export const written = ({ source, annotation }) => `${inStep(source, annotation.words).text}\n\n`

export function rewritten(text, pattern, options = {}) {
  const sentence = sentenceIn(text)
  const steps = searchFor(text, pattern, options).rewriter.steps(sentence, () => true)
  return {
    sentence: steps.findLast(({ result }) => result)?.result.after ?? sentence,
    titles: steps.flatMap(({ result }) => result?.title ?? []),
    refusals: steps.flatMap(({ refusal }) => refusal ?? []),
  }
}
