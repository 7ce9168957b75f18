/** A project's sentences in their order, with what a model has said of them. */
import type { Content } from '../../common/content'
import { sameValue } from '../../common/edit'
import { UserError } from '../../common/errors'
import type { Conflict } from '../../common/merging'
import type { QueueMark, QueueOrder, QueueStatus } from '../../common/queue'
import type { TreeKind } from '../../common/tree-kinds'
import type { SentenceRow, SentenceStatus, SentenceView } from '../../common/views'
import type { Doubts } from '../engine/confidence/sentence-scores'
import { documentIdOf, sentenceIdOf } from '../treebank/formats/names'
import type { Lookup } from './lookup'
import type { Store } from './store'

export interface StoredSentence<Kind extends TreeKind = TreeKind> extends SentenceView<Kind>, Content<Kind> {
  document: number
  /** The generation of the model that scored this revision, or 0 if none has. */
  generation: number
  /**
   * The sentence was removed or merged into another, or the step that made it was undone. Its row stays so that the history can restore it.
   */
  gone: boolean
  conflict: Conflict | null
}

/** A file may bring a sentence's note, and git's markers in it a conflict. */
export type NewSentence = Content & { note?: string | null; conflict?: Conflict }

/** What saving has to know of every sentence, without reading its tree. */
export type SentenceState = Pick<StoredSentence, 'id' | 'revision' | 'status' | 'note'> & { unseen: number }

type Flags = Record<'unseen' | 'gone', number>
type Json = Record<'words' | 'annotation', string> & Record<'source' | 'conflict', string | null>
type SentenceRecord = Omit<StoredSentence, keyof Json | keyof Flags> & Flags & Json

const MARKED: Record<QueueMark, string> = {
  flagged: 'sentences_with_note WHERE note NOTNULL',
  conflict: 'sentences_in_conflict WHERE conflict NOTNULL',
}

export const NO_SCORES = 'doubt = NULL, mean = NULL, worst = NULL, worst_k = NULL, entropy = NULL'

const ORDERS: Record<QueueOrder, string> = {
  document: 'position',
  errors: 'doubt DESC NULLS LAST, position',
  mean: 'mean NULLS LAST, position',
  worst: 'worst NULLS LAST, position',
  'worst-k': 'worst_k NULLS LAST, position',
  entropy: 'entropy DESC NULLS LAST, position',
}

/**
 * The `position` column is only a sort key and may be fractional, so a split seldom has to move another row. The
 * positions that callers see count from 0, and are worked out in memory.
 */
export class Sentences {
  private order: { ids: number[]; positions: Int32Array; version: number } | null = null

  constructor(
    private readonly store: Store,
    private readonly lookup: Lookup,
  ) {}

  get size(): number {
    return this.ordered().ids.length
  }

  /** Gives -1 for a sentence that is gone. */
  positionOf(id: number): number {
    return this.ordered().positions[id] ?? -1
  }

  /** Gives every sentence's position, indexed by its id. */
  positions(): Int32Array {
    return this.ordered().positions
  }

  /** In order. */
  ids(): number[] {
    return this.ordered().ids
  }

  /** The trees that came in a file of gold trees and have not been touched, in order. */
  importedGold(): number[] {
    const rest = `FROM sentences INDEXED BY sentences_in_order WHERE gone = 0 AND document IN (SELECT id FROM documents WHERE teaches)
      ORDER BY position`
    const ofGoldFiles = new Set(this.store.column<number>('id', rest))
    return ofGoldFiles.size > 0 ? this.queue('document', ['imported']).filter((id) => ofGoldFiles.has(id)) : []
  }

  ofDocument(document: number): number[] {
    return this.store.column(
      'id',
      'FROM sentences INDEXED BY sentences_in_order WHERE gone = 0 AND document = ? ORDER BY position',
      document,
    )
  }

  /** Those that are flagged, or in conflict, in order. */
  marked(mark: QueueMark): number[] {
    return this.inOrder(this.store.column('id', `FROM sentences INDEXED BY ${MARKED[mark]} AND gone = 0`))
  }

  countsByDocument(): Map<number, number> {
    const sql =
      'SELECT document, count(*) AS count FROM sentences INDEXED BY sentences_in_order WHERE gone = 0 GROUP BY document'
    return new Map(this.store.all<Record<string, number>>(sql).map(({ document, count }) => [document, count]))
  }

  conflictsIn(document: number): Map<number, Conflict> {
    const sql = `SELECT id, conflict FROM sentences INDEXED BY sentences_in_conflict
      WHERE gone = 0 AND document = ? AND conflict NOTNULL`
    const rows = this.store.all<{ id: number; conflict: string }>(sql, document)
    return new Map(rows.map(({ id, conflict }) => [id, JSON.parse(conflict)]))
  }

  forgetConflicts(document: number): void {
    this.store.run(
      'UPDATE sentences SET conflict = NULL WHERE gone = 0 AND document = ? AND conflict NOTNULL',
      document,
    )
  }

