/** The contract's handlers. A host gives them its dialogs, if it has any, and carries their messages. */
import { existsSync, realpathSync } from 'node:fs'
import { join, parse } from 'node:path'
import type { Added, Handlers, Params, Saved } from '../../common/contract'
import { UserError } from '../../common/errors'
import { NO_MODEL, type AppState, type ServiceEvent } from '../../common/views'
import { detectFormat } from '../treebank/formats/detect'
import { checkedEncoding, decodeText } from '../treebank/formats/encoding'
import { readHeadRules } from '../treebank/formats/head-rules'
import { isSqliteFile } from '../project/database'
import { Project, PROJECT_EXTENSION } from '../project/project'
import { BEST_MODELS, DEFAULT_MODELS, type ModelChoice } from '../engine/models/built-in'
import { kindInfos } from '../engine/models/registry'
import type { JobRunner } from '../workers/jobs'
import { prepareImport, type InputFile } from './project/documents'
import { checkExportPath, exportProject } from './project/export'
import { makeFolder, readBytes, safeName, writeAtomically } from './files/files'
import { headRulesOf } from './project/head-rules'
import { lessonHandlers, type LessonHandlers } from './research/lessons'
import type { Locations } from './files/locations'
import { ModelLibrary } from './models/model-library'
import { fingerprint } from './models/model-files'
import { Preferences } from './files/preferences'
import { Research, type ResearchContext } from './research/research'
import { Review } from './review/review'
import { Session } from './project/session'
import { rulesOf } from './project/tree-kinds'
import { fromUpload, textOf } from './files/uploads'

export interface Dialogs {
  /** Empty or null if the user thought better of it. */
  chooseFiles(): Promise<string[]>
  chooseExportPath(suggestedName: string): Promise<string | null>
}

type Into = Params<'project.choose'>['into']

export class Workbench {
  readonly preferences: Preferences
  private readonly listeners = new Set<(event: ServiceEvent) => void>()
  private session: Session | null = null
  /** The files that were last refused for their encoding. */
  private undecoded: { files: InputFile[]; into: Into } | null = null

  private readonly library: ModelLibrary
  private readonly research: Research
  private readonly review: Review
  readonly handlers: Handlers

  private readonly ownHandlers: Omit<
    Handlers,
    keyof Research['handlers'] | keyof Review['handlers'] | keyof LessonHandlers
  > = {
    'app.state': () => this.state(),
    'app.settings': (settings) => this.changing(() => this.preferences.change(settings)),
    'project.choose': async ({ into }) => this.openPaths((await this.dialogs?.chooseFiles()) ?? [], into),
    'project.upload': ({ into, files }) => this.addFiles(files.map(fromUpload), into),
    'project.decode': ({ encoding }) => {
      const { files, into } = this.undecoded ?? {}
      return files && into
        ? this.addFiles(
            files.map((file) => ({ ...file, encoding: checkedEncoding(encoding) })),
            into,
          )
        : null
    },
    'project.paste': ({ into, text, layout }) =>
      this.add([{ name: 'Pasted text', bytes: Buffer.from(text), input: layout }], into),
    'project.sample': () => this.openPaths([join(this.locations.resources, 'samples', 'Sample.txt')], 'new'),
    'project.reopen': ({ path }) => {
      if (!this.preferences.recent.some((recent) => recent.path === path))
        throw new UserError(`${path}: not a recent project`)
      return this.reopen(path)
    },
    'project.close': () => this.switchTo(null),
    'project.export': (params) => this.export(params),
    'project.configure': ({ functionTags, headRules }) =>
      this.changing(() => {
        const { project } = this.current()
        if (functionTags !== undefined) project.setProperty('functionTags', functionTags)
        if (headRules !== undefined)
          project.setProperty('headRules', headRules && readHeadRules(textOf(headRules).text, headRules.name))
      }),
    'model.use': ({ name }) => this.useModel({ name: this.library.checked(name), normalise: false }),
    'model.import': async ({ file, normalise }) => {
      const name = await this.library.add(file.name, fromUpload(file).bytes, normalise)
      this.announceState()
      return name
    },
    'model.language': ({ code }) => this.changing(() => this.current().useLanguage(code)),
    'model.rename': ({ name, title }) => this.changing(() => this.library.rename(name, title)),
    'model.delete': ({ name }) =>
      this.changing(() => {
        const { project } = this.session ?? {}
        if (project?.property('model').name === name)
          throw new UserError(`${project.name} uses this model. Choose another for it first.`)
        this.library.delete(name)
      }),
    'model.describe': async () => (await this.current().model.load())?.description ?? NO_MODEL,
    'sentence.list': ({ from, count }) =>
      this.current().project.sentences.rows(Array.from({ length: count }, (_, offset) => from + offset)),
    'sentence.open': ({ position }) => this.current().open(position),
    'sentence.edit': (params) => this.current().edit(params),
    'history.undo': () => this.current().travel('undo'),
    'history.redo': () => this.current().travel('redo'),
  }

