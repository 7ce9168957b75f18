/** The files that a path stands for. */
import { readdirSync, realpathSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { UserError } from '../../../common/errors'
import { fileError } from '../files/files'

const EXTENSIONS = { conllu: /\.conll(u|up|x)?$/i, brackets: /\.(mrg|ptb|psd|penn|brackets|trees?)$/i }
const byName = new Intl.Collator('en', { numeric: true }).compare

/** One name for a file, whatever links lead to it. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path)
  } catch {
    return resolve(path)
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    return false
  }
}

/** Hidden folders, such as git's, and links to folders are passed over. */
function filesUnder(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
      .sort((a, b) => byName(a.name, b.name))
      .flatMap((entry) => (entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)]))
  } catch (error) {
    throw error instanceof UserError ? error : fileError(folder, error)
  }
}

/** A project holds one kind of tree, so of a folder with both it takes the `wanted` format, or else the commoner. */
export function treebankFilesIn(
  folder: string,
  warn: (warning: string) => void,
  wanted?: keyof typeof EXTENSIONS,
): string[] {
  const all = filesUnder(folder)
  const [conllu, brackets] = [EXTENSIONS.conllu, EXTENSIONS.brackets].map((extension) =>
    all.filter((path) => extension.test(path) && statSync(path, { throwIfNoEntry: false })?.size),
  )
  const takesConllu = wanted ? wanted === 'conllu' : conllu.length >= brackets.length
  const [taken, left] = takesConllu ? [conllu, brackets] : [brackets, conllu]
  if (taken.length === 0) {
    const sort = wanted
      ? `${takesConllu ? 'CoNLL-U' : 'bracket'} file`
      : 'treebank file, such as .conllu, .ptb, .mrg or .psd'
    throw new UserError(`${folder}: this folder has no ${sort}`)
  }
  if (left.length > 0)
    warn(
      `${folder}: its ${takesConllu ? 'bracket' : 'CoNLL-U'} files are left out, as a project holds one kind of tree`,
    )
  return taken
}
