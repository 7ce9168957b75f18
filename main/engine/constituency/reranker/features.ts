/**
 * What the reranker sees of a tree. The kinds of feature follow Collins (2000) and Charniak and Johnson (2005), and those
 * of a span's edges Hall, Durrett and Klein (2014). Stored models hold weights by hash, so none of this can change.
 */
import type { HeadFinder, Phrase } from '../../../../common/constituency/heads'
import { memoised } from '../../../../common/memo'
import { hashText, pair } from '../../fitting/hashing'
import { wordShape } from '../../text/shapes'
import { labelHash } from '../lexicalized/head-driven'
import { lexiconForm } from '../pcfg/word-classes'

const bin = (count: number): number => (count < 5 ? count : count < 8 ? 5 : count < 13 ? 6 : count < 21 ? 7 : 8)
const three = (a: number, b: number, c: number): number => pair(pair(a, b), c)
const four = (a: number, b: number, c: number, d: number): number => pair(three(a, b, c), d)
const EDGE = 1

const spellingOf = memoised((word) => {
  const form = lexiconForm(word)
  const mark = /[\p{L}\p{N}]/u.test(form) ? (/^\p{Lu}/u.test(form) ? 'X' : 'x') : form
  return [form.toLowerCase(), form.toLowerCase().slice(-3), wordShape(form), mark, ''].map(hashText)
})

export class TreeFeatures {
  /** Hashes by word, padded with two EDGE entries at either end. So word i is at index i + 2. */
  private readonly words: number[]
  private readonly suffixes: number[]
  private readonly shapes: number[]
  private readonly marks: number[]
  private readonly tags: number[]
  private add: (template: number, hash: number) => void = () => {}
  private total = 0
  /** While weighing: by phrase, what its subtree weighed in each of the surroundings that it has had. */
  private weighed: Map<Phrase, { surroundings: number; rule: number; sum: number }[]> | null = null

  constructor(
    words: readonly string[],
    private readonly heads: HeadFinder,
  ) {
    const spellings = words.map(spellingOf)
    const padded = (part: number): number[] => [EDGE, EDGE, ...spellings.map((hashes) => hashes[part]), EDGE, EDGE]
    this.words = padded(0)
    this.suffixes = padded(1)
    this.shapes = padded(2)
    this.marks = padded(3)
    this.tags = padded(4)
  }

  /**
   * Each tree's sum of feature weights. Trees may share subtrees as objects, and a shared subtree is scored once for
   * each of its *surroundings*: the two labels above it and the two tags on either side.
   */
  weigh(tops: readonly Phrase[], weightOf: (feature: number) => number): number[] {
    this.weighed = new Map()
    const sums = tops.map((top) => {
      this.total = 0
      this.extract(top, (feature) => (this.total += weightOf(feature)))
      return this.total
    })
    this.weighed = null
    return sums
  }

  /** Calls `found` once for each time that the tree has a feature. */
  extract(top: Phrase, found: (feature: number) => void): void {
    this.add = (template, hash) => found(pair(template, hash))
    const tag = (phrase: Phrase): void => {
      if (phrase.isTag) this.tags[phrase.start + 2] = labelHash(phrase.label)
      else phrase.children.forEach(tag)
    }
    tag(top)
    this.visit(top, 0, 0)
    // Right branching: the phrases on the way down to the last word that is no punctuation.
    for (
      let phrase: Phrase | undefined = top;
      phrase && !phrase.isTag;
      phrase = phrase.children.findLast(this.isNotPunctuation)
    )
      this.add(0, 0)
  }

  private readonly isNotPunctuation = ({ label }: Phrase): boolean => !this.heads.punctuation.has(label)

  /** Adds the features of a subtree, under the labels of its parent and grandparent. Gives the hash of its top rule. */
  private visit(phrase: Phrase, above: number, twoAbove: number): number {
    const { weighed, tags } = this
    if (!weighed) return this.addPhrase(phrase, above, twoAbove)
    // All that a subtree's features see outside it.
    const surroundings = three(
      pair(above, twoAbove),
      pair(tags[phrase.start], tags[phrase.start + 1]),
      pair(tags[phrase.end + 2], tags[phrase.end + 3]),
    )
    let earlier = weighed.get(phrase)
    if (!earlier) weighed.set(phrase, (earlier = []))
    for (const known of earlier) {
      if (known.surroundings !== surroundings) continue
      this.total += known.sum
      return known.rule
    }
    const before = this.total
    const rule = this.addPhrase(phrase, above, twoAbove)
    earlier.push({ surroundings, rule, sum: this.total - before })
    return rule
  }

  private addPhrase(phrase: Phrase, above: number, twoAbove: number): number {
    const { add, words, tags } = this
    const { children, headChild } = phrase
    const label = labelHash(phrase.label)
    if (phrase.isTag) {
      this.addWord(phrase.start + 2, label, above, twoAbove)
      return label
    }
    const labels = children.map((child) => labelHash(child.label))
    const rule = labels.reduce((hash, child) => pair(hash, child), label)
    const head = phrase.head + 2
    add(1, label)
    add(2, rule)
    add(3, pair(rule, above))
    add(4, pair(rule, words[head]))
    add(5, three(label, above, twoAbove))
    add(6, three(label, above, words[head]))
    add(7, three(label, above, tags[head]))
    this.addSpan(phrase, label, above, rule)

    children.forEach((child, at) => {
      const below = this.visit(child, label, above)
      // Fragments of two rules, and runs of children.
      if (!child.isTag) add(8, three(rule, at, below))
      add(9, four(label, labels[at - 1] ?? EDGE, labels[at], labels[at + 1] ?? EDGE))
      if (at > 0) this.addSplit(label, children[at - 1], child)
      if (at !== headChild) this.addDependency(phrase, child, at)
    })
    this.addCoordination(phrase, label)
    return rule
  }

