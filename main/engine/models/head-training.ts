/** What the training of both kinds of head shares: where it starts, and how long and how fast it goes. */
import type { ZodType } from 'zod'
import { InputError, UserError } from '../../../common/errors'
import { describeIssue } from '../../../common/schemas'
import type { TreeKind } from '../../../common/tree-kinds'
import type { Training } from '../fitting/random'
import { wordsIn } from '../fitting/samples'
import { trustIn } from '../fitting/trust'
import type { Tuning } from '../fitting/tuned'
import { builtInHeads, encoded, openEncoder, type EncodedWords, type EncoderReference } from '../neural/encoder'
import type { Descent } from '../neural/training'
import { readsAsEnglish } from '../text/english'
import type { TrainingData } from './kind'
import { readModelFile } from './model-file'

export interface HeadSettings {
  encoder?: string
  epochs?: number
}

export interface Beginning<Start> {
  start?: Start
  /** Whether the start came with the encoder, and was not asked for. */
  isBuiltIn: boolean
  encoder: EncoderReference
  width: number
  /** Whether the treebank is English and the encoder is the one for English alone. */
  isAtHome: boolean
}

const RATES = {
  anew: { rate: 0.003, lastRate: 0.003 },
  builtIn: { rate: 0.0015, lastRate: 0.004 },
  further: { rate: 0.0005, lastRate: 0.0018 },
}
/** An epoch's words times the epochs come to about `words`, within the bounds on the epochs. */
const WORK = {
  anew: { words: 400_000, fewestEpochs: 4, mostEpochs: 20 },
  further: { words: 150_000, fewestEpochs: 4, mostEpochs: 20 },
  adaptation: { words: 16_000, fewestEpochs: 3, mostEpochs: 12 },
}
/**
 * The last layers take up new labels and conventions, and those under them barely move. A large ε keeps the
 * weights still where the model was already right.
 */
const ADAPTATION_RATES = { rate: 0.0004, lastRate: 0.009, epsilon: 0.002 }
/** The values of KD-Fix's s to try. */
export const DEVIATIONS = [0.02, 0.04, 0.08, 0.16]

/** Each sentence is encoded once, for all epochs. */
export async function encodedAll<Example extends { words: readonly string[] }>(
  encoder: EncoderReference,
  examples: Example[],
  { report }: Training,
): Promise<(Example & EncodedWords)[]> {
  const all = []
  for (const example of examples) {
    report(all.length / examples.length)
    all.push({ ...example, ...(await encoded(encoder, example.words)) })
  }
  return all
}

/** Without a choice, the encoder is the one that suits the words, and the start is the heads that came with it. */
export async function beginning<Start extends EncoderReference>(
  { start: given, trees, words }: Pick<TrainingData<TreeKind>, 'start'> & { trees: TreeKind; words: string[] },
  schema: ZodType<Start>,
  chosen: string | undefined,
): Promise<Beginning<Start>> {
  const checked = given && schema.safeParse(given.content)
  if (given && checked?.error)
    throw new InputError(given.name, 2, `the model is damaged: ${describeIssue(checked.error)}`)
  const isEnglish = readsAsEnglish(words)
  const { width, ...encoder } = await openEncoder(
    chosen ?? checked?.data?.encoder ?? (isEnglish ? 'english' : 'multilingual'),
  )
  if (given && checked?.data?.encoderId !== encoder.encoderId)
    throw new InputError(given.name, 2, `this model was not trained over the encoder ${encoder.encoder}`)
  const builtIn = given ? undefined : await builtInHeads(encoder.encoder, trees)
  const start = builtIn ? schema.parse(readModelFile(builtIn, encoder.encoder).content) : checked?.data
  return {
    start,
    isBuiltIn: builtIn !== undefined,
    encoder,
    width,
    isAtHome: isEnglish && encoder.encoder === 'english',
  }
}

const epochsFor = (trees: readonly EncodedWords[], { words, fewestEpochs, mostEpochs }: typeof WORK.anew): number =>
  Math.max(fewestEpochs, Math.min(mostEpochs, Math.round(words / wordsIn(trees))))

export function descentFor(
  trees: readonly EncodedWords[],
  epochs: number | undefined,
  { start, isBuiltIn, isAtHome }: Beginning<unknown>,
): Descent {
  if (epochs === 0 && (!start || isBuiltIn)) throw new UserError('epochs can be 0 only with a model to start from')
  const rates = !start ? RATES.anew : isAtHome && !isBuiltIn ? RATES.further : RATES.builtIn
  return { epochs: epochs ?? epochsFor(trees, start ? WORK.further : WORK.anew), ...rates }
}

export const adaptationFor = (trees: readonly EncodedWords[]): Descent => ({
  epochs: epochsFor(trees, WORK.adaptation),
  rate: trustIn(trees.length) * ADAPTATION_RATES.rate,
  lastRate: trustIn(trees.length) * ADAPTATION_RATES.lastRate,
  epsilon: ADAPTATION_RATES.epsilon,
})

/** Where dev has too few errors to calibrate on, the first model's calibration is better than none. */
export const orInherited = (tuning: Tuning, inherited?: Tuning): Tuning =>
  tuning.calibrators.calibrated ? tuning : (inherited ?? tuning)
