/** The one log of edits: undo, redo and the figures of effort all read it. A step may change several sentences. */
import type { Content } from '../../common/content'
import { applyEdit, editBetween, invertEdit, type Edit } from '../../common/edit'
import type { EffortRow } from '../../common/queue'
import { hasTree, type AnyAnnotation } from '../../common/tree-kinds'
import type { SentenceStatus } from '../../common/views'
import type { Lookup } from './lookup'
import type { Sentences, StoredSentence } from './sentences'
import type { Store } from './store'

export interface Change {
  before: StoredSentence
  after: Partial<Content & { gone: boolean }>
}

/** Who made a step, and how long they had been at it. */
export interface Effort {
  annotator: string
  seconds: number
}

/** Steps that are no correction of a tree. */
const NO_CORRECTIONS = `('accept', 'reparse', 'acceptUnseen')`
/** Whether an entry's edit accepts its sentence. The command `accept` also takes acceptance back. */
const BECOMES_ACCEPTED = `EXISTS (SELECT 1 FROM json_each(history.edit)
  WHERE json_extract(value, '$.field') = 'accepted' AND json_type(value, '$.before') = 'false')`

const bodyOf = ({ text, words, source, gone }: Content & { gone: boolean }): object => ({ text, words, source, gone })

export class History {
  constructor(
    private readonly store: Store,
    private readonly sentences: Sentences,
    private readonly lookup: Lookup,
  ) {}

  /** A person's step. What was undone stays in the log, but can no longer be redone. Gives the number of changes. */
  record(
    command: string,
    changes: Iterable<Change>,
    { annotator, seconds }: Effort = { annotator: '', seconds: 0 },
  ): number {
    const { store } = this
    return this.writing(() => {
      const [step, madeAt] = [(store.value<number>('SELECT max(id) FROM history') ?? 0) + 1, new Date().toISOString()]
      let count = 0
      for (const { before, after: changed } of changes) {
        if (count === 0) store.run(`UPDATE history SET state = 'dropped' WHERE state = 'undone'`)
        const after = { ...before, ...changed }
        store.run(
          `INSERT INTO history (sentence, step, made_at, annotator, seconds, command, state, edit, body) VALUES (?, ?, ?, ?, ?, ?, 'done', ?, ?)`,
          ...[before.id, step, madeAt, annotator, count++ === 0 ? seconds : 0, command],
          ...[editBetween(before.annotation, after.annotation), editBetween(bodyOf(before), bodyOf(after))].map(
            (edit) => JSON.stringify(edit),
          ),
        )
        this.write(before, after)
        this.lookup.learn(before, after)
      }
      return count
    })
  }

  /** The parser's answer to the sentence's last edit is undone and redone with it. A first parse is not an edit. */
  recordPrediction(before: StoredSentence, annotation: AnyAnnotation): StoredSentence {
    const { store } = this
    const sql = `SELECT id, reparse FROM history WHERE sentence = ? AND state = 'done' ORDER BY id DESC LIMIT 1`
    const [entry] = store.all<{ id: number; reparse: string }>(sql, before.id)
    const write = (): void => {
      // What was undone was made for the sentence as it stood without this tree.
      if (store.value(`SELECT 1 FROM history WHERE sentence = ? AND state = 'undone' LIMIT 1`, before.id))
        store.run(`UPDATE history SET state = 'dropped' WHERE state = 'undone'`)
      if (entry) {
        const reparse: Edit = [...JSON.parse(entry.reparse), ...editBetween(before.annotation, annotation)]
        store.run('UPDATE history SET reparse = ? WHERE id = ?', JSON.stringify(reparse), entry.id)
      }
      this.write(before, { ...before, annotation })
    }
    if (entry) store.transaction(write)
    else store.unsyncedTransaction(write)
    return this.sentences.byId(before.id)
  }

  /** Gives the ids of the sentences that it changed, in the order of the step. */
  travel(direction: 'undo' | 'redo'): number[] {
    const { store, sentences } = this
    return this.writing(() => {
      const step = this.nextStep(direction) ?? 0
      const ids = store.column<number>('sentence', 'FROM history WHERE step = ? ORDER BY id', step)
      store.run('UPDATE history SET state = ? WHERE step = ?', direction === 'undo' ? 'undone' : 'done', step)
      const turned = (edit: Edit): Edit => (direction === 'undo' ? invertEdit(edit) : edit)
      for (const before of sentences.each(ids)) {
        const sql =
          'SELECT edit, reparse, body FROM history INDEXED BY history_by_sentence WHERE sentence = ? AND step = ?'
        const [{ edit, reparse, body }] = store.all<Record<string, string>>(sql, before.id, step)
        const annotation = applyEdit(before.annotation, turned([...JSON.parse(edit), ...JSON.parse(reparse)]))
        this.write(before, { ...applyEdit(before, turned(JSON.parse(body))), annotation })
      }
      return ids
    })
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
      `SELECT count(*) FROM history WHERE sentence = ? AND state = 'done' AND command NOT IN ${NO_CORRECTIONS}`,
      id,
    ) as number
  }

  /** By day, latest first, and annotator. Time counts for steps that were undone too. */
  effort(): EffortRow[] {
    return this.store.all(
      `SELECT date(made_at, 'localtime') AS day, annotator,
         count(DISTINCT iif(state = 'done' AND command = 'accept' AND ${BECOMES_ACCEPTED}, sentence, NULL)) AS accepted,
         count(DISTINCT iif(state = 'done' AND command = 'acceptUnseen', sentence, NULL)) AS unseen,
         count(DISTINCT iif(state = 'done' AND command NOT IN ${NO_CORRECTIONS}, step, NULL)) AS corrections,
         round(total(seconds)) AS seconds
       FROM history GROUP BY day, annotator ORDER BY day DESC, annotator`,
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

  private write(before: StoredSentence, after: Content & { gone: boolean }): void {
    this.sentences.write(before, after, this.statusOf(before.id, after.annotation))
  }

  private statusOf(id: number, annotation: AnyAnnotation): SentenceStatus {
    if (annotation.accepted) return 'accepted'
    if (this.store.value(`SELECT 1 FROM history WHERE sentence = ? AND state = 'done' LIMIT 1`, id)) return 'edited'
    if (annotation.held) return 'imported'
    return hasTree(annotation) ? 'predicted' : 'unparsed'
  }
}
