/** Writing a project's trees back to the files that they came from. */
import { existsSync } from 'node:fs'
import type { SourceFile } from '../../../common/views'
import type { Project } from '../../project/project'
import { exportProject } from './export'
import { readBytes, writeAtomically } from '../files/files'
import { fingerprint } from '../models/model-files'

export function sourceFiles(project: Project): (SourceFile & { id: number })[] {
  return project.documents().flatMap(({ id, path, fingerprint: known }) => {
    if (path === null) return []
    const state = !existsSync(path) ? 'missing' : fingerprint([readBytes(path)]) === known ? 'as read' : 'changed'
    return [{ id, path, state } as const]
  })
}

/**
 * Writes each source file whose text would change. A file that has changed on disk or is missing is left alone, unless
 * `overwrite` names it. Predictions that nobody has touched are only a model's guesses, and stay out of the files.
 */
export async function writeBack(
  project: Project,
  overwrite: readonly string[] | 'all',
): Promise<{ written: string[]; conflicts: SourceFile[] }> {
  const [written, conflicts]: [string[], SourceFile[]] = [[], []]
  for (const { id, path, state } of sourceFiles(project)) {
    const { bytes } = await exportProject(project, {
      document: id,
      acceptedOnly: false,
      withoutGuesses: true,
      parser: null,
    })
    const [ours, theirs] = [fingerprint([bytes]), existsSync(path) ? fingerprint([readBytes(path)]) : null]
    const known = project.documents().find((document) => document.id === id)?.fingerprint
    if (ours !== theirs) {
      // Someone else's change is no conflict while this project has none of its own to write.
      if (ours === known && overwrite !== 'all' && !overwrite.includes(path)) continue
      if (theirs !== known && overwrite !== 'all' && !overwrite.includes(path)) {
        conflicts.push({ path, state: state === 'missing' ? state : 'changed' })
        continue
      }
      writeAtomically(path, bytes)
      written.push(path)
    }
    project.setFingerprint(id, ours)
  }
  return { written, conflicts }
}
