/** The three kinds that are built on latent grammars. Each stores what the one before it does, and more. */
import type { TrainingOption } from '../../../../common/model-kinds'
import { treebankModel, treebankModelSchema, type StoredTreebankModel } from '../../constituency/treebank-model'
import type { LatentSettings } from '../constituency-training'
import type { ModelKind } from '../kind'

type LatentKind = ModelKind<'constituency', StoredTreebankModel, LatentSettings>

const trainers = (): Promise<typeof import('../constituency-training')> => import('../constituency-training')

const optionsWith = (grammars: number): TrainingOption[] => [
  {
    name: 'rounds',
    label: 'Rounds',
    help: 'rounds of splitting and merging (default: 2 to 5, by the size of the treebank)',
    type: 'integer',
    least: 1,
    most: 6,
  },
  {
    name: 'grammars',
    label: 'Grammars',
    help: 'grammars in the product; more are more accurate, and slower',
    type: 'integer',
    least: 1,
    most: 16,
    default: grammars,
  },
]

const shared = {
  trees: 'constituency',
  usesHeadRules: true,
  usesThreads: true,
  schema: treebankModelSchema,
  load: treebankModel,
  adapt: async (...request) => (await trainers()).adaptTreebankModel(...request),
} satisfies Partial<LatentKind>

export const latent: LatentKind = {
  ...shared,
  name: 'latent',
  summary: 'a product of latent grammars, by splitting and merging',
  isUsual: true,
  options: optionsWith(4),
  train: async (...request) => (await trainers()).trainTreebankModel('grammars', ...request),
  trainForAudit: async (...request) => (await trainers()).quickLatentModel(...request),
}

export const lexicalized: LatentKind = {
  ...shared,
  name: 'lexicalized',
  summary: 'Collins’s head-driven model, over a pruned chart',
  options: optionsWith(1),
  train: async (...request) => (await trainers()).trainTreebankModel('heads', ...request),
}

export const reranker: LatentKind = {
  ...shared,
  name: 'reranker',
  summary: 'latent grammars with a reranker: the most accurate, and the slowest to train',
  options: [
    ...optionsWith(4),
    { name: 'folds', label: 'Folds', help: 'folds for jackknifing', type: 'integer', least: 2, most: 20, default: 5 },
  ],
  train: async (...request) => (await trainers()).trainTreebankModel('reranking', ...request),
}
