/** Splits a CoNLL-U sentence in two, and merges two into one. */
import type { Content, Source } from '../../../common/content'
import { ROOT } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import { miscItems } from '../formats/conllu'
import {
  cellOf,
  connectEnhancedGraph,
  depthOf,
  formOf,
  hasSpaceAfter,
  isComment,
  Rows,
  setMisc,
  spelled,
  type Row,
  type Target,
} from './conllu-rows'

type Sentence = Content<'dependency'>

/**
 * Arcs that cross the cut are removed. In each half, the highest word that is left without a head becomes the root, and
 * the other such words attach to it.
 */
export function splitConllu(content: Sentence, word: number, newId: (id: string) => string): [Sentence, Sentence] {
  const halves = [new Rows(content), new Rows(content)]
  const token = halves[0].tokenOver(halves[0].word(word))
  if (token && token.words[0] !== halves[0].word(word))
    throw new UserError('A sentence cannot start inside a multiword token.')
  const cut = halves[0].rows.indexOf(token ?? halves[0].word(word))
  const text = halves[0].comment('text') ?? ''
  halves.forEach((half, side) => {
    const { hasEnhanced } = half
    const depths = new Map(half.words.map((row) => [row, depthOf(row, half.rows.length)]))
    half.rows = side === 0 ? half.rows.slice(0, cut) : half.rows.slice(cut)
    const isHere = (target: Target | string): boolean => typeof target !== 'object' || half.rows.includes(target)
    const [root, ...orphans] = half.words
      .filter(({ head }) => head === ROOT || (head !== null && !isHere(head)))
      .sort((a, b) => (depths.get(a) as number) - (depths.get(b) as number))
    for (const orphan of orphans)
      if (orphan.head !== ROOT) Object.assign(orphan, { head: root, marks: { ...orphan.marks, pinned: undefined } })
    if (root?.head)
      Object.assign(root, { head: ROOT, marks: { ...root.marks, pinned: undefined } }).cells.set('DEPREL', 'root')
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
  halves[1].setComment('sent_id', newId(halves[1].comment('sent_id') ?? ''))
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
    row.deps = row.deps.map((arc) => (arc.head === ROOT ? { head: root as Row, label: 'parataxis' } : arc))
  }
  const isNewParagraph = (line: string): boolean => /^#\s*newpar\b/.test(line)
  if (added.comments.some(isNewParagraph))
    setMisc(added.tokens[0], [...miscItems(cellOf(added.tokens[0], 'MISC')), 'NewPar=Yes'])
  const gap = hasSpaceAfter(rows.tokens[rows.tokens.length - 1]) ? ' ' : ''
  rows.setComment('text', first.text + gap + second.text)
  const carried = added.comments.filter(
    (line) => line.trim() !== '' && !isComment('text')(line) && !isNewParagraph(line),
  )
  rows.comments.push(...carried.map((line) => line.replace(/^#\s*(sent_id|parallel_id)\b/, '# merged_$1')))
  rows.rows.push(...added.rows)
  if (hasEnhanced) connectEnhancedGraph(rows)
  const merged = rows.write({ after: (second.source as Source).after })
  return { ...merged, annotation: { ...merged.annotation, held: first.annotation.held || second.annotation.held } }
}
