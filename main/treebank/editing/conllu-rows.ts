/** A CoNLL-U sentence as rows that point at each other, so that ids follow from their order when it is written again. */
import { itemsOf } from '../../../common/dependency/items'
import type { Content, Source } from '../../../common/content'
import { openFields, type WordAnnotation } from '../../../common/dependency/annotation'
import { byHead, type DoubtedArc } from '../../../common/dependency/enhanced-arcs'
import { BLANK, ROOT, tagsOf, type Attachment } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import { CONLLU_COLUMNS, readConllu, textOf } from '../formats/conllu'
import { lineBreakOf } from '../formats/names'
import { inStep } from './enhanced'

export type Target = Row | typeof ROOT

export interface Row {
  kind: 'word' | 'token' | 'empty'
  /** The cells by column name. ID, HEAD and DEPS are worked out again when the sentence is written. */
  cells: Map<string, string>
  /** What stood after the last column. */
  rest: string[]
  head: Target | null
  /** An arc whose head names no row stays as it was written. */
  deps: { head: Target | string; label: string; doubt?: Pick<DoubtedArc, 'reason' | 'was'> }[]
  /** The words that a multiword token covers. */
  words: Row[]
  marks: Pick<WordAnnotation, 'pinned' | 'predicted'>
}

/** Universal Dependencies' label for an arc of which nothing more is known. */
export const UNSPECIFIED = 'dep'

export const cellOf = (row: Row, column: string): string => row.cells.get(column) ?? BLANK

export function newRow(kind: Row['kind'], cells: Record<string, string>): Row {
  return { kind, cells: new Map(Object.entries(cells)), rest: [], head: null, deps: [], words: [], marks: {} }
}

export const hasSpaceAfter = (row: Row): boolean => !itemsOf(cellOf(row, 'MISC')).includes('SpaceAfter=No')

export const formOf = (row: Row): string => cellOf(row, 'FORM')
export const spelled = (tokens: Row[]): string =>
  tokens
    .map((row) => formOf(row) + (hasSpaceAfter(row) ? ' ' : ''))
    .join('')
    .trimEnd()

export function setMisc(row: Row, items: string[]): void {
  row.cells.set('MISC', [...new Set(items)].join('|') || BLANK)
}

export function setSpaceAfter(row: Row, isSpaced: boolean): void {
  if (hasSpaceAfter(row) === isSpaced) return
  const items = itemsOf(cellOf(row, 'MISC'))
  setMisc(row, isSpaced ? items.filter((item) => item !== 'SpaceAfter=No') : [...items, 'SpaceAfter=No'])
}

export class Rows {
  /** Every line before the first row. */
  comments: string[]
  rows: Row[]
  private readonly lineBreak: string
  private readonly source: Source & { columns: string[] }

  constructor(private readonly content: Content<'dependency'>) {
    const source = (this.source = { columns: CONLLU_COLUMNS, ...(content.source as Source) })
    const { columns } = source
    const missing = CONLLU_COLUMNS.slice(0, 8).find((column) => !columns.includes(column))
    if (missing)
      throw new UserError(`This file has no ${missing} column. “treesure convert --to conllu” gives it all of them.`)
    if (source.fault) throw new UserError('This sentence could not be read. Mend it in the raw text first.')
    this.lineBreak = lineBreakOf(source)
    const { text, doubts } = inStep(source, content.annotation.words)
    const lines = text.split(/\r\n?|\n/)
    const isRow = (line: string): boolean => line.trim() !== '' && !line.startsWith('#')
    this.comments = lines.filter((line) => !isRow(line))
    this.rows = lines.filter(isRow).map((line) => {
      const cells = line.split('\t')
      const id = cells[columns.indexOf('ID')]
      const row = newRow(id.includes('-') ? 'token' : id.includes('.') ? 'empty' : 'word', {})
      return {
        ...row,
        cells: new Map(columns.map((column, at) => [column, cells[at]])),
        rest: cells.slice(columns.length),
      }
    })
    const { words } = this
    words.forEach((row, index) => {
      const { head, pinned, predicted } = content.annotation.words[index]
      row.head = head === null ? null : (words[head - 1] ?? ROOT)
      row.marks = { pinned: index < content.annotation.validated && head !== null ? 'arc' : pinned, predicted }
    })
    for (const row of this.rows) {
      const [first, last] = cellOf(row, 'ID').split('-').map(Number)
      if (row.kind === 'token') row.words = words.slice(first - 1, last)
      else row.deps = this.readDeps(cellOf(row, 'DEPS'))
    }
    for (const { row, arc, ...doubt } of doubts) {
      const own = this.enhancedArc(row, arc)
      if (own) own.doubt = doubt
    }
  }

