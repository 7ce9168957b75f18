/** The two kinds that are heads over a frozen encoder. */
import type { TrainingOption } from '../../../../common/model-kinds'
import { spanModel, spanModelSchema, type StoredSpanModel } from '../../constituency/span/span-model'
import { biaffineModel, biaffineModelSchema, type StoredBiaffineModel } from '../../dependency/biaffine/biaffine-model'
import { BUILT_IN_ENCODERS } from '../../neural/encoder'
import type { ModelKind } from '../kind'
import type { BiaffineSettings } from '../biaffine-training'
import type { HeadSettings } from '../head-training'

const options: TrainingOption[] = [
  {
    name: 'encoder',
    label: 'Encoder',
    help: 'what gives the words their vectors; by default that of the model to start from, or else the one that suits the words',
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

export const biaffine: ModelKind<'dependency', StoredBiaffineModel, BiaffineSettings> = {
  name: 'biaffine',
  trees: 'dependency',
  summary: 'a tokenizer, and neural tags and arcs over a pretrained encoder',
  options: [
    ...options,
    {
      name: 'byLanguage',
      label: 'A language for each file',
      help: 'each file gets its own tokenizer and lemma rules; its name or its folder’s starts with its language, as fr_gsd does',
      type: 'flag',
    },
  ],
  mayStartFromModel: true,
  schema: biaffineModelSchema,
  load: biaffineModel,
  train: async (...request) => (await import('../biaffine-training')).trainBiaffine(...request),
  adapt: async (...request) => (await import('../biaffine-training')).adaptBiaffine(...request),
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
  train: async (...request) => (await import('../span-training')).trainSpan(...request),
  adapt: async (...request) => (await import('../span-training')).adaptSpan(...request),
  mostAdaptedWords: 4000,
}
