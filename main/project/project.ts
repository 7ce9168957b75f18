/** A project's sentences and their history. Each method that writes is one transaction, on disk when it returns. */
import { basename, resolve } from 'node:path'
import type { HeadRules } from '../../common/constituency/heads'
import { applyEdit, editBetween, invertEdit, sameValue, type Edit } from '../../common/edit'
import { UserError } from '../../common/errors'
import { hasTree, type AnyAnnotation, type TreeKind } from '../../common/tree-kinds'
import type { Progress, SentenceRow, SentenceStatus, SentenceView } from '../../common/views'
import type { SourceText } from '../formats/brackets'
import type { Encoding } from '../formats/encoding'
import { closeDatabase, openDatabase, transaction, type Connection } from './database'

export const PROJECT_EXTENSION = '.treesure'

export interface ModelChoice {
  /** A built-in model's name, or an absolute path. */
  name: string
  normalise: boolean
}

export const DEFAULT_MODELS: Record<TreeKind, string> = {
  constituency: 'english-constituency',
  dependency: 'english-dependency',
}

/** The text that a sentence came in. */
export interface Source extends SourceText {
  /** For CoNLL-U. */
  columns?: string[]
  /** This CoNLL-U was made from plain text at import. */
  isFromText?: true
}

export interface NewSentence {
  text: string
  words: string[]
  annotation: AnyAnnotation
  source: Source | null
}

export interface Document {
  name: string
  format: 'brackets' | 'conllu' | 'text'
  encoding: Encoding
  sentences: NewSentence[]
}

export interface StoredSentence<Kind extends TreeKind = TreeKind> extends SentenceView<Kind> {
  document: number
  source: Source | null
}

interface Properties {
  trees: TreeKind
  model: ModelChoice
  position: number
  functionTags: boolean
  headRules: HeadRules | null
}

const DEFAULT_PROPERTIES: Properties = {
  trees: 'constituency',
  model: { name: DEFAULT_MODELS.constituency, normalise: false },
  position: 0,
  functionTags: false,
  headRules: null,
}
const ROW_COLUMNS = 'id, position, text, status, doubt, problem'

type SentenceRecord = SentenceRow & {
  document: number
  revision: number
  words: string
  source: string | null
  annotation: string
}

export class Project {
  readonly path: string
  readonly name: string
  private readonly database: Connection
  private readonly statements = new Map<string, ReturnType<Connection['prepare']>>()

  constructor(path: string, options: { create: boolean }) {
    this.path = resolve(path)
    this.name = basename(path, PROJECT_EXTENSION)
    this.database = openDatabase(this.path, options)
  }

  close(): void {
    closeDatabase(this.database)
  }

  property<Name extends keyof Properties>(name: Name): Properties[Name] {
    const [row] = this.query<{ value: string }>('SELECT value FROM properties WHERE name = ?', name)
    return row ? JSON.parse(row.value) : DEFAULT_PROPERTIES[name]
  }

  setProperty<Name extends keyof Properties>(name: Name, value: Properties[Name]): void {
    this.run('INSERT OR REPLACE INTO properties VALUES (?, ?)', name, JSON.stringify(value))
  }

  /** Trees that nobody has touched are the old model's opinion only, so they go. All others stay. */
  setModel(model: ModelChoice, withoutPrediction: (annotation: AnyAnnotation) => AnyAnnotation): void {
    if (sameValue(model, this.property('model'))) return
    transaction(this.database, () => {
      this.setProperty('model', model)
      this.run('UPDATE sentences SET doubt = NULL, problem = NULL, revision = revision + 1')
      const untouched = `SELECT id FROM sentences WHERE status = 'predicted' AND id NOT IN (SELECT sentence FROM history)`
      for (const { id } of this.query<{ id: number }>(untouched)) {
        const annotation = JSON.stringify(withoutPrediction(this.sentence(id).annotation))
        this.run(`UPDATE sentences SET status = 'unparsed', annotation = ? WHERE id = ?`, annotation, id)
      }
    })
  }

