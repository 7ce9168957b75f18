/** The contract's calls for searching and replacing. */
import { z } from 'zod'
import { REPLACED_FIELDS, type Cluster, type SearchFinding } from '../queue'
import { cell, natural } from '../schemas'
import type { SmallTrees } from '../small-tree'

/** The values of a cluster of the last search. */
const cluster = z.array(z.string())

export const searchRequests = {
  /** Says that searches are likely to follow, which then start sooner. */
  'search.ready': z.strictObject({}),
  /** The findings come as events. With a replacement or commands they are a preview, which `search.replace` applies. */
  'search.run': z.strictObject({
    pattern: z.string(),
    node: z.string().optional(),
    replacement: z
      .strictObject({ field: z.enum([...REPLACED_FIELDS.dependency, ...REPLACED_FIELDS.constituency]), value: cell })
      .optional(),
    commands: z.string().optional(),
    cluster: z.string().optional(),
    whether: z.string().optional(),
    basic: z.boolean().optional(),
  }),
  /** Lists the findings of one cluster, or of all. */
  'search.open': z.strictObject({ cluster: cluster.optional() }),
  /** For a stretch of that list. */
  'search.trees': z.strictObject({ cluster: cluster.optional(), from: natural, count: natural.max(100) }),
  /** `except` has the places in the list of the findings to leave as they are. */
  'search.replace': z.strictObject({ except: z.array(natural).optional() }),
}

export interface SearchSummary {
  hits: number
  sentences: number
  /** Only for a search that replaces nothing. */
  matchings?: number
  /** How many of the hits cannot be replaced, if any. */
  refused?: number
  /** Why there may be no hits. */
  advice?: string
  /** The largest clusters, and how many there are in all. */
  clusters?: { largest: Cluster[]; count: number }
}

export interface SearchResponses {
  'search.ready': null
  'search.run': SearchSummary
  'search.open': SearchFinding[]
  /** Null for a sentence that has changed since the search. */
  'search.trees': (SmallTrees | null)[]
  /** The number of sentences that changed. */
  'search.replace': number
}
