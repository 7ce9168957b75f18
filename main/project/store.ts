import { existsSync } from 'node:fs'
import { checkedJson } from './checked-query'
import { closeAtExit } from './closing'
import { MEMORY, type Connection } from './connection'
import { closeDatabase, openDatabase } from './database'
import { lockProject } from './lock'
import { storageError } from './storage-error'
import { WriteAheadLog } from './write-ahead-log'

export interface Opening {
  create: boolean
  /** An editor opens a project exclusively: it is checked for damage, and no other editor can have it. */
  isExclusive?: boolean
}

/**
 * An open project file, whose failures come as messages for the user. Unless it is an editor's, it leaves the file as it
 * is until its first write.
 */
export class Store {
  private readonly database: Connection
  private readonly unlock?: () => void
  private writing?: { log: WriteAheadLog; release: () => void }

  constructor(
    private readonly path: string,
    { create, isExclusive }: Opening,
  ) {
    // The lock is taken before anything is read, so that a project which is in use is not touched.
    if (isExclusive && (create || existsSync(path))) this.unlock = lockProject(path)
    try {
      this.database = openDatabase(path, { create, isChecked: isExclusive })
    } catch (error) {
      this.unlock?.()
      throw error
    }
    try {
      if (isExclusive) this.startWriting()
    } catch (error) {
      this.close()
      throw storageError(path, error)
    }
  }

  /** Closing twice does no harm. Any other use of a closed store throws `Cancelled`. */
  close(): void {
    if (!this.database.isOpen) return
    this.database.rollBack()
    this.writing?.log.close()
    closeDatabase(this.database, { waitsForReaders: this.unlock !== undefined })
    this.unlock?.()
    this.writing?.release()
  }

  /** Takes a SELECT or a PRAGMA. Damaged text is refused, and so is damaged JSON from a column that holds JSON. */
  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.withStorageErrors(() => this.database.all<Row>(sql, values))
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...values: unknown[]): Value | undefined {
    return this.withStorageErrors(() => this.database.value<Value>(sql, values))
  }

  /** Gives one column of many rows. They come as one JSON value, which crosses from SQLite several times faster. */
  column<Value>(name: string, rest: string, ...values: unknown[]): Value[] {
    const rows = `SELECT ${name} AS one ${rest}`
    const [column] = this.withStorageErrors(() => this.database.columnsOf(rows))
    const sql = `SELECT json_group_array(${checkedJson('one', column)}) FROM (${rows})`
    return JSON.parse(this.value<string>(sql, ...values) as string)
  }

  /** Gives the id of the row that it inserted. */
  run(sql: string, ...values: unknown[]): number {
    return this.transaction(() => this.withStorageErrors(() => this.database.run(sql, values)))
  }

  /** The work is done wholly or not at all, and is on disk when this returns. A nested call joins the outer one. */
  transaction<Result>(work: () => Result): Result {
    if (this.database.inTransaction) return work()
    return this.withStorageErrors(() => {
      this.startWriting()
      const result = this.database.transaction(work)
      this.writing?.log.foldSoon()
      return result
    })
  }

  /**
   * A transaction that returns without waiting for the disk, so a power cut may lose it as a whole. It is for what is
   * cheap to lose, such as a model's scores. Inside another transaction it becomes part of that one.
   */
  unsyncedTransaction<Result>(work: () => Result): Result {
    if (this.database.inTransaction) return work()
    this.database.exec('PRAGMA synchronous = NORMAL')
    try {
      return this.transaction(work)
    } finally {
      this.database.exec('PRAGMA synchronous = FULL')
    }
  }

  private startWriting(): void {
    if (this.writing || this.path === MEMORY) return
    // This comes first, so that no hang-up finds a log that nothing will put away.
    const release = closeAtExit(this)
    try {
      this.writing = { log: new WriteAheadLog(this.database, this.path), release }
    } catch (error) {
      release()
      throw error
    }
  }

  private withStorageErrors<Result>(work: () => Result): Result {
    try {
      return work()
    } catch (error) {
      throw storageError(this.path, error)
    }
  }
}
