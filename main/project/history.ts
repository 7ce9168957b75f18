/** The one log of edits: undo, redo and the figures of effort all read it. A step may change several sentences. */
import type { Content } from '../../common/content'
import { applyEdit, editBetween, invertEdit, sameValue, type Edit } from '../../common/edit'
import { UserError } from '../../common/errors'
import type { EffortRow } from '../../common/queue'
import { hasTree, type AnyAnnotation } from '../../common/tree-kinds'
import type { SentenceStatus } from '../../common/views'
import type { Arrangement, Layout } from './arrangement'
import type { Files } from './files'
import type { Lookup } from './lookup'
import type { Sentences, StoredSentence } from './sentences'
import type { Store } from './store'

export interface Change {
  before: StoredSentence
  after: Partial<Content & { gone: boolean; note: string | null }>
}

/** Who made a step, and how long they had been at it. */
export interface Effort {
  annotator: string
  seconds: number
}

/** The columns that a step may set, apart from a sentence's content. */
const SETTINGS = ['sentences.note', 'sentences.conflict', 'documents.name'] as const
type Setting = (typeof SETTINGS)[number]
type Value = string | number | null

/** What one step is made of. Each part is written at once, and is undone with the others. */
export interface Step {
  /** A person's change to a sentence. */
  edit(change: Change): void
  /** A change that comes from a file, or from the sentence's place in it. The sentence does not count as edited. */
  take(change: Change): void
  set(setting: Setting, id: number, value: Value): void
  /** Says that the step has taken a file's changes from one base to another. */
  merged(document: number, from: number, to: number): void
  /** The work may add, remove and move sentences and documents. */
  rearrange<Result>(work: () => Result): Result
}

/** The rest of a step, beside its changes to sentences. It is the body of an entry that names no sentence. */
interface ProjectEdit {
  settings: [Setting, id: number, before: Value, after: Value][]
  merges: [document: number, from: number, to: number][]
  layouts?: [before: Layout, after: Layout]
}

const NOT_CORRECTIONS = ['accept', 'reparse', 'acceptUnseen']
export const isCorrection = (command: string): boolean => !NOT_CORRECTIONS.includes(command)
const IS_CORRECTION = `is_edit AND command NOT IN ('${NOT_CORRECTIONS.join(`', '`)}')`
/** Whether an entry's edit accepts its sentence. The command `accept` also takes acceptance back. */
const BECOMES_ACCEPTED = `EXISTS (SELECT 1 FROM json_each(history.edit)
  WHERE json_extract(value, '$.field') = 'accepted' AND json_type(value, '$.before') = 'false')`

const bodyOf = ({ text, words, source, gone }: Content & { gone: boolean }): object => ({ text, words, source, gone })

export class History {
  constructor(
    private readonly store: Store,
    private readonly sentences: Sentences,
    private readonly lookup: Lookup,
    private readonly arrangement: Arrangement,
    private readonly files: Files,
  ) {}

  /** A person's step of edits to sentences. Gives their number. */
  record(command: string, changes: Iterable<Change>, effort?: Effort): number {
    return this.step(command, effort, (step) => {
      let count = 0
      for (const change of changes) {
        step.edit(change)
        count++
      }
      return count
    })
  }

  /**
   * Any step, as one transaction. What was undone stays in the log, but can no longer be redone. Work that changes nothing
   * makes no step.
   */
  step<Result>(command: string, effort: Effort | undefined, work: (step: Step) => Result): Result {
    const [{ store, arrangement }, { annotator = '', seconds = 0 } = {}] = [this, effort]
    return this.writing(() => {
      const [step, madeAt] = [(store.value<number>('SELECT max(id) FROM history') ?? 0) + 1, new Date().toISOString()]
      let isFirst = true
      const log = (sentence: number | null, isEdit: boolean, edit: Edit, body: Edit | ProjectEdit): void => {
        if (isFirst) store.run(`UPDATE history SET state = 'dropped' WHERE state = 'undone'`)
        store.run(
          `INSERT INTO history (sentence, step, made_at, annotator, seconds, command, is_edit, state, edit, body)
           VALUES (?, ?, ?, ?, ?, ?, ?, 'done', ?, ?)`,
          ...[sentence, step, madeAt, annotator, isFirst ? seconds : 0, command, Number(isEdit)],
          ...[JSON.stringify(edit), JSON.stringify(body)],
        )
        isFirst = false
      }
      const rest: ProjectEdit = { settings: [], merges: [] }
      const set: Step['set'] = (setting, id, value) => {
        const [table, column] = setting.split('.')
        const before = store.value<Value>(`SELECT ${column} FROM ${table} WHERE id = ?`, id) ?? null
        if (before === value) return
        rest.settings.push([setting, id, before, value])
        this.set(setting, id, value)
      }
      const change = ({ before, after: changed }: Change, isEdit: boolean): void => {
        const after = { ...before, ...changed }
        const edit = editBetween(before.annotation, after.annotation)
        log(before.id, isEdit, edit, editBetween(bodyOf(before), bodyOf(after)))
        this.write(before, after)
        this.lookup.learn(before, after)
        if (after.note !== before.note) set('sentences.note', before.id, after.note ?? null)
      }

      let first: Layout | undefined
      const result = work({
        edit: (own) => change(own, true),
        take: (own) => change(own, false),
        set,
        merged: (...merge) => void rest.merges.push(merge),
        rearrange(rearranging) {
          first ??= arrangement.layout()
          return rearranging()
        },
      })
      const last = first && arrangement.layout()
      if (first && last && !sameValue(first, last)) rest.layouts = [first, last]
      if (rest.layouts || rest.settings.length + rest.merges.length > 0) log(null, false, [], rest)
      return result
    })
  }

