/** The models that are built on a latent grammar: what they store, and how they load. */
import { z } from 'zod'
import { HeadFinder, headRulesSchema } from '../../../common/constituency/heads'
import { once } from '../../../common/memo'
import { preparingAtOnce } from '../../../common/preparing'
import { tuningSchema, UNTUNED } from '../fitting/tuned'
import { isEnglish } from '../text/english'
import { PrefixParser } from './chart/prefix'
import { NODE_METHODS, USUAL_DEVIATION } from './constrained'
import { functionTagger, functionTagsSchema } from './function-tags'
import { smallestAsPcfg } from './latent/as-pcfg'
import { LatentModel } from './latent/latent-model'
import { latentSchema } from './latent/stored'
import { interpolationSchema } from './lexicalized/interpolation'
import { LexicalizedModel } from './lexicalized/lexicalized-model'
import type { ConstituencyModel, ConstituencySentence } from './model'
import { namingSchema, renamer } from './renamed'
import { RerankerModel } from './reranker/reranker-model'
import { rerankingSchema } from './reranker/weights'
import { steadySentence } from './shortlist'

export const treebankModelSchema = z.object({
  latent: latentSchema,
  headRules: headRulesSchema,
  /** With this the model is lexicalised, and with `reranking` as well a reranker. */
  headDriven: interpolationSchema.optional(),
  /** In an adaptation: the head-driven counts of the further trees. */
  learnt: interpolationSchema.optional(),
  /** In an adaptation: the phrases that the further trees call by other names. */
  ...namingSchema.shape,
  reranking: rerankingSchema.optional(),
  functionTags: functionTagsSchema.nullable(),
  tuning: tuningSchema.optional(),
})
export type StoredTreebankModel = z.infer<typeof treebankModelSchema>

function preparerOf(
  base: LatentModel,
  { headRules, headDriven, learnt, reranking }: StoredTreebankModel,
): (words: readonly string[]) => ConstituencySentence {
  const lexicalized = headDriven && new LexicalizedModel(base, headDriven, headRules, undefined, learnt)
  const reranker = lexicalized && reranking && new RerankerModel(base, lexicalized, reranking)
  return (words) => reranker?.sentence(words) ?? steadySentence(lexicalized ?? base, words)
}

export function treebankModel(stored: StoredTreebankModel): ConstituencyModel {
  const base = new LatentModel(stored.latent)
  const prepare = preparerOf(base, stored)
  const { tuning = UNTUNED, functionTags, headRules, renaming = [] } = stored
  const heads = new HeadFinder(headRules)
  const [tagger, renamed] = [functionTags && functionTagger(functionTags, heads), renamer(stored, heads)]
  return {
    trees: 'constituency',
    methods: NODE_METHODS,
    tuning: { ...tuning, settings: { deviation: USUAL_DEVIATION, ...tuning.settings } },
    wrapper: 'ROOT',
    phraseLabels: [...new Set([...base.phraseLabels, ...renaming.map(([, name]) => name)])],
    tagLabels: base.tagLabels,
    isEnglish: isEnglish((word) => stored.latent.skeleton.lexicon.some(([known]) => known === word)),
    prefixParser: once(() => new PrefixParser(smallestAsPcfg(base.parser, stored.latent.skeleton.rules.length / 4))),
    ...preparingAtOnce((words) =>
      renamed({ ...prepare(words), withFunctionTags: tagger && ((nodes) => tagger(words, nodes)) }, words),
    ),
  }
}
