import { UserError } from '../../../common/errors'
import { hasTree } from '../../../common/tree-kinds'
import { bySuspicion, type Suspect } from '../../evaluation/audit'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { JobRunner, RunOptions } from '../../workers/jobs'
import { rulesOf } from '../project/tree-kinds'

export const USUAL_FOLDS = 4

/** Over the trees that a person stands for, most suspect first. The folds run side by side if the runner has threads. */
export async function audit(
  project: Project,
  { folds, seed }: { folds: number; seed: number },
  runner: JobRunner,
  { signal, onProgress }: RunOptions,
): Promise<(Suspect & { stored: StoredSentence })[]> {
  const stored = [...project.sentences.each()].filter(({ annotation }) => annotation.held && hasTree(annotation))
  if (stored.length < folds)
    throw new UserError(`an audit in ${folds} folds needs at least ${folds} imported or accepted trees`)
  const gold = rulesOf(project).gold(stored)
  const shares = new Array<number>(folds).fill(0)
  const results = await Promise.all(
    shares.map((_, fold) => {
      const report = (step: string, share: number): void => {
        shares[fold] = share
        onProgress?.(step, shares.reduce((sum, own) => sum + own, 0) / folds)
      }
      return runner.run(
        { name: 'audit', model: null, input: { gold, fold, folds, seed } },
        { signal, onProgress: report },
      )
    }),
  )
  return results
    .flat()
    .sort(bySuspicion)
    .map((suspect) => ({ ...suspect, stored: stored[suspect.sentence] }))
}
