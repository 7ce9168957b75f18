import type { Params, Upload } from '../../common/contract'
import { Cancelled } from '../../common/errors'
import { EXPERIMENTS, type ExperimentName, type FileRole, type LabTask, type TrainableKind } from '../../common/lab'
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
    kind: 'latent' as TrainableKind,
    title: 'my-model',
    fromProject: false,
    horizontal: 1 as number | null,
    vertical: 2 as number | null,
    tagParents: true,
    rounds: null as number | null,
    grammars: null as number | null,
  })

  constructor() {
    app.client.subscribe((event) => {
      if (event.type === 'lab') this.task = event.task
    })
  }

  train(): void {
    const { kind, title, fromProject, horizontal, vertical, tagParents, rounds, grammars } = this.training
    this.run(async () => {
      const [dev = null] = await this.uploads('dev')
      const pcfg = { horizontal, vertical: vertical ?? 1, tagParents, unknown: 'classes' } as const
      const files = fromProject ? null : await this.uploads('train')
      const { sentences, warnings } = await app.client.call('lab.train', {
        kind,
        title,
        files,
        dev,
        seed: this.options.seed ?? 1,
        pcfg,
        latent: { rounds: rounds ?? undefined, grammars: grammars ?? undefined },
        headRules: (await this.uploads('heads'))[0],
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
