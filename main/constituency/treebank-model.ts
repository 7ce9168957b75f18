/** The models that are built on a latent grammar: what they store, and how they load. */
import { z } from 'zod'
import { HeadFinder, headRulesSchema } from '../../common/constituency/heads'
import { tuningSchema, UNTUNED } from '../confidence/assessment'
import { NODE_METHODS, USUAL_DEVIATION } from './constrained'
import { functionTagger, functionTagsSchema } from './function-tags'
import { LatentModel } from './latent/latent-model'
import { latentSchema } from './latent/stored'
import { interpolationSchema } from './lexicalized/interpolation'
import { LexicalizedModel } from './lexicalized/lexicalized-model'
import type { ConstituencyModel, TreeParser } from './model'
import { RerankerModel } from './reranker/reranker-model'
import { rerankingSchema } from './reranker/weights'

export const treebankModelSchema = z.object({
  latent: latentSchema,
  headRules: headRulesSchema,
  /** With this the model is lexicalised, and with the next as well a reranker. */
  headDriven: interpolationSchema.optional(),
  reranking: rerankingSchema.optional(),
  functionTags: functionTagsSchema.nullable(),
  tuning: tuningSchema.optional(),
})
export type StoredTreebankModel = z.infer<typeof treebankModelSchema>

function parserOf({ latent, headRules, headDriven, reranking }: StoredTreebankModel): TreeParser {
  const base = new LatentModel(latent)
  if (!headDriven) return base
  const lexicalized = new LexicalizedModel(base, headDriven, headRules)
  return reranking ? new RerankerModel(base, lexicalized, reranking) : lexicalized
}

export function treebankModel(stored: StoredTreebankModel): ConstituencyModel {
  const parser = parserOf(stored)
  const { tuning = UNTUNED, functionTags, headRules } = stored
  return {
    trees: 'constituency',
    methods: NODE_METHODS,
    tuning: { ...tuning, settings: { deviation: USUAL_DEVIATION, ...tuning.settings } },
    wrapper: 'ROOT',
    phraseLabels: parser.phraseLabels,
    tagLabels: parser.tagLabels,
    parse: (words, constraints, checkpoint) => parser.parse(words, constraints, checkpoint),
    score: (words, tree) => parser.score(words, tree),
    withFunctionTags: functionTags && functionTagger(functionTags, new HeadFinder(headRules)),
  }
}
