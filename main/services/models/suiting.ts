/** Which model suits a project's sentences, and whether the one that it has does. */
import { UNKNOWN_LANGUAGE } from '../../../common/language'
import type { TreeKind } from '../../../common/tree-kinds'
import type { Fit } from '../../../common/views'
import { BEST_MODELS, MULTILINGUAL } from '../../engine/models/built-in'
import { spreadOver } from '../../engine/models/learning-plan'
import { isEmptyModel } from '../../engine/models/loading'
import { readsAsEnglish, tellsOfEnglish } from '../../engine/text/english'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { JobRunner } from '../../workers/jobs'
import type { Locations } from '../files/locations'
import { rulesOf } from '../project/tree-kinds'
import { chosenModel } from './current-models'
import { readModel } from './model-files'

const SAMPLED_SENTENCES = 60
/** So many characters say which language a text is in. */
export const TEXT_SAMPLE = 10_000
const FEWEST_WORDS_TO_DETECT = 4

/** No built-in model knows the phrases of another language, so a project of those learns its own. */
export const suitingModel = (trees: TreeKind, isEnglish: boolean): string =>
  isEnglish ? BEST_MODELS[trees] : trees === 'dependency' ? MULTILINGUAL : 'empty-constituency'

/** Its common words mostly say. Otherwise the multilingual model does, which takes a moment to load. */
export async function isEnglishText(
  text: string,
  { locations, runner }: { locations: Locations; runner: JobRunner },
): Promise<boolean> {
  const sample = text.slice(0, TEXT_SAMPLE)
  const words = sample.match(/[\p{L}\p{M}]+/gu) ?? []
  const mayBe = readsAsEnglish(words)
  if (mayBe && (words.length < FEWEST_WORDS_TO_DETECT || words.some(tellsOfEnglish))) return true
  const model = readModel({ name: MULTILINGUAL, normalise: false }, locations)
  const language = await runner.run({ name: 'language', model, input: sample })
  // A few words that no list has are as likely to be English as anything else.
  return language?.code === 'en' || (mayBe && !language?.isTaught)
}

/** Measures the chosen model, and keeps the answer until sentences are added. An empty model has none. */
export async function settleFit(
  project: Project,
  { locations, runner, signal }: { locations: Locations; runner: JobRunner; signal?: AbortSignal },
): Promise<Fit | null> {
  const [model, before] = [chosenModel(project, locations), project.property('fit')]
  if ((before && !project.property('isFitStale')) || isEmptyModel(model) || project.sentences.size === 0) return before
  const { sentences } = project
  const sample = (ids: number[]): StoredSentence[] =>
    [...sentences.each(spreadOver(ids, SAMPLED_SENTENCES))].filter(
      ({ source, words }) => !source?.fault && words.length > 0,
    )
  const gold = rulesOf(project).gold(sample(sentences.queue('document', ['imported', 'accepted']))).sentences
  const input = { sentences: sample(sentences.ids()).map(({ words }) => words), gold }
  const fit = await runner.run({ name: 'fit', model, input }, { signal })
  project.transaction(() => {
    project.setProperty('fit', fit)
    project.setProperty('isFitStale', false)
    if (fit.language && fit.language !== UNKNOWN_LANGUAGE) project.setProperty('language', fit.language)
    if (!fit.fault !== !before?.fault) project.forgetScores()
  })
  return fit
}
