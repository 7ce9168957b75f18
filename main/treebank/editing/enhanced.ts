/**
 * Keeps a sentence's enhanced arcs in step with its basic tree. An edit of the tree does not touch the stored text, so
 * DEPS are worked out from the two whenever the sentence is written.
 */
import { itemsOf } from '../../../common/dependency/items'
import type { Source } from '../../../common/content'
import { byHead, headOfArc, type DoubtedArc } from '../../../common/dependency/enhanced-arcs'
import { BLANK, ROOT, type Attachment, type Tags } from '../../../common/dependency/tree'
import { CONLLU_COLUMNS, readConllu, type ConlluSentence } from '../formats/conllu'
import { withAnnotation } from '../formats/conllu-writing'
import { doubtAbout } from './enhanced-doubts'
import {
  hasMoved,
  mirrorAfter,
  mirrorIn,
  plainArc,
  suffixedRelations,
  type Change,
  type Graph,
} from './enhanced-mirrors'

type Words = readonly (Tags & Attachment)[]
type Stored = Pick<Source, 'text' | 'columns' | 'suffixed' | 'doubts'>

const LINE = /[^\r\n]+/g
const isEnhanced = (graph: Graph): boolean => [...graph.values()].some(({ length }) => length > 0)

function graphOf(text: string, columns: string[]): Graph {
  const [idAt, depsAt] = [columns.indexOf('ID'), columns.indexOf('DEPS')]
  const graph: Graph = new Map()
  for (const line of text.match(LINE) ?? []) {
    const cells = line.split('\t')
    const id = cells[idAt]?.trim()
    if (line[0] !== '#' && /^\d+(\.\d+)?$/.test(id)) graph.set(id, itemsOf(cells[depsAt]?.trim() || BLANK))
  }
  return graph
}

/** A cell that has the right arcs already is not touched, whatever their order. */
function withGraph(text: string, columns: string[], graph: Graph): string {
  const [idAt, depsAt] = [columns.indexOf('ID'), columns.indexOf('DEPS')]
  const written = (arcs: string[]): string => [...new Set(arcs)].sort(byHead).join('|') || BLANK
  return text.replace(LINE, (line) => {
    const cells = line.split('\t')
    const arcs = line[0] === '#' ? undefined : graph.get(cells[idAt]?.trim())
    if (!arcs || written(arcs) === written(itemsOf(cells[depsAt]?.trim() || BLANK))) return line
    cells[depsAt] = written(arcs)
    return cells.join('\t')
  })
}

function reachedIn(graph: Graph): Set<string> {
  const dependents = new Map<string, string[]>()
  for (const [id, arcs] of graph)
    for (const head of arcs.map(headOfArc)) dependents.set(head, [...(dependents.get(head) ?? []), id])
  const reached = new Set([String(ROOT)])
  for (const head of reached) for (const id of dependents.get(head) ?? []) reached.add(id)
  return reached
}

/** From the top down, gives a mirror to each word that the root must reach and does not. */
function connect(graph: Graph, change: Change, mustReach: (id: number) => boolean): void {
  let reached = reachedIn(graph)
  const queue = [ROOT]
  for (const head of queue) {
    change.tree.forEach((word, at) => {
      if (word.head !== head) return
      queue.push(at + 1)
      const id = String(at + 1)
      if (reached.has(id) || !mustReach(at + 1)) return
      graph.set(id, [...(graph.get(id) ?? []), mirrorAfter(change, at + 1)])
      reached = reachedIn(graph)
    })
  }
}

function changeOf({ text, suffixed = [] }: Stored, old: ConlluSentence['words'], words: Words, graph: Graph): Change {
  return {
    old,
    tree: old.map((word, at) => ({ ...word, ...words[at], form: word.form })),
    hasEmptyNodes: [...graph.keys()].some((id) => id.includes('.')),
    suffixed: [...suffixed, ...suffixedRelations(text)],
  }
}