  /** The first sentences also settle the project's kind of tree and its model. */
  add({ documents, trees, model }: { documents: Document[]; trees: TreeKind; model: ModelChoice }): void {
    transaction(this.database, () => {
      let position = this.size()
      if (position === 0) {
        this.setProperty('trees', trees)
        this.setProperty('model', model)
        this.setProperty('functionTags', documents.some(mayHaveFunctionTags))
      }
      for (const { name, format, encoding, sentences } of documents) {
        const document = this.run(
          'INSERT INTO documents (name, format, encoding) VALUES (?, ?, ?)',
          name,
          format,
          encoding,
        )
        for (const { text, words, annotation, source } of sentences) {
          this.run(
            'INSERT INTO sentences (position, document, status, text, words, source, annotation) VALUES (?, ?, ?, ?, ?, ?, ?)',
            ...[position++, document, annotation.held ? 'imported' : 'unparsed', text, JSON.stringify(words)],
            ...[source && JSON.stringify(source), JSON.stringify(annotation)],
          )
        }
      }
    })
  }

  /** The edits that stand, other than accepting and asking for a reparse. */
  corrections(id: number): number {
    const sql = `SELECT count(*) AS count FROM history WHERE sentence = ? AND state = 'done' AND command NOT IN ('accept', 'reparse')`
    return this.query<{ count: number }>(sql, id)[0].count
  }

  hasChanges(): boolean {
    return this.query(`SELECT 1 FROM sentences WHERE status NOT IN ('imported', 'unparsed') LIMIT 1`).length > 0
  }

  size(): number {
    return this.query<{ size: number }>('SELECT coalesce(max(position) + 1, 0) AS size FROM sentences')[0].size
  }

  /** Of the imported files of trees. */
  encodings(): Encoding[] {
    return this.query<{ encoding: Encoding }>(`SELECT DISTINCT encoding FROM documents WHERE format <> 'text'`).map(
      (row) => row.encoding,
    )
  }

  progress(): Progress {
    const [{ accepted }] = this.query<{ accepted: number }>(
      `SELECT count(*) AS accepted FROM sentences WHERE status = 'accepted'`,
    )
    return { accepted, canUndo: Boolean(this.nextIn('undo')), canRedo: Boolean(this.nextIn('redo')) }
  }

  rows(from: number, count: number): SentenceRow[] {
    return this.query(`SELECT ${ROW_COLUMNS} FROM sentences WHERE position >= ? ORDER BY position LIMIT ?`, from, count)
  }

  sentence(id: number): StoredSentence {
    return toSentence(this.query<SentenceRecord>('SELECT * FROM sentences WHERE id = ?', id)[0])
  }

  sentenceAt(position: number): StoredSentence {
    return toSentence(this.query<SentenceRecord>('SELECT * FROM sentences WHERE position = ?', position)[0])
  }

  /** The first sentence from a position on that the model has not yet scored or refused. */
  nextUnscored(from: number): StoredSentence | null {
    const sql =
      'SELECT * FROM sentences WHERE doubt IS NULL AND problem IS NULL AND position >= ? ORDER BY position LIMIT 1'
    const [record] = this.query<SentenceRecord>(sql, from)
    return record ? toSentence(record) : null
  }

  setScore({ id, revision }: StoredSentence, doubt: number | null, problem: string | null): void {
    this.run('UPDATE sentences SET doubt = ?, problem = ? WHERE id = ? AND revision = ?', doubt, problem, id, revision)
  }

  /** A person's edit: a new entry in the history. What was undone stays in the log, but can no longer be redone. */
  recordEdit(before: StoredSentence, command: string, after: AnyAnnotation): StoredSentence {
    return transaction(this.database, () => {
      this.run(`UPDATE history SET state = 'dropped' WHERE state = 'undone'`)
      this.run(
        `INSERT INTO history (sentence, made_at, command, state, edit) VALUES (?, ?, ?, 'done', ?)`,
        ...[before.id, new Date().toISOString(), command, JSON.stringify(editBetween(before.annotation, after))],
      )
      return this.write(before, after)
    })
  }

