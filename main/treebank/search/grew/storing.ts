/** Turns a graph that commands have changed back into a sentence, or says why it cannot be one. */
import { itemsOf } from '../../../../common/dependency/items'
import type { Source } from '../../../../common/content'
import type { DependencyAnnotation } from '../../../../common/dependency/annotation'
import { runArcCommand, type ArcCommand } from '../../../../common/dependency/commands'
import { byHead } from '../../../../common/dependency/enhanced-arcs'
import { BLANK, TAG_FIELDS, treeFault, type Attachment } from '../../../../common/dependency/tree'
import { UserError } from '../../../../common/errors'
import { inStep } from '../../editing/enhanced'
import { CONLLU_COLUMNS, readConllu, textOf } from '../../formats/conllu'
import {
  ANCHOR,
  graphOf,
  isBasic,
  isEmptyNode,
  isEnhanced,
  nameOfNode,
  type Graph,
  type Node,
  type Sentence,
} from './graph'
import { ENHANCED_PREFIX } from './labels'
import { below } from './measures'

/** A node as it was, and as the commands have left it. */
type Pair = [before: Node, after: Node]

function depsOf({ incoming }: Node): string {
  const arcs = incoming.filter(isEnhanced).map(({ from, label }) => `${from.id}:${label.slice(ENHANCED_PREFIX.length)}`)
  return [...new Set(arcs)].sort(byHead).join('|') || BLANK
}

function attachmentOf(node: Node): Attachment {
  const [edge, ...others] = node.incoming.filter(isBasic)
  const rival = others.find(({ from, label }) => from !== edge.from || label !== edge.label)
  if (rival) {
    const [first, second] = [edge, rival].map(({ from, label }) => `${label} from ${nameOfNode(from)}`)
    throw new UserError(`${nameOfNode(node)} would have two arcs, ${first} and ${second}`)
  }
  if (edge && (isEmptyNode(node) || isEmptyNode(edge.from)))
    throw new UserError('an empty node can only have enhanced arcs')
  return edge ? { head: edge.from.part + 1, deprel: edge.label } : { head: null, deprel: BLANK }
}

/** What has changed is pinned, as it is when it is edited by hand. */
function annotationAfter({ annotation, words: forms }: Sentence, pairs: Pair[]): DependencyAnnotation {
  const words = [...annotation.words]
  const commands: ArcCommand[] = []
  let isRestructured = false
  for (const [before, after] of pairs) {
    const [old, own, word] = [attachmentOf(before), attachmentOf(after), after.part + 1]
    if (after.part < 0) continue
    for (const field of TAG_FIELDS)
      if (before[field] !== after[field]) commands.push({ type: 'tag', word, field, value: after[field] })
    if (old.head === own.head && old.deprel === own.deprel) continue
    isRestructured ||= old.head !== own.head
    words[after.part] = { ...words[after.part], ...own }
    commands.push({ type: 'label', word, deprel: own.deprel })
  }
  const fault = isRestructured && treeFault(words.map(({ head }) => head))
  if (fault) throw new UserError(`the result would be no tree: ${fault}`)
  const changed = commands.reduce((own, command) => runArcCommand(own, command, forms).annotation, {
    ...annotation,
    words,
  })
  return { ...changed, accepted: annotation.accepted }
}

/** The cells that are no part of an annotation, and have changed. */
function sourceCellsOf([before, after]: Pair): [column: string, value: string][] {
  const fields = isEmptyNode(after) ? [...TAG_FIELDS, 'misc' as const] : ['misc' as const]
  const cells = fields.flatMap((field): [string, string][] =>
    before[field] === after[field] ? [] : [[field.toUpperCase(), after[field]]],
  )
  return depsOf(before) === depsOf(after) ? cells : [...cells, ['DEPS', depsOf(after)]]
}

