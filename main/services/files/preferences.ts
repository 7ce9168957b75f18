import { existsSync, readFileSync, renameSync } from 'node:fs'
import { dirname, isAbsolute } from 'node:path'
import { z } from 'zod'
import { settingsSchema } from '../../../common/contract'
import type { Settings } from '../../../common/views'
import { BEST_MODELS, type ModelChoice } from '../../engine/models/built-in'
import { makeFolder, writeAtomically } from './files'

const RECENT_PROJECTS = 30
const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  reparse: true,
  validateOnCorrection: false,
  showEmpties: true,
  showTable: true,
  showHeads: false,
  annotator: '',
}

/** `origin` is a fingerprint of the files that a project was made from, so that opening them again finds it. */
const recentSchema = z.looseObject({ path: z.string(), name: z.string(), origin: z.string().optional() })
const windowSchema = z.object({ width: z.number().int(), height: z.number().int(), isMaximized: z.boolean() })
/** Unknown keys are kept, so that saving here does not drop what a newer Treesure has stored. */
const fileSchema = z.looseObject({
  version: z.number(),
  settings: z.looseObject(settingsSchema.partial().shape),
  recent: z.array(recentSchema),
  window: windowSchema.optional(),
  textModel: z.object({ name: z.string(), normalise: z.boolean() }).optional(),
})

type Recent = z.infer<typeof recentSchema>

/** The settings and recent projects of whoever uses this machine. */
export class Preferences {
  private stored: z.infer<typeof fileSchema> = { version: 1, settings: {}, recent: [] }

  constructor(private readonly path: string) {
    if (!existsSync(path)) return
    try {
      this.stored = fileSchema.parse(JSON.parse(readFileSync(path, 'utf8')))
    } catch {
      renameSync(path, `${path}.unreadable`)
      console.warn(`${path}: these settings cannot be read; they are set aside as ${path}.unreadable`)
    }
  }

  get settings(): Settings {
    return { ...DEFAULT_SETTINGS, ...this.stored.settings }
  }

  get recent(): Recent[] {
    return this.stored.recent.filter(({ path }) => existsSync(path))
  }

  /** The paths of the recent projects, with those that have been moved or deleted since. */
  get pastPaths(): string[] {
    return this.stored.recent.map(({ path }) => path)
  }

  /** The model that a new project of text gets. */
  get textModel(): ModelChoice {
    const chosen = this.stored.textModel
    return chosen && (!isAbsolute(chosen.name) || existsSync(chosen.name))
      ? chosen
      : { name: BEST_MODELS.constituency, normalise: false }
  }

  get hasChosenTextModel(): boolean {
    return this.stored.textModel !== undefined
  }

  set textModel(textModel: ModelChoice) {
    this.save({ textModel })
  }

  get window(): z.infer<typeof windowSchema> {
    return this.stored.window ?? { width: 1440, height: 900, isMaximized: false }
  }

  set window(window: z.infer<typeof windowSchema>) {
    this.save({ window })
  }

  change(settings: Partial<Settings>): void {
    this.save({ settings: { ...this.stored.settings, ...settings } })
  }

  remember(project: Recent): void {
    const earlier = this.stored.recent.find(({ path }) => path === project.path)
    const others = this.stored.recent.filter((entry) => entry !== earlier)
    this.save({
      recent: [{ ...project, origin: project.origin ?? earlier?.origin }, ...others].slice(0, RECENT_PROJECTS),
    })
  }

  private save(changes: Partial<z.infer<typeof fileSchema>>): void {
    this.stored = { ...this.stored, ...changes }
    makeFolder(dirname(this.path))
    writeAtomically(this.path, `${JSON.stringify(this.stored, null, 2)}\n`)
  }
}
