/** The contract's calls that ask how the project's own trees use labels and words. */
import { z } from 'zod'
import type { Precedents } from '../precedents'
import { INVENTORY_FIELDS } from '../queue'
import { natural } from '../schemas'

const text = z.string().max(10_000)

/** An arc's `head` is null for the root, and for a word without one. */
const subject = z.discriminatedUnion('about', [
  z.strictObject({ about: z.literal('phrase'), words: z.array(text).min(1).max(10_000) }),
  z.strictObject({ about: z.literal('tag'), word: text }),
  z.strictObject({ about: z.literal('arc'), word: text, head: text.nullable() }),
])
export type PrecedentSubject = z.infer<typeof subject>

export const usageRequests = {
  'project.inventory': z.strictObject({ field: z.enum(INVENTORY_FIELDS) }),
  /** The features that gold words with this tag have. */
  'project.features': z.strictObject({ upos: text }),
  /** How the gold trees treat some words. `except` is the id of a sentence to leave out. */
  'project.precedents': z.strictObject({ subject, except: natural }),
}

export interface UsageResponses {
  'project.inventory': string[]
  /** Each as `Name=Value`, commonest first. */
  'project.features': string[]
  'project.precedents': Precedents
}