  /** By id. */
  revisionsOf(document: number): Map<number, number> {
    const sql = `SELECT json_group_array(json_array(id, revision)) FROM sentences INDEXED BY sentences_in_order
      WHERE gone = 0 AND document = ?`
    return new Map(JSON.parse(this.store.value(sql, document) as string))
  }

  statesOf(ids: readonly number[]): SentenceState[] {
    const state = `json_object('id', sentences.id, 'revision', revision, 'status', status, 'unseen', unseen, 'note', note)`
    const rest = 'FROM json_each(?) AS page JOIN sentences ON sentences.id = page.value ORDER BY page.key'
    return this.store.column<string>(`'' || ${state}`, rest, JSON.stringify(ids)).map((row) => JSON.parse(row))
  }

  byId(id: number): StoredSentence {
    const [record] = this.store.all<SentenceRecord>('SELECT * FROM sentences WHERE id = ?', id)
    if (!record) throw new UserError('The project has no such sentence.')
    return this.toSentence(record, this.positionOf(id))
  }

  at(position: number): StoredSentence {
    return this.byId(this.ordered().ids[position] ?? 0)
  }

  /** Gives the sentences with these ids, or else all of them in order. They are read a page at a time. */
  *each(ids: readonly number[] = this.ordered().ids): Generator<StoredSentence> {
    const { positions } = this.ordered()
    for (let from = 0; from < ids.length; from += 100) {
      const sql =
        'SELECT sentences.* FROM json_each(?) AS page JOIN sentences ON sentences.id = page.value ORDER BY page.key'
      for (const record of this.store.all<SentenceRecord>(sql, JSON.stringify(ids.slice(from, from + 100))))
        yield this.toSentence(record, positions[record.id] ?? -1)
    }
  }

  /** Gives, in order, the sentences that the index cannot rule out for a search that needs a term from each list. */
  withTerms(lists: readonly (readonly string[])[]): Generator<StoredSentence> {
    const positions = this.positions()
    return this.each(this.inOrder(this.lookup.having(lists).filter((id) => positions[id] >= 0)))
  }

  rows(positions: readonly number[]): SentenceRow[] {
    const { ids } = this.ordered()
    const sql = `SELECT id, name, text, status, doubt, problem, unseen, note, conflict NOTNULL AS hasConflict
      FROM sentences WHERE id = ?`
    return positions.flatMap((position) =>
      this.store
        .all<Omit<SentenceRow, 'unseen'> & Flags>(sql, ids[position] ?? 0)
        .map((row) => ({ ...row, position, unseen: row.unseen > 0, hasConflict: Boolean(row.hasConflict) })),
    )
  }

  /**
   * Gives the ids of the sentences with one of these statuses. With `above`, it gives only those whose every part has
   * at least that confidence, and with `mark` only those that have it.
   */
  queue(
    order: QueueOrder,
    statuses: readonly QueueStatus[],
    { above, mark }: { above?: number; mark?: QueueMark } = {},
  ): number[] {
    const rest = `FROM sentences INDEXED BY sentences_by_doubt WHERE gone = 0 AND (?2 IS NULL OR worst >= ?2)
      AND iif(unseen, 'unseen', status) IN (SELECT value FROM json_each(?1)) ORDER BY ${ORDERS[order]}`
    const ids = this.store.column<number>('id', rest, JSON.stringify(statuses), above ?? null)
    const marked = mark && new Set(this.marked(mark))
    return marked ? ids.filter((id) => marked.has(id)) : ids
  }

  expectedErrors(ids: readonly number[]): number {
    const sql = `SELECT total(doubt) FROM sentences INDEXED BY sentences_by_doubt WHERE gone = 0 AND +id IN (SELECT value FROM json_each(?))`
    return this.store.value(sql, JSON.stringify(ids)) as number
  }

  doubtsOf(id: number): Doubts | null {
    const sql =
      'SELECT doubt, mean, worst, worst_k AS worstK, entropy FROM sentences WHERE id = ? AND worst IS NOT NULL'
    return this.store.all<Doubts>(sql, id)[0] ?? null
  }

  /** Gives the first sentence from a position on that this generation of the model has neither scored nor refused. */
  nextUnscored(from: number, generation: number): StoredSentence | null {
    const { store } = this
    if (
      !store.value(
        'SELECT 1 FROM sentences INDEXED BY sentences_by_generation WHERE gone = 0 AND generation < ? LIMIT 1',
        generation,
      )
    )
      return null
    const sql = `SELECT id FROM sentences INDEXED BY sentences_in_order WHERE gone = 0 AND generation < ?
      AND position >= (SELECT position FROM sentences WHERE id = ?) ORDER BY position LIMIT 1`
    const id = store.value<number>(sql, generation, this.ordered().ids[from] ?? 0)
    return id === undefined ? null : this.byId(id)
  }

  setScore({ id, revision }: StoredSentence, generation: number, doubts: Doubts | null, problem: string | null): void {
    const { doubt = null, mean = null, worst = null, worstK = null, entropy = null } = doubts ?? {}
    const sql =
      'UPDATE sentences SET doubt = ?, mean = ?, worst = ?, worst_k = ?, entropy = ?, problem = ?, generation = ? WHERE id = ? AND revision = ?'
    this.store.unsyncedTransaction(() =>
      this.store.run(sql, doubt, mean, worst, worstK, entropy, problem, generation, id, revision),
    )
  }

