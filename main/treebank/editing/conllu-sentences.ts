/** Splits a CoNLL-U sentence in two, and merges two into one. */
import { itemsOf } from '../../../common/dependency/items'
import type { Content, Source } from '../../../common/content'
import { ROOT } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import {
  cellOf,
  connectEnhancedGraph,
  formOf,
  hasSpaceAfter,
  isComment,
  Rows,
  rowsWithArcs,
  setMisc,
  spelled,
  UNSPECIFIED,
  type Row,
  type Target,
} from './conllu-rows'
import { cutTree } from './cut-tree'

type Sentence = Content<'dependency'>

/** Comments that say how far the work on a sentence has come. */
const WORK_COMMENTS = ['treesure_status', 'treesure_note']

/** Each half becomes a tree of its own, and enhanced arcs that cross the cut are removed. */
export function splitConllu(
  content: Sentence,
  word: number,
  newIds: (id: string) => [string, string],
): [Sentence, Sentence] {
  const whole = new Rows(content)
  const words = whole.words.map((row, at) => ({
    ...content.annotation.words[at],
    form: formOf(row),
    misc: cellOf(row, 'MISC'),
  }))
  const arcs = cutTree(words, word)
  const halves = [rowsWithArcs(content, arcs), rowsWithArcs(content, arcs)]
  const token = halves[0].tokenOver(halves[0].word(word))
  if (token && token.words[0] !== halves[0].word(word))
    throw new UserError('A sentence cannot start inside a multiword token.')
  const cut = halves[0].rows.indexOf(token ?? halves[0].word(word))
  const text = halves[0].comment('text') ?? ''
  halves.forEach((half, side) => {
    const { hasEnhanced } = half
    half.rows = side === 0 ? half.rows.slice(0, cut) : half.rows.slice(cut)
    const isHere = (target: Target | string): boolean => typeof target !== 'object' || half.rows.includes(target)
    // Only a word on a cycle can still have its head in the other half.
    for (const row of half.words) if (row.head && !isHere(row.head)) row.head = null
    for (const row of half.rows) row.deps = row.deps.filter(({ head }) => isHere(head))
    if (hasEnhanced) connectEnhancedGraph(half)
  })

  // The text's own spacing is kept where its tokens can be found in it.
  const offset = halves[0].tokens.reduce(
    (at, row) =>
      at < 0 || text.indexOf(formOf(row), at) < 0 ? -1 : text.indexOf(formOf(row), at) + formOf(row).length,
    0,
  )
  halves[0].setComment('text', offset < 0 ? spelled(halves[0].tokens) : text.slice(0, offset))
  halves[1].comments = halves[1].comments.filter((line) => isComment('sent_id')(line) || isComment('text')(line))
  halves[1].setComment('text', offset < 0 ? spelled(halves[1].tokens) : text.slice(offset).trimStart())
  const id = whole.comment('sent_id')?.trim()
  if (id) newIds(id).forEach((own, side) => halves[side].setComment('sent_id', own))
  return [halves[0].write({ after: halves[0].gap }), halves[1].write({ before: '' })]
}

/** The second root hangs on the first as `parataxis`. */
export function mergeConllu(first: Sentence, second: Sentence): Sentence {
  const [rows, added] = [new Rows(first), new Rows(second)]
  if (added.comments.some((line) => /^#\s*newdoc\b/.test(line)))
    throw new UserError('The next sentence starts a new document.')
  const hasEnhanced = rows.hasEnhanced || added.hasEnhanced
  const root = rows.words.find(({ head }) => head === ROOT)
  for (const row of root ? added.rows : []) {
    if (row.head === ROOT)
      Object.assign(row, { head: root, marks: { ...row.marks, pinned: undefined } }).cells.set('DEPREL', 'parataxis')
    row.deps = row.deps.map((arc) => (arc.head === ROOT ? { ...arc, head: root as Row, label: 'parataxis' } : arc))
  }
  const isNewParagraph = (line: string): boolean => /^#\s*newpar\b/.test(line)
  if (added.comments.some(isNewParagraph))
    setMisc(added.tokens[0], [...itemsOf(cellOf(added.tokens[0], 'MISC')), 'NewPar=Yes'])
  const gap = hasSpaceAfter(rows.tokens[rows.tokens.length - 1]) ? ' ' : ''
  rows.setComment('text', first.text + gap + second.text)
  const carried = added.comments.filter(
    (line) =>
      line.trim() !== '' && !['text', ...WORK_COMMENTS].some((name) => isComment(name)(line)) && !isNewParagraph(line),
  )
  rows.comments.push(...carried.map((line) => line.replace(/^#\s*(sent_id|parallel_id)\b/, '# merged_$1')))
  // An enhanced graph that gains empty nodes can no longer have `orphan`.
  for (const [own, other] of [
    [rows, added],
    [added, rows],
  ])
    if (other.rows.some(({ kind }) => kind === 'empty'))
      for (const arc of own.rows.flatMap(({ deps }) => deps)) if (arc.label === 'orphan') arc.label = UNSPECIFIED
  rows.rows.push(...added.rows)
  if (hasEnhanced) connectEnhancedGraph(rows)
  const merged = rows.write({ after: (second.source as Source).after })
  return { ...merged, annotation: { ...merged.annotation, held: first.annotation.held || second.annotation.held } }
}
