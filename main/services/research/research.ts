/** The handlers behind Compare and Lab. */
import { basename } from 'node:path'
import type { Handlers, Params, Responses, Saved } from '../../../common/contract'
import { UserError } from '../../../common/errors'
import type { ServiceEvent } from '../../../common/views'
import { BEST_MODELS, type ModelChoice } from '../../engine/models/built-in'
import type { JobRunner } from '../../workers/jobs'
import { Comparison } from './comparison'
import { prepareImport } from '../project/documents'
import { Lab } from './lab'
import type { Locations } from '../files/locations'
import type { ModelLibrary } from '../models/model-library'
import { readModel } from '../models/model-files'
import { writeReport } from './reports'
import type { Session } from '../project/session'

export interface ResearchContext {
  locations: Locations
  runner: JobRunner
  library: ModelLibrary
  session(): Session | null
  /** The same, but it refuses if no project is open. */
  current(): Session
  textModel(): ModelChoice
  publish(event: ServiceEvent): void
  announceState(): void
  save(name: string, content: () => Promise<{ bytes: Uint8Array; warnings: string[] }>): Promise<Saved | null>
}

type ResearchCall = Extract<keyof Handlers, `compare.${string}` | `lab.${string}`>

export class Research {
  private readonly lab: Lab
  private comparison: Comparison | null = null
  /** The project's sentence that the comparison started from, unless that is its gold tree. */
  private origin: { session: Session; id: number; revision: number } | null = null

  readonly handlers: Pick<Handlers, ResearchCall> = {
    'compare.open': (params) => this.open(params),
    'compare.analyse': (params) => this.current().tune(params),
    'compare.edit': (params) => this.current().edit(params),
    'compare.travel': ({ direction }) => this.current().travel(direction),
    'compare.keep': () => {
      if (!this.origin || this.origin.session !== this.context.session())
        throw new UserError('This sentence is not one to keep in the project.')
      this.origin.revision = this.origin.session.replace(this.origin, this.current().annotation)
      return null
    },
    'lab.train': async (params) => {
      const trained = await this.lab.train(params, this.context.session()?.project ?? null)
      this.context.announceState()
      return trained
    },
    'lab.experiment': (params) => this.lab.experiment(params),
    'lab.cancel': () => this.lab.cancel(),
    'lab.saveModel': ({ name }) =>
      this.context.save(basename(name), async () => ({ bytes: this.context.library.read(name).bytes, warnings: [] })),
    'lab.saveReport': ({ form }) => {
      const report = this.lab.lastReport
      if (!report) throw new UserError('No experiment has run yet.')
      return this.context.save(`${report.experiment}.${form}`, async () => ({
        bytes: Buffer.from(writeReport(report, form, this.context.locations)),
        warnings: [],
      }))
    },
  }

  constructor(private readonly context: ResearchContext) {
    this.lab = new Lab(context.locations, context.library, context.publish)
  }

  close(): void {
    this.lab.cancel()
    this.comparison?.stop()
  }

  private current(): Comparison {
    if (!this.comparison) throw new UserError('No sentence is being compared.')
    return this.comparison
  }

  private async open({ source, models, goldTags }: Params<'compare.open'>): Promise<Responses['compare.open']> {
    const { locations, runner, library, publish } = this.context
    const session = this.context.session()
    const usual = session?.project.property('model') ?? this.context.textModel()
    const choiceOf = (name: string | undefined): ModelChoice =>
      name === undefined || name === usual.name ? usual : { name: library.checked(name), normalise: false }

    let subject
    if ('text' in source) {
      const file = { name: 'The sentence', bytes: Buffer.from(source.text) }
      const { documents, trees, model } = await prepareImport([file], {
        project: null,
        model: choiceOf(models[0]),
        usualModels: BEST_MODELS,
        locations,
        runner,
      })
      subject = { sentence: documents[0].sentences[0], trees, model, origin: null }
    } else {
      if (!session) throw new UserError('No project is open.')
      const [sentence, trees] = [session.turnTo(source.position), session.project.property('trees')]
      subject = {
        sentence,
        trees,
        model: usual,
        origin: sentence.annotation.held ? null : { session, id: sentence.id, revision: sentence.revision },
      }
    }
    // The project's model comes with what it has learnt.
    const own = session && (await session.model.load())?.source
    const sources = (models.length > 0 ? models.map(choiceOf) : [subject.model]).map((choice) =>
      own && choice === usual ? { ...own, name: usual.name } : readModel(choice, locations),
    )
    const comparison = new Comparison(subject.sentence, subject.trees, sources, goldTags, runner, publish)
    const lanes = await comparison.start()
    this.comparison?.stop()
    this.comparison = comparison
    this.origin = lanes[0].trees === subject.trees ? subject.origin : null
    return { lanes, canKeep: this.origin !== null }
  }
}
