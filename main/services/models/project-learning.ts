/** The rounds in which a project's model learns from its imported gold trees and its accepted ones. */
import type { HeadRules } from '../../../common/constituency/heads'
import { wordsIn } from '../../engine/fitting/samples'
import type { Round } from '../../engine/models/learning'
import {
  FEWEST_TREES,
  FEWEST_TREES_FOR_OWN,
  heldOutOf,
  isDueForTraining,
  spreadOver,
  wayFor,
  type Pupil,
} from '../../engine/models/learning-plan'
import { isEmptyModel, kindOfModel, type ModelSource } from '../../engine/models/loading'
import { checkerOf, CHECKERS } from '../../project/checkers'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { JobRunner, RunOptions } from '../../workers/jobs'
import type { Locations } from '../files/locations'
import { rulesOf } from '../project/tree-kinds'
import { chosenFits, chosenModel, currentModel, ownModel } from './current-models'

/** Learning takes the latest so many accepted trees, and imported ones from all over their files until it has so many. */
const MOST_TREES = 3000
/** A checker is tuned on so many trees of the half that it will doubt. */
const CHECKER_DEV_TREES = 60

export interface LearningContext extends Pick<RunOptions, 'signal' | 'onProgress'> {
  locations: Locations
  runner: JobRunner
  headRules: HeadRules
}

/** `learnt` brings a new version, and `worse` a round that was not adopted. */
export type Outcome = 'learnt' | 'worse' | 'nothing'

/** A tree that has changed since it was learnt is a new tree. */
const keyOf = ({ id, revision }: StoredSentence): string => `${id}.${revision}`

function importedTrees(project: Project, most: number): StoredSentence[] {
  const imported = project.sentences.importedGold()
  return [...project.sentences.each(spreadOver(imported, most))].filter(({ source }) => !source?.fault)
}

/** Undefined for a model of a kind that cannot learn. */
function pupilOf(project: Project, chosen: ModelSource): Pupil | undefined {
  const [isEmpty, kind] = [isEmptyModel(chosen), kindOfModel(chosen)]
  if (!isEmpty && !kind?.adapt) return undefined
  const isGeneral = project.property('fit')?.isTaught !== undefined
  return { isEmpty, mayTrainFurther: kind?.mayStartFromModel ?? false, fits: chosenFits(project), isGeneral }
}

function runRound(
  project: Project,
  { way, trees, heldOut }: { way: Round['way']; trees: StoredSentence[]; heldOut: StoredSentence[] },
  { base, inUse }: Record<'base' | 'inUse', ModelSource | null>,
  { runner, headRules, signal, onProgress }: LearningContext,
): Promise<Uint8Array | null> {
  const { gold } = rulesOf(project)
  const input = { way, gold: gold(trees), heldOut: gold(heldOut).sentences, inUse, headRules }
  return runner.run({ name: 'learn', model: base && !isEmptyModel(base) ? base : null, input }, { signal, onProgress })
}

const nextGeneration = (project: Project): void => project.setProperty('generation', project.property('generation') + 1)

/** Makes the checkers, unless there are too few imported trees or those that it has are still good. */
export async function learnCheckers(project: Project, context: LearningContext): Promise<Outcome> {
  const chosen = chosenModel(project, context.locations)
  const [pupil, imported] = [pupilOf(project, chosen), importedTrees(project, MOST_TREES)]
  const [words, before] = [wordsIn(imported), project.checkers.words]
  // Imported trees get fewer as they are accepted, which is no reason to learn from fewer.
  if (!pupil || imported.length < FEWEST_TREES_FOR_OWN || !isDueForTraining(Math.max(words, before ?? 0), before))
    return 'nothing'
  const way = wayFor(pupil, imported.length, imported.length)
  const checkers: Uint8Array[] = []
  for (let checker = 0; checker < CHECKERS; checker++) {
    const trees = imported.filter(({ id }) => checkerOf(id) !== checker)
    if (trees.length === 0) return 'nothing'
    const heldOut = spreadOver(
      imported.filter(({ id }) => checkerOf(id) === checker),
      CHECKER_DEV_TREES,
    )
    const onProgress = (step: string, share: number): void =>
      context.onProgress?.(`${step}, half ${checker + 1} of ${CHECKERS}`, share)
    const bytes = await runRound(
      project,
      { way, trees, heldOut },
      { base: chosen, inUse: null },
      { ...context, onProgress },
    )
    checkers.push(bytes as Uint8Array)
  }
  project.transaction(() => {
    project.checkers.replace(checkers, words)
    // The chosen model's doubts must not pass for theirs until the background pass has come round.
    project.forgetScores('imported')
    nextGeneration(project)
  })
  return 'learnt'
}

