/** The calls that a window may make, whatever carries them. Every request is checked against its schema. */
import { z } from 'zod'
import type { Failure } from './errors'
import { natural } from './schemas'
import type { AppState, ModelDescription, SentenceRow, SentenceView, ServiceEvent } from './views'

const nothing = z.strictObject({})
/** A file that the user chose in the window. A request never names a path to read or write. */
const upload = z.strictObject({ name: z.string().min(1).max(255), base64: z.string() })
/** Whether sentences go into the open project or start a new one. */
const into = z.enum(['new', 'current'])

export const settingsSchema = z.strictObject({
  theme: z.enum(['system', 'light', 'dark']),
  reparse: z.boolean(),
  validateOnCorrection: z.boolean(),
  showEmpties: z.boolean(),
  showTable: z.boolean(),
})

export const requestSchemas = {
  'app.state': nothing,
  'app.settings': settingsSchema.partial(),
  'project.choose': z.strictObject({ into }),
  'project.upload': z.strictObject({ into, files: z.array(upload).min(1) }),
  'project.paste': z.strictObject({ into, text: z.string(), layout: z.enum(['text', 'lines', 'tokens']) }),
  'project.sample': nothing,
  /** Only a path from the list of recent projects is accepted. */
  'project.reopen': z.strictObject({ path: z.string() }),
  'project.close': nothing,
  'project.export': nothing,
  /** For the open project, or with none open, for the next project that starts from text. */
  'model.use': z.union([
    z.strictObject({ builtIn: z.string() }),
    z.strictObject({ file: upload, normalise: z.boolean() }),
  ]),
  'model.describe': nothing,
  'sentence.list': z.strictObject({ from: natural, count: natural.max(1000) }),
  'sentence.open': z.strictObject({ position: natural }),
  /** The rest of the command is checked against the schema of the project's kind of tree. */
  'sentence.edit': z.strictObject({ id: natural, revision: natural, command: z.looseObject({ type: z.string() }) }),
  'history.undo': nothing,
  'history.redo': nothing,
}

export interface Added {
  /** Of the first new sentence. */
  position: number
  sentences: number
  warnings: string[]
}

export interface Responses {
  'app.state': AppState
  'app.settings': null
  /** Null if the dialog was dismissed, or an existing project was opened. */
  'project.choose': Added | null
  'project.upload': Added | null
  'project.paste': Added | null
  'project.sample': Added | null
  'project.reopen': null
  'project.close': null
  /** With `base64` where the window has to save the file itself. */
  'project.export': { name: string; base64?: string; warnings: string[] } | null
  'model.use': null
  'model.describe': ModelDescription
  'sentence.list': SentenceRow[]
  /** An analysis of the sentence follows as events, as it does after each of the next three. */
  'sentence.open': SentenceView
  /** Answered once the edit is on disk. */
  'sentence.edit': { sentence: SentenceView; corrected: number | null }
  'history.undo': SentenceView | null
  'history.redo': SentenceView | null
}

export type Call = keyof typeof requestSchemas
export type Params<Name extends Call> = z.infer<(typeof requestSchemas)[Name]>
export type Handlers = { [Name in Call]: (params: Params<Name>) => Responses[Name] | Promise<Responses[Name]> }

export const envelopeSchema = z.object({ id: natural, call: z.string(), params: z.unknown() })
export type Request = z.infer<typeof envelopeSchema>
export type Reply = { id: number; result: unknown } | { id: number; failure: Failure } | { event: ServiceEvent }