  get words(): Row[] {
    return this.rows.filter(({ kind }) => kind === 'word')
  }

  /** The stretches of the text: multiword tokens, and the words outside them. */
  get tokens(): Row[] {
    return this.rows.filter((row) => row.kind === 'token' || (row.kind === 'word' && !this.tokenOver(row)))
  }

  get hasEnhanced(): boolean {
    return this.rows.some(({ deps }) => deps.length > 0)
  }

  word(number: number): Row {
    const row = this.words[number - 1]
    if (!row) throw new UserError(`The sentence has no word ${number}.`)
    return row
  }

  /** Finds a row by the id that it was read with, whatever has moved since. */
  byId(id: string): Row | undefined {
    return this.rows.find((row) => cellOf(row, 'ID').trim() === id)
  }

  /** Finds an arc by the ids that it was read with. */
  enhancedArc(row: string, arc: string): Row['deps'][number] | undefined {
    const [wanted] = this.readDeps(arc)
    return this.byId(row)?.deps.find(({ head, label }) => head === wanted?.head && label === wanted.label)
  }

  tokenOver(word: Row): Row | undefined {
    return this.rows.find(({ words }) => words.includes(word))
  }

  has(column: string): boolean {
    return this.source.columns.includes(column)
  }

  readDeps(cell: string): Row['deps'] {
    return itemsOf(cell.trim() || BLANK).map((item) => {
      const [head, ...label] = item.split(':')
      return { head: head === '0' ? ROOT : (this.byId(head) ?? head), label: label.join(':') }
    })
  }

  comment(name: string): string | undefined {
    return this.comments.find(isComment(name))?.replace(/^[^=]*=\s?/, '')
  }

  /** Changes a comment that the sentence has. It never adds one. */
  setComment(name: string, value: string): void {
    if (this.comment(name) !== value)
      this.comments = this.comments.map((line) => (isComment(name)(line) ? `# ${name} = ${value}` : line))
  }

