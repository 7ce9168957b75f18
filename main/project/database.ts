/** Opening a project's SQLite file, and bringing its schema up to date. */
import { closeSync, existsSync, openSync, readSync, renameSync, rmSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import Database from 'libsql'
import { messageOf, UserError } from '../../common/errors'
import { APPLICATION_ID, MIGRATIONS } from './migrations'
import { damagedProject, storageError } from './storage-error'

export type Connection = Database.Database

/** Checking a larger file would hold up its opening. Its damage is found when that part is read. */
const LARGEST_CHECKED = 50_000_000

/**
 * The identities of the open project files. Closing any descriptor of a file drops all of the process's locks on it, so
 * nothing but SQLite may open one of these.
 */
const openFiles = new Map<Connection, string | null>()

function identityOf(path: string): string | null {
  const entry = statSync(path, { bigint: true, throwIfNoEntry: false })
  return entry ? `${entry.dev} ${entry.ino}` : null
}

export function isSqliteFile(path: string): boolean {
  const header = Buffer.alloc(16)
  try {
    if ([...openFiles.values()].includes(identityOf(path) ?? '')) return true
    const descriptor = openSync(path, 'r')
    try {
      readSync(descriptor, header)
    } finally {
      closeSync(descriptor)
    }
  } catch {
    return false
  }
  return header.toString() === 'SQLite format 3\0'
}

export function openDatabase(
  path: string,
  options: { create: boolean; isChecked?: boolean },
  migrations = MIGRATIONS,
): Connection {
  if (!options.create && !existsSync(path)) throw new UserError(`${path}: there is no such project`)
  let database: Connection | undefined
  try {
    database = new Database(path)
    database.exec('PRAGMA busy_timeout = 5000')
    const version = Number(valueFrom(database, 'PRAGMA user_version'))
    const isBlank = options.create && valueFrom(database, 'SELECT count(*) FROM sqlite_schema') === 0
    if (!isBlank && valueFrom(database, 'PRAGMA application_id') !== APPLICATION_ID) {
      throw new UserError(`${path}: this is not a Treesure project`)
    }
    if (version > migrations.length) throw new UserError(`${path}: this project was written by a newer Treesure`)
    const isOld = version > 0 && version < migrations.length
    if (
      !isBlank &&
      options.isChecked &&
      statSync(path).size < LARGEST_CHECKED &&
      valueFrom(database, 'PRAGMA quick_check(1)') !== 'ok'
    )
      throw damagedProject(path)
    if (isOld) backUp(database, `${path}.version-${version}.backup`)
    // FULL syncs the log at each commit, so that an edit which has shown outlives a power cut.
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON')
    if (version < migrations.length) migrate(database, migrations.slice(version), migrations.length)
    openFiles.set(database, identityOf(path))
    return database
  } catch (error) {
    database?.close()
    if (error instanceof UserError) throw error
    const isForeign = existsSync(path) && !isSqliteFile(path)
    const known = storageError(path, error)
    if (known instanceof UserError && !isForeign && existsSync(dirname(path))) throw known
    throw new UserError(
      `${path}: ${isForeign ? 'this is not a Treesure project' : `cannot open the project: ${messageOf(error)}`}`,
    )
  }
}

/** Copies the project before it is migrated, so that the older Treesure still has a file that it can open. */
function backUp(database: Connection, path: string): void {
  const draft = `${path}.tmp`
  rmSync(draft, { force: true })
  try {
    database.exec(`VACUUM INTO '${draft.replaceAll("'", "''")}'`)
    renameSync(draft, path)
  } finally {
    rmSync(draft, { force: true })
  }
}

function migrate(database: Connection, steps: readonly string[], version: number): void {
  transaction(database, () => {
    for (const step of steps) database.exec(step)
    database.exec(`PRAGMA user_version = ${version}`)
  })
}

/** Folds the write-ahead log back in, so that a closed project is one file. */
export function closeDatabase(database: Connection): void {
  try {
    database.exec('PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA journal_mode = DELETE')
  } catch {
    // Another process has the project open, and the last one to close it does this.
  }
  openFiles.delete(database)
  database.close()
}

export function transaction<Result>(database: Connection, work: () => Result): Result {
  database.exec('BEGIN IMMEDIATE')
  try {
    const result = work()
    database.exec('COMMIT')
    return result
  } catch (error) {
    // After some failures, such as a full disk, SQLite has rolled back already.
    if (database.inTransaction) database.exec('ROLLBACK')
    throw error
  }
}

/** Reads all the rows to get one value, because a statement that is not run to its end keeps its lock. */
function valueFrom(database: Connection, sql: string): unknown {
  return (database.prepare(sql).raw().all() as [unknown][])[0][0]
}
