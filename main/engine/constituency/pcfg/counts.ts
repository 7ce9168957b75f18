import { z } from 'zod'
import { pcfgSettingsSchema } from '../../../../common/schemas'
import { tuningSchema } from '../../fitting/tuned'

const index = z.number().int().nonnegative()
const count = z.number().positive()

/** What `train pcfg` stores: counts, from which loading derives the probabilities. */
export const countsSchema = z
  .object({
    settings: pcfgSettingsSchema,
    tuning: tuningSchema.optional(),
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

export type PcfgSettings = z.infer<typeof pcfgSettingsSchema>
export type PcfgCounts = z.infer<typeof countsSchema>

export const DEFAULT_SETTINGS: PcfgSettings = { horizontal: 1, vertical: 2, tagParents: false, unknown: 'classes' }
