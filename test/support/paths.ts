import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

export const ROOT = resolve(import.meta.dirname, '../..')
export const CLI = join(ROOT, 'bin/treesure.cjs')
export const fixture = (name) => join(ROOT, 'test/fixtures', name)

/** Public treebanks and reference outputs, which are not part of the repository. docs/testing.md has the layout. */
const SHARED = process.env.TREESURE_SHARED ?? resolve(ROOT, '../shared')
export const hasShared = existsSync(join(SHARED, 'data'))
export const shared = (path) => join(SHARED, path)
export const english = (name) => shared(`data/constituency/english/${name}`)

export const ud = (path) => shared(`data/dependency/${path}`)

export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'treesure-'))
  return { path, remove: () => rmSync(path, { recursive: true, force: true, maxRetries: 5 }) }
}
