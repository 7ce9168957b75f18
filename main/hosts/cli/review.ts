/** `queue`, `learn` and `effort`. */
import { setImmediate as nextTurn } from 'node:timers/promises'
import { UserError } from '../../../common/errors'
import { once } from '../../../common/memo'
import { QUEUE_STATUSES, type QueueOrder, type QueueStatus } from '../../../common/queue'
import { csvLine } from '../../treebank/formats/csv'
import type { Project } from '../../project/project'
import { analysisInput, needsPrediction, storeStage } from '../../services/project/analysis'
import { acceptingUnseen } from '../../services/review/batch-edits'
import { headRulesOf } from '../../services/project/head-rules'
import type { Locations } from '../../services/files/locations'
import { readersOf } from '../../services/models/current-models'
import { learn as learnOnce, learnCheckers, rollBack } from '../../services/models/project-learning'
import { settleFit } from '../../services/models/suiting'
import { inlineRunner } from '../../workers/run-job'
import { withProject } from './open'
import { byCommandLine, print, progressBar, warn, withSteps } from './terminal'

/**
 * Parses and scores the unscored sentences, as the workbench's background pass does. Each result is stored as it comes,
 * so a run that was stopped goes on where it left off.
 */
async function scoreAll(project: Project, locations: Locations): Promise<void> {
  const fit = await settleFit(project, { locations, runner: inlineRunner })
  const [readerOf, generation, { sentences }] = [readersOf(project, locations), project.property('generation'), project]
  const warnOfMisfit = once(() =>
    warn(
      `the project’s model does not fit its ${fit?.fault ?? 'trees'}, so it has no doubts to give; “treesure learn” trains one that does`,
    ),
  )
  const bar = progressBar('Parsing')
  try {
    for (
      let next = sentences.nextUnscored(0, generation);
      next;
      next = sentences.nextUnscored(next.position + 1, generation)
    ) {
      let sentence = next
      const reader = readerOf(next)
      if (!reader) continue
      const { model, hasDoubts, isGold } = reader
      if (!hasDoubts) warnOfMisfit()
      const input = {
        ...analysisInput(project, next, needsPrediction(next, project), hasDoubts ? 'posteriors' : 'tree'),
        isGold,
      }
      if (!hasDoubts && !input.predict) continue
      await inlineRunner
        .run(
          { name: 'analyse', model, input },
          { onStage: (stage) => (sentence = storeStage(project, sentence, stage, generation)) },
        )
        .then(() => hasDoubts || sentences.setScore(sentence, generation, null, null))
        .catch((error: unknown) => {
          if (!(error instanceof UserError)) throw error
          warn(`sentence ${sentence.position + 1}: ${error.message}`)
          sentences.setScore(sentence, generation, null, error.message)
        })
      bar.update(next.position + 1, sentences.size)
      // A hang-up is noticed only between turns of the event loop.
      await nextTurn()
    }
  } finally {
    bar.stop()
  }
}

export function queue(
  path: string,
  options: { order: QueueOrder; status?: QueueStatus[]; flagged?: boolean; acceptAbove?: number; json?: boolean },
  locations: Locations,
): Promise<void> {
  return withProject(
    path,
    async (project) => {
      await scoreAll(project, locations)
      if (options.acceptAbove !== undefined)
        console.error(
          `${project.history.record('acceptUnseen', acceptingUnseen(project, options.acceptAbove), byCommandLine())} sentences accepted unseen`,
        )
      const { sentences } = project
      for (const { id, position, status, unseen, text, name, note } of sentences.each(
        sentences.queue(options.order, options.status ?? QUEUE_STATUSES, {
          mark: options.flagged ? 'flagged' : undefined,
        }),
      )) {
        const { doubt: expectedErrors, ...scores } = sentences.doubtsOf(id) ?? {}
        const row = {
          sentence: position + 1,
          status: unseen ? 'unseen' : status,
          expectedErrors,
          ...scores,
          text,
          id: name ?? undefined,
          note: note ?? undefined,
        }
        await print(
          `${options.json ? JSON.stringify(row) : [row.sentence, row.status, expectedErrors?.toFixed(2), text, ...(options.flagged ? [note] : [])].join('\t')}\n`,
        )
      }
      console.error(`About ${project.progress().expectedErrors.toFixed(1)} errors are left in what is not accepted.`)
    },
    true,
  )
}

async function learnAll(project: Project, path: string, locations: Locations): Promise<void> {
  const [checked, outcome] = await withSteps(async (onProgress) => {
    const context = { locations, runner: inlineRunner, headRules: headRulesOf(project, locations), onProgress }
    await settleFit(project, context)
    return [await learnCheckers(project, context), await learnOnce(project, context)]
  })
  if (outcome === 'worse') warn('this round did worse on the held-out trees, so it was not adopted')
  if (outcome === 'nothing' && checked === 'nothing' && project.versions.list().length === 0)
    throw new UserError(`${path}: there are too few accepted trees, or its model is of a kind that does not learn`)
}

export function learn(path: string, options: { rollBack?: number }, locations: Locations): Promise<void> {
  return withProject(
    path,
    async (project) => {
      if (options.rollBack !== undefined) rollBack(project, options.rollBack)
      else await learnAll(project, path, locations)
      for (const { id, madeAt, trees } of project.versions.list())
        await print(`version ${id}\t${madeAt}\t${trees} trees\n`)
    },
    true,
  )
}

export function effort(path: string, options: { json?: boolean }): Promise<void> {
  return withProject(path, async (project) => {
    const rows = project.history.effort()
    const columns = ['day', 'annotator', 'accepted', 'unseen', 'corrections', 'seconds'] as const
    const lines = options.json
      ? rows.map((row) => `${JSON.stringify(row)}\n`)
      : [columns, ...rows.map((row) => columns.map((column) => row[column]))].map(csvLine)
    await print(lines.join(''))
  })
}