  private addWord(at: number, tag: number, above: number, twoAbove: number): void {
    const { add, words, tags, suffixes, shapes } = this
    add(10, pair(tag, words[at]))
    add(11, three(tag, words[at], above))
    add(12, four(tag, words[at], above, twoAbove))
    add(13, pair(tag, suffixes[at]))
    add(14, three(tag, shapes[at], Number(at === 2)))
    add(15, pair(tag, words[at - 1]))
    add(16, pair(tag, words[at + 1]))
    add(17, three(tag, tags[at - 1], tags[at - 2]))
  }

  private addSpan(phrase: Phrase, label: number, above: number, rule: number): void {
    const { add, words, tags, marks } = this
    const [first, last] = [phrase.start + 2, phrase.end + 1]
    const size = bin(last - first + 1)
    // Heavy phrases come late.
    add(20, four(label, size, bin(words.length - 3 - last), marks[last + 1]))
    add(21, three(label, above, size))
    add(22, three(label, above, words[first]))
    add(23, pair(label, words[last]))
    add(24, pair(label, words[first - 1]))
    add(25, pair(label, words[last + 1]))
    add(26, three(label, tags[first - 1], tags[first]))
    add(27, three(label, tags[last], tags[last + 1]))
    add(28, four(label, tags[first - 1], tags[last + 1], Math.min(size, 3)))
    add(29, four(label, tags[last + 1], tags[last + 2], above))
    add(30, four(label, pair(marks[first - 1], marks[first]), marks[last], marks[last + 1]))
    add(31, pair(rule, words[first]))
    add(32, pair(rule, tags[last + 1]))
  }

  private addSplit(label: number, left: Phrase, right: Phrase): void {
    const { add, words } = this
    const around = three(label, labelHash(left.label), labelHash(right.label))
    add(35, pair(around, words[right.start + 1]))
    add(36, pair(around, words[right.start + 2]))
    add(37, three(around, bin(left.end - left.start), bin(right.end - right.start)))
  }

  private addDependency(phrase: Phrase, child: Phrase, at: number): void {
    const { add, words, tags } = this
    const [head, own] = [phrase.head + 2, child.head + 2]
    const kind = three(labelHash(phrase.label), labelHash(child.label), Number(at < phrase.headChild))
    // The words that carry the meaning: a preposition's noun, or an auxiliary's verb.
    const [content, ownContent] = [contentWord(phrase) + 2, contentWord(child) + 2]
    add(40, three(kind, tags[head], tags[own]))
    add(41, three(kind, words[head], tags[own]))
    add(42, three(kind, tags[head], words[own]))
    add(43, three(kind, words[head], words[own]))
    add(44, three(kind, tags[head], bin(Math.abs(head - own))))
    add(45, three(kind, words[own], bin(Math.abs(head - own))))
    if (ownContent !== own) {
      add(46, three(kind, words[own], words[ownContent]))
      add(47, four(kind, tags[head], words[own], tags[ownContent]))
    }
    if (content !== head && content !== ownContent) add(48, three(kind, words[content], tags[own]))
  }

  /** Parallel conjuncts: how deep their shapes agree, how their lengths differ, and their heads. */
  private addCoordination({ children }: Phrase, label: number): void {
    const { add, words, tags } = this
    if (!children.some((child, at) => at > 0 && this.heads.conjunctions.has(child.label))) return
    const conjuncts = children.filter(
      (child) => this.isNotPunctuation(child) && !this.heads.conjunctions.has(child.label),
    )
    for (let at = 1; at < conjuncts.length; at++) {
      const [a, b] = [conjuncts[at - 1], conjuncts[at]]
      for (let depth = 1; depth <= 4; depth++) {
        add(50, pair(depth, Number(isParallel(a, b, depth))))
        add(51, three(label, depth, Number(isParallel(a, b, depth))))
      }
      const difference = b.end - b.start - (a.end - a.start)
      add(52, pair(Math.sign(difference) * bin(Math.abs(difference)), Number(at === conjuncts.length - 1)))
      add(53, three(label, tags[a.head + 2], tags[b.head + 2]))
      add(
        54,
        four(
          label,
          Number(tags[a.head + 2] === tags[b.head + 2]),
          Number(words[a.start + 2] === words[b.start + 2]),
          Number(this.suffixes[a.head + 2] === this.suffixes[b.head + 2]),
        ),
      )
    }
  }
}

export function isParallel(a: Phrase, b: Phrase, depth: number): boolean {
  if (a.label !== b.label) return false
  return (
    depth === 1 ||
    (a.children.length === b.children.length &&
      a.children.every((child, at) => isParallel(child, b.children[at], depth - 1)))
  )
}

/**
 * The word that carries a phrase's meaning. If the head is a single word with a phrase right after it, as in a PP, it
 * is sought in that phrase. Otherwise it is sought in the head child.
 */
function contentWord(phrase: Phrase): number {
  if (phrase.isTag) return phrase.head
  const [head, next] = [phrase.children[phrase.headChild], phrase.children[phrase.headChild + 1]]
  return head.isTag && next && !next.isTag ? contentWord(next) : contentWord(head)
}
