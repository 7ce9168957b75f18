import { existsSync } from 'node:fs'
import { UserError } from '../../../common/errors'
import { loadModel } from '../../models/registry'
import { DEFAULT_MODELS, Project } from '../../project/project'
import { prepareImport, type InputFile } from '../../services/documents'
import { checkExportPath, exportProject, type ExportOptions } from '../../services/export'
import { headRulesFrom } from '../../services/head-rules'
import type { Locations } from '../../services/locations'
import { changeModel, modelChoice, readModel } from '../../services/models'
import { inlineRunner } from '../../workers/jobs'
import type { ModelOptions } from './arguments'
import { nameOf, printOrSave, progressBar, readAll, warn } from './terminal'

export async function importFiles(
  path: string,
  paths: string[],
  options: ModelOptions & Pick<InputFile, 'input'>,
  locations: Locations,
): Promise<void> {
  const chosen = options.model === undefined ? null : modelChoice(options.model, options.normalise)
  const modelKind = chosen && loadModel(readModel(chosen, locations)).trees
  const files: InputFile[] = []
  const bar = progressBar('Reading files')
  for (const file of paths) {
    files.push({ name: nameOf(file), bytes: await readAll(file), input: options.input })
    bar.update(files.length, paths.length)
  }
  bar.stop()

  let project = existsSync(path) ? new Project(path, { create: true }) : null
  try {
    const before = project?.size() ?? 0
    const model = chosen ?? project?.property('model') ?? modelChoice(DEFAULT_MODELS.constituency)
    const prepared = await prepareImport(files, {
      project: before > 0 ? project : null,
      model,
      locations,
      runner: inlineRunner,
    })
    if (modelKind && modelKind !== prepared.trees)
      throw new UserError(`${options.model} gives ${modelKind} trees, and these are ${prepared.trees} trees`)
    for (const warning of prepared.warnings) warn(warning)
    project ??= new Project(path, { create: true })
    project.add(prepared)
    if (chosen) changeModel(project, chosen, locations)
    console.error(`${path}: ${project.size() - before} sentences added, ${project.size()} in all`)
  } finally {
    project?.close()
  }
}

export async function exportFile(
  path: string,
  options: Pick<ExportOptions, 'to'> & { accepted?: boolean; out?: string; headRules?: string },
  locations: Locations,
): Promise<void> {
  if (options.out) checkExportPath(options.out)
  const project = new Project(path, { create: false })
  const bar = progressBar('Exporting')
  try {
    const { bytes, warnings } = await exportProject(project, {
      to: options.to,
      headRules: (options.headRules ? null : project.property('headRules')) ?? headRulesFrom(options.headRules, locations),
      acceptedOnly: options.accepted ?? false,
      parser: { runner: inlineRunner, model: async () => readModel(project.property('model'), locations) },
      onProgress: bar.update,
    }).finally(bar.stop)
    for (const warning of warnings) warn(warning)
    await printOrSave(bytes, options.out)
  } finally {
    project.close()
  }
}
