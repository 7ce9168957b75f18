/** The two kinds that are heads over a frozen encoder. */
import { UserError } from '../../../../common/errors'
import type { TrainingOption } from '../../../../common/model-kinds'
import { spanModel, spanModelSchema, type StoredSpanModel } from '../../constituency/span/span-model'
import { biaffineModel, biaffineModelSchema, type StoredBiaffineModel } from '../../dependency/biaffine/biaffine-model'
import type { Encoder } from '../../neural/word-input'
import type { ModelKind } from '../kind'
import type { HeadSettings } from '../neural-training'

const trainers = (): Promise<typeof import('../neural-training')> => import('../neural-training')

/** The engine reads no files, so whoever registers these kinds brings the encoders. The first is the default. */
export function neuralKinds(encoders: ReadonlyMap<string, Encoder>): {
  biaffine: ModelKind<'dependency', StoredBiaffineModel, HeadSettings>
  span: ModelKind<'constituency', StoredSpanModel, HeadSettings>
} {
  const names = [...encoders.keys()]
  const encoderOf = ({ encoder }: { encoder: string }): Encoder => {
    const known = encoders.get(encoder)
    if (!known) throw new UserError(`this model needs the encoder “${encoder}”, and there is only ${names.join(', ')}`)
    return known
  }
  const options: TrainingOption[] = [
    {
      name: 'encoder',
      label: 'Encoder',
      help: 'which gives the words their vectors',
      type: 'choice',
      choices: names,
      default: names[0],
    },
    {
      name: 'epochs',
      label: 'Epochs',
      help: 'passes over the trees',
      type: 'integer',
      least: 1,
      most: 1000,
      default: 15,
    },
  ]
  return {
    biaffine: {
      name: 'biaffine',
      trees: 'dependency',
      summary: 'a tokenizer, and tags and biaffine arcs over an encoder',
      options,
      schema: biaffineModelSchema,
      load: (stored) => biaffineModel(stored, encoderOf(stored)),
      train: async (data, settings, context) =>
        (await trainers()).trainBiaffine(encoderOf(settings), data, settings, context),
      adapt: async (stored, ...request) => (await trainers()).adaptBiaffine(encoderOf(stored), stored, ...request),
    },
    span: {
      name: 'span',
      trees: 'constituency',
      summary: 'tags, a CRF over spans and function tags, over an encoder',
      options,
      schema: spanModelSchema,
      load: (stored) => spanModel(stored, encoderOf(stored)),
      train: async (data, settings, context) =>
        (await trainers()).trainSpan(encoderOf(settings), data, settings, context),
      adapt: async (stored, ...request) => (await trainers()).adaptSpan(encoderOf(stored), stored, ...request),
    },
  }
}