/** The commands' changes to enhanced arcs are made first, and the rest of those arcs then follow the basic tree. */
function sourceAfter({ source, annotation }: Sentence, pairs: Pair[], { words }: DependencyAnnotation): Source | null {
  const rows = new Map(pairs.map((pair) => [pair[1].id, sourceCellsOf(pair)]))
  const changed = [...rows.values()].flat().map(([column]) => column)
  if (!source || changed.length === 0) return source
  const { columns = CONLLU_COLUMNS } = source
  const missing = changed.find((column) => !columns.includes(column))
  if (missing) throw new UserError(`this file has no ${missing} column`)
  const withCells = (text: string): string =>
    text.replace(/[^\r\n]+/g, (line) => {
      const cells = line.split('\t')
      for (const [column, value] of (line[0] !== '#' && rows.get(cells[columns.indexOf('ID')]?.trim())) || [])
        cells[columns.indexOf(column)] = value
      return cells.join('\t')
    })
  if (!changed.includes('DEPS')) return { ...source, text: withCells(source.text) }
  const shown = inStep(source, annotation.words)
  const followed = inStep({ ...source, ...shown, text: withCells(shown.text) }, words)
  const isAsked = (row: string, arc: string): boolean =>
    pairs.some(([before]) => before.id === row && !itemsOf(depsOf(before)).includes(arc))
  const doubts = followed.doubts.filter(({ row, arc }) => !isAsked(row, arc))
  return { ...source, text: followed.text, doubts: doubts.length > 0 ? doubts : undefined }
}

function describe([before, after]: Pair): string[] {
  const changes: string[] = []
  const note = (old: string, own: string, field = ''): void => {
    if (old !== own) changes.push(`${field}${old} → ${own}`)
  }
  const noteItems = (old: string, own: string, field = ''): void => {
    const only = (cell: string, other: string): string[] =>
      itemsOf(cell).filter((item) => !itemsOf(other).includes(item))
    const [lost, gained] = [only(old, own).join('|'), only(own, old).join('|')]
    if (lost && gained) note(lost, gained, field)
    else if (lost || gained) changes.push(field + (lost ? `− ${lost}` : `+ ${gained}`))
  }
  const [old, own] = [attachmentOf(before), attachmentOf(after)]
  note(old.deprel, own.deprel)
  note(`${old.head ?? BLANK}`, `${own.head ?? BLANK}`, 'head ')
  for (const field of ['lemma', 'upos', 'xpos'] as const) note(before[field], after[field], `${field} `)
  noteItems(before.feats, after.feats)
  noteItems(before.misc, after.misc, 'MISC ')
  noteItems(depsOf(before), depsOf(after), 'DEPS ')
  return changes.length > 0 ? [`${nameOfNode(after)}: ${changes.join(', ')}`] : []
}

/** Removing enhanced arcs may be just what is wanted, but losing a node's last one while words are moved is not. */
function checkConnected(before: Graph, after: Graph): void {
  const [was, is] = [before, after].map(({ nodes }) => new Set([...below(nodes[0], isEnhanced)].map(nameOfNode)))
  const lost = [...was].find((node) => !is.has(node))
  if (lost) throw new UserError(`${lost} would be cut off from the root of the enhanced graph`)
}

/** Gives null if nothing has changed, and throws a `UserError` if the graph is no longer a sentence with a tree. */
export function stored(sentence: Sentence, before: Graph, after: Graph): { after: Sentence; title: string } | null {
  const pairs = after.nodes.map((node, at): Pair => [before.nodes[at], node])
  for (const [old, { part, incoming }] of pairs) {
    if (part === ANCHOR && incoming.length > 0) throw new UserError('the anchor cannot have a head')
    const [loops, oldLoops] = [incoming, old.incoming].map((edges) => edges.filter(({ from, to }) => from === to))
    if (loops.length > oldLoops.length) throw new UserError(`${nameOfNode(old)} would be its own head`)
  }
  const title = pairs.flatMap(describe).join('; ')
  if (!title) return null
  const annotation = annotationAfter(sentence, pairs)
  const source = sourceAfter(sentence, pairs, annotation)
  // Without a comment that gives it, the text is spelt out from the words and their SpaceAfter.
  const isRewritten = source && source !== sentence.source
  const text = isRewritten ? textOf(readConllu(source.text, 'source', undefined, source.columns)[0]) : sentence.text
  const result = { text, words: sentence.words, annotation, source }
  if (isRewritten && annotation.words.some(({ head }, at) => head !== sentence.annotation.words[at].head))
    checkConnected(before, graphOf(result))
  return { after: result, title }
}