  /** Adds them at the end of the project, and gives their ids. */
  append(document: number, sentences: readonly NewSentence[]): number[] {
    let key = Math.floor(this.store.value<number>('SELECT max(position) FROM sentences') ?? -1)
    const ids = sentences.map((sentence) => this.insert(sentence, document, ++key, false))
    ids.forEach((id, index) => this.lookup.index(id, sentences[index]))
    this.lookup.count(sentences)
    this.forgetOrder()
    return ids
  }

  /**
   * Adds the row for the second half of a split. It starts out gone, so that bringing it in is an edit like any other.
   */
  reserveAfter({ id, document }: StoredSentence, { text, words, source, annotation }: Content): StoredSentence {
    const [{ store }, content] = [this, { text, words, source, annotation }]
    const key = store.value<number>('SELECT position FROM sentences WHERE id = ?', id) as number
    const next = store.value<number>('SELECT min(position) FROM sentences WHERE position > ?', key) ?? key + 1
    if (next - key > 1e-6) return this.byId(this.insert(content, document, (key + next) / 2, true))
    store.run('UPDATE sentences SET position = position + 1 WHERE position > ?', key)
    return this.byId(this.insert(content, document, key + 0.5, true))
  }

  write(before: StoredSentence, after: Content & { gone: boolean }, status: SentenceStatus): void {
    const { store } = this
    const { id } = before
    if (store.value('SELECT revision FROM sentences WHERE id = ?', id) !== before.revision)
      throw new UserError('The sentence was changed from somewhere else.')
    store.run(
      `UPDATE sentences SET text = ?, words = ?, source = ?, annotation = ?, name = ?, heading = ?, status = ?, unseen = ?, gone = ?, revision = revision + 1,
       ${NO_SCORES}, problem = NULL, generation = 0 WHERE id = ?`,
      ...columnsOf(after),
      ...[status, Number(after.annotation.unseen ?? false), Number(after.gone), id],
    )
    if (!sameValue(after.words, before.words) || !sameValue(after.annotation, before.annotation))
      this.lookup.index(id, after)
    if (after.gone !== before.gone) this.forgetOrder()
  }

  /** Drops the cached order. This is also needed after a failed transaction, whose changes the cache may hold. */
  forgetOrder(): void {
    this.order = null
  }

  private insert(sentence: NewSentence, document: number, key: number, gone: boolean): number {
    const { annotation, source, note = null, conflict } = sentence
    const sql = `INSERT INTO sentences (text, words, source, annotation, name, heading, status, unseen, position, document, gone,
      problem, note, conflict) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`
    const status = annotation.accepted ? 'accepted' : annotation.held ? 'imported' : 'unparsed'
    return this.store.run(
      sql,
      ...columnsOf(sentence),
      ...[status, Number(annotation.unseen ?? false), key, document, Number(gone), source?.fault ?? null],
      ...[note, conflict ? JSON.stringify(conflict) : null],
    )
  }

  private inOrder(ids: number[]): number[] {
    if (ids.length < 2) return ids
    const positions = this.positions()
    return ids.sort((a, b) => positions[a] - positions[b])
  }

  private ordered(): NonNullable<typeof this.order> {
    // SQLite's data version changes when another connection has written, which makes the cached order stale.
    const version = this.store.value<number>('PRAGMA data_version') as number
    if (this.order?.version === version) return this.order
    const ids = this.store.column<number>(
      'id',
      'FROM sentences INDEXED BY sentences_in_order WHERE gone = 0 ORDER BY position',
    )
    const positions = new Int32Array(ids.reduce((most, id) => Math.max(most, id), 0) + 1).fill(-1)
    ids.forEach((id, position) => (positions[id] = position))
    return (this.order = { ids, positions, version })
  }

  private toSentence(record: SentenceRecord, position: number): StoredSentence {
    const { id, text, status, doubt, problem, document, revision, generation, words, source, annotation } = record
    const parsed = {
      words: JSON.parse(words),
      source: source && JSON.parse(source),
      annotation: JSON.parse(annotation),
      conflict: record.conflict && JSON.parse(record.conflict),
    }
    return {
      id,
      position,
      text,
      status,
      doubt,
      problem,
      document,
      revision,
      generation,
      unseen: record.unseen > 0,
      gone: record.gone > 0,
      name: record.name,
      note: record.note,
      hasConflict: record.conflict !== null,
      ...parsed,
    }
  }
}

/** The values of the columns `name` and `heading`. */
export const namesOf = (source: Content['source']): (string | null)[] =>
  source ? [sentenceIdOf(source.text), documentIdOf(source.text)] : [null, null]

function columnsOf({ text, words, source, annotation }: Content): unknown[] {
  return [text, JSON.stringify(words), source && JSON.stringify(source), JSON.stringify(annotation), ...namesOf(source)]
}
