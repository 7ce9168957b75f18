/** Biaffine heads over an encoder, with the linear models' tokenizer and their rules for lemmas. */
import { z } from 'zod'
import { once } from '../../../../common/memo'
import { METHOD_NAMES } from '../../../../common/methods'
import { tuningSchema, UNTUNED } from '../../fitting/tuned'
import { encoded, encoderReferenceSchema } from '../../neural/encoder'
import { lemmaOf } from '../../text/lemmatiser'
import { Segmenter, segmenterSchema } from '../../text/cutting/segmenter'
import { featureForm } from '../../text/shapes'
import { SuffixRules, suffixRulesSchema } from '../../text/suffix-rules'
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
  const [rules, words] = [new SuffixRules(stored.lemmas), once(() => new Set(stored.words))]
  const parts: BiaffineParts = {
    heads: new BiaffineHeads(tags),
    weights,
    labels,
    isUniversal: isUniversalScheme(labels),
    lemmaOf: (word) => lemmaOf(rules, word),
    secondOpinion: stored.secondOpinion && secondOpinionOf(stored.secondOpinion),
  }
  return {
    trees: 'dependency',
    methods: METHOD_NAMES,
    tuning: stored.tuning ?? UNTUNED,
    labels,
    tagValues: (field) => parts.heads.tagSet.values(field),
    knows: (form) => words().has(featureForm(form)),
    segmenter: once(() => new Segmenter(stored.segmenter)),
    prepare: async (forms) => biaffineSentence(parts, await encoded(stored, forms)),
    prepareNow: null,
  }
}
