/** Training and adaptation of heads over a frozen encoder. Each sentence is encoded once, for all epochs. */
import type { ZodType } from 'zod'
import { InputError, UserError } from '../../../common/errors'
import { describeIssue } from '../../../common/schemas'
import type { TreeKind } from '../../../common/tree-kinds'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import { spanModel, spanModelSchema, type StoredSpanModel } from '../constituency/span/span-model'
import { newSpanHeads, trainSpanHeads, type EncodedPhrases } from '../constituency/span/train'
import { biaffineModel, biaffineModelSchema, type StoredBiaffineModel } from '../dependency/biaffine/biaffine-model'
import { trainSecondOpinion } from '../dependency/biaffine/second-opinion'
import { newBiaffineHeads, trainBiaffineHeads, type EncodedTree } from '../dependency/biaffine/train'
import { isTagged, isTrainable } from '../dependency/train'
import { partOf, stepsOf, type Training, type TrainingSteps } from '../fitting/random'
import { UNTUNED, type Tuning } from '../fitting/tuned'
import { BUILT_IN_ENCODERS, encoded, openEncoder, type EncodedWords, type EncoderReference } from '../neural/encoder'
import type { Descent } from '../neural/training'
import { trainLemmatiser } from '../text/lemmatiser'
import { trainSegmenter } from '../text/cutting/segmenter-training'
import { featureForm } from '../text/shapes'
import { tuneConstituency, tuneDependency } from '../tuning/trials'
import { plainTrees } from './constituency-training'
import { withDev } from './dependency-training'
import type { TrainingData } from './kind'

export interface HeadSettings {
  encoder?: string
  epochs?: number
}

const RATES = { anew: { rate: 0.003, lastRate: 0.003 }, further: { rate: 0.0005, lastRate: 0.0018 } }
/** An epoch's words times the epochs come to about `words`, within the bounds on the epochs. */
const WORK = {
  usual: { words: 400_000, fewestEpochs: 4, mostEpochs: 20 },
  adaptation: { words: 16_000, fewestEpochs: 3, mostEpochs: 12 },
}
/** With fewer words than this, the linear parts of the model to start from are better than new ones. */
const FEWEST_WORDS_FOR_LINEAR_PARTS = 20_000
/**
 * The last layers take up new labels and conventions, and those under them barely move. A large ε keeps the
 * weights still where the model was already right.
 */
const ADAPTATION_RATES = { rate: 0.0004, lastRate: 0.005, epsilon: 0.002 }
const DEVIATIONS = [0.02, 0.04, 0.08, 0.16]
const TUNING_WORDS = { settings: 2500, calibration: 16_000, steps: 3000 }
/** The CRF's time grows with the cube of a sentence's length, and few are longer. */
const LONGEST_TREE = 80

