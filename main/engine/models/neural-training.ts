/** Training and adaptation of heads over a frozen encoder. Each sentence is encoded once, for all epochs. */
import { UserError } from '../../../common/errors'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import { spanModel, type StoredSpanModel } from '../constituency/span/span-model'
import { newSpanHeads, trainSpanHeads, type EncodedPhrases } from '../constituency/span/train'
import { biaffineModel, type StoredBiaffineModel } from '../dependency/biaffine/biaffine-model'
import { newBiaffineHeads, trainBiaffineHeads, type EncodedTree } from '../dependency/biaffine/train'
import { isTrainable } from '../dependency/train'
import { partOf, stepsOf, type Training, type TrainingSteps } from '../fitting/random'
import { encoded, type EncodedWords, type Encoder } from '../neural/word-input'
import { trainLemmatiser } from '../text/lemmatiser'
import { trainSegmenter } from '../text/segmenter-training'
import { featureForm } from '../text/shapes'
import { tuneConstituency, tuneDependency } from '../tuning/trials'
import { plainTrees } from './constituency-training'
import { withDev } from './dependency-training'
import type { TrainingData } from './kind'

export interface HeadSettings {
  encoder: string
  epochs: number
}

const RATES = { rate: 0.003, lastRate: 0.003 }
/** The last layers take up new labels and conventions, and those under them barely move. */
const ADAPTATION = { epochs: 8, rate: 0.0002, lastRate: 0.0018 }
const DEVIATIONS = [0.01, 0.02, 0.04, 0.08]
const TUNING_WORDS = { settings: 2500, calibration: 16_000, steps: 3000 }
/** The CRF's time grows with the cube of a sentence's length, and few are longer. */
const LONGEST_TREE = 80

async function encodedAll<Example extends { words: readonly string[] }>(
  encoder: Encoder,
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

function encodedArcs(encoder: Encoder, sentences: ConlluSentence[], training: Training): Promise<EncodedTree[]> {
  const trees = sentences
    .filter(isTrainable)
    .map(({ words }) => ({ words: words.map(({ form }) => form), gold: words }))
  return encodedAll(encoder, trees, training)
}

function encodedPhrases(
  encoder: Encoder,
  sentences: BracketedSentence[],
  training: Training,
): Promise<EncodedPhrases[]> {
  const trees = plainTrees(sentences).filter(
    ({ words, nodes }) => words.length <= LONGEST_TREE && nodes.filter(({ isTag }) => isTag).length === words.length,
  )
  return encodedAll(encoder, trees, training)
}

const withWordsOf = (known: string[], trees: EncodedTree[]): string[] =>
  [...new Set([...known, ...trees.flatMap(({ words }) => words.map(featureForm))])].sort()

export async function trainBiaffine(
  encoder: Encoder,
  data: TrainingData<'dependency'>,
  { encoder: name, epochs }: HeadSettings,
  steps: TrainingSteps,
): Promise<StoredBiaffineModel> {
  const [{ train, dev, words }, step] = [withDev(data), stepsOf(steps)]
  const trees = await encodedArcs(encoder, train, step('Encoding'))
  if (trees.length === 0) throw new UserError('the training files hold no complete dependency tree')
  const training = step('Heads')
  const stored = {
    ...trainBiaffineHeads(newBiaffineHeads(encoder.width, training.random), trees, { epochs, ...RATES }, training),
    encoder: name,
    segmenter: trainSegmenter(train, step('Tokenizer')),
    lemmas: trainLemmatiser(trees.flatMap(({ gold }) => gold)),
    words: withWordsOf([], trees),
  }
  return {
    ...stored,
    tuning: await tuneDependency(biaffineModel(stored, encoder), dev, { words, deviations: DEVIATIONS }, steps),
  }
}

export async function adaptBiaffine(
  encoder: Encoder,
  stored: StoredBiaffineModel,
  sentences: ConlluSentence[],
  training: Training,
): Promise<Partial<StoredBiaffineModel>> {
  const trees = await encodedArcs(encoder, sentences, partOf(training, 0, 0.4))
  const { tags, labels, weights } = trainBiaffineHeads(stored, trees, ADAPTATION, partOf(training, 0.4, 1))
  return { tags, labels, weights, words: withWordsOf(stored.words, trees) }
}

export async function trainSpan(
  encoder: Encoder,
  { files, dev }: TrainingData<'constituency'>,
  { encoder: name, epochs }: HeadSettings,
  steps: TrainingSteps,
): Promise<StoredSpanModel> {
  const step = stepsOf(steps)
  const trees = await encodedPhrases(encoder, files.flat(), step('Encoding'))
  if (!trees.some(({ nodes }) => nodes.some(({ isTag }) => !isTag)))
    throw new UserError(`the training files hold no tree of up to ${LONGEST_TREE} words with a phrase and all its tags`)
  const training = step('Heads')
  const heads = trainSpanHeads(newSpanHeads(encoder.width, training.random), trees, { epochs, ...RATES }, training)
  const stored = { ...heads, encoder: name }
  if (!dev) return stored
  const effort = { words: TUNING_WORDS, deviations: DEVIATIONS }
  return { ...stored, tuning: await tuneConstituency(spanModel(stored, encoder), dev, effort, steps) }
}

export async function adaptSpan(
  encoder: Encoder,
  stored: StoredSpanModel,
  sentences: BracketedSentence[],
  training: Training,
): Promise<Partial<StoredSpanModel>> {
  const trees = await encodedPhrases(encoder, sentences, partOf(training, 0, 0.3))
  return trainSpanHeads(stored, trees, ADAPTATION, partOf(training, 0.3, 1))
}
