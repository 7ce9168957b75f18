/** Learning from accepted trees: a model of them alone, or an adaptation of one that there is. */
import { HeadFinder, type HeadRules } from '../../../common/constituency/heads'
import { UserError } from '../../../common/errors'
import { trainFunctionTags } from '../constituency/function-tags'
import { adaptLatent } from '../constituency/latent/adapt'
import { countHeadDriven } from '../constituency/lexicalized/lexicalized-model'
import type { StoredTreebankModel } from '../constituency/treebank-model'
import { adaptDependencies } from '../dependency/adaptation'
import type { StoredMst, StoredTransitionModel } from '../dependency/model'
import type { TrainingOptions } from '../dependency/train'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import type { ModelFile } from './model-file'
import { Random } from '../fitting/random'
import { plainTrees, trainTreebankModel } from './constituency-training'
import { trainDependencies } from './dependency-training'

export type GoldTrees =
  { trees: 'constituency'; sentences: BracketedSentence[] } | { trees: 'dependency'; sentences: ConlluSentence[] }

/** Suggestions begin with so many accepted trees. */
export const FEWEST_TREES = 3
/** An adaptation learns from the latest trees up to so many words, which keeps it to seconds. */
const MOST_ADAPTED_WORDS = { constituency: 100_000, dependency: 12_000 }
/** A project's own model is trained anew when its trees have grown by this factor, and adapted in between. */
const REGROWTH = 1.4
/** With fewer, the model's own function tags are the better guess. */
const FEWEST_FOR_FUNCTION_TAGS = 300
const LEARNING_KINDS = ['latent', 'lexicalized', 'reranker', 'mst', 'transition']

export const canAdapt = (kind: string): boolean => LEARNING_KINDS.includes(kind)

export const isDueForTraining = (words: number, trainedWords: number | null): boolean =>
  trainedWords === null || words >= REGROWTH * trainedWords || words < trainedWords

export function trainFromScratch(gold: GoldTrees, headRules: HeadRules, options: TrainingOptions): ModelFile {
  return gold.trees === 'dependency'
    ? { kind: 'mst', content: trainDependencies('mst', gold.sentences, null, options) }
    : { kind: 'latent', content: trainTreebankModel('latent', [gold.sentences], null, { ...options, headRules }) }
}

/** Gives the fields that replace or join the model's own. */
export function adapt({ kind, content }: ModelFile, gold: GoldTrees, { seed, onProgress }: TrainingOptions): ModelFile {
  if (!canAdapt(kind))
    throw new UserError(`a ${kind} model cannot learn from corrections; one of ${LEARNING_KINDS.join(', ')} can`)
  const training = { random: new Random(seed), report: (share: number) => onProgress('Learning', share) }
  const latest = <Sentence extends { words: unknown[] }>(sentences: Sentence[]): Sentence[] => {
    let words = 0
    return sentences.slice(
      sentences.findLastIndex(({ words: { length } }) => (words += length) > MOST_ADAPTED_WORDS[gold.trees]) + 1,
    )
  }
  if (gold.trees === 'dependency') {
    const sentences = latest(gold.sentences).map(({ words }) => words)
    return {
      kind: 'adaptation',
      content: { adaptation: adaptDependencies(content as StoredMst | StoredTransitionModel, sentences, training) },
    }
  }
  const stored = content as StoredTreebankModel
  const trees = plainTrees(latest(gold.sentences))
  const isOwnTagger = trees.length >= FEWEST_FOR_FUNCTION_TAGS || !stored.functionTags
  const latent = adaptLatent(stored.latent, trees, training.report)
  const changes: Partial<StoredTreebankModel> = {
    latent,
    ...(stored.headDriven && { learnt: countHeadDriven(trees, latent.skeleton, stored.headRules) }),
    ...(isOwnTagger && { functionTags: trainFunctionTags(trees, new HeadFinder(stored.headRules), training) }),
  }
  return { kind: 'adaptation', content: changes }
}