  constructor(
    private readonly locations: Locations,
    private readonly runner: JobRunner,
    private readonly dialogs: Dialogs | null,
  ) {
    this.preferences = new Preferences(locations.settings)
    const library = (this.library = new ModelLibrary(locations, runner))
    const { publish, announceState, save } = this
    const context: ResearchContext = {
      locations,
      runner,
      library,
      publish,
      announceState,
      save,
      session: () => this.session,
      textModel: () => this.preferences.textModel,
    }
    this.research = new Research(context)
    this.review = new Review(context)
    this.handlers = {
      ...this.ownHandlers,
      ...this.research.handlers,
      ...this.review.handlers,
      ...lessonHandlers(context),
    }
  }

  subscribe(listener: (event: ServiceEvent) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  readonly publish = (event: ServiceEvent): void => {
    for (const listener of this.listeners) listener(event)
  }

  state(): AppState {
    return {
      project: this.session?.info() ?? null,
      recent: this.preferences.recent.map(({ path, name }) => ({ path, name })),
      settings: this.preferences.settings,
      models: this.library.list(),
      kinds: kindInfos(),
      textModel: this.preferences.textModel.name,
      headRules: headRulesOf(this.session?.project, this.locations),
      hasDialogs: this.dialogs !== null,
    }
  }

  /** For paths that the user gave a host, on its command line or in a dialog: a project, files, or both. */
  async openPaths(paths: string[], into: Into, model?: ModelChoice, encoding?: string): Promise<Added | null> {
    const projects = paths.filter(isSqliteFile)
    if (projects.length > 1) throw new UserError('Only one project can be open at a time.')
    const files = paths
      .filter((path) => path !== projects[0])
      .map((path) => ({ name: path, path, bytes: readBytes(path), encoding }))
    if (projects.length > 0) this.reopen(projects[0])
    return files.length > 0 ? this.addFiles(files, projects.length > 0 ? 'current' : into, model) : null
  }

  useModel(choice: ModelChoice): null {
    return this.changing(() => (this.session ? this.session.useModel(choice) : (this.preferences.textModel = choice)))
  }

  async close(): Promise<void> {
    this.research.close()
    await this.review.stop()
    this.session?.close()
    this.session = null
    await this.runner.close()
  }

  private current(): Session {
    if (!this.session) throw new UserError('No project is open.')
    return this.session
  }

  private changing(change: () => void): null {
    change()
    this.announceState()
    return null
  }

  private readonly announceState = (): void => this.publish({ type: 'state', state: this.state() })

  private reopen(path: string): null {
    const isOpen = this.session && existsSync(path) && realpathSync(path) === realpathSync(this.session.project.path)
    return isOpen ? this.changing(() => {}) : this.switchTo(new Project(path, { create: false, isExclusive: true }))
  }

  private switchTo(project: Project | null, origin?: string): null {
    return this.changing(() => {
      const { runner, locations, publish } = this
      void this.review.stop()
      this.session?.close()
      this.session =
        project && new Session(project, { runner, locations, publish, settings: () => this.preferences.settings })
      if (project) this.preferences.remember({ path: project.path, name: project.name, origin })
    })
  }

  /** Files that were opened before lead back to their project, where the work on them is. */
  private async addFiles(files: InputFile[], into: Into, model?: ModelChoice): Promise<Added | null> {
    this.undecoded = { files, into }
    const isText = files
      .map(({ name, bytes, encoding }) => detectFormat(decodeText(bytes, name, encoding), name))
      .every((format) => format === 'text')
    this.undecoded = null
    // The same text under another model may be another kind of tree altogether.
    const originUnder = (name: string): string =>
      fingerprint([
        ...files.map(({ bytes }) => bytes),
        Buffer.from(files[0].encoding ?? ''),
        Buffer.from(isText ? name : ''),
      ])
    const origin = originUnder((model ?? this.preferences.textModel).name)
    // An older Treesure made its projects of text with this model, unless the user had chosen one.
    const origins =
      model || this.preferences.hasChosenTextModel ? [origin] : [origin, originUnder(DEFAULT_MODELS.constituency)]
    const earlier = into === 'new' && this.preferences.recent.find((recent) => origins.includes(recent.origin ?? ''))
    if (earlier) return this.reopen(earlier.path)
    return this.add(files, into, { name: parse(files[0].name).name, origin, model })
  }

  private async add(
    files: InputFile[],
    into: Into,
    options: { name?: string; origin?: string; model?: ModelChoice } = {},
  ): Promise<Added> {
    const open = into === 'current' ? this.current().project : null
    const model = open?.property('model') ?? options.model ?? this.preferences.textModel
    const prepared = await prepareImport(files, {
      project: open,
      model,
      usualModels: BEST_MODELS,
      mayChooseByLanguage: !options.model,
      locations: this.locations,
      runner: this.runner,
    })
    if (open && open !== this.session?.project)
      throw new UserError('The project was closed before the sentences were ready.')
    const name = options.name ?? prepared.documents[0].sentences[0].words.slice(0, 5).join(' ')
    const project = open ?? new Project(this.freePath(name), { create: true, isExclusive: true })
    const position = project.sentences.size
    project.add(prepared)
    project.setProperty('position', position)
    if (open) this.changing(() => this.current().startAnew('change'))
    else this.switchTo(project, options.origin)
    return { position, sentences: project.sentences.size - position, warnings: prepared.warnings }
  }

  private freePath(name: string): string {
    makeFolder(this.locations.projects)
    for (let copy = 1; ; copy++) {
      const path = join(this.locations.projects, `${safeName(name)}${copy > 1 ? ` ${copy}` : ''}${PROJECT_EXTENSION}`)
      if (!existsSync(path)) return path
    }
  }

  private export({ to, confidences }: Params<'project.export'>): Promise<Saved | null> {
    const { project, model, headRules } = this.current()
    const parser = { runner: this.runner, model: async () => (await model.load())?.source ?? null }
    return this.save(project.name + (to ? `.${to}` : rulesOf(project).extension), () =>
      exportProject(project, { to, confidences, acceptedOnly: false, parser, headRules }),
    )
  }

  /** Through the host's dialog, or where it has none, by handing the bytes to the window. */
  private readonly save: ResearchContext['save'] = async (name, content) => {
    const path = await this.dialogs?.chooseExportPath(name)
    if (path === null) return null
    if (path) checkExportPath(path)
    const { bytes, warnings } = await content()
    if (!path) return { name, base64: Buffer.from(bytes).toString('base64'), warnings }
    writeAtomically(path, bytes)
    return { name: path, warnings }
  }
}
