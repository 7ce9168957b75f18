/** Opening a project's SQLite file, and bringing its schema up to date. */
import { closeSync, existsSync, openSync, readSync, renameSync, rmSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import Database from 'libsql'
import { messageOf, UserError } from '../../common/errors'
import { damagedProject, storageError } from './storage-error'

export type Connection = Database.Database

/** Checking a larger file would hold up its opening. Its damage is found when that part is read. */
const LARGEST_CHECKED = 50_000_000
/** "TRSR" */
const APPLICATION_ID = 0x54525352

/** Entry N takes a file from schema version N to N + 1. A released entry never changes. */
export const MIGRATIONS: readonly string[] = [
  `PRAGMA application_id = ${APPLICATION_ID};
   CREATE TABLE properties (name TEXT PRIMARY KEY, value TEXT NOT NULL);
   CREATE TABLE documents (id INTEGER PRIMARY KEY, name TEXT NOT NULL, format TEXT NOT NULL, encoding TEXT NOT NULL);
   CREATE TABLE sentences (
     id INTEGER PRIMARY KEY,
     position INTEGER NOT NULL,
     document INTEGER NOT NULL REFERENCES documents,
     status TEXT NOT NULL,
     revision INTEGER NOT NULL DEFAULT 0,
     doubt REAL,
     problem TEXT,
     text TEXT NOT NULL,
     words TEXT NOT NULL,
     source TEXT,
     annotation TEXT NOT NULL
   );
   CREATE INDEX sentences_by_position ON sentences (position);
   CREATE INDEX sentences_accepted ON sentences (status) WHERE status = 'accepted';
   CREATE INDEX sentences_unscored ON sentences (position) WHERE doubt IS NULL AND problem IS NULL;
   CREATE TABLE history (
     id INTEGER PRIMARY KEY,
     sentence INTEGER NOT NULL REFERENCES sentences,
     made_at TEXT NOT NULL,
     command TEXT NOT NULL,
     state TEXT NOT NULL,
     edit TEXT NOT NULL,
     reparse TEXT NOT NULL DEFAULT '[]'
   );
   CREATE INDEX history_by_state ON history (state, id);
   CREATE INDEX history_by_sentence ON history (sentence, state);`,

  `ALTER TABLE documents ADD path TEXT;
   ALTER TABLE documents ADD fingerprint TEXT;
   ALTER TABLE sentences ADD gone INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE sentences ADD unseen INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE sentences ADD generation INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE sentences ADD mean REAL;
   ALTER TABLE sentences ADD worst REAL;
   ALTER TABLE sentences ADD worst_k REAL;
   ALTER TABLE sentences ADD entropy REAL;
   DROP INDEX sentences_accepted;
   DROP INDEX sentences_unscored;
   CREATE INDEX sentences_in_order ON sentences (gone, position, generation, document);
   CREATE INDEX sentences_by_generation ON sentences (gone, generation);
   CREATE INDEX sentences_by_doubt ON sentences (gone, status, unseen, position, doubt, mean, worst, worst_k, entropy);
   ALTER TABLE history ADD step INTEGER;
   ALTER TABLE history ADD annotator TEXT NOT NULL DEFAULT '';
   ALTER TABLE history ADD seconds REAL NOT NULL DEFAULT 0;
   ALTER TABLE history ADD body TEXT NOT NULL DEFAULT '[]';
   UPDATE history SET step = id;
   CREATE INDEX history_by_step ON history (step);
   CREATE TABLE terms (sentence INTEGER PRIMARY KEY, terms TEXT NOT NULL);
   CREATE TABLE inventory (field TEXT, value TEXT, count INTEGER NOT NULL, PRIMARY KEY (field, value)) WITHOUT ROWID;
   CREATE TABLE opinions (sentence INTEGER PRIMARY KEY REFERENCES sentences, content TEXT NOT NULL);
   CREATE TABLE versions (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     made_at TEXT NOT NULL,
     trees INTEGER NOT NULL,
     words INTEGER NOT NULL,
     base INTEGER,
     bytes BLOB NOT NULL
   );
   CREATE TABLE totals AS SELECT
     count(iif(status = 'accepted', 1, NULL)) AS accepted,
     count(iif(status = 'accepted', NULL, doubt)) AS scored,
     total(iif(status = 'accepted', NULL, doubt)) AS doubt
     FROM sentences;
   CREATE TRIGGER keep_totals AFTER UPDATE OF status, doubt, gone ON sentences BEGIN
     UPDATE totals SET
       accepted = accepted + (new.status = 'accepted' AND NOT new.gone) - (old.status = 'accepted' AND NOT old.gone),
       scored = scored + (new.status <> 'accepted' AND new.doubt NOTNULL) - (old.status <> 'accepted' AND old.doubt NOTNULL),
       doubt = doubt + iif(new.status = 'accepted', 0, ifnull(new.doubt, 0)) - iif(old.status = 'accepted', 0, ifnull(old.doubt, 0));
   END;`,

  `ALTER TABLE documents ADD teaches INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE versions ADD seen TEXT;
   CREATE TABLE checkers (id INTEGER PRIMARY KEY, words INTEGER NOT NULL, bytes BLOB NOT NULL);`,
]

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
