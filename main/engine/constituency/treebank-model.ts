/** The models that are built on a latent grammar: what they store, and how they load. */
import { z } from 'zod'
import { HeadFinder, headRulesSchema } from '../../../common/constituency/heads'
import { once } from '../../../common/memo'
import { preparingAtOnce } from '../../../common/preparing'
import { tuningSchema, UNTUNED } from '../fitting/tuned'
import { PrefixParser } from './chart/prefix'
import { NODE_METHODS, USUAL_DEVIATION } from './constrained'
import { functionTagger, functionTagsSchema } from './function-tags'
import { smallestAsPcfg } from './latent/as-pcfg'
import { LatentModel } from './latent/latent-model'
import { latentSchema } from './latent/stored'
import { interpolationSchema } from './lexicalized/interpolation'
import { LexicalizedModel } from './lexicalized/lexicalized-model'
import { sentenceOf, type ConstituencyModel, type TreeParser } from './model'
import { RerankerModel } from './reranker/reranker-model'
import { rerankingSchema } from './reranker/weights'

export const treebankModelSchema = z.object({
  latent: latentSchema,
  headRules: headRulesSchema,
  /** With this the model is lexicalised, and with `reranking` as well a reranker. */
  headDriven: interpolationSchema.optional(),
  /** In an adaptation: the head-driven counts of the further trees. */
  learnt: interpolationSchema.optional(),
  reranking: rerankingSchema.optional(),
  functionTags: functionTagsSchema.nullable(),
  tuning: tuningSchema.optional(),
})
export type StoredTreebankModel = z.infer<typeof treebankModelSchema>

function parserOf(base: LatentModel, { headRules, headDriven, learnt, reranking }: StoredTreebankModel): TreeParser {
  if (!headDriven) return base
  const lexicalized = new LexicalizedModel(base, headDriven, headRules, undefined, learnt)
  return reranking ? new RerankerModel(base, lexicalized, reranking) : lexicalized
}

export function treebankModel(stored: StoredTreebankModel): ConstituencyModel {
  const base = new LatentModel(stored.latent)
  const parser = parserOf(base, stored)
  const { tuning = UNTUNED, functionTags, headRules } = stored
  const tagger = functionTags && functionTagger(functionTags, new HeadFinder(headRules))
  return {
    trees: 'constituency',
    methods: NODE_METHODS,
    tuning: { ...tuning, settings: { deviation: USUAL_DEVIATION, ...tuning.settings } },
    wrapper: 'ROOT',
    phraseLabels: parser.phraseLabels,
    tagLabels: parser.tagLabels,
    prefixParser: once(() => new PrefixParser(smallestAsPcfg(base.parser, stored.latent.skeleton.rules.length / 4))),
    ...preparingAtOnce((words) => ({
      ...sentenceOf(parser, words),
      withFunctionTags: tagger && ((nodes) => tagger(words, nodes)),
    })),
  }
}
