/** The enhanced arc that mirrors a word's basic arc, with the suffix that names its marker, as in `obl:in`. */
import { headOfArc, labelOfArc } from '../../../common/dependency/enhanced-arcs'
import { BLANK, ROOT, type Attachment, type TaggedWord } from '../../../common/dependency/tree'
import { universal } from '../validation/conllu-content'

export type Tree = readonly (TaggedWord & Attachment)[]
/** The arcs of each word and empty node, by its id. */
export type Graph = Map<string, string[]>

/** The relations that take a suffix, in families that agree on it, and the dependents that give it, best first. */
const FAMILIES = [
  { relations: ['nmod', 'obl'], markers: ['case', 'mark'] },
  { relations: ['acl', 'advcl'], markers: ['mark', 'case'] },
  { relations: ['conj'], markers: ['cc'] },
]
/** These subtypes stand in the place of a suffix. */
const WITHOUT_SUFFIX = /:(agent|poss|relcl|unmarked|tmod|npmod|desc)$/
const MARKER_NAME = /^[\p{Ll}\p{Lm}\p{Lo}\p{M}]+(_[\p{Ll}\p{Lm}\p{Lo}\p{M}]+)*$/u

const familyOf = (label: string): (typeof FAMILIES)[number] | undefined =>
  FAMILIES.find(({ relations }) => relations.includes(universal(label)))
const caseOf = ({ feats }: TaggedWord): string | undefined =>
  /(?:^|\|)Case=([A-Za-z]+)(\||$)/.exec(feats)?.[1].toLowerCase()

/** The relations that carry a suffix somewhere in this CoNLL-U text. One of a family speaks for the others. */
export function suffixedRelations(text: string): string[] {
  return FAMILIES.filter(({ relations }) =>
    new RegExp(`\\t(\\d+)\\t(${relations.join('|')})\\t(?:[^\\t\\n]*\\|)?\\1:\\2:`).test(text),
  ).flatMap(({ relations }) => relations)
}

export function dependentsOf(tree: Tree, id: number, relation: string): number[] {
  const ids: number[] = []
  for (let at = 0; at < tree.length; at++)
    if (tree[at].head === id && universal(tree[at].deprel) === relation) ids.push(at + 1)
  return ids
}

/** The ids of the words that mark this one, with their fixed parts. A conjunct without its own shares a later one's. */
export function markersOf(tree: Tree, id: number): number[] {
  const { head, deprel } = tree[id - 1]
  const later = universal(deprel) === 'conj' && head ? dependentsOf(tree, head, 'conj').filter((at) => at > id) : []
  for (const holder of [id, ...later]) {
    for (const relation of familyOf(deprel)?.markers ?? ['case', 'mark', 'cc']) {
      const marker = dependentsOf(tree, holder, relation).at(-1)
      if (marker) return [marker, ...dependentsOf(tree, marker, 'fixed')]
    }
  }
  return []
}

/** A marker's lemma, or the form of a verb or of a fixed expression. It is empty if a label could not hold it. */
export function markerName(tree: Tree, markers: number[]): string {
  const name = markers
    .map((id) => tree[id - 1])
    .map(({ form, lemma, upos }) =>
      (markers.length > 1 || upos === 'VERB' || lemma === BLANK ? form : lemma).toLowerCase(),
    )
    .join('_')
  return MARKER_NAME.test(name) ? name : ''
}

/** A word's basic arc, with a label that the enhanced graph allows. */
export function plainArc({ head, deprel }: Attachment, hasEmptyNodes: boolean): string {
  const isBarred = deprel === BLANK || deprel === 'root' || (hasEmptyNodes && universal(deprel) === 'orphan')
  if (head === ROOT) return `${head}:${universal(deprel).toLowerCase() === 'root' ? deprel : 'root'}`
  return `${head}:${isBarred ? 'dep' : deprel}`
}

/** The arc from the word's basic head that has its label, or its label and a suffix, or else its universal relation. */
export function mirrorIn(arcs: readonly string[], word: Attachment): string | undefined {
  const { head, deprel } = word
  const own = arcs.filter((arc) => headOfArc(arc) === String(head))
  return (
    own.find((arc) => labelOfArc(arc) === deprel) ??
    own.find((arc) => labelOfArc(arc).startsWith(`${deprel}:`)) ??
    own.find((arc) => universal(labelOfArc(arc)) === universal(deprel) || arc === plainArc(word, true))
  )
}

export interface Change {
  old: Tree
  tree: Tree
  hasEmptyNodes: boolean
  /** The relations that take a suffix in this file. */
  suffixed: readonly string[]
}

export const hasMoved = ({ old, tree }: Change, id: number): boolean =>
  old[id - 1].head !== tree[id - 1].head || old[id - 1].deprel !== tree[id - 1].deprel

/** The word's mirror in the new tree, given the one that it had in the old, if any. */
export function mirrorAfter(change: Change, id: number, mirror?: string): string {
  const { old, tree, hasEmptyNodes, suffixed } = change
  const [was, is] = [old[id - 1], tree[id - 1]]
  const [before, after] = [markersOf(old, id), markersOf(tree, id)]
  const [oldName, name] = [markerName(old, before), markerName(tree, after)]
  const label = labelOfArc(mirror ?? '')
  const stem = `${label}:`.startsWith(`${was.deprel}:`) ? was.deprel : universal(label)
  const parts = label.slice(stem.length).split(':').slice(1)
  // A language with cases may end the suffix in the word's own, as in `obl:v:loc`.
  const hasCase = parts.length > 0 && parts.at(-1) === caseOf(was) && (parts.length > 1 || parts[0] !== oldName)
  const oldMarker = parts.slice(0, hasCase ? -1 : undefined).join(':')
  const keepsMarker = before.join() === after.join() && (name === oldName || oldMarker !== oldName)
  const suffix = (marker: string): string =>
    [marker, hasCase && caseOf(is)].map((part) => (part ? `:${part}` : '')).join('')

  const keepsLabel = was.deprel === is.deprel && (was.head === ROOT) === (is.head === ROOT)
  if (mirror && keepsLabel && keepsMarker) return `${is.head}:${stem}${suffix(oldMarker)}`
  const [plain, family] = [plainArc(is, hasEmptyNodes), familyOf(is.deprel)]
  if (!family || is.head === ROOT || WITHOUT_SUFFIX.test(is.deprel)) return plain
  const hadSuffix = parts.length > 0 && stem === was.deprel && familyOf(was.deprel) !== undefined
  if (hadSuffix && keepsMarker && (after.length > 0 || family === familyOf(was.deprel)))
    return plain + suffix(oldMarker)
  const takesOne = (hadSuffix && family === familyOf(was.deprel)) || suffixed.includes(is.deprel)
  return takesOne ? plain + (family.relations.includes('conj') ? name && `:${name}` : suffix(name)) : plain
}