  /**
   * The parser's answer to the sentence's last edit is undone and redone with it. A first parse is not an edit. This does
   * not wait for the disk: a power cut may leave the edit without its reparse, and the next edit's sync covers both.
   */
  recordPrediction(before: StoredSentence, annotation: AnyAnnotation): StoredSentence {
    const { store } = this
    const sql = `SELECT id, reparse FROM history WHERE sentence = ? AND state = 'done' ORDER BY id DESC LIMIT 1`
    const [entry] = store.all<{ id: number; reparse: string }>(sql, before.id)
    store.unsyncedTransaction(() => {
      // What was undone was made for the sentence as it stood without this tree.
      if (store.value(`SELECT 1 FROM history WHERE sentence = ? AND state = 'undone' LIMIT 1`, before.id))
        store.run(`UPDATE history SET state = 'dropped' WHERE state = 'undone'`)
      if (entry) {
        const reparse: Edit = [...JSON.parse(entry.reparse), ...editBetween(before.annotation, annotation)]
        store.run('UPDATE history SET reparse = ? WHERE id = ?', JSON.stringify(reparse), entry.id)
      }
      this.write(before, { ...before, annotation })
    })
    return this.sentences.byId(before.id)
  }

  /** Gives the ids of the sentences that it changed, in the order of the step, and then of those that it moved or brought back. */
  travel(direction: 'undo' | 'redo'): number[] {
    const { store, sentences } = this
    const isUndo = direction === 'undo'
    return this.writing(() => {
      const step = this.nextStep(direction) ?? 0
      const ids = store.column<number>('sentence', 'FROM history WHERE step = ? AND sentence NOTNULL ORDER BY id', step)
      store.run('UPDATE history SET state = ? WHERE step = ?', isUndo ? 'undone' : 'done', step)
      const turned = (edit: Edit): Edit => (isUndo ? invertEdit(edit) : edit)
      for (const before of sentences.each([...new Set(ids)])) {
        const sql = `SELECT edit, reparse, body FROM history INDEXED BY history_by_sentence WHERE sentence = ? AND step = ? ORDER BY id`
        const entries = store.all<Record<string, string>>(sql, before.id, step)
        const edits = entries.flatMap(({ edit, reparse }) => [...JSON.parse(edit), ...JSON.parse(reparse)])
        const annotation = applyEdit(before.annotation, turned(edits))
        this.write(before, {
          ...applyEdit(before, turned(entries.flatMap(({ body }) => JSON.parse(body)))),
          annotation,
        })
      }

      const { settings = [], merges = [], layouts } = this.projectEditOf(step) ?? {}
      for (const [document, from, to] of merges.reverse())
        this.files.changeUndone(document, (undone) => (isUndo ? [[from, to], ...undone] : undone.slice(1)))
      for (const [setting, id, before, after] of isUndo ? settings.reverse() : settings)
        this.set(setting, id, isUndo ? before : after)
      const marked = settings.flatMap(([setting, id]) => (setting.startsWith('sentences') ? [id] : []))
      return [...new Set([...ids, ...marked, ...(layouts ? this.arrangement.restore(layouts[isUndo ? 0 : 1]) : [])])]
    })
  }

  /** What the next undo or redo is of. */
  nextCommand(direction: 'undo' | 'redo'): { command: string; reachesFurther: boolean } | undefined {
    const sql = 'SELECT command, sentence FROM history WHERE step = ? ORDER BY id DESC LIMIT 1'
    const [last] = this.store.all<{ command: string; sentence: number | null }>(sql, this.nextStep(direction) ?? 0)
    return last && { command: last.command, reachesFurther: last.sentence === null }
  }

