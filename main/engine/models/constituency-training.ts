/** Training of the constituency models, tuning included, from trees to what the model's file holds. */
import { HeadFinder } from '../../../common/constituency/heads'
import type { TreeNode } from '../../../common/constituency/tree'
import { once } from '../../../common/memo'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import { trainFunctionTags } from '../constituency/function-tags'
import { adaptLatent } from '../constituency/latent/adapt'
import { trainLatent } from '../constituency/latent/train'
import { countHeadDriven } from '../constituency/lexicalized/lexicalized-model'
import type { ConstituencyModel, ConstituencySentence } from '../constituency/model'
import type { PcfgCounts, PcfgSettings } from '../constituency/pcfg/counts'
import { PcfgModel } from '../constituency/pcfg/pcfg-model'
import { PcfgTrainer } from '../constituency/pcfg/train'
import { treebankPcfg } from '../constituency/pcfg/treebank-pcfg'
import { trainNaming, unnamed } from '../constituency/renamed'
import { likenessToDev } from '../constituency/reranker/likeness'
import { jackknifedLists } from '../constituency/reranker/train'
import { trainReranking } from '../constituency/reranker/weights'
import { treebankModel, type StoredTreebankModel } from '../constituency/treebank-model'
import { partOf, Random, type Training, type TrainingSteps } from '../fitting/random'
import { wordsIn } from '../fitting/samples'
import { Oracle } from '../tuning/oracle'
import { tuneConstituency } from '../tuning/trials'
import type { TrainingContext, TrainingData } from './kind'

const TUNING_WORDS = {
  pcfg: { settings: 1200, calibration: 8000, steps: 1500 },
  latent: { settings: 2500, calibration: 16_000, steps: 3000 },
}
const DEVIATIONS = [0.3, 0.5, 0.8, 1.2]
/** From so many words on, one more round of splits pays. */
const WORDS_FOR_ROUNDS = [0, 0, 3000, 30_000, 800_000]
/** With fewer further trees, the model's own function tags are the better guess. */
const FEWEST_FOR_FUNCTION_TAGS = 300

export interface LatentSettings {
  /** Without it, by the size of the treebank. */
  rounds?: number
  grammars: number
  /** Only a reranker has them. */
  folds: number
}

export function countPcfg(sentences: readonly BracketedSentence[], settings: PcfgSettings): PcfgCounts {
  const trainer = new PcfgTrainer(settings)
  for (const { words, tree } of sentences) trainer.add(words, tree)
  return trainer.counts()
}

/** Without dev sentences a grammar stays untuned, and its probabilities are the relative frequencies of all its trees. */
export async function trainPcfg(
  { files, dev }: TrainingData<'constituency'>,
  settings: PcfgSettings,
  steps: TrainingSteps,
): Promise<PcfgCounts> {
  steps.onProgress('Counting rules', 0)
  const counts = countPcfg(files.flat(), settings)
  if (!dev) return counts
  const effort = { words: TUNING_WORDS.pcfg, deviations: DEVIATIONS }
  return { ...counts, tuning: await tuneConstituency(new PcfgModel(treebankPcfg(counts)), dev, effort, steps) }
}

/** With their function tags, and without unlabelled brackets. */
export const plainTrees = (sentences: readonly BracketedSentence[]): { words: string[]; nodes: TreeNode[] }[] =>
  sentences.flatMap(({ words, tree }) =>
    words.length > 0 ? [{ words, nodes: tree.nodes.filter(({ label }) => label !== '') }] : [],
  )

function roundsFor(trees: readonly { words: string[] }[]): number {
  const words = wordsIn(trees)
  return WORDS_FOR_ROUNDS.filter((least) => words >= least).length
}

