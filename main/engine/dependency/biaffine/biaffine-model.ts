/** Biaffine heads over an encoder, with a tokenizer and rules for lemmas for each of the model's languages. */
import { z } from 'zod'
import { once, Recent } from '../../../../common/memo'
import { METHOD_NAMES } from '../../../../common/methods'
import { tuningSchema, UNTUNED } from '../../fitting/tuned'
import { encoded, encoderReferenceSchema } from '../../neural/encoder'
import { featureForm } from '../../text/shapes'
import {
  languageSchema,
  NO_SPELLING_RULES,
  spellingRules,
  spellingRulesSchema,
  type SpellingRules,
  type StoredLanguage,
} from '../../text/spelling-rules'
import { graphSchema } from '../graph/graph-parser'
import { mstSchema } from '../linear-model'
import type { DependencyModel } from '../model'
import { isUniversalScheme } from '../valid/universal'
import { BiaffineHeads, biaffineHeadsSchema } from './heads'
import { partnerOf, partnerSchema } from './partner'
import { secondOpinionOf } from './second-opinion'
import { biaffineSentence } from './sentence'

/** The recipe writes heads with nothing else, which training completes. */
export const biaffineStartSchema = biaffineHeadsSchema.extend({
  ...encoderReferenceSchema.shape,
  ...spellingRulesSchema.partial().shape,
  /** In place of one tokenizer and one set of rules. */
  languages: z.array(languageSchema).min(1).optional(),
  /** Those that it was trained on, as features spell them. */
  words: z.array(z.string()).optional(),
  /** It has one of these two, or with several languages neither. */
  secondOpinion: graphSchema.optional(),
  partner: partnerSchema.optional(),
  /** An adaptation brings these. */
  learntWords: z.array(z.string()).optional(),
  partnerAdaptation: mstSchema.shape.adaptation,
  tuning: tuningSchema.optional(),
})
export const biaffineModelSchema = biaffineStartSchema.refine(
  ({ languages, segmenter, lemmas }) => languages ?? (segmenter && lemmas),
  'these heads have no tokenizer; “treesure train biaffine --from” completes them',
)
export type StoredBiaffineModel = z.infer<typeof biaffineModelSchema>

/** A tokenizer takes WebAssembly memories, of which Electron allows few. */
const LANGUAGES_KEPT = 2

export function biaffineModel(stored: StoredBiaffineModel): DependencyModel {
  const { tags, labels, weights, segmenter, lemmas, languages } = stored
  const words = once(() => new Set([stored.words ?? [], stored.learntWords ?? []].flat()))
  const parts = {
    heads: new BiaffineHeads(tags),
    weights,
    labels,
    isUniversal: isUniversalScheme(labels),
    secondOpinion: stored.secondOpinion && secondOpinionOf(stored.secondOpinion),
    partner: stored.partner && partnerOf(stored.partner, stored, stored.partnerAdaptation),
  }
  const modelWith = (rules: SpellingRules): DependencyModel => ({
    trees: 'dependency',
    methods: METHOD_NAMES,
    tuning: stored.tuning ?? UNTUNED,
    labels,
    tagValues: (field) => parts.heads.tagSet.values(field),
    knows: (form) => words().has(featureForm(form)),
    segmenter: rules.segmenter,
    prepare: async (forms) => biaffineSentence({ ...parts, lemmaOf: rules.lemmatiser() }, await encoded(stored, forms)),
    prepareNow: null,
  })
  if (languages) return ofManyLanguages(languages, modelWith)
  return modelWith(segmenter && lemmas ? spellingRules({ segmenter, lemmas }) : NO_SPELLING_RULES)
}

function ofManyLanguages(
  stored: StoredLanguage[],
  modelWith: (rules: SpellingRules) => DependencyModel,
): DependencyModel {
  const spoken = new Recent<DependencyModel>(LANGUAGES_KEPT)
  const languages: DependencyModel['languages'] = {
    taught: stored,
    speaking: (code) =>
      spoken.get(code, () => {
        const own = stored.find((language) => language.code === code)
        return { ...modelWith(own ? spellingRules(own) : NO_SPELLING_RULES), languages }
      }),
  }
  return { ...modelWith(NO_SPELLING_RULES), languages }
}
