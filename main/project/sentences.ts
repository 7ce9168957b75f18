/** A project's sentences in their order, with what a model has said of them. */
import type { Content } from '../../common/content'
import { UserError } from '../../common/errors'
import type { QueueOrder, QueueStatus } from '../../common/queue'
import type { TreeKind } from '../../common/tree-kinds'
import type { SentenceRow, SentenceStatus, SentenceView } from '../../common/views'
import type { Doubts } from '../engine/confidence/sentence-scores'
import type { Lookup } from './lookup'
import type { Store } from './store'

export interface StoredSentence<Kind extends TreeKind = TreeKind> extends SentenceView<Kind>, Content<Kind> {
  document: number
  /** The generation of the model that scored this revision, or 0 if none has. */
  generation: number
  /**
   * The sentence was merged into another, or its split was undone. Its row stays so that the history can restore it.
   */
  gone: boolean
}

type Flags = Record<'unseen' | 'gone', number>
type SentenceRecord = Omit<StoredSentence, 'words' | 'source' | 'annotation' | keyof Flags> &
  Flags & { words: string; source: string | null; annotation: string }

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

  /** The sentence that has this id in its file. */
  named(name: string): StoredSentence | null {
    const sql = 'SELECT id FROM sentences WHERE gone = 0 AND instr(source, ?) LIMIT 1'
    const id = this.store.value<number>(sql, JSON.stringify(`sent_id = ${name}\n`).slice(1, -1))
    return id === undefined ? null : this.byId(id)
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
        yield this.toSentence(record, positions[record.id])
    }
  }

  /** Gives, in order, the sentences that the index cannot rule out for a search that needs a term from each list. */
  withTerms(lists: readonly (readonly string[])[]): Generator<StoredSentence> {
    const positions = this.positions()
    const ids = this.lookup.having(lists).filter((id) => positions[id] >= 0)
    return this.each(ids.sort((a, b) => positions[a] - positions[b]))
  }

  rows(positions: readonly number[]): SentenceRow[] {
    const { ids } = this.ordered()
    const sql = 'SELECT id, text, status, doubt, problem, unseen FROM sentences WHERE id = ?'
    return positions.flatMap((position) =>
      this.store
        .all<Omit<SentenceRow, 'unseen'> & Flags>(sql, ids[position] ?? 0)
        .map((row) => ({ ...row, position, unseen: row.unseen > 0 })),
    )
  }

  /**
   * Gives the ids of the sentences with one of these statuses. With `above`, it gives only those whose every part has
   * at least that confidence.
   */
  queue(order: QueueOrder, statuses: readonly QueueStatus[], above?: number): number[] {
    const rest = `FROM sentences INDEXED BY sentences_by_doubt WHERE gone = 0 AND (?2 IS NULL OR worst >= ?2)
      AND iif(unseen, 'unseen', status) IN (SELECT value FROM json_each(?1)) ORDER BY ${ORDERS[order]}`
    return this.store.column('id', rest, JSON.stringify(statuses), above ?? null)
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

  append(document: number, contents: readonly Content[]): void {
    let key = Math.floor(this.store.value<number>('SELECT max(position) FROM sentences') ?? -1)
    for (const content of contents) this.lookup.index(this.insert(content, document, ++key, false), content)
    this.lookup.count(contents)
    this.forgetOrder()
  }

  /**
   * Adds the row for the second half of a split. It starts out gone, so that bringing it in is an edit like any other.
   */
  reserveAfter({ id, document }: StoredSentence, content: Content): StoredSentence {
    const { store } = this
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
      `UPDATE sentences SET text = ?, words = ?, source = ?, annotation = ?, status = ?, unseen = ?, gone = ?, revision = revision + 1,
       doubt = NULL, mean = NULL, worst = NULL, worst_k = NULL, entropy = NULL, problem = NULL, generation = 0 WHERE id = ?`,
      ...columnsOf(after),
      ...[status, Number(after.annotation.unseen ?? false), Number(after.gone), id],
    )
    this.lookup.index(id, after)
    if (after.gone !== before.gone) this.forgetOrder()
  }

  /** Drops the cached order. This is also needed after a failed transaction, whose changes the cache may hold. */
  forgetOrder(): void {
    this.order = null
  }

  private insert(content: Content, document: number, key: number, gone: boolean): number {
    const sql =
      'INSERT INTO sentences (text, words, source, annotation, status, position, document, gone, problem) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)'
    return this.store.run(
      sql,
      ...columnsOf(content),
      content.annotation.held ? 'imported' : 'unparsed',
      key,
      document,
      Number(gone),
      content.source?.fault ?? null,
    )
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
      ...parsed,
    }
  }
}

function columnsOf({ text, words, source, annotation }: Content): unknown[] {
  return [text, JSON.stringify(words), source && JSON.stringify(source), JSON.stringify(annotation)]
}
