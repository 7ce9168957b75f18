/** Biaffine heads over an encoder, with the linear models' tokenizer and their rules for lemmas. */
import { z } from 'zod'
import { once } from '../../../../common/memo'
import { METHOD_NAMES } from '../../../../common/methods'
import { tuningSchema, UNTUNED } from '../../fitting/tuned'
import { encoded, type Encoder } from '../../neural/word-input'
import { lemmaOf } from '../../text/lemmatiser'
import { Segmenter, segmenterSchema } from '../../text/segmenter'
import { featureForm } from '../../text/shapes'
import { SuffixRules, suffixRulesSchema } from '../../text/suffix-rules'
import type { DependencyModel } from '../model'
import { BiaffineHeads, biaffineHeadsSchema } from './heads'
import { biaffineSentence, type BiaffineParts } from './sentence'

export const biaffineModelSchema = biaffineHeadsSchema.extend({
  encoder: z.string(),
  segmenter: segmenterSchema,
  lemmas: suffixRulesSchema,
  /** Those that it was trained on, as features spell them. */
  words: z.array(z.string()),
  tuning: tuningSchema.optional(),
})
export type StoredBiaffineModel = z.infer<typeof biaffineModelSchema>

export function biaffineModel(stored: StoredBiaffineModel, encoder: Encoder): DependencyModel {
  const { tags, labels, weights } = stored
  const [rules, words] = [new SuffixRules(stored.lemmas), once(() => new Set(stored.words))]
  const parts: BiaffineParts = {
    heads: new BiaffineHeads(tags),
    weights,
    labels,
    lemmaOf: (word) => lemmaOf(rules, word),
  }
  return {
    trees: 'dependency',
    methods: METHOD_NAMES,
    tuning: stored.tuning ?? UNTUNED,
    labels,
    tagValues: (field) => parts.heads.tagSet.values(field),
    knows: (form) => words().has(featureForm(form)),
    segmenter: once(() => new Segmenter(stored.segmenter)),
    prepare: async (forms) => biaffineSentence(parts, await encoded(encoder, forms)),
    prepareNow: null,
  }
}