/** One round. With `onlyIfDue`, as on opening, a project that has a version is not adapted again to the same trees. */
export async function learn(project: Project, context: LearningContext, onlyIfDue = false): Promise<Outcome> {
  const { versions, sentences, history } = project
  const chosen = chosenModel(project, context.locations)
  const pupil = pupilOf(project, chosen)
  const acceptedIds = history.inOrderOfAcceptance(sentences.queue('document', ['accepted'])).slice(-MOST_TREES)
  const imported = importedTrees(project, MOST_TREES - acceptedIds.length)
  const all = [...imported, ...sentences.each(acceptedIds)]
  if (!pupil || all.length < (pupil.isEmpty ? FEWEST_TREES : 1)) return 'nothing'

  const own = versions.own()
  // The first own models kept no list, and had learnt the trees that were accepted first.
  const seen = new Set(own && (versions.seen(own.id) ?? all.slice(0, own.trees).map(keyOf)))
  const fresh = all.filter((sentence) => !seen.has(keyOf(sentence)))
  const [[latest], words, current] = [versions.list(), wordsIn(all), currentModel(project, context.locations)]
  const adaptedTo = latest && latest.base !== null ? versions.seen(latest.id) : []
  const isAdaptedTo = new Set(adaptedTo)
  const heldOut = heldOutOf(fresh, (sentence) => isAdaptedTo.has(keyOf(sentence)))
  // An adaptation that kept no list has learnt every tree, so no round could beat it.
  const inUse = adaptedTo && current
  const without = (trees: StoredSentence[]): StoredSentence[] => trees.filter((tree) => !heldOut.includes(tree))
  const adopt = (bytes: Uint8Array, base: number | null, learnt: StoredSentence[]): Outcome => {
    project.transaction(() => {
      versions.add({ trees: all.length, words, base }, bytes, learnt.map(keyOf))
      nextGeneration(project)
    })
    return 'learnt'
  }

  const way = wayFor(pupil, all.length, imported.length)
  // A model that is made of a few accepted trees must lose one whose acceptance is undone.
  const hasLostTree = imported.length === 0 && all.length < (own?.trees ?? 0)
  const isDue =
    way !== 'adapt' && (hasLostTree || isDueForTraining(words, project.property('triedWords') ?? own?.words ?? null))
  if (isDue) {
    const round = { way, trees: without(all), heldOut }
    const bytes = await runRound(project, round, { base: chosen, inUse: hasLostTree ? null : inUse }, context)
    project.setProperty('triedWords', bytes ? null : words)
    if (bytes) return adopt(bytes, null, round.trees)
  }
  const trees = without(fresh)
  if (trees.length === 0 || !current || (onlyIfDue && latest)) return isDue ? 'worse' : 'nothing'
  const base = own ? ownModel(project, own.id) : chosen
  const bytes = await runRound(project, { way: 'adapt', trees, heldOut }, { base, inUse }, context)
  return bytes ? adopt(bytes, own?.id ?? 0, trees) : 'worse'
}

/** Learning stops, or the next accepted tree would bring it all back. Version 0 is the model as it was chosen. */
export function rollBack(project: Project, version: number): void {
  project.transaction(() => {
    project.versions.dropAfter(version)
    if (version === 0) project.forgetLearning()
    project.setProperty('learns', false)
    nextGeneration(project)
  })
}

/** Says whether a file's trees are gold. What was learnt from one that is not must go. */
export function setTeaching(project: Project, document: number, teaches: boolean): void {
  project.transaction(() => {
    project.setTeaching(document, teaches)
    if (teaches) project.checkers.replace([])
    else project.forgetLearning()
    nextGeneration(project)
  })
}
