/** Which child heads a phrase, and so which word does. */
import { z } from 'zod'
import { BLANK, ROOT, type Attachment } from '../dependency/tree'
import type { Constituent, TreeNode } from './tree'

export const headRulesSchema = z.object({
  /** For a label, the searches are tried in order. Each looks for its choices in order, and a choice is any of its labels. */
  searches: z.array(
    z.object({ label: z.string(), from: z.enum(['left', 'right']), choices: z.array(z.array(z.string())) }),
  ),
  punctuation: z.array(z.string()),
  conjunctions: z.array(z.string()),
})
export type HeadRules = z.infer<typeof headRulesSchema>

/** The rules for a label that has none of its own. */
const ANY_LABEL = '*'

/** A node with its children and its head. The outer bracket and an untagged word have the label '' and the index -1. */
export interface Phrase extends Constituent {
  /** Its index in the tree's list of nodes. */
  index: number
  children: Phrase[]
  /** The index of the head among `children`, or -1 for a tag. */
  headChild: number
  /** The head word, from 0, and its tag. */
  head: number
  headTag: string
}

export class HeadFinder {
  readonly punctuation: ReadonlySet<string>
  readonly conjunctions: ReadonlySet<string>
  private readonly searches = new Map<string, { fromLeft: boolean; ranks: Map<string, number> }[]>()

  constructor({ searches, punctuation, conjunctions }: HeadRules) {
    this.punctuation = new Set(punctuation)
    this.conjunctions = new Set(conjunctions)
    for (const { label, from, choices } of searches) {
      const ranks = new Map(choices.flatMap((labels, rank) => labels.map((child) => [child, rank] as const)).reverse())
      this.searches.set(label, [...(this.searches.get(label) ?? []), { fromLeft: from === 'left', ranks }])
    }
  }

  /**
   * Gives the index of the head child. If no search finds one, it is the first child that is not punctuation, counted
   * from the side where the last search started.
   */
  headChild(label: string, children: readonly { label: string }[]): number {
    const last = children.length - 1
    if (last === 0) return 0
    let head = -1
    let isFromLeft = true
    for (const { fromLeft, ranks } of this.searches.get(label) ?? this.searches.get(ANY_LABEL) ?? []) {
      isFromLeft = fromLeft
      for (let step = 0, best = Infinity; step <= last; step++) {
        const rank = ranks.get(children[fromLeft ? step : last - step].label) ?? Infinity
        if (rank < best) [head, best] = [fromLeft ? step : last - step, rank]
      }
      if (head >= 0) break
    }
    const isNotPunctuation = (child: { label: string }): boolean => !this.punctuation.has(child.label)
    if (head < 0)
      head = Math.max(0, isFromLeft ? children.findIndex(isNotPunctuation) : children.findLastIndex(isNotPunctuation))
    // Of two conjuncts, the first is the head.
    const isSecond =
      head >= 2 && this.conjunctions.has(children[head - 1].label) && isNotPunctuation(children[head - 2])
    return isSecond ? head - 2 : head
  }

  readonly phraseOf = (index: number, { label, start, end, isTag }: Constituent, children: Phrase[]): Phrase => {
    const headChild = isTag ? -1 : this.headChild(label, children)
    const [head, headTag] = isTag ? [start, label] : [children[headChild].head, children[headChild].headTag]
    return { label, start, end, isTag, index, children, headChild, head, headTag }
  }

  /** Builds the nested phrases from a list of nodes, and gives the outer bracket. The sentence must have words. */
  phrasesOf(nodes: readonly Constituent[], length: number, make = this.phraseOf): Phrase {
    let next = 0
    const build = (index: number, node: Constituent): Phrase => {
      const children: Phrase[] = []
      for (let at = node.start; at < node.end && !node.isTag; at = children[children.length - 1].end)
        children.push(
          nodes[next]?.start === at
            ? build(next, nodes[next++])
            : build(-1, { label: '', start: at, end: at + 1, isTag: true }),
        )
      return make(index, node, children)
    }
    return build(-1, { label: '', start: 0, end: length, isTag: false })
  }
}

/** Parents before children. */
export function forEachPhrase(
  top: Phrase,
  visit: (phrase: Phrase, parent: Phrase | null) => void,
  parent: Phrase | null = null,
): void {
  visit(top, parent)
  for (const child of top.children) forEachPhrase(child, visit, top)
}

/** Gives each node's head word, counted from 0. */
export function headWords(finder: HeadFinder, nodes: readonly Constituent[], length: number): number[] {
  const heads: number[] = []
  if (nodes.length > 0)
    forEachPhrase(finder.phrasesOf(nodes, length), ({ index, head }) => index >= 0 && (heads[index] = head))
  return heads
}

/**
 * In each phrase, the head words of the other children depend on the head word of the head child. The relation is
 * `root`, `punct` or `dep`, and `dep` takes the dependent phrase's first function tag as its subtype.
 */
export function toDependencies(
  finder: HeadFinder,
  nodes: readonly TreeNode[],
  length: number,
): (Attachment & { xpos: string })[] {
  const words = Array.from({ length }, () => ({ head: ROOT, deprel: 'root', xpos: BLANK }))
  forEachPhrase(finder.phrasesOf(nodes, length), ({ label, isTag, head, index }, parent) => {
    if (isTag) words[head].xpos = label || BLANK
    if (!parent || parent.head === head) return
    const role = /^-(\p{L}+)/u.exec(nodes[index]?.suffix ?? '')?.[1].toLowerCase()
    words[head].head = parent.head + 1
    words[head].deprel = finder.punctuation.has(label) ? 'punct' : role ? `dep:${role}` : 'dep'
  })
  return words
}
