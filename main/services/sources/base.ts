/** A source file's state on disk, and the base that it is merged against. */
import { existsSync } from 'node:fs'
import type { Source } from '../../../common/content'
import { UserError } from '../../../common/errors'
import type { SourceFile } from '../../../common/views'
import { decodeText, encodingOf } from '../../treebank/formats/encoding'
import { matchSentences } from '../../treebank/merging/matching'
import { versionOf } from '../../treebank/merging/version'
import { fileTextOf, type Base } from '../../project/bases'
import type { FileContent, StoredDocument } from '../../project/files'
import type { Project } from '../../project/project'
import { readBytes } from '../files/files'
import { fingerprint } from '../models/model-files'
import { rulesOf } from '../project/tree-kinds'
import { dialectFor } from './formats'
import { readSource } from './reading'
import { savingWriter } from './writing'

export type SourceDocument = StoredDocument & { path: string }

export const sourceDocuments = (project: Project): SourceDocument[] =>
  project.documents().filter((document): document is SourceDocument => document.path !== null)

export interface OnDisk {
  bytes: Uint8Array
  fingerprint: string
}

/** Null for a file that is gone. */
export function onDisk({ path }: SourceDocument): OnDisk | null {
  const bytes = existsSync(path) ? readBytes(path) : null
  return bytes && { bytes, fingerprint: fingerprint([bytes]) }
}

export function stateOf(document: SourceDocument): SourceFile['state'] {
  try {
    const disk = onDisk(document)
    return !disk ? 'missing' : disk.fingerprint === document.fingerprint ? 'as read' : 'changed'
  } catch (error) {
    if (error instanceof UserError) return 'changed'
    throw error
  }
}

/** A file that has become Unicode is read as that, and any other in the code page that it had. */
export function readDisk(
  project: Project,
  { path, encoding: old }: SourceDocument,
  { bytes }: OnDisk,
  options: Parameters<typeof readSource>[3],
): FileContent & { encoding: string } {
  const named = old.startsWith('utf-') ? undefined : old
  const content = readSource(decodeText(bytes, path, named), path, rulesOf(project), {
    ...options,
    takesConflicts: true,
  })
  if (content.sentences.length === 0) throw new UserError(`${path}: there is no sentence in it`)
  const isAscii = named !== undefined && bytes.every((byte) => byte < 0x80)
  return { ...content, encoding: isAscii ? old : encodingOf(bytes, named) }
}

/**
 * A project of version 3 or earlier kept only a fingerprint. If the file still has it, the file is the base. Otherwise the
 * sentences as they were imported are: an older ancestor, against which edits that were saved since are on both sides.
 */
function firstBase(project: Project, document: SourceDocument): Base {
  const { sentences, history, arrangement } = project
  const [disk, live] = [onDisk(document), [...sentences.each(sentences.ofDocument(document.id))]]
  const columns = live.at(0)?.source?.columns
  if (disk?.fingerprint === document.fingerprint) {
    const read = readDisk(project, document, disk, { warn() {} }).sentences
    const own = read[0].source?.columns
    const [dialect, write] = [dialectFor(own), savingWriter(project, own)]
    const [ours, theirs] = [
      live.map((sentence) => versionOf(dialect, write(sentence), sentence.words)),
      read.map(({ source, words }) => versionOf(dialect, fileTextOf(source as Source), words)),
    ]
    const matches = matchSentences(ours, theirs)
    if (!matches.includes(-1))
      return {
        columns: own,
        sentences: theirs.map(({ source }, at) => ({ ...source, row: live[matches[at]].id, revision: -1 })),
      }
  }
  const rows = arrangement.everyRowOf(document.id)
  const originals = [...sentences.each(rows)].map((sentence) => ({ row: sentence.id, ...history.original(sentence) }))
  return {
    columns,
    sentences: originals.flatMap(({ row, gone, source }) =>
      gone || !source ? [] : [{ ...fileTextOf(source), row, revision: -1 }],
    ),
  }
}

/** This comes before a project's sentences are first rearranged or merged, while their order still tells the file's. */
export function settleBases(project: Project): void {
  for (const document of sourceDocuments(project).filter(({ base }) => base === null))
    project.transaction(() => {
      project.files.setBase(document.id, project.files.bases.add(firstBase(project, document)), document.fingerprint)
    })
}