  /** The sentence's words and source before any step changed them. It is `gone` if a step made it. */
  original(sentence: StoredSentence): Omit<Content, 'annotation'> & { gone: boolean } {
    const rest = `FROM history WHERE sentence = ? AND state = 'done' ORDER BY id`
    const edit = this.store.column<string>('body', rest, sentence.id).flatMap((body) => JSON.parse(body))
    return applyEdit(sentence, invertEdit(edit))
  }

  /** The sentence as it was last accepted, if only merges have changed it since. */
  acceptedBeforeMerges(sentence: StoredSentence): Content | null {
    const sql = `SELECT command, edit, reparse, body FROM history INDEXED BY history_by_sentence
      WHERE sentence = ? AND state = 'done' ORDER BY id DESC`
    let earlier = sentence
    for (const { command, edit, reparse, body } of this.store.all<Record<string, string>>(sql, sentence.id)) {
      if (command !== 'merge' && command !== 'settle') break
      const annotation = applyEdit(earlier.annotation, invertEdit([...JSON.parse(edit), ...JSON.parse(reparse)]))
      const { words } = applyEdit(
        earlier,
        invertEdit((JSON.parse(body) as Edit).filter(({ field }) => field === 'words')),
      )
      earlier = { ...earlier, words, annotation }
      if (annotation.accepted) return earlier
    }
    return null
  }

  /** Whether the parser was asked for this sentence's tree, and nobody has accepted it since. */
  isReparsed(id: number): boolean {
    const sql = `SELECT command FROM history WHERE sentence = ? AND state = 'done'
      AND command IN ('reparse', 'accept', 'revert') ORDER BY id DESC LIMIT 1`
    return this.store.value(sql, id) === 'reparse'
  }

  nextStep(direction: 'undo' | 'redo'): number | undefined {
    return this.store.value(
      `SELECT step FROM history WHERE state = ${direction === 'undo' ? `'done' ORDER BY id DESC` : `'undone' ORDER BY id`} LIMIT 1`,
    )
  }

  /** Those accepted without a step of their own come first. */
  inOrderOfAcceptance(ids: readonly number[]): number[] {
    const accepted = `(SELECT max(id) FROM history WHERE sentence = page.value AND state = 'done' AND command = 'accept')`
    return this.store.column('value', `FROM json_each(?) AS page ORDER BY ${accepted}, page.key`, JSON.stringify(ids))
  }

  corrections(id: number): number {
    return this.store.value(
      `SELECT count(*) FROM history WHERE sentence = ? AND state = 'done' AND ${IS_CORRECTION}`,
      id,
    ) as number
  }

  /** By day, latest first, and annotator. Time counts for steps that were undone too. */
  effort(): EffortRow[] {
    return this.store.all(
      `SELECT date(made_at, 'localtime') AS day, annotator,
         count(DISTINCT iif(state = 'done' AND command = 'accept' AND ${BECOMES_ACCEPTED}, sentence, NULL)) AS accepted,
         count(DISTINCT iif(state = 'done' AND command = 'acceptUnseen', sentence, NULL)) AS unseen,
         count(DISTINCT iif(state = 'done' AND ${IS_CORRECTION}, step, NULL)) AS corrections,
         round(total(seconds)) AS seconds
       FROM history WHERE is_edit OR seconds > 0 GROUP BY day, annotator ORDER BY day DESC, annotator`,
    )
  }

  private writing<Result>(work: () => Result): Result {
    try {
      return this.store.transaction(work)
    } catch (error) {
      this.sentences.forgetOrder()
      throw error
    }
  }

  private projectEditOf(step: number): ProjectEdit | null {
    const sql = 'SELECT body FROM history INDEXED BY history_by_step WHERE step = ? AND sentence ISNULL'
    return JSON.parse(this.store.value<string>(sql, step) ?? 'null')
  }

  private set(setting: Setting, id: number, value: Value): void {
    // A project is data, so the names that its history gives are never put into SQL unchecked.
    if (!SETTINGS.includes(setting)) throw new UserError('The project’s history is damaged.')
    const [table, column] = setting.split('.')
    this.store.run(`UPDATE ${table} SET ${column} = ? WHERE id = ?`, value, id)
  }

  private write(before: StoredSentence, after: Content & { gone: boolean }): void {
    this.sentences.write(before, after, this.statusOf(before.id, after.annotation))
  }

  private statusOf(id: number, annotation: AnyAnnotation): SentenceStatus {
    if (annotation.accepted) return 'accepted'
    // Going back to what the file holds makes up for all the edits before it.
    const sql = `SELECT is_edit FROM history WHERE sentence = ? AND state = 'done' AND (is_edit OR command = 'revert')
      ORDER BY id DESC LIMIT 1`
    if (this.store.value(sql, id)) return 'edited'
    if (annotation.held) return 'imported'
    return hasTree(annotation) ? 'predicted' : 'unparsed'
  }
}
