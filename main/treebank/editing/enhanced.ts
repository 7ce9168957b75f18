/** Brings a sentence's enhanced arcs into line with a new basic tree. */
import { byHead } from '../../../common/dependency/enhanced-arcs'
import { BLANK, type Attachment } from '../../../common/dependency/tree'
import { miscItems, type ConlluSentence } from '../formats/conllu'

/** Within a group, an enhanced label keeps the marker that ends it, as in `obl:in` and `nmod:in`. */
const MARKED = [['nmod', 'obl'], ['acl', 'advcl'], ['conj']]
const MARKERS = /^(case|mark|cc)(:|$)/

const basicArc = ({ head, deprel }: Attachment): string => `${head}:${deprel}`
const headOf = (arc: string): string => arc.slice(0, arc.indexOf(':'))

/** A word's arcs once its own attachment, or another's, may have changed. */
function arcsAfter(arcs: string[], index: number, old: readonly Attachment[], tree: readonly Attachment[]): string[] {
  const hasMoved = (at: number): boolean => at in old && basicArc(old[at]) !== basicArc(tree[at])
  const markersIn = (words: readonly Attachment[]): string =>
    words.flatMap(({ head, deprel }, at) => (head === index + 1 && MARKERS.test(deprel) ? [at] : [])).join()
  const [was, is] = [old[index], tree[index]]
  const mirror = arcs.find((arc) => `${arc}:`.startsWith(`${basicArc(was)}:`))
  const keepsMarker =
    markersIn(old) === markersIn(tree) &&
    (was.deprel === is.deprel || MARKED.some((group) => group.includes(was.deprel) && group.includes(is.deprel)))
  const followed = basicArc(is) + (mirror && keepsMarker ? mirror.slice(basicArc(was).length) : '')
  if (hasMoved(index)) return [followed]
  // Further arcs were derived from the old tree, so one stays only if neither of its ends has moved.
  return arcs.flatMap((arc) => (arc === mirror ? [followed] : hasMoved(Number(headOf(arc)) - 1) ? [] : [arc]))
}

/** `tree` may have no heads at all. Empty nodes keep their arcs, and a sentence without DEPS stays so. */
export function withEnhancedFollowing(sentence: ConlluSentence, tree: readonly Attachment[]): ConlluSentence {
  const [idAt, depsAt] = ['ID', 'DEPS'].map((name) => sentence.columns.indexOf(name))
  const rows = sentence.lines.map((line) => (line.startsWith('#') ? [line] : line.split('\t')))
  const graph = new Map(
    rows.flatMap((cells) => (cells.length > 1 ? [[cells[idAt], miscItems(cells[depsAt] ?? BLANK)]] : [])),
  )
  const isSame = tree.every((word, index) => basicArc(word) === basicArc(sentence.words[index]))
  if (isSame || [...graph.values()].every(({ length }) => length === 0)) return sentence

  const isParsed = tree.every(({ head }) => head !== null)
  tree.forEach((_, index) => {
    const id = String(index + 1)
    graph.set(id, isParsed ? arcsAfter(graph.get(id) ?? [], index, sentence.words, tree) : [])
  })
  const reached = new Set(['0'])
  for (const head of reached) for (const [id, arcs] of graph) if (arcs.map(headOf).includes(head)) reached.add(id)
  const lines = rows.map((cells) => {
    const [id, word] = [cells[idAt], cells.length > 1 ? tree[Number(cells[idAt]) - 1] : undefined]
    if (!word) return cells.join('\t')
    const arcs = new Set([...(graph.get(id) ?? []), ...(isParsed && !reached.has(id) ? [basicArc(word)] : [])])
    return cells.map((cell, at) => (at === depsAt ? [...arcs].sort(byHead).join('|') || BLANK : cell)).join('\t')
  })
  return { ...sentence, lines }
}
