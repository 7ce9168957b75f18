/** A project's model: the one that was chosen, with what it has learnt from the accepted trees. */
import type { HeadRules } from '../../../common/constituency/heads'
import { Cancelled, messageOf, UserError } from '../../../common/errors'
import type { LearningState, ModelDescription } from '../../../common/views'
import type { ModelChoice } from '../../engine/models/built-in'
import { FEWEST_TREES, isDueForTraining } from '../../engine/models/learning'
import { isEmptyModel, kindOfModel, treeKindOf, type ModelSource } from '../../engine/models/loading'
import type { Project } from '../../project/project'
import type { JobRunner } from '../../workers/jobs'
import { WorkerPool } from '../../workers/pool'
import type { Locations } from '../files/locations'
import { fingerprint, modelSource, readModel, shared } from './model-files'
import { rulesOf } from '../project/tree-kinds'

/** Accepting several sentences in a row starts one round of learning. */
const PAUSE_MS = 1000
/** Of the accepted trees, only the latest so many are learnt from. */
const MOST_TREES = 3000

/** Null while there is neither a model nor enough to learn one from. */
export function currentModel(project: Project, locations: Locations): ModelSource | null {
  const { versions } = project
  const [latest] = versions.list()
  const ownId = latest?.base ?? latest?.id ?? 0
  const base =
    ownId > 0
      ? modelSource(`${project.name}’s own model`, versions.bytes(ownId), false)
      : readModel(project.property('model'), locations)
  if (isEmptyModel(base)) return null
  if (!latest || latest.base === null) return base
  const adaptation = shared(versions.bytes(latest.id))
  return { ...base, adaptation, key: `${base.key}+${fingerprint([adaptation])}` }
}

/** One round of learning. False if there is too little to learn from, or the model is of a kind that cannot. */
export async function learn(
  project: Project,
  context: { locations: Locations; runner: JobRunner; headRules: HeadRules; signal?: AbortSignal },
): Promise<boolean> {
  const { versions, sentences, history } = project
  const chosen = readModel(project.property('model'), context.locations)
  const isOwn = isEmptyModel(chosen)
  const ids = history.inOrderOfAcceptance(sentences.queue('document', ['accepted']))
  if (ids.length < (isOwn ? FEWEST_TREES : 1) || !(isOwn || kindOfModel(chosen)?.adapt)) return false
  const accepted = [...sentences.each(ids.slice(-MOST_TREES))]
  const words = accepted.reduce((sum, sentence) => sum + sentence.words.length, 0)
  const own = isOwn ? versions.list().find(({ base }) => base === null) : undefined
  const isNew = isOwn && (isDueForTraining(words, own?.words ?? null) || ids.length <= (own?.trees ?? 0))
  const model = isNew ? null : own ? modelSource(project.name, versions.bytes(own.id), false) : chosen
  const gold = rulesOf(project).gold(own && !isNew ? accepted.slice(own.trees - ids.length) : accepted)
  const bytes = await context.runner.run(
    { name: 'learn', model, input: { gold, headRules: context.headRules } },
    { signal: context.signal },
  )
  project.transaction(() => {
    versions.add({ trees: ids.length, words, base: isNew ? null : (own?.id ?? 0) }, bytes)
    project.setProperty('generation', project.property('generation') + 1)
  })
  return true
}

/** Learning stops, or the next accepted tree would bring it all back. Version 0 is the model as it was chosen. */
export function rollBack(project: Project, version: number): void {
  project.transaction(() => {
    project.versions.dropAfter(version)
    project.setProperty('learns', false)
    project.setProperty('generation', project.property('generation') + 1)
  })
}

export interface LoadedModel {
  source: ModelSource
  description: ModelDescription
}

export class ProjectModel {
  private loaded: Promise<LoadedModel | null> | undefined
  private timer: NodeJS.Timeout | undefined
  private running: AbortController | null = null
  private isDue = false
  private failure: string | null = null

  constructor(
    private readonly project: Project,
    private readonly context: {
      locations: Locations
      runner: JobRunner
      headRules(): HeadRules
      onChange(isNewModel: boolean): void
    },
  ) {}

  /** Loaded by a worker, so that a bad model is known before anything relies on it. */
  load(): Promise<LoadedModel | null> {
    const load = async (): Promise<LoadedModel | null> => {
      const source = currentModel(this.project, this.context.locations)
      return (
        source && {
          source,
          description: await this.context.runner.run({ name: 'describe', model: source, input: null }),
        }
      )
    }
    return (this.loaded ??= load().catch((error: unknown) => {
      this.loaded = undefined
      throw error
    }))
  }

  state(): LearningState {
    const versions = this.project.versions.list().map(({ id, madeAt, trees }) => ({ id, madeAt, trees }))
    return { isOn: this.project.property('learns'), isBusy: this.running !== null, versions, failure: this.failure }
  }

  /** To be called when the accepted trees have changed. A round that is under way is finished first. */
  learnSoon(): void {
    clearTimeout(this.timer)
    this.isDue = this.project.property('learns')
    if (this.isDue && !this.running) this.timer = setTimeout(() => void this.learnNow(), PAUSE_MS)
  }

  /** Also forgets what was loaded. */
  stop(): void {
    clearTimeout(this.timer)
    this.running?.abort()
    this.loaded = undefined
    this.isDue = false
  }

  /** On a thread of its own, so that edits and the background pass keep theirs. */
  private async learnNow(): Promise<void> {
    const { locations, headRules, onChange } = this.context
    const [runner, controller] = [new WorkerPool(locations.worker, 1), new AbortController()]
    ;[this.running, this.isDue, this.failure] = [controller, false, null]
    onChange(false)
    let isNew = false
    try {
      isNew = await learn(this.project, { locations, runner, headRules: headRules(), signal: controller.signal })
    } catch (error) {
      if (!(error instanceof Cancelled)) this.failure = messageOf(error)
    }
    this.running = null
    if (isNew) this.loaded = undefined
    if (!controller.signal.aborted) onChange(isNew)
    if (this.isDue) this.learnSoon()
    await runner.close()
  }
}

export function changeModel(project: Project, choice: ModelChoice, locations: Locations): void {
  const [offered, held] = [treeKindOf(readModel(choice, locations)), project.property('trees')]
  if (offered !== held) throw new UserError(`${choice.name} gives ${offered} trees, and this project has ${held} trees`)
  project.setModel(choice, rulesOf(project).withoutPrediction)
}
