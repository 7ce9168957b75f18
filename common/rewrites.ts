/** The edits that reach beyond the tree: to words, sentences, and the rest of what a file holds. `word` counts from 1. */
import { z } from 'zod'
import { LIMITS } from './limits'
import { cell, command, natural } from './schemas'

const word = natural.min(1)
/** A word's number, a multiword token's range, or an empty node's decimal. */
const row = z.string().regex(/^\d+([-.]\d+)?$/)

const COLUMNS = ['FORM', 'LEMMA', 'UPOS', 'XPOS', 'FEATS', 'HEAD', 'DEPREL', 'DEPS', 'MISC'] as const
export const SPACED_COLUMNS: readonly string[] = ['FORM', 'LEMMA', 'MISC']

const cellChange = z
  .strictObject({ row, column: z.enum(COLUMNS), value: cell })
  .refine(
    ({ column, value }) => SPACED_COLUMNS.includes(column) || !/\s/.test(value),
    'only FORM, LEMMA and MISC may hold a space',
  )
  .refine(({ column, value }) => column !== 'HEAD' || /^(\d+|_)$/.test(value), 'a head is a number, or _')
export type CellChange = z.infer<typeof cellChange>

export const rewriteSchema = z.discriminatedUnion('type', [
  /** In CoNLL-U the parts become a multiword token, or with `asTokens` tokens of their own. `head` counts them from 0. */
  command('splitWord', {
    word,
    parts: z.array(cell).min(2).max(50),
    head: natural.optional(),
    asTokens: z.boolean().optional(),
  }),
  command('mergeWords', { word }),
  command('form', { word, form: cell }),
  /** `word` becomes the first word of the new sentence. */
  command('splitSentence', { word }),
  command('mergeSentences', {}),
  command('raw', { text: z.string().max(LIMITS.sentenceCharacters) }),
  /** Takes the second annotator's tree. */
  command('adopt', {}),
  // The rest are for CoNLL-U alone.
  command('makeToken', { first: word, last: word }),
  command('dropToken', { word }),
  command('cell', { row, column: z.enum(['FORM', 'LEMMA', 'UPOS', 'XPOS', 'FEATS', 'DEPS', 'MISC']), value: cell }),
  /** Sets all the cells or none. No other word's head moves to make way for a new one. */
  command('cells', { cells: z.array(cellChange).min(1).max(100_000) }),
  command('comments', {
    lines: z.array(z.string().regex(/^#[^\r\n]*$/, 'a comment is one line that starts with #')).max(10_000),
  }),
  command('addEmpty', { after: natural, form: cell }),
  command('deleteEmpty', { row }),
  /** Confirms enhanced arcs that are in doubt, or removes them. */
  command('settleArcs', {
    arcs: z
      .array(z.strictObject({ row, arc: cell }))
      .min(1)
      .max(10_000),
    keep: z.boolean(),
  }),
])
export type Rewrite = z.infer<typeof rewriteSchema>

export const isRewrite = ({ type }: { type: string }): boolean =>
  rewriteSchema.options.some(({ shape }) => shape.type.value === type)
