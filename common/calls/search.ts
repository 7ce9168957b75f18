/** The contract's calls for searching and replacing. */
import { z } from 'zod'
import { REPLACED_FIELDS } from '../queue'
import { cell } from '../schemas'

export const searchRequests = {
  /** The findings come as events. With a replacement they are its preview, which the next call applies. */
  'search.run': z.strictObject({
    pattern: z.string(),
    node: z.string().optional(),
    replacement: z
      .strictObject({ field: z.enum([...REPLACED_FIELDS.dependency, ...REPLACED_FIELDS.constituency]), value: cell })
      .optional(),
  }),
  'search.replace': z.strictObject({}),
}

export interface SearchResponses {
  'search.run': { hits: number; sentences: number }
  /** The number of sentences that changed. */
  'search.replace': number
}
