/** The models that a project has at the moment, and which of them speaks about a sentence. */
import { UserError } from '../../../common/errors'
import { once } from '../../../common/memo'
import type { ModelChoice } from '../../engine/models/built-in'
import { isEmptyModel, treeKindOf, type ModelSource } from '../../engine/models/loading'
import { modelKindOf } from '../../engine/models/model-file'
import { checkerOf } from '../../project/checkers'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { Locations } from '../files/locations'
import { rulesOf } from '../project/tree-kinds'
import { fingerprint, modelSource, readModel, shared } from './model-files'

/** A model, and what to make of its answer about one sentence. */
export interface Reader {
  model: ModelSource
  /** The doubts of a model that does not fit would only mislead. */
  hasDoubts: boolean
  /** The tree is somebody's gold tree, so the question is whether they slipped. */
  isGold: boolean
}

export function chosenModel(project: Project, locations: Locations): ModelSource {
  return { ...readModel(project.property('model'), locations), language: project.property('language') ?? undefined }
}

export const ownModel = (project: Project, version: number): ModelSource => ({
  ...modelSource(`${project.name}’s own model`, project.versions.bytes(version), false),
  language: project.property('language') ?? undefined,
})

/** Null while there is neither a model nor enough to learn one from. */
export function currentModel(project: Project, locations: Locations): ModelSource | null {
  const [latest] = project.versions.list()
  const ownId = latest?.base ?? latest?.id ?? 0
  const base = ownId > 0 ? ownModel(project, ownId) : chosenModel(project, locations)
  if (isEmptyModel(base)) return null
  if (!latest || latest.base === null) return base
  const adaptation = shared(project.versions.bytes(latest.id))
  return { ...base, adaptation, key: `${base.key}+${fingerprint([adaptation])}` }
}

export const chosenFits = (project: Project): boolean => !project.property('fit')?.fault

/** A model of the project's own fits it by its making. */
export const currentFits = (project: Project): boolean => project.versions.own() !== undefined || chosenFits(project)

/** As the project stands. It gives null for a sentence that no model can speak about. */
export function readersOf(
  project: Project,
  locations: Locations,
  current = currentModel(project, locations),
): (sentence: StoredSentence) => Reader | null {
  const teaching = new Set(project.documents().flatMap(({ id, teaches }) => (teaches ? [id] : [])))
  const chosen = once(() => chosenModel(project, locations))
  const checkers = once(() =>
    project.checkers.all().map((bytes): ModelSource => {
      const own = modelSource(`${project.name}’s checker`, bytes, false)
      return modelKindOf(bytes, own.name) === 'adaptation' ? { ...chosen(), adaptation: own.bytes, key: own.key } : own
    }),
  )
  const [fits, hasDoubts] = [chosenFits(project), currentFits(project)]
  return ({ id, document, annotation }) => {
    const isGold = teaching.has(document) && annotation.held && !annotation.accepted
    if (!isGold) return current && { model: current, hasDoubts, isGold }
    const checker = checkers().at(checkerOf(id))
    if (checker) return { model: checker, hasDoubts: true, isGold }
    if (fits && !isEmptyModel(chosen())) return { model: chosen(), hasDoubts: true, isGold }
    return current && { model: current, hasDoubts: false, isGold }
  }
}

export function changeModel(project: Project, choice: ModelChoice, locations: Locations): void {
  const [offered, held] = [treeKindOf(readModel(choice, locations)), project.property('trees')]
  if (offered !== held) throw new UserError(`${choice.name} gives ${offered} trees, and this project has ${held} trees`)
  project.setModel(choice, rulesOf(project).withoutPrediction)
}
