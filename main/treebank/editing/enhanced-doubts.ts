/**
 * An enhanced arc that mirrors no basic one was derived from some of them, as a shared subject is from `nsubj` and
 * `conj`. It is in doubt once one of those has changed.
 */
import { headOfArc, labelOfArc, type DoubtedArc } from '../../../common/dependency/enhanced-arcs'
import { pathUp, ROOT, type Arc } from '../../../common/dependency/tree'
import { universal } from '../validation/conllu-content'
import { dependentsOf, hasMoved, markerName, markersOf, type Change, type Graph, type Tree } from './enhanced-mirrors'

/** A word has one dependent of each of these kinds. */
const SOLE_ROLES = [
  { name: 'subject', relations: ['nsubj', 'csubj'] },
  { name: 'object', relations: ['obj'] },
]

const isEmptyNode = (id: string): boolean => id.includes('.')

/** The words whose basic arcs an enhanced arc rests on. */
function groundsOf(old: Tree, graph: Graph, row: string, arc: string): number[] {
  const [head, label] = [headOfArc(arc), labelOfArc(arc)]
  const wordsWith = (isWanted: (arc: string) => boolean): number[] =>
    [...graph].flatMap(([id, arcs]) => (!isEmptyNode(id) && arcs.some(isWanted) ? [Number(id)] : []))
  // In the basic tree, one of an empty node's dependents stands in its place.
  if (isEmptyNode(row))
    return wordsWith((own) => headOfArc(own) === row).filter((id) => String(old[id - 1].head) === head)
  if (isEmptyNode(head)) return [Number(row)]

  const [up, down] = [pathUp(old, Number(row)), pathUp(old, Number(head))]
  const path = [...up.filter((id) => !down.includes(id)), ...down.filter((id) => !up.includes(id))]
  // An antecedent has the role that its relative pronoun has in the basic tree.
  const pronouns = wordsWith((own) => own === `${row}:ref`).filter((id) => String(old[id - 1].head) === head)
  const markers = [...path, ...pronouns].flatMap((id) => {
    const own = markersOf(old, id)
    return label.split(':').slice(1).includes(markerName(old, own)) ? own : []
  })
  return [...path, ...pronouns, ...markers]
}

/** Why the edit has put this arc in doubt, or null if it has not. `earlier` is a doubt that the old tree had already. */
export function doubtAbout(
  change: Change,
  graph: Graph,
  { row, arc }: Pick<DoubtedArc, 'row' | 'arc'>,
  earlier?: DoubtedArc,
): DoubtedArc | null {
  const { old, tree } = change
  const quoted = (id: number): string => `“${old[id - 1].form}”`
  const isNews = (id: number): boolean =>
    old[id - 1].head !== null && hasMoved(change, id) && !earlier?.was?.some(({ word }) => word === id)
  const head = Number(headOfArc(arc))
  const role = SOLE_ROLES.find(({ relations }) => relations.includes(universal(labelOfArc(arc))))
  const hasRole = (words: Tree): number[] =>
    role?.relations.flatMap((relation) => dependentsOf(words, head, relation)) ?? []
  const rivals = hasRole(tree).filter((id) => String(id) !== row && !hasRole(old).includes(id) && isNews(id))
  const lost = groundsOf(old, graph, row, arc).filter(isNews)
  const was = [...new Set([...lost, ...rivals])].map((word): Required<Arc> => ({
    word,
    head: old[word - 1].head as number,
    deprel: old[word - 1].deprel,
  }))

  const isBack = ({ word, head, deprel }: Arc): boolean =>
    tree[word - 1]?.head === head && tree[word - 1].deprel === deprel
  if (earlier && !earlier.was?.every(isBack)) return { ...earlier, was: earlier.was && [...earlier.was, ...was] }
  if (was.length === 0) return null
  const [first] = was
  const place = first.head === ROOT ? 'the root' : `${first.deprel} of ${quoted(first.head)}`
  const reason =
    lost.length > 0
      ? `${quoted(first.word)} is no longer ${place}`
      : `${quoted(head)} now has the ${role?.name} ${quoted(first.word)}`
  return { row, arc, reason, was }
}