  /**
   * Numbers the rows afresh and writes the sentence. If any word's number has changed, validated words become pins and
   * bans are dropped, since both refer to words by number.
   */
  write(source: Partial<Source> = {}): Content<'dependency'> {
    const { columns } = this.source
    const ids = new Map<Target | string, string>([[ROOT, '0']])
    let [word, empty] = [0, 0]
    for (const row of this.rows) {
      if (row.kind === 'word') [word, empty] = [word + 1, 0]
      ids.set(
        row,
        row.kind === 'word'
          ? String(word)
          : row.kind === 'empty'
            ? `${word}.${++empty}`
            : `${word + 1}-${word + row.words.length}`,
      )
    }
    const written = ({ head, label }: Row['deps'][number]): string =>
      [ids.get(head) ?? String(head), label].filter(Boolean).join(':')
    const lines = this.rows.map((row) => {
      const cells = new Map(row.cells).set('ID', ids.get(row) as string)
      if (row.kind === 'word') cells.set('HEAD', row.head === null ? BLANK : (ids.get(row.head) as string))
      const deps = row.deps.map(written)
      if (row.kind !== 'token' && (deps.join('|') || BLANK) !== cellOf(row, 'DEPS'))
        cells.set('DEPS', [...new Set(deps)].sort(byHead).join('|') || BLANK)
      return [...columns.map((column) => cells.get(column) ?? BLANK), ...row.rest].join('\t')
    })
    const text = [...this.comments, ...lines].join(this.lineBreak)
    const [sentence] = readConllu(text, 'The sentence', undefined, columns)
    const old = this.content.annotation
    const { words: rows } = this
    const words = sentence.words.map((read, index): WordAnnotation => {
      const { pinned, predicted = openFields(read) } = rows[index].marks
      return {
        ...tagsOf(read),
        head: read.head,
        deprel: read.deprel,
        ...(pinned && { pinned }),
        ...(predicted.length > 0 && { predicted }),
      }
    })
    const keepsNumbers =
      rows.length === old.words.length && rows.every((row, index) => cellOf(row, 'ID').trim() === String(index + 1))
    const unmoved = keepsNumbers && {
      banned: old.banned,
      validated: old.validated,
      words: words.map((own, index) => ({ ...own, pinned: old.words[index].pinned })),
    }
    const doubts = this.rows.flatMap((row) =>
      row.deps.flatMap((own): DoubtedArc[] => {
        const { doubt } = own
        // Two merged words may bring the same arc. It is in doubt only if both were, and is listed once.
        const same = row.deps.filter((other) => written(other) === written(own))
        if (!doubt || same[0] !== own || same.some((other) => !other.doubt)) return []
        return [{ row: ids.get(row) as string, arc: written(own), reason: doubt.reason, ...(keepsNumbers && doubt) }]
      }),
    )
    return {
      text: textOf(sentence),
      words: sentence.words.map(({ form }) => form),
      annotation: { words, validated: 0, banned: [], held: old.held, accepted: false, ...unmoved },
      source: { ...(this.content.source as Source), text, doubts: doubts.length > 0 ? doubts : undefined, ...source },
    }
  }

  get gap(): string {
    return this.lineBreak.repeat(2)
  }
}

/** The rows of a sentence once some words have new arcs, which the enhanced ones follow. Those words lose their pins. */
export function rowsWithArcs(content: Content<'dependency'>, arcs: readonly (Attachment | undefined)[]): Rows {
  const old = content.annotation.words
  const words = old.map((word, at) => ({ ...word, ...arcs[at] }))
  const rows = new Rows({ ...content, annotation: { ...content.annotation, words } })
  rows.words.forEach(({ marks }, at) => {
    if (words[at].head !== old[at].head || words[at].deprel !== old[at].deprel) marks.pinned = undefined
  })
  return rows
}

export const isComment =
  (name: string) =>
  (line: string): boolean =>
    line.replace(/^#\s*/, '').split('=')[0].trim() === name && line.includes('=')

export function depthOf(row: Row, limit: number): number {
  let depth = 0
  for (let above = row.head; above && depth < limit; above = above.head) depth++
  return depth
}

/**
 * Every node of an enhanced graph must be reachable from the root. A word that is not gets a copy of its basic arc, and
 * an empty node is attached to the highest word.
 */
export function connectEnhancedGraph({ rows, words }: Rows): void {
  const reached = new Set<Target | string>([ROOT])
  const nodes = rows.filter(({ kind }) => kind !== 'token')
  const spread = (): void => {
    for (let size = 0; size < reached.size;) {
      size = reached.size
      for (const row of nodes) if (row.deps.some(({ head }) => reached.has(head))) reached.add(row)
    }
  }
  spread()
  const byDepth = [...words].sort((a, b) => depthOf(a, rows.length) - depthOf(b, rows.length))
  for (const row of [...byDepth, ...nodes.filter(({ kind }) => kind === 'empty')]) {
    if (reached.has(row) || (row.kind === 'word' && row.head === null)) continue
    const label = cellOf(row, 'DEPREL')
    const isBarred = row.head === null || (label === 'orphan' && nodes.length > words.length)
    row.deps.push({ head: row.head ?? byDepth[0], label: isBarred ? UNSPECIFIED : label })
    spread()
  }
}
