import { basename } from 'node:path'
import { UserError } from '../../../common/errors'
import { readDocument, type Document } from '../../formats/documents'
import { loadModel } from '../../models/registry'
import { isSqliteFile } from '../../project/database'
import { Project } from '../../project/project'
import { exportProject } from '../../services/export'
import type { Locations } from '../../services/locations'
import { modelChoice, readModel } from '../../services/models'
import type { TextLayout } from '../../text/sentences'
import { inlineRunner } from '../../workers/jobs'
import type { ModelOptions } from './arguments'
import { nameOf, printOrSave, progressBar, readAll, warn } from './terminal'

/** Everything is read first, so that a bad file leaves the project as it was. */
export async function importFiles(
  path: string,
  files: string[],
  options: ModelOptions & { input?: TextLayout | 'brackets' },
  locations: Locations,
): Promise<void> {
  const model = options.model === undefined ? null : modelChoice(options.model, options.normalise)
  if (model) loadModel(readModel(model, locations))
  const documents: Document[] = []
  const bar = progressBar('Reading files')
  try {
    for (const file of files) {
      documents.push({
        ...readDocument(nameOf(file), await readAll(file), options.input),
        name: basename(nameOf(file)),
      })
      bar.update(documents.length, files.length)
    }
  } finally {
    bar.stop()
  }
  for (const warning of documents.flatMap((document) => document.warnings)) warn(warning)

  const project = new Project(path, { create: true })
  try {
    const before = project.size()
    project.add(documents)
    if (model) project.setModel(model)
    console.error(`${path}: ${project.size() - before} sentences added, ${project.size()} in all`)
  } finally {
    project.close()
  }
}

export async function exportFile(
  path: string,
  options: { to: 'brackets' | 'text'; accepted?: boolean; out?: string },
  locations: Locations,
): Promise<void> {
  if (options.out && isSqliteFile(options.out))
    throw new UserError(`${options.out}: this is a project, and an export would destroy it`)
  const project = new Project(path, { create: false })
  const bar = progressBar('Exporting')
  try {
    const { bytes, warnings } = await exportProject(project, {
      to: options.to,
      acceptedOnly: options.accepted ?? false,
      runner: inlineRunner,
      model: async () => readModel(project.property('model'), locations),
      onProgress: bar.update,
    }).finally(bar.stop)
    for (const warning of warnings) warn(warning)
    await printOrSave(bytes, options.out)
  } finally {
    project.close()
  }
}
