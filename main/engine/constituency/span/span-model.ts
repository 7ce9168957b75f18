import { z } from 'zod'
import { tuningSchema, UNTUNED } from '../../fitting/tuned'
import { encoded, encoderReferenceSchema } from '../../neural/encoder'
import { NODE_METHODS } from '../constrained'
import type { ConstituencyModel } from '../model'
import { spanHeadsSchema } from './heads'
import { SpanParser } from './span-parser'

export const spanModelSchema = spanHeadsSchema.extend({
  ...encoderReferenceSchema.shape,
  tuning: tuningSchema.optional(),
})
export type StoredSpanModel = z.infer<typeof spanModelSchema>

export function spanModel(stored: StoredSpanModel): ConstituencyModel {
  const parser = new SpanParser(stored)
  return {
    trees: 'constituency',
    methods: NODE_METHODS,
    tuning: stored.tuning ?? UNTUNED,
    wrapper: 'ROOT',
    phraseLabels: parser.phraseLabels,
    tagLabels: parser.tagLabels,
    prefixParser: null,
    prepare: async (words) => parser.sentence(await encoded(stored, words)),
    prepareNow: null,
  }
}