async function encodedAll<Example extends { words: readonly string[] }>(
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

function encodedArcs(
  encoder: EncoderReference,
  sentences: ConlluSentence[],
  training: Training,
): Promise<EncodedTree[]> {
  const trees = sentences.flatMap((sentence) => {
    const gold = isTrainable(sentence) ? sentence.words : sentence.words.map((word) => ({ ...word, head: null }))
    return isTrainable(sentence) || isTagged(sentence) ? [{ words: gold.map(({ form }) => form), gold }] : []
  })
  return encodedAll(encoder, trees, training)
}

function encodedPhrases(
  encoder: EncoderReference,
  sentences: BracketedSentence[],
  training: Training,
): Promise<EncodedPhrases[]> {
  const trees = plainTrees(sentences).filter(
    ({ words, nodes }) => words.length <= LONGEST_TREE && nodes.filter(({ isTag }) => isTag).length === words.length,
  )
  return encodedAll(encoder, trees, training)
}

const withWordsOf = (known: string[], met: readonly { form: string }[]): string[] =>
  [...new Set([...known, ...met.map(({ form }) => featureForm(form))])].sort()

/** The model to go on from, if there is one, and the encoder to train over. */
async function beginning<Start extends EncoderReference>(
  given: TrainingData<TreeKind>['start'],
  schema: ZodType<Start>,
  chosen: string | undefined,
): Promise<{ start?: Start; encoder: EncoderReference; width: number }> {
  const checked = given && schema.safeParse(given.content)
  if (given && checked?.error)
    throw new InputError(given.name, 2, `the model is damaged: ${describeIssue(checked.error)}`)
  const start = checked?.data
  const { width, ...encoder } = await openEncoder(chosen ?? start?.encoder ?? BUILT_IN_ENCODERS[0])
  if (given && start?.encoderId !== encoder.encoderId)
    throw new InputError(given.name, 2, `this model was not trained over the encoder ${encoder.encoder}`)
  return { start, encoder, width }
}

const wordsIn = (trees: readonly EncodedWords[]): number => trees.reduce((sum, { words }) => sum + words.length, 0)

const epochsFor = (trees: readonly EncodedWords[], { words, fewestEpochs, mostEpochs }: typeof WORK.usual): number =>
  Math.max(fewestEpochs, Math.min(mostEpochs, Math.round(words / wordsIn(trees))))

function descentFor(trees: readonly EncodedWords[], epochs: number | undefined, isNew: boolean): Descent {
  if (epochs === 0 && isNew) throw new UserError('epochs can be 0 only with a model to start from')
  return { epochs: epochs ?? epochsFor(trees, WORK.usual), ...(isNew ? RATES.anew : RATES.further) }
}

const adaptationFor = (trees: readonly EncodedWords[]): Descent => ({
  epochs: epochsFor(trees, WORK.adaptation),
  ...ADAPTATION_RATES,
})

/** The recipe writes heads with nothing else, which training completes. */
const biaffineStartSchema = biaffineModelSchema.partial({ segmenter: true, lemmas: true, words: true })

export async function trainBiaffine(
  data: TrainingData<'dependency'>,
  { encoder: chosen, epochs }: HeadSettings,
  steps: TrainingSteps,
): Promise<StoredBiaffineModel> {
  const [{ train, dev, words }, step] = [withDev(data), stepsOf(steps)]
  const { start, encoder, width } = await beginning(data.start, biaffineStartSchema, chosen)
  const goldTrees = train.filter(isTrainable).map((sentence) => sentence.words)
  const gold = goldTrees.flat()
  if (gold.length === 0) throw new UserError('the training files hold no complete dependency tree')
  const trees = epochs === 0 ? [] : await encodedArcs(encoder, train, step('Encoding'))
  const [descent, training] = [descentFor(trees, epochs, !start), step('Heads')]
  const kept = gold.length < FEWEST_WORDS_FOR_LINEAR_PARTS ? start : undefined
  const stored = {
    ...trainBiaffineHeads(start ?? newBiaffineHeads(width, training.random), trees, descent, training),
    ...encoder,
    segmenter: kept?.segmenter ?? trainSegmenter(train, step('Tokenizer')),
    lemmas: kept?.lemmas ?? trainLemmatiser(train.flatMap(({ words }) => words)),
    secondOpinion: kept?.secondOpinion ?? trainSecondOpinion(goldTrees, step('Second opinion')),
    words: withWordsOf(start?.words ?? [], gold),
  }
  const tuning = await tuneDependency(biaffineModel(stored), dev, { words, deviations: DEVIATIONS }, steps)
  return { ...stored, tuning: orInherited(tuning, start) }
}

/** Where dev has too few errors to calibrate on, the first model's calibration is better than none. */
const orInherited = (tuning: Tuning, start?: { tuning?: Tuning }): Tuning =>
  tuning.calibrators.calibrated ? tuning : (start?.tuning ?? tuning)

export async function adaptBiaffine(
  stored: StoredBiaffineModel,
  sentences: ConlluSentence[],
  training: Training,
): Promise<Partial<StoredBiaffineModel>> {
  const trees = await encodedArcs(stored, sentences, partOf(training, 0, 0.4))
  const { tags, labels, weights } = trainBiaffineHeads(stored, trees, adaptationFor(trees), partOf(training, 0.4, 1))
  const met = trees.flatMap(({ gold }) => gold)
  return { tags, labels, weights, words: withWordsOf(stored.words, met) }
}

export async function trainSpan(
  { files, dev, ...data }: TrainingData<'constituency'>,
  { encoder: chosen, epochs }: HeadSettings,
  steps: TrainingSteps,
): Promise<StoredSpanModel> {
  const step = stepsOf(steps)
  const { start, encoder, width } = await beginning(data.start, spanModelSchema, chosen)
  const trees = epochs === 0 ? [] : await encodedPhrases(encoder, files.flat(), step('Encoding'))
  if (epochs !== 0 && !trees.some(({ nodes }) => nodes.some(({ isTag }) => !isTag)))
    throw new UserError(`the training files hold no tree of up to ${LONGEST_TREE} words with a phrase and all its tags`)
  const [descent, training] = [descentFor(trees, epochs, !start), step('Heads')]
  const stored = {
    ...trainSpanHeads(start ?? newSpanHeads(width, training.random), trees, descent, training),
    ...encoder,
  }
  const effort = { words: TUNING_WORDS, deviations: DEVIATIONS, longest: LONGEST_TREE }
  const tuning = dev ? await tuneConstituency(spanModel(stored), dev, effort, steps) : UNTUNED
  return { ...stored, tuning: orInherited(tuning, start) }
}

export async function adaptSpan(
  stored: StoredSpanModel,
  sentences: BracketedSentence[],
  training: Training,
): Promise<Partial<StoredSpanModel>> {
  const trees = await encodedPhrases(stored, sentences, partOf(training, 0, 0.3))
  return trainSpanHeads(stored, trees, adaptationFor(trees), partOf(training, 0.3, 1))
}