  /** The parser's answer to the sentence's last edit is undone and redone with it. A first parse is not an edit. */
  recordPrediction(before: StoredSentence, after: AnyAnnotation): StoredSentence {
    return transaction(this.database, () => {
      const sql = `SELECT id, reparse FROM history WHERE sentence = ? AND state = 'done' ORDER BY id DESC LIMIT 1`
      const [entry] = this.query<{ id: number; reparse: string }>(sql, before.id)
      if (entry) {
        const reparse: Edit = [...JSON.parse(entry.reparse), ...editBetween(before.annotation, after)]
        this.run('UPDATE history SET reparse = ? WHERE id = ?', JSON.stringify(reparse), entry.id)
      } else {
        // What was undone was made for the sentence as it stood without this tree.
        this.run(`UPDATE history SET state = 'dropped' WHERE sentence = ?`, before.id)
      }
      return this.write(before, after)
    })
  }

  travel(direction: 'undo' | 'redo'): StoredSentence | null {
    return transaction(this.database, () => {
      const entry = this.nextIn(direction)
      if (!entry) return null
      const edit: Edit = [...JSON.parse(entry.edit), ...JSON.parse(entry.reparse)]
      const before = this.sentence(entry.sentence)
      this.run('UPDATE history SET state = ? WHERE id = ?', direction === 'undo' ? 'undone' : 'done', entry.id)
      return this.write(before, applyEdit(before.annotation, direction === 'undo' ? invertEdit(edit) : edit))
    })
  }

  private nextIn(
    direction: 'undo' | 'redo',
  ): { id: number; sentence: number; edit: string; reparse: string } | undefined {
    const which = direction === 'undo' ? `'done' ORDER BY id DESC` : `'undone' ORDER BY id`
    return this.query<never>(`SELECT id, sentence, edit, reparse FROM history WHERE state = ${which} LIMIT 1`)[0]
  }

  private write(before: StoredSentence, annotation: AnyAnnotation): StoredSentence {
    const current = this.sentence(before.id)
    if (current.revision !== before.revision) throw new UserError('The sentence was changed from somewhere else.')
    this.run(
      'UPDATE sentences SET annotation = ?, status = ?, revision = revision + 1, doubt = NULL, problem = NULL WHERE id = ?',
      ...[JSON.stringify(annotation), this.statusOf(before.id, annotation), before.id],
    )
    return this.sentence(before.id)
  }

  private statusOf(id: number, annotation: AnyAnnotation): SentenceStatus {
    if (annotation.accepted) return 'accepted'
    if (this.query(`SELECT 1 FROM history WHERE sentence = ? AND state = 'done' LIMIT 1`, id).length > 0)
      return 'edited'
    if (annotation.held) return 'imported'
    return hasTree(annotation) ? 'predicted' : 'unparsed'
  }

  private statement(sql: string): ReturnType<Connection['prepare']> {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql)
    this.statements.set(sql, statement)
    return statement
  }

  private query<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.statement(sql).all(values) as Row[]
  }

  /** Gives the id of the row that it inserted. */
  private run(sql: string, ...values: unknown[]): number {
    return Number(this.statement(sql).run(values).lastInsertRowid)
  }
}

/** A treebank that does without them should not gain some in a reparse. */
function mayHaveFunctionTags({ format, sentences }: Document): boolean {
  return format === 'text' || sentences.some(({ annotation }) => 'nodes' in annotation && annotation.nodes.some(({ suffix }) => suffix))
}

function toSentence(record: SentenceRecord | undefined): StoredSentence {
  if (!record) throw new UserError('The project has no such sentence.')
  const { id, position, text, status, doubt, problem, document, revision, words, source, annotation } = record
  const parsed = { words: JSON.parse(words), source: source && JSON.parse(source), annotation: JSON.parse(annotation) }
  return { id, position, text, status, doubt, problem, document, revision, ...parsed }
}
