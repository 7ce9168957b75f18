/** The contract's calls that ask how the project's own trees use labels and words. */
import { z } from 'zod'
import { INVENTORY_FIELDS } from '../queue'

export const usageRequests = {
  'project.inventory': z.strictObject({ field: z.enum(INVENTORY_FIELDS) }),
}

export interface UsageResponses {
  'project.inventory': string[]
}
