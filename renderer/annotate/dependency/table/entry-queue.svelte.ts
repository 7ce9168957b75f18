import { untrack } from 'svelte'
import type { SentenceView } from '../../../../common/views'
import type { Session } from '../../session.svelte'
import { commandFor, type Entry } from './entries'
import { rowsOf } from './rows'

/** Entries that make one step to undo, or something else that must wait for those before it. */
type Job = { entries: Entry[]; layout: string; onRefused(cause: string): void } | { run(): void }

/** Row ids mean the same rows for as long as this stays the same. */
export const layoutKeyOf = (sentence: SentenceView | null): string =>
  `${sentence?.id} ${sentence?.sheet?.rows.map(({ id }) => id).join(' ')}`

/**
 * Sends entries in order, each as a command made from the revision that the last one left. The session's own queue will
 * not do, as it drops all that waits behind a refusal, and what was typed into other cells does not depend on that edit.
 */
export class EntryQueue {
  private jobs = $state.raw<Job[]>([])

  constructor(private readonly session: Session<'dependency'>) {}

  get isIdle(): boolean {
    return this.jobs.length === 0
  }

  /** What has been entered into the open sentence and is not stored yet. */
  get pending(): Entry[] {
    const { jobs, session } = this
    return jobs.flatMap((job) => ('entries' in job && job.layout === layoutKeyOf(session.sentence) ? job.entries : []))
  }

  enter(entries: Entry[], onRefused: (cause: string) => void): void {
    this.add({ entries, layout: layoutKeyOf(this.session.sentence), onRefused })
  }

  afterwards(run: () => void): void {
    this.add({ run })
  }

  private add(job: Job): void {
    this.jobs = [...this.jobs, job]
    if (this.jobs.length === 1) this.start()
  }

  private finish(): void {
    this.jobs = this.jobs.slice(1)
    if (!this.isIdle) this.start()
  }

  private start(): void {
    const [{ session }, [job]] = [this, this.jobs]
    if ('run' in job) return (job.run(), this.finish())
    let sentRevision: number | null = null
    let cause: string | null = null
    let isOver = false
    const end = (next: () => void): void => {
      if (isOver) return
      isOver = true
      stopWatching()
      next()
    }
    const done = (): void => end(() => this.finish())
    const retry = (): void => end(() => this.start())
    const refuse = (why: string): void => end(() => (job.onRefused(why), this.finish()))

    session.refusal = null
    const stopWatching = $effect.root(() => {
      $effect(() => {
        const { refusal, isBusy, sentence } = session
        const why = (cause ??= refusal)
        if (why === null) return
        untrack(() => {
          // Another request failed, and the session dropped this one before its turn.
          if (sentRevision === null) return retry()
          session.refusal = null
          // A reparse that was stored first makes an edit stale. While one may still be on its way, that cannot be told.
          if (sentence?.revision !== sentRevision) retry()
          else if (!isBusy) refuse(why)
        })
      })
    })
    session.inTurn(() => {
      if (isOver) return
      const { sentence } = session
      if (!sentence || layoutKeyOf(sentence) !== job.layout) return refuse('The sentence changed before that edit.')
      const command = commandFor(rowsOf(sentence), sentence.annotation, job.entries)
      sentRevision = sentence.revision
      if (command) session.edit(command, done)
      else done()
    })
  }
}
