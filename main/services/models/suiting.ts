/** Which model suits a project's sentences, and whether the one that it has does. */
import type { TreeKind } from '../../../common/tree-kinds'
import type { Fit } from '../../../common/views'
import { BEST_MODELS, MULTILINGUAL } from '../../engine/models/built-in'
import { isEmptyModel } from '../../engine/models/loading'
import type { Project } from '../../project/project'
import type { JobRunner } from '../../workers/jobs'
import type { Locations } from '../files/locations'
import { rulesOf } from '../project/tree-kinds'
import { chosenModel } from './current-models'

const SAMPLED_SENTENCES = 60

/** No built-in model knows the phrases of another language, so a project of those learns its own. */
export const suitingModel = (trees: TreeKind, isEnglish: boolean): string =>
  isEnglish ? BEST_MODELS[trees] : trees === 'dependency' ? MULTILINGUAL : 'empty-constituency'

/** So many at even steps, in their order. */
export function spreadOver<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(most, items.length)
  return Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)])
}

/** Measures the chosen model once, and keeps the answer in the project. An empty model has none. */
export async function settleFit(
  project: Project,
  { locations, runner, signal }: { locations: Locations; runner: JobRunner; signal?: AbortSignal },
): Promise<Fit | null> {
  const model = chosenModel(project, locations)
  if (project.property('fit') || isEmptyModel(model) || project.sentences.size === 0) return project.property('fit')
  const { sentences } = project
  const sample = (ids: number[]): ReturnType<typeof sentences.byId>[] =>
    [...sentences.each(spreadOver(ids, SAMPLED_SENTENCES))].filter(
      ({ source, words }) => !source?.fault && words.length > 0,
    )
  const gold = rulesOf(project).gold(sample(sentences.queue('document', ['imported', 'accepted']))).sentences
  const input = { sentences: sample(sentences.ids()).map(({ words }) => words), gold }
  const fit = await runner.run({ name: 'fit', model, input }, { signal })
  project.transaction(() => {
    project.setProperty('fit', fit)
    if (fit.language) project.setProperty('language', fit.language)
    if (fit.fault) project.forgetScores()
  })
  return fit
}
