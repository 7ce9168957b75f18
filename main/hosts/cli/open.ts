import { UserError } from '../../../common/errors'
import { isSqliteFile } from '../../project/database'
import { DEFAULT_MODELS } from '../../engine/models/built-in'
import { IN_MEMORY, Project } from '../../project/project'
import { prepareImport } from '../../services/project/documents'
import type { Locations } from '../../services/files/locations'
import { inlineRunner } from '../../workers/run-job'
import { nameOf, readInput, warn } from './terminal'

/** For the commands that take a project or a file of trees alike. A file becomes a project in memory. */
export async function withTrees<Result>(
  path: string,
  locations: Locations,
  work: (project: Project) => Promise<Result>,
  isEditing = false,
): Promise<Result> {
  const isProject = isSqliteFile(path)
  const project = new Project(isProject ? path : IN_MEMORY, { create: !isProject, isExclusive: isProject && isEditing })
  try {
    if (!isProject) {
      const model = { name: DEFAULT_MODELS.constituency, normalise: false }
      const prepared = await prepareImport([await readInput(path)], {
        project: null,
        model,
        locations,
        runner: inlineRunner,
      })
      if (prepared.documents[0].format === 'text') throw new UserError(`${nameOf(path)}: this is text without trees`)
      prepared.warnings.forEach(warn)
      project.add(prepared)
    }
    return await work(project)
  } finally {
    project.close()
  }
}

export async function withProject<Result>(
  path: string,
  work: (project: Project) => Promise<Result>,
  isEditing = false,
): Promise<Result> {
  const project = new Project(path, { create: false, isExclusive: isEditing })
  try {
    return await work(project)
  } finally {
    project.close()
  }
}
