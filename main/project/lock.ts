import { existsSync, realpathSync, rmSync } from 'node:fs'
import Database from 'libsql'
import { UserError } from '../../common/errors'
import { storageError } from './storage-error'

/**
 * Keeps a second editor off a project, and returns the function that releases it. The lock is SQLite's own, on an empty
 * file beside the project. The system drops it when the process ends, so a crash leaves nothing to clear.
 */
export function lockProject(path: string): () => void {
  const file = `${existsSync(path) ? realpathSync(path) : path}-lock`
  let database: Database.Database | undefined
  try {
    database = new Database(file)
    database.exec('PRAGMA busy_timeout = 0; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE')
  } catch (error) {
    database?.close()
    if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw storageError(path, error)
    throw new UserError(`${path}: this project is open in another Treesure; close it there first`)
  }
  return () => {
    database.close()
    rmSync(file, { force: true })
  }
}
