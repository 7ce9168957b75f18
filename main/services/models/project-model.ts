/** An open project's model: it is loaded when it is needed, and learns in the background. */
import type { HeadRules } from '../../../common/constituency/heads'
import { sameValue } from '../../../common/edit'
import { Cancelled, messageOf } from '../../../common/errors'
import type { LearningState, ModelDescription } from '../../../common/views'
import type { ModelSource } from '../../engine/models/loading'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { JobRunner } from '../../workers/jobs'
import { WorkerPool } from '../../workers/pool'
import type { Locations } from '../files/locations'
import { currentFits, currentModel, readersOf, type Reader } from './current-models'
import { learn, learnCheckers, type Outcome } from './project-learning'
import { settleFit, suitingModel } from './suiting'

/** Accepting several sentences in a row starts one round of learning. */
const PAUSE_MS = 1000
const PROGRESS_MS = 500

export interface LoadedModel {
  source: ModelSource
  description: ModelDescription
}

interface Loaded {
  model: LoadedModel | null
  readerOf(sentence: StoredSentence): Reader | null
}

export class ProjectModel {
  private loaded: Promise<Loaded> | undefined
  /** The last load that has succeeded, which may be out of date. */
  private settled: { promise: Promise<Loaded>; value: Loaded } | undefined
  private loading = new AbortController()
  private timer: NodeJS.Timeout | undefined
  private running: AbortController | null = null
  /** What has happened since the last round began, if anything. */
  private due: 'opening' | 'change' | null = null
  private progress: LearningState['progress'] = null
  private wasWorse = false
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
  async load(): Promise<LoadedModel | null> {
    return (await this.loadAll()).model
  }

  async readerOf(sentence: StoredSentence): Promise<Reader | null> {
    return (await this.loadAll()).readerOf(sentence)
  }

  /** For a caller that cannot wait. It also gives null while the model is not loaded. */
  loadedReaderOf(sentence: StoredSentence): Reader | null {
    return this.settled && this.settled.promise === this.loaded ? this.settled.value.readerOf(sentence) : null
  }

  state(): LearningState {
    const { project, progress, wasWorse, failure } = this
    const fit = project.property('fit')
    const suiting = fit?.fault === 'language' && suitingModel(project.property('trees'), fit.isEnglish)
    return {
      isOn: project.property('learns'),
      isBusy: this.running !== null,
      versions: project.versions.list().map(({ id, madeAt, trees }) => ({ id, madeAt, trees })),
      ...{ progress, wasWorse, failure, fit },
      hasDoubts: currentFits(project),
      hasOwnModel: project.versions.own() !== undefined,
      hasCheckers: project.checkers.words !== null,
      offer: suiting && suiting !== project.property('model').name ? suiting : null,
      files: project
        .documents()
        .flatMap(({ id, name, format, teaches }) => (format === 'text' ? [] : [{ id, name, teaches }])),
    }
  }

  /** To be called when there may be something new to learn. A round that is under way is finished first. */
  learnSoon(cause: 'opening' | 'change' = 'change'): void {
    clearTimeout(this.timer)
    this.due = !this.project.property('learns') ? null : this.due === 'change' ? this.due : cause
    if (this.due && !this.running) this.timer = setTimeout(() => void this.learnNow(), PAUSE_MS)
  }

  /** Also forgets what was loaded. */
  stop(): void {
    clearTimeout(this.timer)
    this.running?.abort()
    this.loading.abort()
    this.loading = new AbortController()
    this.loaded = undefined
    this.due = null
  }

  private loadAll(): Promise<Loaded> {
    const { project, context } = this
    const { signal } = this.loading
    const load = async (): Promise<Loaded> => {
      const before = project.property('fit')
      if (!sameValue(await settleFit(project, { ...context, signal }), before)) context.onChange(false)
      signal.throwIfAborted()
      const source = currentModel(project, context.locations)
      const readerOf = readersOf(project, context.locations, source)
      const description = source && (await context.runner.run({ name: 'describe', model: source, input: null }))
      const value = { model: source && description && { source, description }, readerOf }
      if (this.loaded === loaded) this.settled = { promise: loaded, value }
      return value
    }
    const loaded: Promise<Loaded> = (this.loaded ??= load().catch((error: unknown) => {
      if (this.loaded === loaded) this.loaded = undefined
      throw signal.aborted ? new Cancelled() : error
    }))
    return loaded
  }

  /** On a thread of its own, so that edits and the background pass keep theirs. */
  private async learnNow(): Promise<void> {
    const { project, context } = this
    const { locations, onChange } = context
    const controller = (this.running = new AbortController())
    const [{ signal }, isOpening] = [controller, this.due === 'opening']
    ;[this.due, this.failure] = [null, null]
    let pool: WorkerPool | undefined
    const runner: JobRunner = {
      run: (job, options) => (pool ??= new WorkerPool(locations.worker, 1)).run(job, options),
      close: async () => pool?.close(),
    }
    let announcedAt = 0
    const onProgress = (step: string, share: number): void => {
      this.progress = { step, share }
      if (Date.now() < announcedAt + PROGRESS_MS) return
      announcedAt = Date.now()
      onChange(false)
    }
    const take = (outcome: Outcome): boolean => {
      if (outcome !== 'nothing') this.wasWorse = outcome === 'worse'
      if (outcome === 'learnt') this.loaded = undefined
      return outcome === 'learnt'
    }

    let isNew = false
    try {
      if (!isOpening) onChange(false)
      await this.loadAll()
      signal.throwIfAborted()
      const learning = { locations, runner, headRules: context.headRules(), signal, onProgress }
      if (take(await learnCheckers(project, learning))) onChange(true)
      signal.throwIfAborted()
      isNew = take(await learn(project, learning, isOpening))
    } catch (error) {
      if (!(error instanceof Cancelled || signal.aborted)) this.failure = messageOf(error)
    }
    ;[this.running, this.progress] = [null, null]
    if (!signal.aborted) onChange(isNew)
    if (this.due) this.learnSoon(this.due)
    await runner.close()
  }
}
