import { copyFileSync, existsSync, mkdtempSync, realpathSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Connection } from './connection'
import { APPLICATION_ID } from './migrations'

/**
 * Runs one query on a project of any version, and leaves its files as they are. It may be open here or in another
 * process. Gives no rows for a file that is no project, is damaged or lacks the columns.
 */
export function peek<Row>(path: string, sql: string): Row[] {
  // The project may be opened, closed or folded during a look, which is then taken again.
  for (let attempt = 0; attempt < 5; attempt++) {
    const before = stateOf(path)
    if (!before) break
    try {
      const rows = look<Row>(before, sql)
      if (before.hasLog || stateOf(path)?.stamp === before.stamp) return rows
    } catch {
      if (stateOf(path)?.stamp === before.stamp) break
    }
  }
  return []
}

interface State {
  file: string
  hasLog: boolean
  /** The log's index, which is there whenever a connection is. */
  hasIndex: boolean
  stamp: string
}

function stateOf(path: string): State | null {
  try {
    const file = realpathSync(path)
    const entry = statSync(file, { bigint: true })
    const [hasLog, hasIndex] = [existsSync(`${file}-wal`), existsSync(`${file}-shm`)]
    return entry.isFile() ? { file, hasLog, hasIndex, stamp: `${entry.mtimeNs} ${hasLog} ${hasIndex}` } : null
  } catch {
    return null
  }
}

/** Even a read-only connection creates a log and an index that are missing, so each case is opened in its own way. */
function look<Row>({ file, hasLog, hasIndex }: State, sql: string): Row[] {
  if (!hasLog) return read(file, 'mode=ro&immutable=1', sql)
  if (hasIndex) return read(file, 'mode=ro&readonly_shm=1', sql)
  const folder = mkdtempSync(join(tmpdir(), 'treesure-'))
  try {
    for (const suffix of ['', '-wal']) copyFileSync(file + suffix, join(folder, `copy${suffix}`))
    return read(join(folder, 'copy'), 'mode=ro', sql)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

function read<Row>(file: string, parameters: string, sql: string): Row[] {
  const { host, pathname } = pathToFileURL(file)
  // SQLite refuses a host in a URI, and takes a Windows share as a path that starts with two slashes.
  const connection = new Connection(`file://${host && `//${host}`}${pathname}?${parameters}`)
  try {
    return connection.value('PRAGMA application_id') === APPLICATION_ID ? connection.all<Row>(sql) : []
  } finally {
    connection.close()
  }
}
