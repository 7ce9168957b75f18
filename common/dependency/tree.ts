/** Word ids and heads count from 1, and head 0 is the root. In a list, word 1 is at index 0. */

export const ROOT = 0
/** CoNLL-U's mark for a field without a value. */
export const BLANK = '_'

export interface Tags {
  lemma: string
  upos: string
  xpos: string
  feats: string
}

export const TAG_FIELDS = ['lemma', 'upos', 'xpos', 'feats'] as const
export type TagField = (typeof TAG_FIELDS)[number]
export const NO_TAGS: Tags = { lemma: BLANK, upos: BLANK, xpos: BLANK, feats: BLANK }

export interface TaggedWord extends Tags {
  form: string
}

/** A word's place in a tree, if it has one yet. */
export interface Attachment {
  head: number | null
  deprel: string
}

/** A part of a dependency tree. Without `deprel` it stands for the arc with any label. */
export interface Arc {
  word: number
  head: number
  deprel?: string
}

export const tagsOf = ({ lemma, upos, xpos, feats }: Tags): Tags => ({ lemma, upos, xpos, feats })
/** For two taggings of one sentence. */
export const haveSameTags = (a: readonly Tags[], b: readonly Tags[]): boolean =>
  a.every((word, at) => TAG_FIELDS.every((field) => word[field] === b[at][field]))
export const arcsOf = (heads: readonly number[]): Arc[] => heads.map((head, index) => ({ word: index + 1, head }))

/** The words on a cycle through `word`, starting with it, or null if it is on none. */
export function cycleThrough(heads: readonly (number | null | undefined)[], word: number): number[] | null {
  const path = [word]
  for (let next = heads[word - 1]; next && path.length <= heads.length; next = heads[next - 1]) {
    if (next === word) return path
    path.push(next)
  }
  return null
}

/** The word and all above it. The path ends at a cycle. */
export function pathUp(words: readonly Attachment[], word: number): number[] {
  const path = new Set<number>()
  for (let next: number | null = word; next && words[next - 1] && !path.has(next); next = words[next - 1].head)
    path.add(next)
  return [...path]
}

/** What keeps these heads from being a tree with one root, or null if nothing does. */
export function treeFault(heads: readonly (number | null)[]): string | null {
  const loose = heads.indexOf(null)
  if (loose >= 0) return `word ${loose + 1} has no head`
  const roots = heads.flatMap((head, index) => (head === ROOT ? [index + 1] : []))
  if (roots.length > 1) return `words ${roots.join(' and ')} are all roots`
  for (let word = 1; word <= heads.length; word++) {
    const cycle = cycleThrough(heads, word)
    if (cycle) return `the heads of ${cycle.length > 1 ? 'words' : 'word'} ${cycle.join(', ')} form a cycle`
  }
  return null
}

/** Names an arc in a message: `1 “Book” –obj→ 3 “flight”`. */
export function describeArc({ word, head, deprel }: Arc, forms: readonly string[]): string {
  const name = (id: number): string => (id === ROOT ? 'root' : `${id} “${forms[id - 1]}”`)
  return `${name(head)} ${deprel ? `–${deprel}→` : '→'} ${name(word)}`
}
