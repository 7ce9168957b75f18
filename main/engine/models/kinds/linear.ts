/** The two linear dependency models, which differ in how they choose heads. */
import {
  linearModel,
  mstSchema,
  transitionModelSchema,
  type StoredMst,
  type StoredTransitionModel,
} from '../../dependency/linear-model'
import type { ModelKind } from '../kind'

const trainers = (): Promise<typeof import('../dependency-training')> => import('../dependency-training')

export const mst: ModelKind<'dependency', StoredMst> = {
  name: 'mst',
  trees: 'dependency',
  summary: 'a tokenizer, a tagger and a graph parser, with every confidence method',
  isUsual: true,
  options: [],
  schema: mstSchema,
  load: linearModel,
  train: async (data, _, context) => (await trainers()).trainMst(data, context),
  adapt: async (...request) => (await trainers()).adaptLinearModel(...request),
  trainForAudit: async (...request) => (await trainers()).quickGraphModel(...request),
}

export const transition: ModelKind<'dependency', StoredTransitionModel> = {
  name: 'transition',
  trees: 'dependency',
  summary: 'a tokenizer, a tagger and a fast shift-reduce parser',
  options: [],
  schema: transitionModelSchema,
  load: linearModel,
  train: async (data, _, context) => (await trainers()).trainTransition(data, context),
  adapt: async (...request) => (await trainers()).adaptLinearModel(...request),
}
