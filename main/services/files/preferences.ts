import { existsSync, readFileSync, renameSync } from 'node:fs'
import { dirname, isAbsolute } from 'node:path'
import { z } from 'zod'
import { messageOf } from '../../../common/errors'
import { DEFAULT_SETTINGS, settingsSchema, type Settings } from '../../../common/settings'
import { BEST_MODELS, type ModelChoice } from '../../engine/models/built-in'
import { inTurn } from '../../project/lock'
import { makeFolder, writeAtomically } from './files'

const RECENT_PROJECTS = 30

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
type Stored = z.infer<typeof fileSchema>

/**
 * The settings and recent projects of whoever uses this machine. Several processes share their file, so every answer
 * comes from the file as it is now, and every change is made to it under a lock.
 */
export class Preferences {
  private known: { text: string | null; stored: Stored } = {
    text: null,
    stored: { version: 1, settings: {}, recent: [] },
  }

  constructor(private readonly path: string) {
    if (!this.refresh()) inTurn(path, () => this.refreshOrSetAside())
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
    this.save(() => ({ textModel }))
  }

  get window(): z.infer<typeof windowSchema> {
    return this.stored.window ?? { width: 1440, height: 900, isMaximized: false }
  }

  set window(window: z.infer<typeof windowSchema>) {
    this.save(() => ({ window }))
  }

  change(settings: Partial<Settings>): void {
    this.save((stored) => ({ settings: { ...stored.settings, ...settings } }))
  }

  /** A project opens even if the settings cannot be written to. */
  remember(project: Recent): void {
    try {
      this.save(({ recent }) => {
        const earlier = recent.find(({ path }) => path === project.path)
        const others = recent.filter((entry) => entry !== earlier)
        return {
          recent: [{ ...project, origin: project.origin ?? earlier?.origin }, ...others].slice(0, RECENT_PROJECTS),
        }
      })
    } catch (error) {
      console.warn(messageOf(error))
    }
  }

  private get stored(): Stored {
    this.refresh()
    return this.known.stored
  }

  /** Gives false if the file cannot be read, and then keeps what it knew. */
  private refresh(): boolean {
    if (!existsSync(this.path)) return true
    try {
      const text = readFileSync(this.path, 'utf8')
      if (text !== this.known.text) this.known = { text, stored: fileSchema.parse(JSON.parse(text)) }
      return true
    } catch {
      return false
    }
  }

  private refreshOrSetAside(): void {
    if (this.refresh()) return
    const { path } = this
    renameSync(path, `${path}.unreadable`)
    console.warn(`${path}: these settings cannot be read; they are set aside as ${path}.unreadable`)
  }

  /** A change that cannot be written still holds in this process, until the file changes. */
  private save(changesTo: (stored: Stored) => Partial<Stored>): void {
    makeFolder(dirname(this.path))
    inTurn(this.path, () => {
      this.refreshOrSetAside()
      const { known } = this
      known.stored = { ...known.stored, ...changesTo(known.stored) }
      const text = `${JSON.stringify(known.stored, null, 2)}\n`
      writeAtomically(this.path, text)
      known.text = text
    })
  }
}
