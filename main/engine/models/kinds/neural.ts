/** The two kinds that are heads over a frozen encoder. */
import type { TrainingOption } from '../../../../common/model-kinds'
import { spanModel, spanModelSchema, type StoredSpanModel } from '../../constituency/span/span-model'
import { biaffineModel, biaffineModelSchema, type StoredBiaffineModel } from '../../dependency/biaffine/biaffine-model'
import { BUILT_IN_ENCODERS } from '../../neural/encoder'
import type { ModelKind } from '../kind'
import type { HeadSettings } from '../neural-training'

const trainers = (): Promise<typeof import('../neural-training')> => import('../neural-training')

const options: TrainingOption[] = [
  {
    name: 'encoder',
    label: 'Encoder',
    help: 'what gives the words their vectors; by default that of the model to start from, or else english',
    type: 'choice',
    choices: BUILT_IN_ENCODERS,
    mayBeFolder: true,
  },
  {
    name: 'epochs',
    label: 'Epochs',
    help: 'passes over the trees; by default fewer for a larger treebank',
    type: 'integer',
    least: 0,
    most: 1000,
  },
]

export const biaffine: ModelKind<'dependency', StoredBiaffineModel, HeadSettings> = {
  name: 'biaffine',
  trees: 'dependency',
  summary: 'a tokenizer, and neural tags and arcs over a pretrained encoder',
  options,
  mayStartFromModel: true,
  schema: biaffineModelSchema,
  load: biaffineModel,
  train: async (...request) => (await trainers()).trainBiaffine(...request),
  adapt: async (...request) => (await trainers()).adaptBiaffine(...request),
  mostAdaptedWords: 8000,
}

export const span: ModelKind<'constituency', StoredSpanModel, HeadSettings> = {
  name: 'span',
  trees: 'constituency',
  summary: 'neural tags, phrases and function tags over a pretrained encoder',
  options,
  mayStartFromModel: true,
  schema: spanModelSchema,
  load: spanModel,
  train: async (...request) => (await trainers()).trainSpan(...request),
  adapt: async (...request) => (await trainers()).adaptSpan(...request),
  mostAdaptedWords: 4000,
}
