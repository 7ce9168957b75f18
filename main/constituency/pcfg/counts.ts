import { z } from 'zod'

const index = z.number().int().nonnegative()
const count = z.number().positive()

export const settingsSchema = z.object({
  /** How many siblings a helper symbol remembers; null for all. */
  horizontal: index.nullable(),
  /** How many labels a phrase's symbol holds, its own included: 1 is the plain treebank grammar. */
  vertical: z.number().int().min(1),
  /** Whether a tag's symbol holds its parent's label too. */
  tagParents: z.boolean(),
  unknown: z.enum(['classes', 'floor']),
})

/** What `train pcfg` stores: counts, from which loading derives the probabilities. */
export const countsSchema = z
  .object({
    settings: settingsSchema,
    /** [visible label or null, is a tag]. Symbol 0 is the start symbol. */
    symbols: z.array(z.tuple([z.string().nullable(), z.boolean()])).min(1),
    /** [parent, child, count] */
    unary: z.array(z.tuple([index, index, count])),
    /** [parent, left, right, count] */
    binary: z.array(z.tuple([index, index, index, count])),
    /** [word, [tag symbol, count] for each of its tags] */
    lexicon: z.array(z.tuple([z.string(), z.array(z.tuple([index, count])).min(1)])).min(1),
  })
  .refine(
    ({ symbols, unary, binary, lexicon }) =>
      [...unary, ...binary].every(
        (rule) => symbols[rule[0]]?.[1] === false && rule.slice(1, -1).every((child) => child < symbols.length),
      ) && lexicon.every(([, tags]) => tags.every(([tag]) => symbols[tag]?.[1])),
    'a rule names a symbol that the model lacks',
  )

export type PcfgSettings = z.infer<typeof settingsSchema>
export type PcfgCounts = z.infer<typeof countsSchema>

export const DEFAULT_SETTINGS: PcfgSettings = { horizontal: 1, vertical: 2, tagParents: false, unknown: 'classes' }
