/** Biaffine heads over an encoder, with the linear models' tokenizer and their rules for lemmas. */
import { z } from 'zod'
import { once } from '../../../../common/memo'
import { METHOD_NAMES } from '../../../../common/methods'
import { tuningSchema, UNTUNED } from '../../fitting/tuned'
import { encoded, encoderReferenceSchema } from '../../neural/encoder'
import { isEnglish } from '../../text/english'
import { lemmatiser } from '../../text/lemmatiser'
import { trainedSegmenter, segmenterSchema } from '../../text/cutting/segmenter'
import { featureForm } from '../../text/shapes'
import { suffixRulesSchema } from '../../text/suffix-rules'
import { graphSchema } from '../graph/graph-parser'
import type { DependencyModel } from '../model'
import { isUniversalScheme } from '../valid/universal'
import { BiaffineHeads, biaffineHeadsSchema } from './heads'
import { secondOpinionOf } from './second-opinion'
import { biaffineSentence, type BiaffineParts } from './sentence'

export const biaffineModelSchema = biaffineHeadsSchema.extend({
  ...encoderReferenceSchema.shape,
  segmenter: segmenterSchema,
  lemmas: suffixRulesSchema,
  /** Those that it was trained on, as features spell them. */
  words: z.array(z.string()),
  secondOpinion: graphSchema.optional(),
  tuning: tuningSchema.optional(),
})
export type StoredBiaffineModel = z.infer<typeof biaffineModelSchema>

export function biaffineModel(stored: StoredBiaffineModel): DependencyModel {
  const { tags, labels, weights } = stored
  const words = once(() => new Set(stored.words))
  const lemmaOf = once(() => lemmatiser(stored.lemmas, { isEnglish: isEnglish((word) => words().has(word)) }))
  const parts: BiaffineParts = {
    heads: new BiaffineHeads(tags),
    weights,
    labels,
    isUniversal: isUniversalScheme(labels),
    lemmaOf: (word) => lemmaOf()(word),
    secondOpinion: stored.secondOpinion && secondOpinionOf(stored.secondOpinion),
  }
  return {
    trees: 'dependency',
    methods: METHOD_NAMES,
    tuning: stored.tuning ?? UNTUNED,
    labels,
    tagValues: (field) => parts.heads.tagSet.values(field),
    knows: (form) => words().has(featureForm(form)),
    segmenter: once(() => trainedSegmenter(stored.segmenter)),
    prepare: async (forms) => biaffineSentence(parts, await encoded(stored, forms)),
    prepareNow: null,
  }
}
