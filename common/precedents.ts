/** How a tree treats some words, in a form that can be counted over sentences and compared with another tree's. */
import { contains, sameSpan, type Span, type TreeNode } from './constituency/tree'
import type { WordAnnotation } from './dependency/annotation'
import { BLANK, ROOT } from './dependency/tree'

/** Two trees treat the words alike if both fields are equal. */
export interface Treatment {
  /** Empty for words that are no phrase. */
  label: string
  detail: string
}

export interface Precedent extends Treatment {
  count: number
  example: {
    position: number
    /** The node or word to select there. */
    part: number | null
    /** A stretch of the sentence, in which the words that were asked about are marked. */
    context: { text: string; isMarked: boolean }[]
  }
}

export interface Precedents {
  /** Commonest first. */
  found: Precedent[]
  /** For an arc, the gold trees never link its two words, so these are of the dependent under any head. */
  isOfWordAlone: boolean
  /** How many sentences were read, if more were left. */
  cappedAt: number | null
}

/** The labels over exactly these words, from the top down, and the phrases directly under the lowest. */
export function phraseTreatment(nodes: readonly TreeNode[], span: Span, words: readonly string[]): Treatment {
  const phrases = nodes.filter((node) => !node.isTag && contains(span, node))
  const labels = phrases.filter((node) => sameSpan(node, span)).map(({ label }) => label)
  if (labels.length === 0) return { label: '', detail: 'not a phrase' }
  const children: string[] = []
  for (let at = span.start; at < span.end;) {
    const child = phrases.find((node) => node.start === at && !sameSpan(node, span))
    children.push(child ? `[${child.label}]` : words[at].toLowerCase())
    at = child?.end ?? at + 1
  }
  const isFlat = labels.length === phrases.length
  return { label: labels.join(' › '), detail: !isFlat ? children.join(' ') : children.length > 1 ? 'flat' : '' }
}

export const tagTreatment = ({ label }: TreeNode): Treatment => ({ label, detail: '' })

/** The word's label, the tags at both ends, and the side that it stands on. Null for a word without a head. */
export function arcTreatment(words: readonly WordAnnotation[], index: number): Treatment | null {
  const { head, deprel, upos } = words[index]
  if (head === null) return null
  const named = (tag: string | undefined, otherwise: string): string => (tag && tag !== BLANK ? tag : otherwise)
  const place = head === ROOT ? '' : ` ${head > index ? 'before' : 'after'} its ${named(words[head - 1]?.upos, 'head')}`
  return { label: deprel, detail: named(upos, 'word') + place }
}
