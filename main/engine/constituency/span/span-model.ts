import { z } from 'zod'
import { tuningSchema, UNTUNED } from '../../fitting/tuned'
import { encoded, encoderReferenceSchema } from '../../neural/encoder'
import { NODE_METHODS } from '../constrained'
import type { ConstituencyModel } from '../model'
import { treebankModel, treebankModelSchema } from '../treebank-model'
import { spanHeadsSchema } from './heads'
import { SpanParser } from './span-parser'

export const spanModelSchema = spanHeadsSchema.extend({
  ...encoderReferenceSchema.shape,
  tuning: tuningSchema.optional(),
  /** Whether its treebank was. Without this, the encoder says. */
  isEnglish: z.boolean().optional(),
  /** Latent grammars that did better than the heads on held-out trees, and parse in their place. */
  instead: treebankModelSchema.optional(),
})
export type StoredSpanModel = z.infer<typeof spanModelSchema>

export function spanModel(stored: StoredSpanModel): ConstituencyModel {
  if (stored.instead) return treebankModel({ ...stored.instead, tuning: stored.tuning ?? stored.instead.tuning })
  const parser = new SpanParser(stored)
  return {
    trees: 'constituency',
    methods: NODE_METHODS,
    tuning: stored.tuning ?? UNTUNED,
    wrapper: 'ROOT',
    phraseLabels: parser.phraseLabels,
    tagLabels: parser.tagLabels,
    isEnglish: stored.isEnglish ?? stored.encoder === 'english',
    prefixParser: null,
    prepare: async (words) => parser.sentence(await encoded(stored, words)),
    prepareNow: null,
  }
}
