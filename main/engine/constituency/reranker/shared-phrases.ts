import type { HeadFinder, Phrase } from '../../../../common/constituency/heads'
import type { Constituent } from '../../../../common/constituency/tree'
import { pair } from '../../fitting/hashing'
import { labelHash } from '../lexicalized/head-driven'

/**
 * The phrases of a sentence's best trees, where equal subtrees are one object. The trees differ in a few places each, so
 * what is worked out for a phrase serves many of them. A phrase's `index` is its number among all.
 */
export function sharedPhrases(trees: readonly (readonly Constituent[])[], length: number, heads: HeadFinder): Phrase[] {
  const known = new Map<number, Phrase>()
  let count = 0
  const share = (_: number, node: Constituent, children: Phrase[]): Phrase => {
    let hash = pair(labelHash(node.label), node.start)
    for (const { index } of children) hash = pair(hash, index)
    const earlier = known.get(hash)
    const isSame =
      earlier?.label === node.label && earlier.start === node.start && earlier.children.length === children.length
    if (isSame && earlier.children.every((child, at) => child === children[at])) return earlier
    const phrase = heads.phraseOf(count++, node, children)
    known.set(hash, phrase)
    return phrase
  }
  return trees.map((tree) => heads.phrasesOf(tree, length, share))
}
