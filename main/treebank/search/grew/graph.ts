/** A sentence as Grew sees it: the anchor, words and empty nodes in a row, with basic and enhanced arcs between them. */
import type { Content } from '../../../../common/content'
import { enhancedArcsOf } from '../../../../common/dependency/enhanced-arcs'
import { BLANK, NO_TAGS, type Tags } from '../../../../common/dependency/tree'
import { inStep } from '../../editing/enhanced'
import { CONLLU_COLUMNS } from '../../formats/conllu'
import { ENHANCED_PREFIX } from './labels'

export type Sentence = Content<'dependency'>

/** The anchor's index, where that of a word is expected. */
export const ANCHOR = -1

export interface Node extends Tags {
  /** As in the ID column. The anchor has 0. */
  id: string
  /** As in a `Binding`. */
  part: number
  /** Its place in the row, where empty nodes count too. */
  position: number
  form: string
  textform: string
  misc: string
  incoming: Edge[]
  outgoing: Edge[]
}

export interface Edge {
  from: Node
  to: Node
  /** That of an enhanced arc starts with `E:`. */
  label: string
}

export interface Graph {
  nodes: Node[]
  comments: string[]
}

export const isEdge = (thing: Node | Edge): thing is Edge => 'label' in thing
export const isEnhanced = ({ label }: Edge): boolean => label.startsWith(ENHANCED_PREFIX)
export const isBasic = (edge: Edge): boolean => !isEnhanced(edge)
export const isEmptyNode = ({ part }: Node): boolean => part < ANCHOR
export const nameOfNode = ({ id, form, part }: Node): string => (part === ANCHOR ? 'the anchor' : `${id} “${form}”`)

export function link(edge: Edge): Edge {
  edge.from.outgoing.push(edge)
  edge.to.incoming.push(edge)
  return edge
}

export function unlink(edge: Edge): void {
  edge.from.outgoing = edge.from.outgoing.filter((other) => other !== edge)
  edge.to.incoming = edge.to.incoming.filter((other) => other !== edge)
}

/** With `isBasicOnly` the graph has neither enhanced arcs nor empty nodes. */
export function graphOf({ words, annotation, source }: Sentence, isBasicOnly = false): Graph {
  const columns = source?.columns ?? CONLLU_COLUMNS
  const [idAt, formAt, lemmaAt, uposAt, xposAt, featsAt, headAt, deprelAt, depsAt, miscAt] = CONLLU_COLUMNS.map(
    (name) => columns.indexOf(name),
  )
  const cellOf = (cells: string[], at: number): string => cells[at]?.trim() || BLANK
  const read = (text: string): { comments: string[]; rows: string[][] } => {
    const lines = text.match(/[^\r\n]+/g) ?? []
    const rows = lines.filter((line) => line[0] !== '#').map((line) => line.split('\t'))
    return { comments: lines.filter((line) => line[0] === '#'), rows }
  }
  const stored = read(source?.text ?? '')
  // The stored DEPS go with the stored tree, so they have to be worked out again only if the tree has been edited.
  const isEdited = (cells: string[]): boolean => {
    const word = annotation.words[Number(cells[idAt]) - 1]
    const given = [headAt, deprelAt, lemmaAt, uposAt, featsAt].map((at) => cellOf(cells, at))
    return (
      word &&
      [`${word.head ?? BLANK}`, word.deprel, word.lemma, word.upos, word.feats].some((own, at) => own !== given[at])
    )
  }
  const needsFollowing = source && !isBasicOnly && stored.rows.some(isEdited)
  const { rows } = needsFollowing ? read(inStep(source, annotation.words).text) : stored

  const nodes: Node[] = []
  const byId = new Map<string, Node>()
  const add = (id: string, part: number, form: string, textform: string, tags: Tags, misc: string): Node => {
    const [{ lemma, upos, xpos, feats }, position] = [tags, nodes.length]
    const node = { id, part, position, form, textform, lemma, upos, xpos, feats, misc, incoming: [], outgoing: [] }
    nodes.push(node)
    byId.set(id, node)
    return node
  }
  add('0', ANCHOR, '__0__', BLANK, NO_TAGS, BLANK)
  const enhanced: [Node, deps: string][] = []
  let token = { first: 0, last: 0, form: '' }
  let nextEmpty = ANCHOR - 1
  for (const cells of rows) {
    const [id, misc] = [cellOf(cells, idAt), cellOf(cells, miscAt)]
    const word = Number(id)
    if (id.includes('-')) {
      const [first, last] = id.split('-').map(Number)
      token = { first, last, form: cells[formAt] }
    } else if (id.includes('.')) {
      if (isBasicOnly) continue
      const [form, lemma, upos, xpos, feats] = [formAt, lemmaAt, uposAt, xposAt, featsAt].map((at) => cellOf(cells, at))
      enhanced.push([add(id, nextEmpty--, form, BLANK, { lemma, upos, xpos, feats }, misc), cellOf(cells, depsAt)])
    } else if (annotation.words[word - 1]) {
      const form = words[word - 1]
      const textform = word === token.first ? token.form : word <= token.last ? BLANK : form
      enhanced.push([add(id, word - 1, form, textform, annotation.words[word - 1], misc), cellOf(cells, depsAt)])
    }
  }

  const linkTo = (to: Node | undefined, head: string, label: string): void => {
    const from = byId.get(head)
    if (from && to) link({ from, to, label })
  }
  annotation.words.forEach(({ head, deprel }, index) => linkTo(byId.get(`${index + 1}`), `${head}`, deprel))
  if (!isBasicOnly)
    for (const [node, deps] of enhanced)
      for (const { head, label } of enhancedArcsOf(deps)) linkTo(node, head, ENHANCED_PREFIX + label)
  return { nodes, comments: stored.comments }
}
