import { UserError } from '../../../common/errors'
import { hasTree } from '../../../common/tree-kinds'
import { isEmptyModel, kindOfModel } from '../../engine/models/loading'
import { bySuspicion, type Suspect } from '../../evaluation/audit'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { JobRunner, RunOptions } from '../../workers/jobs'
import type { Locations } from '../files/locations'
import { readModel } from '../models/model-files'
import { headRulesOf } from '../project/head-rules'
import { rulesOf } from '../project/tree-kinds'

export const USUAL_FOLDS = 4
/** In place of a kind's name: that of the project's model. */
export const OWN_KIND = 'own'

/** A project that started without a model learns one of the usual kind, which undefined stands for. */
function ownKind(project: Project, locations: Locations): string | undefined {
  const model = readModel(project.property('model'), locations)
  const kind = kindOfModel(model)
  if (!kind && !isEmptyModel(model)) throw new UserError(`${model.name} is a written grammar, which cannot be trained`)
  return kind?.name
}

/** Over the trees that a person stands for, most suspect first. The folds run side by side if the runner has threads. */
export async function audit(
  project: Project,
  { folds, seed, kind: chosen }: { folds: number; seed: number; kind?: string },
  { runner, locations }: { runner: JobRunner; locations: Locations },
  { signal, onProgress }: RunOptions,
): Promise<(Suspect & { stored: StoredSentence })[]> {
  const stored = [...project.sentences.each()].filter(({ annotation }) => annotation.held && hasTree(annotation))
  if (stored.length < folds)
    throw new UserError(`an audit in ${folds} folds needs at least ${folds} imported or accepted trees`)
  const gold = rulesOf(project).gold(stored)
  const kind = chosen === OWN_KIND ? ownKind(project, locations) : chosen
  const headRules = headRulesOf(project, locations)
  const shares = new Array<number>(folds).fill(0)
  const results = await Promise.all(
    shares.map((_, fold) => {
      const report = (step: string, share: number): void => {
        shares[fold] = share
        onProgress?.(step, shares.reduce((sum, own) => sum + own, 0) / folds)
      }
      return runner.run(
        { name: 'audit', model: null, input: { gold, fold, folds, seed, kind, headRules } },
        { signal, onProgress: report },
      )
    }),
  )
  return results
    .flat()
    .sort(bySuspicion)
    .map((suspect) => ({ ...suspect, stored: stored[suspect.sentence] }))
}
