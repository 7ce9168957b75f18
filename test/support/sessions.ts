import { IN_MEMORY, Project } from '../../main/project/project'
import { prepareImport } from '../../main/services/project/documents'
import { exportProject } from '../../main/services/project/export'
import { locate } from '../../main/services/files/locations'
import { Session } from '../../main/services/project/session'
import { inlineRunner } from '../../main/workers/run-job'
import { ROOT } from './paths'

/** A session over a project in memory, with no model. */
export async function opened(text) {
  const locations = locate(ROOT)
  const project = new Project(IN_MEMORY, { create: true })
  const model = { name: text.startsWith('#') ? 'empty-dependency' : 'empty-constituency', normalise: false }
  project.add(
    await prepareImport([{ name: 'f', bytes: Buffer.from(text) }], {
      project: null,
      model,
      locations,
      runner: inlineRunner,
    }),
  )
  project.setProperty('learns', false)
  const session = new Session(project, {
    runner: inlineRunner,
    locations,
    publish() {},
    settings: () => ({ reparse: false }),
  })
  return {
    session,
    edit: (position, command) => session.edit({ ...project.sentences.at(position), command }).sentence,
    file: async () =>
      Buffer.from((await exportProject(project, { acceptedOnly: false, parser: null })).bytes).toString(),
  }
}
