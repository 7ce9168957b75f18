import {
  accessSync,
  constants,
  closeSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname } from 'node:path'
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

/** Writes a temporary file and renames it, so that a failure never leaves the file half written. */
export function writeAtomically(path: string, content: Uint8Array | string): void {
  let draft: string | undefined
  try {
    const existing = statSync(path, { throwIfNoEntry: false })
    // A rename would replace a device or a pipe, where the user meant to write into it.
    if (existing && !existing.isFile()) return writeFileSync(path, content)
    const target = existing ? realpathSync(path) : path
    const descriptor = openSync(`${target}.${process.pid}.tmp`, 'w', existing?.mode)
    draft = `${target}.${process.pid}.tmp`
    try {
      writeFileSync(descriptor, content)
      fsyncSync(descriptor)
    } finally {
      closeSync(descriptor)
    }
    renameSync(draft, target)
  } catch (error) {
    if (draft) rmSync(draft, { force: true })
    throw fileError(path, error)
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
