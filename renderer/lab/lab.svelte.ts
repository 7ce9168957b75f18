import type { Params, Upload } from '../../common/contract'
import { Cancelled } from '../../common/errors'
import { EXPERIMENTS, type ExperimentName, type FileRole, type LabTask } from '../../common/lab'
import type { KindInfo, Settings, SettingValue, TrainingOption } from '../../common/model-kinds'
import type { Report } from '../../common/report'
import { comparison } from '../compare/comparison.svelte'
import { app, counted } from '../shared/app.svelte'
import { toUpload } from '../shared/files'

/** The Lab's forms and its last report. They last while the user is in another place, and so does the work. */
class Lab {
  page = $state<'models' | 'train' | ExperimentName>('models')
  task = $state.raw<LabTask | null>(null)
  /** With what it ran on, so that its sentences open in the same way. */
  result = $state.raw<{ report: Report; model: string | null; goldTags: boolean } | null>(null)

  files = $state<Partial<Record<FileRole, File[]>>>({})
  model = $state('')
  options = $state({
    seed: 1 as number | null,
    maxSentences: null as number | null,
    maxWords: null as number | null,
    beta: 1 as number | null,
    goldTags: false,
  })
  training = $state({
    /** Null until the user chooses one. */
    kind: null as string | null,
    title: 'my-model',
    fromProject: false,
    /** By kind: the name of the model to go on from. */
    starts: {} as Record<string, string>,
    /** What the user has changed, by kind. An emptied number is null. */
    changes: {} as Record<string, Settings>,
  })

  constructor() {
    app.client.subscribe((event) => {
      if (event.type === 'lab') this.task = event.task
    })
  }

  /** The chosen kind, or else the usual one for the open project's trees. */
  get kind(): KindInfo | undefined {
    const { kinds = [], project } = app.state ?? {}
    const chosen = kinds.find(({ name }) => name === this.training.kind)
    return chosen ?? kinds.find(({ isUsual, trees }) => isUsual && trees === (project?.trees ?? 'constituency'))
  }

  valueOf({ name: kind }: KindInfo, option: TrainingOption): SettingValue {
    const changed = this.training.changes[kind]?.[option.name]
    if (changed !== undefined) return changed
    return option.type === 'flag' ? (option.isOnInForm ?? false) : (option.default ?? null)
  }

  change({ name: kind }: KindInfo, { name }: TrainingOption, value: SettingValue): void {
    this.training.changes[kind] = { ...this.training.changes[kind], [name]: value }
  }

  train(kind: KindInfo): void {
    const { title, fromProject, starts } = this.training
    // An empty field is left to the trainer, unless it stands for no limit.
    const given = kind.options.filter(
      (option) => this.valueOf(kind, option) !== null || (option.type === 'integer' && option.mayBeUnlimited),
    )
    const settings = Object.fromEntries(given.map((option) => [option.name, this.valueOf(kind, option)]))
    this.run(async () => {
      const [dev = null] = await this.uploads('dev')
      const files = fromProject ? null : await this.uploads('train')
      const { sentences, warnings } = await app.client.call('lab.train', {
        kind: kind.name,
        title,
        files,
        dev,
        from: starts[kind.name] || undefined,
        seed: this.options.seed ?? 1,
        settings,
        headRules: kind.usesHeadRules && (await this.uploads('heads'))[0],
      })
      if (this.page === 'train') this.page = 'models'
      app.notify({ tone: 'info', text: `Trained ${title} on ${counted(sentences, 'sentence')}.`, details: warnings })
    })
  }

  experiment(name: ExperimentName): void {
    const { seed, maxSentences, maxWords, beta, goldTags } = this.options
    const options = {
      seed: seed ?? 1,
      maxSentences: maxSentences ?? undefined,
      maxWords: maxWords ?? undefined,
      beta: beta ?? undefined,
      goldTags,
    }
    const model = name === 'parseval' ? null : this.model || null
    this.run(async () => {
      const files: Params<'lab.experiment'>['files'] = {}
      for (const role of [...EXPERIMENTS[name].needs, ...EXPERIMENTS[name].takes])
        if (this.files[role]?.length) files[role] = await this.uploads(role)
      const { report, warnings } = await app.client.call('lab.experiment', { name, files, model, options })
      this.result = { report, model, goldTags }
      if (warnings.length > 0 || app.place !== 'lab')
        app.notify({ tone: 'info', text: `${report.title} is done.`, details: warnings })
    })
  }

  async openSentence(sentence: number, part: string | undefined): Promise<void> {
    if (!this.result) return
    const { report, model, goldTags } = this.result
    if (
      !(await comparison.open({ source: { text: report.sentences[sentence] }, models: model ? [model] : [], goldTags }))
    )
      return
    comparison.sought = part ?? null
    app.go('compare')
  }

  private uploads(role: FileRole): Promise<Upload[]> {
    return Promise.all((this.files[role] ?? []).map(toUpload))
  }

  private run(work: () => Promise<void>): void {
    app.notice = null
    void app.attempt(null, () =>
      work().catch((error: unknown) => {
        if (!(error instanceof Cancelled)) throw error
        app.notify({ tone: 'info', text: 'Cancelled.' })
      }),
    )
  }
}

export const lab = new Lab()
