import { z } from 'zod'
import { skeletonSchema } from './skeleton'

const grammarSchema = z.object({
  /** By symbol, how many subsymbols it has. */
  widths: z.array(z.number().int().min(1).max(256)),
  /** Each subsymbol's expected count. */
  frequencies: z.instanceof(Float32Array),
  /** Each rule's block, without padding, as codes. */
  rules: z.instanceof(Int8Array),
  profiles: z.object({ codes: z.instanceof(Int8Array), tagShares: z.instanceof(Float32Array) }),
})
export type StoredGrammar = z.infer<typeof grammarSchema>

export const latentSchema = z.object({
  skeleton: skeletonSchema,
  /** A grammar with few subsymbols, which prunes between the skeleton and the others. */
  pruner: grammarSchema.nullable(),
  grammars: z.array(grammarSchema).min(1),
})
export type StoredLatent = z.infer<typeof latentSchema>
