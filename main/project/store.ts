import { existsSync } from 'node:fs'
import { closeDatabase, openDatabase, transaction, type Connection } from './database'
import { lockProject } from './lock'
import { storageError } from './storage-error'

export interface Opening {
  create: boolean
  /** An editor opens a project exclusively: it is checked for damage, and no other editor can have it. */
  isExclusive?: boolean
}

/** A connection with its prepared statements. */
export class Store {
  private readonly statements = new Map<string, ReturnType<Connection['prepare']>>()
  private readonly database: Connection
  private readonly unlock?: () => void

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
  }

  close(): void {
    closeDatabase(this.database)
    this.unlock?.()
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.withStorageErrors(() => this.statement(sql).all(values) as Row[])
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...values: unknown[]): Value | undefined {
    return Object.values(this.all<object>(sql, ...values)[0] ?? {})[0]
  }

  /** Gives one column of many rows. They come as one JSON value, which crosses from SQLite several times faster. */
  column<Value>(name: string, rest: string, ...values: unknown[]): Value[] {
    return JSON.parse(
      this.value<string>(`SELECT json_group_array(one) FROM (SELECT ${name} AS one ${rest})`, ...values) as string,
    )
  }

  /** Gives the id of the row that it inserted. */
  run(sql: string, ...values: unknown[]): number {
    return this.withStorageErrors(() => Number(this.statement(sql).run(values).lastInsertRowid))
  }

  /** The work is done wholly or not at all, and is on disk when this returns. A nested call joins the outer one. */
  transaction<Result>(work: () => Result): Result {
    return this.database.inTransaction ? work() : this.withStorageErrors(() => transaction(this.database, work))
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

  private withStorageErrors<Result>(work: () => Result): Result {
    try {
      return work()
    } catch (error) {
      throw storageError(this.path, error)
    }
  }

  private statement(sql: string): ReturnType<Connection['prepare']> {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql)
    this.statements.set(sql, statement)
    return statement
  }
}
