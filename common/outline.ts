/** A project's files, the documents within them, and the commands that rearrange them and their sentences. */
import { z } from 'zod'
import { LIMITS } from './limits'
import { SIDES } from './merging'
import { command, natural } from './schemas'

/** It starts at a `newdoc` comment. */
export interface DocumentEntry {
  /** Empty if the comment gives no id. */
  name: string
  /** The id of its first sentence in the project, by which commands name it. */
  first: number
  position: number
  sentences: number
}

export interface FileEntry {
  id: number
  name: string
  /** Null for text, and for trees that were not read from disk. */
  path: string | null
  position: number
  sentences: number
  documents: DocumentEntry[]
}

const name = z
  .string()
  .trim()
  .min(1)
  .max(255)
  .regex(/^[^\p{Cc}\u2028\u2029]*$/u, 'a name is one line')
const [file, sentence] = [natural, natural]

/** `sentence` is a sentence's id in the project. Each `to` is the place that the thing has afterwards, from 0. */
export const arrangingSchema = z.discriminatedUnion('type', [
  command('renameFile', { file, name }),
  command('removeFile', { file }),
  command('moveFile', { file, to: natural }),
  /** Starts a document at the sentence, or renames the one that starts there. Null joins it to the one before. */
  command('nameDocument', { sentence, name: name.nullable() }),
  command('removeDocument', { sentence }),
  /** Among the documents of its file. */
  command('moveDocument', { sentence, to: natural }),
  /** The text is plain sentences, one a line, or trees in the project's format. */
  command('insertSentences', {
    sentence,
    where: z.enum(['before', 'after']),
    text: z.string().max(LIMITS.sentenceCharacters),
  }),
  command('deleteSentence', { sentence }),
  command('moveSentence', { sentence, to: natural }),
  /** Null takes the flag off. */
  command('flag', { sentence, note: z.string().max(2000).nullable() }),
  /** Back to what its file holds. */
  command('revert', { sentence }),
  /** A side for each clash of the sentence's conflict, or one for all. */
  command('settle', { sentence, choices: z.enum(SIDES).or(z.array(z.enum(SIDES))) }),
  /** Likewise for its differences from the second annotator's. */
  command('takeSecond', { sentence, choices: z.enum(SIDES).or(z.array(z.enum(SIDES))) }),
])
export type Arranging = z.infer<typeof arrangingSchema>

/** What is not done yet, in sentences. */
export interface Remaining {
  unaccepted: number
  flagged: number
  conflicts: number
}