/** `upTo` is the last of the three layers that the model gets: latent grammars, a head-driven model, and a reranker. */
export async function trainTreebankModel(
  upTo: 'grammars' | 'heads' | 'reranking',
  { files, dev }: TrainingData<'constituency'>,
  settings: LatentSettings,
  options: TrainingContext,
): Promise<StoredTreebankModel> {
  const { headRules, helpers } = options
  const random = new Random(options.seed)
  const step = (name: string): Training => ({ random, report: (share) => options.onProgress(name, share) })
  const byFile = files.map(plainTrees)
  const trees = byFile.flat()
  // A lexicalised model's grammar only prunes.
  const rounds = settings.rounds ?? Math.min(roundsFor(trees), upTo === 'heads' ? 3 : Infinity)
  const plan = { rounds, grammars: settings.grammars, helpers }

  const latent = trainLatent(trees, plan, step('Splitting and merging'))
  const stored: StoredTreebankModel = {
    latent,
    headRules,
    functionTags: trainFunctionTags(trees, new HeadFinder(headRules), step('Function tags')),
  }
  if (upTo !== 'grammars') stored.headDriven = countHeadDriven(trees, latent.skeleton, headRules)
  if (upTo === 'reranking') {
    const oracle = new Oracle()
    const folds = { count: settings.folds, onList: oracle.add.bind(oracle) }
    const weights = dev ? likenessToDev(byFile, plainTrees(dev)) : files.map(() => 1)
    if (dev && files.length > 1)
      options.note?.(
        `By their likeness to dev, the files weigh ${weights.map((weight) => weight.toFixed(2)).join(', ')} in the reranker`,
      )
    const weighted = byFile.flatMap((own, file) => own.map((tree) => ({ ...tree, weight: weights[file] })))
    const examples = jackknifedLists(weighted, plan, folds, headRules, step('Jackknifed lists'))
    options.note?.(
      `Oracle F1 of the jackknifed lists, by length: ${oracle
        .rows()
        .map(({ length, f1 }) => `${length}: ${f1.toFixed(2)}`)
        .join(', ')}`,
    )
    stored.reranking = trainReranking(examples, step('Reranker').report)
  }
  return dev ? tuneTreebankModel(stored, dev, options) : stored
}

export async function tuneTreebankModel(
  stored: StoredTreebankModel,
  dev: readonly BracketedSentence[],
  options: TrainingSteps,
): Promise<StoredTreebankModel> {
  const effort = { words: TUNING_WORDS.latent, deviations: DEVIATIONS }
  return { ...stored, tuning: await tuneConstituency(treebankModel(stored), dev, effort, options) }
}

export function adaptTreebankModel(
  stored: StoredTreebankModel,
  sentences: readonly BracketedSentence[],
  training: Training,
): Partial<StoredTreebankModel> {
  const given = plainTrees(sentences)
  const model = once(() => treebankModel(stored).prepareNow as (words: readonly string[]) => ConstituencySentence)
  const [labels, heads] = [stored.latent.skeleton.phrases.slice(1), new HeadFinder(stored.headRules)]
  const naming = trainNaming(given, { labels, heads, prepare: (words) => model()(words) }, partOf(training, 0, 0))
  const trees = given.map(({ words, nodes }) => ({ words, nodes: nodes.map((node) => unnamed(naming.renaming, node)) }))
  const isOwnTagger = trees.length >= FEWEST_FOR_FUNCTION_TAGS || !stored.functionTags
  const latent = adaptLatent(stored.latent, trees, training.report)
  return {
    latent,
    ...naming,
    ...(stored.headDriven && { learnt: countHeadDriven(trees, latent.skeleton, stored.headRules) }),
    ...(isOwnTagger && { functionTags: trainFunctionTags(trees, heads, training) }),
  }
}

/** Two grammars, and no function tags. Nothing else in such a model reads head rules. */
export function quickLatentModel(sentences: readonly BracketedSentence[], training: Training): ConstituencyModel {
  const trees = plainTrees(sentences)
  const latent = trainLatent(trees, { rounds: roundsFor(trees), grammars: 2 }, training)
  return treebankModel({ latent, headRules: { searches: [], punctuation: [], conjunctions: [] }, functionTags: null })
}
