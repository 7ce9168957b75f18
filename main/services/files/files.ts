import {
  accessSync,
  constants,
  closeSync,
  existsSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  openSync,
  readSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs'
import { dirname, resolve } from 'node:path'
import { messageOf, UserError } from '../../../common/errors'

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  EFBIG: 'the disk is full, or takes no file this large',
  EDQUOT: 'the disk is full, as your quota is used up',
  ENOSPC: 'the disk is full',
}

export function fileError(path: string, error: unknown): UserError {
  return new UserError(`${path}: ${CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)}`)
}

export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path)
  } catch (error) {
    throw fileError(path, error)
  }
}

/**
 * Reads a file straight into memory that threads can share. A pipe, or a file that is read short, goes into ordinary
 * memory.
 */
export function readShared(path: string): Uint8Array {
  let descriptor: number | undefined
  try {
    descriptor = openSync(path, 'r')
    const { size } = fstatSync(descriptor)
    // A pipe does not know its size.
    if (size === 0) return readFileSync(descriptor)
    const bytes = new Uint8Array(new SharedArrayBuffer(size))
    return readSync(descriptor, bytes, 0, size, 0) === size ? bytes : readFileSync(descriptor)
  } catch (error) {
    throw fileError(path, error)
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}

/**
 * Writes a temporary file and renames it, so that a failure never leaves the file half written. The file keeps its mode
 * and its links, and its owner and group where the user may set them.
 */
export function writeAtomically(path: string, content: Uint8Array | string): void {
  let draft: string | undefined
  try {
    const existing = statSync(path, { throwIfNoEntry: false })
    // A rename would replace a device or a pipe, where the user meant to write into it.
    if (existing && !existing.isFile()) return writeFileSync(path, content)
    // A rename asks only whether the folder may be written to.
    if (existing) accessSync(path, constants.W_OK)
    const target = linkTarget(path)
    draft = `${target}.${process.pid}.tmp`
    rmSync(draft, { force: true })
    withDescriptor(draft, 'wx', existing && 0o600, (descriptor) => {
      writeFileSync(descriptor, content)
      if (existing) copyPermissions(descriptor, existing)
      fsyncSync(descriptor)
    })
    if (existing && existing.nlink > 1) overwrite(target, content, draft)
    else renameSync(draft, target)
    syncFolder(dirname(target))
  } catch (error) {
    if (error instanceof UserError) throw error
    if (draft && existsSync(draft)) rmSync(draft)
    throw fileError(path, error)
  }
}

/**
 * A rename would leave a file's other hard links with the old text, so such a file is written in place. The draft stays
 * until the file is whole again.
 */
function overwrite(path: string, content: Uint8Array | string, draft: string): void {
  withDescriptor(path, 'r+', undefined, (descriptor) => {
    try {
      writeFileSync(descriptor, content)
      ftruncateSync(descriptor, Buffer.byteLength(content))
      fsyncSync(descriptor)
    } catch (error) {
      throw new UserError(
        `${fileError(path, error).message}; it may be half written, and the whole text is in ${draft}`,
      )
    }
  })
  rmSync(draft)
}

/** Follows symbolic links, even to a file that is not there yet. */
function linkTarget(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path
  if (existsSync(path)) return realpathSync.native(path)
  return linkTarget(resolve(realpathSync.native(dirname(path)), readlinkSync(path)))
}

function withDescriptor(
  path: string,
  flags: string,
  mode: number | undefined,
  use: (descriptor: number) => void,
): void {
  const descriptor = openSync(path, flags, mode)
  try {
    use(descriptor)
  } finally {
    closeSync(descriptor)
  }
}

/** The mode comes last, since a change of owner clears some of its bits. */
function copyPermissions(descriptor: number, { uid, gid, mode }: Stats): void {
  wherePossible(() => fchownSync(descriptor, -1, gid))
  wherePossible(() => fchownSync(descriptor, uid, -1))
  wherePossible(() => fchmodSync(descriptor, mode & 0o7777))
}

/** Until its folder is synced, a power cut may undo a rename. */
function syncFolder(path: string): void {
  wherePossible(() => withDescriptor(path, 'r', undefined, fsyncSync))
}

function wherePossible(step: () => void): void {
  try {
    step()
  } catch {
    // Only root may give a file away, Windows cannot sync a folder, and some file systems have no owners or modes.
  }
}

/** A long job calls this before it starts, so that it does not find out at its end that it cannot save. */
export function checkWritableFile(path: string): void {
  try {
    accessSync(statSync(path, { throwIfNoEntry: false }) ? path : dirname(path), constants.W_OK)
  } catch (error) {
    throw fileError(path, error)
  }
}

export function readStart(path: string, length: number): Buffer {
  const [bytes, descriptor] = [Buffer.alloc(length), openSync(path, 'r')]
  try {
    return bytes.subarray(0, readSync(descriptor, bytes))
  } finally {
    closeSync(descriptor)
  }
}

/** Makes a file name from any text. It has no path separators, so it cannot point outside its folder. */
export function safeName(name: string): string {
  const kept = name.replace(/[^\p{L}\p{M}\p{N}._-]+/gu, ' ').replace(/^[. ]+|[. ]+$/g, '')
  return [...kept].slice(0, 50).join('') || 'Untitled'
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true })
  } catch (error) {
    throw fileError(path, error)
  }
}