/** Moves each mirror along with its basic arc, and leaves the other arcs as they are. */
function follow(before: Graph, change: Change, earlier: DoubtedArc[] = []): { graph: Graph; doubts: DoubtedArc[] } {
  const graph: Graph = new Map()
  const doubts: DoubtedArc[] = []
  for (const [row, arcs] of before) {
    const id = Number(row)
    const word = row.includes('.') ? undefined : change.tree[id - 1]
    const doubted = (arc: string): DoubtedArc | undefined => earlier.find((own) => own.row === row && own.arc === arc)
    const mirror =
      word &&
      mirrorIn(
        arcs.filter((arc) => !doubted(arc)),
        change.old[id - 1],
      )
    const others = arcs.filter((arc) => arc !== mirror)
    const isNewRoot = word?.head === ROOT && arcs.length > 0 && hasMoved(change, id)
    const followed = word && word.head !== null && (mirror || isNewRoot) ? mirrorAfter(change, id, mirror) : undefined
    graph.set(row, followed ? [followed, ...others] : others)
    // An arc that the basic tree has come to agree with needs no other grounds.
    const agreed = followed ?? (word && others.find((arc) => `${arc}:`.startsWith(`${plainArc(word, false)}:`)))
    for (const arc of others) {
      const doubt = arc !== agreed && doubtAbout(change, before, { row, arc }, doubted(arc))
      if (doubt) doubts.push(doubt)
    }
  }
  return { graph, doubts }
}

/**
 * A stored sentence's text with the words' tags and arcs in it, and with the enhanced arcs that go with them. Arcs in
 * doubt stay in the text. Only cells that must change are touched, and a sentence without DEPS stays so.
 */
export function inStep(source: Stored, words: Words): { text: string; doubts: DoubtedArc[] } {
  const { columns = CONLLU_COLUMNS } = source
  const text = withAnnotation(source.text, columns, words)
  if (text === source.text && !source.doubts) return { text, doubts: [] }
  const before = graphOf(source.text, columns)
  if (!isEnhanced(before)) return { text, doubts: [] }
  const change = changeOf(source, readConllu(source.text, 'source', undefined, columns)[0].words, words, before)
  const { graph, doubts } = follow(before, change, source.doubts)
  // A graph that the file left incomplete is not filled in.
  const wasReached = reachedIn(before)
  connect(graph, change, (id) => wasReached.has(String(id)) || change.old[id - 1].head === null)
  return { text: withGraph(text, columns, graph), doubts }
}

/**
 * Carries the enhanced arcs and their doubts over to a text that was typed in place of `shown`. DEPS that were typed
 * stand as they are, and so does everything if rows came or went.
 */
export function inStepWithTyped(shown: Stored, typed: string, words: Words): { text: string; doubts: DoubtedArc[] } {
  const { columns = CONLLU_COLUMNS } = shown
  const [before, own] = [graphOf(shown.text, columns), graphOf(typed, columns)]
  if ([...before.keys()].join() !== [...own.keys()].join()) return { text: typed, doubts: [] }
  const { text, doubts } = inStep(shown, words)
  const graph = graphOf(text, columns)
  for (const [row, arcs] of own) if (arcs.join() !== before.get(row)?.join()) graph.set(row, arcs)
  return {
    text: withGraph(typed, columns, graph),
    doubts: doubts.filter(({ row, arc }) => graph.get(row)?.includes(arc)),
  }
}

/**
 * For a tree that replaces the whole of the old one, with nobody there to settle a doubt: a word's arcs that are in
 * doubt are left out, and its basic arc takes their place. Empty nodes keep theirs. `words` may have no heads at all.
 */
export function withEnhancedFollowing(sentence: ConlluSentence, words: Words): ConlluSentence {
  const [text, { columns }] = [sentence.lines.join('\n'), sentence]
  const before = graphOf(text, columns)
  if (!isEnhanced(before) || withAnnotation(text, columns, words) === text) return sentence
  const change = changeOf({ text }, sentence.words, words, before)
  const { graph, doubts } = follow(before, change)
  const isParsed = words.every(({ head }) => head !== null)
  change.tree.forEach((word, at) => {
    const row = String(at + 1)
    const kept = (graph.get(row) ?? []).filter((arc) => !doubts.some((doubt) => doubt.row === row && doubt.arc === arc))
    const needsMirror = (hasMoved(change, at + 1) || kept.length === 0) && !mirrorIn(kept, word)
    graph.set(row, !isParsed ? [] : needsMirror ? [...kept, mirrorAfter(change, at + 1)] : kept)
  })
  if (isParsed) connect(graph, change, () => true)
  return { ...sentence, lines: withGraph(text, columns, graph).split('\n') }
}
