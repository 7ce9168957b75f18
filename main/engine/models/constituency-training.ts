/** Training of the constituency models, tuning included, from trees to what the model's file holds. */
import { HeadFinder, type HeadRules } from '../../../common/constituency/heads'
import type { TreeNode } from '../../../common/constituency/tree'
import type { LatentSettings } from '../../../common/schemas'
import type { Tuning } from '../fitting/tuned'
import { trainFunctionTags } from '../constituency/function-tags'
import { trainLatent } from '../constituency/latent/train'
import { countHeadDriven } from '../constituency/lexicalized/lexicalized-model'
import type { ConstituencyModel } from '../constituency/model'
import type { PcfgCounts, PcfgSettings } from '../constituency/pcfg/counts'
import { PcfgModel } from '../constituency/pcfg/pcfg-model'
import { PcfgTrainer } from '../constituency/pcfg/train'
import { treebankPcfg } from '../constituency/pcfg/treebank-pcfg'
import { likenessToDev } from '../constituency/reranker/likeness'
import { jackknifedLists } from '../constituency/reranker/train'
import { trainReranking } from '../constituency/reranker/weights'
import { treebankModel, type StoredTreebankModel } from '../constituency/treebank-model'
import type { TrainingOptions } from '../dependency/train'
import { ConstituencyTrial } from '../tuning/constituency-trial'
import { Oracle } from '../tuning/oracle'
import { shuffledUpTo, tune, TUNING_STEP, type TuningPlan } from '../tuning/tuning'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import type { Helpers } from '../kernels/workspace'
import { Random, type Training } from '../fitting/random'

/** Parsing time grows fast with length, and these sentences are enough to tune on. */
const LONGEST_TUNED = 45
const TUNING_WORDS = {
  pcfg: { settings: 1200, calibration: 8000, steps: 1500 },
  latent: { settings: 2500, calibration: 16_000, steps: 3000 },
}
const DEVIATIONS = [0.3, 0.5, 0.8, 1.2]
/** From so many words on, one more round of splits pays. */
const WORDS_FOR_ROUNDS = [0, 0, 3000, 30_000, 800_000]
const USUAL = { grammars: 4, folds: 5 }

export interface TreebankOptions extends TrainingOptions, LatentSettings {
  headRules: HeadRules
  helpers?: Helpers
  /** For what training measures on the way. */
  note?(remark: string): void
}

export function countPcfg(sentences: readonly BracketedSentence[], settings: PcfgSettings): PcfgCounts {
  const trainer = new PcfgTrainer(settings)
  for (const { words, tree } of sentences) trainer.add(words, tree)
  return trainer.counts()
}

/** Without dev sentences a grammar stays untuned, and its probabilities are the relative frequencies of all its trees. */
export function trainPcfg(
  train: readonly BracketedSentence[],
  dev: readonly BracketedSentence[] | null,
  settings: PcfgSettings,
  options: TrainingOptions,
): PcfgCounts {
  options.onProgress('Counting rules', 0)
  const counts = countPcfg(train, settings)
  return dev
    ? { ...counts, tuning: tuneOn(dev, new PcfgModel(treebankPcfg(counts)), TUNING_WORDS.pcfg, options) }
    : counts
}

/** With their function tags, and without unlabelled brackets. */
export const plainTrees = (sentences: readonly BracketedSentence[]): { words: string[]; nodes: TreeNode[] }[] =>
  sentences.flatMap(({ words, tree }) =>
    words.length > 0 ? [{ words, nodes: tree.nodes.filter(({ label }) => label !== '') }] : [],
  )

export function roundsFor(trees: readonly { words: string[] }[]): number {
  const words = trees.reduce((sum, tree) => sum + tree.words.length, 0)
  return WORDS_FOR_ROUNDS.filter((least) => words >= least).length
}

export function trainTreebankModel(
  kind: 'latent' | 'lexicalized' | 'reranker',
  files: readonly (readonly BracketedSentence[])[],
  dev: readonly BracketedSentence[] | null,
  options: TreebankOptions,
): StoredTreebankModel {
  const { headRules, helpers } = options
  const random = new Random(options.seed)
  const step = (name: string): Training => ({ random, report: (share) => options.onProgress(name, share) })
  const byFile = files.map(plainTrees)
  const trees = byFile.flat()
  const rounds = roundsFor(trees)
  // A lexicalised model's grammar only prunes.
  const usual =
    kind === 'lexicalized' ? { rounds: Math.min(rounds, 3), grammars: 1 } : { rounds, grammars: USUAL.grammars }
  const plan = { rounds: options.rounds ?? usual.rounds, grammars: options.grammars ?? usual.grammars, helpers }

  const latent = trainLatent(trees, plan, step('Splitting and merging'))
  const stored: StoredTreebankModel = {
    latent,
    headRules,
    functionTags: trainFunctionTags(trees, new HeadFinder(headRules), step('Function tags')),
  }
  if (kind !== 'latent') stored.headDriven = countHeadDriven(trees, latent.skeleton, headRules)
  if (kind === 'reranker') {
    const oracle = new Oracle()
    const folds = { count: options.folds ?? USUAL.folds, onList: oracle.add.bind(oracle) }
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
  return dev ? { ...stored, tuning: tuneOn(dev, treebankModel(stored), TUNING_WORDS.latent, options) } : stored
}

function tuneOn(
  dev: readonly BracketedSentence[],
  model: ConstituencyModel,
  words: TuningPlan['words'],
  { seed, onProgress }: TrainingOptions,
): Tuning {
  const trials = shuffledUpTo(dev, LONGEST_TUNED, new Random(seed)).map(
    (gold) => () => new ConstituencyTrial(model, gold.words, gold.tree.nodes),
  )
  return tune({
    trials,
    words,
    deviations: DEVIATIONS,
    shown: 'calibrated',
    report: (share) => onProgress(TUNING_STEP, share),
  })
}
