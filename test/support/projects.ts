import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { IN_MEMORY, Project } from '../../main/project/project'
import { locate } from '../../main/services/files/locations'
import { prepareImport } from '../../main/services/project/documents'
import { exportProject } from '../../main/services/project/export'
import { rulesOf } from '../../main/services/project/tree-kinds'
import { inlineRunner } from '../../main/workers/run-job'
import { ROOT } from './paths'

/** A project of these files, by name, with no workers and nothing going on behind it. */
export async function projectOf(files, { folder = null, model = 'atis', encoding = undefined } = {}) {
  const project = new Project(folder ? join(folder, 'p.treesure') : IN_MEMORY, { create: true })
  onTestFinished(() => project.close())
  const inputs = Object.entries(files).map(([name, content]) => ({
    name,
    bytes: Buffer.from(content),
    path: folder ? join(folder, name) : undefined,
    input: name.endsWith('.txt') ? 'tokens' : undefined,
    encoding,
  }))
  const options = { model: { name: model, normalise: false }, locations: locate(ROOT), runner: inlineRunner }
  project.add(await prepareImport(inputs, { project: null, ...options }))
  const { sentences, history } = project
  return {
    project,
    sentences,
    history,
    /** Runs a command on the sentence at a position, as one step of the history. */
    edit(position, command, effort?) {
      const before = sentences.at(position)
      const { annotation } = rulesOf(project).run(before.annotation, command, before.words)
      history.record(command.type, [{ before, after: { annotation } }], effort)
    },
    acceptUnseen(...positions) {
      const changes = positions.map((position) => {
        const before = sentences.at(position)
        return { before, after: { annotation: { ...before.annotation, accepted: true, held: true, unseen: true } } }
      })
      history.record('acceptUnseen', changes)
    },
    /** Stores a tree as the parser's answer. */
    predict(position, prediction) {
      const before = sentences.at(position)
      history.recordPrediction(before, rulesOf(project).withPrediction(before.annotation, prediction))
    },
    statuses: () => [...sentences.each()].map(({ status }) => status),
    async exported(options = {}) {
      const { bytes } = await exportProject(project, { acceptedOnly: false, parser: null, ...options })
      return Buffer.from(bytes).toString()
    },
  }
}
