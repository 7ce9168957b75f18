import { messageOf, UserError } from '../../common/errors'

const UNWRITABLE = 'the project or its folder is read-only; copy it to a folder that you can write to'
const DAMAGED = 'the project is damaged; go back to a copy of it'
const CAUSES: [sign: RegExp, cause: string][] = [
  [/SQLITE_FULL|disk is full/, 'the disk is full; the last change was not made, and all before it are saved'],
  [/SQLITE_IOERR|disk I\/O error/, 'the disk cannot be written to, and may be full; the last change was not made'],
  [/SQLITE_READONLY|SQLITE_CANTOPEN|readonly|unable to open/i, UNWRITABLE],
  [/SQLITE_CORRUPT|SQLITE_NOTADB|malformed|not a database/, DAMAGED],
  [/SQLITE_BUSY|is locked/, 'another program is writing to the project; try again'],
]

/** A stored value that cannot be read, in a file whose structure may be sound. */
export class DamagedValue extends Error {}

export const isBusy = (error: unknown): boolean => /^SQLITE_BUSY/.test((error as { code?: string }).code ?? '')

export const damagedProject = (path: string): UserError => new UserError(`${path}: ${DAMAGED}`)

/** Turns a failure of the disk or the file into a message for the user. Any other error is returned as it is. */
export function storageError(path: string, error: unknown): unknown {
  if (error instanceof UserError) return error
  if (error instanceof DamagedValue) return damagedProject(path)
  const cause = CAUSES.find(([sign]) => sign.test(`${(error as { code?: string }).code} ${messageOf(error)}`))?.[1]
  return cause ? new UserError(`${path}: ${cause}`) : error
}
