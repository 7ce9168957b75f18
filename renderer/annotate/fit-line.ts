import { languageName } from '../../common/language'
import type { LearningState } from '../../common/views'

/** Says which model speaks about the project, and whether it fits. Null until there is something to say. */
export function fitLine({ fit, hasOwnModel, hasCheckers, isBusy }: LearningState, model: string): string | null {
  const name = fit?.language ? languageName(fit.language) : fit?.isEnglish ? 'English' : null
  const opening = name ? `This is ${name}. ` : ''
  const checking = hasCheckers ? ' A model that has not seen an imported tree looks for slips in it.' : ''
  if (hasOwnModel) return `${opening}The project has trained a model of its own.${checking}`
  if (hasCheckers && (!fit || fit.fault)) return `${opening}The project is training a model of its own.${checking}`
  if (!fit) return isBusy ? 'No model is chosen, so the project trains one of its own.' : null
  if (!fit.fault)
    return `${opening}${model} suits it${fit.isTaught === false ? ', though it was not taught this language' : ''}.${checking}`
  const cause =
    fit.fault === 'language'
      ? `${model} does not know this language`
      : `${model} gets only ${Math.round(100 * (fit.accuracy ?? 0))}% of these trees’ parts right`
  return `${opening}${cause}, so its doubts are not shown.`
}
