/** Training and adaptation of biaffine models, from sentences to what the model's file holds. */
import { BLANK } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import { textOf, type ConlluSentence } from '../../treebank/formats/conllu'
import { adaptDependencies } from '../dependency/adaptation'
import { biaffineModel, biaffineStartSchema, type StoredBiaffineModel } from '../dependency/biaffine/biaffine-model'
import { partnerOf, type StoredPartner } from '../dependency/biaffine/partner'
import { trainSecondOpinion } from '../dependency/biaffine/second-opinion'
import { sharesOn } from '../dependency/biaffine/shares'
import { narrowedTo, newBiaffineHeads, trainBiaffineHeads, type EncodedTree } from '../dependency/biaffine/train'
import { USUAL_TEMPERATURE } from '../dependency/graph/temperature'
import { isTagged, isTrainable, trainMstModel } from '../dependency/train'
import { partOf, stepsOf, type Training, type TrainingSteps } from '../fitting/random'
import { firstUpTo, wordsIn } from '../fitting/samples'
import type { EncoderReference } from '../neural/encoder'
import { trainSegmenter } from '../text/cutting/segmenter-training'
import { languageDetector } from '../text/language-detection'
import { lemmatiser, trainLemmatiser } from '../text/lemmatiser'
import { featureForm } from '../text/shapes'
import type { StoredSpellingRules } from '../text/spelling-rules'
import { dependencySample, tuneDependency } from '../tuning/trials'
import { withDev } from './dependency-training'
import {
  adaptationFor,
  beginning,
  descentFor,
  DEVIATIONS,
  encodedAll,
  orInherited,
  type Beginning,
  type HeadSettings,
} from './head-training'
import type { TrainingContext, TrainingData } from './kind'
import { heldOutByLanguage, trainLanguages } from './language-training'

export type BiaffineSettings = HeadSettings & { byLanguage?: boolean }

/** With fewer words than this, the tokenizer, lemma rules and second opinion of the model to start from are better. */
const FEWEST_WORDS_FOR_OWN = { overOneLanguage: 20_000, overManyLanguages: 8000 }
/** A smaller treebank without a dev file is trained twice: with every fourth tree held out for tuning, and then whole. */
const FEWEST_WORDS_TRAINED_ONCE = 8000
const FEWEST_TREES_FOR_PARTNER = 8
const MOST_WORDS_FOR_SHARES = 4000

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

const wordsOf = (sentences: readonly ConlluSentence[]): ConlluSentence['words'] =>
  sentences.flatMap(({ words }) => words)
const withWordsOf = (known: string[] | undefined, met: readonly ConlluSentence[]): string[] =>
  [...new Set([...(known ?? []), ...wordsOf(met).map(({ form }) => featureForm(form))])].sort()

/** The start's tokenizer and lemma rules, where they are for this language and the treebank is too small for better. */
function inheritedRules(
  { start, isBuiltIn, isAtHome }: Beginning<StoredBiaffineModel>,
  train: ConlluSentence[],
): Partial<StoredSpellingRules> {
  const { overOneLanguage, overManyLanguages } = FEWEST_WORDS_FOR_OWN
  if (!start || wordsIn(train) >= (start.languages ? overManyLanguages : overOneLanguage)) return {}
  const code = start.languages && languageDetector(start.languages)(train.slice(0, 100).map(textOf).join(' '))
  const suits = start.languages
    ? start.languages.find((language) => language.code === code)
    : !isBuiltIn || isAtHome
      ? start
      : undefined
  const hasLemmas = !isBuiltIn || wordsOf(train).some(({ lemma }) => lemma !== BLANK)
  return { segmenter: suits?.segmenter, lemmas: hasLemmas ? suits?.lemmas : undefined }
}

async function trainHeads(
  from: Beginning<StoredBiaffineModel>,
  train: ConlluSentence[],
  { epochs, byLanguage }: BiaffineSettings,
  step: (name: string) => Training,
): Promise<StoredBiaffineModel> {
  const { start, encoder } = from
  const trees = epochs === 0 ? [] : await encodedArcs(encoder, train, step('Encoding'))
  const [descent, training] = [descentFor(trees, epochs, from), step('Heads')]
  // Built-in heads have many conventions, or other ones than the treebank's, so they keep only what it shares.
  const isNarrowed = epochs !== 0 && !byLanguage && (from.isBuiltIn || start?.languages)
  const first =
    start && isNarrowed ? narrowedTo(start, trees) : (start ?? newBiaffineHeads(from.width, training.random))
  const { tags, labels, weights } = trainBiaffineHeads(first, trees, descent, training)
  const words = withWordsOf(isNarrowed && !from.isAtHome ? [] : start?.words, train)
  return { tags, labels, weights, ...encoder, words }
}

function trainPartner(
  train: ConlluSentence[],
  steps: TrainingSteps,
): { segmenter: StoredSpellingRules['segmenter']; partner: StoredPartner } {
  const { segmenter, tagger, labeller, graph } = trainMstModel(train, steps)
  const partner: StoredPartner = {
    tagger: { ...tagger, lemmas: [] },
    labeller,
    graph: { ...graph, temperature: USUAL_TEMPERATURE },
    shares: { tags: [0.5, 0.5], arcs: [0.5, 0.5], labels: [0.5, 0.5] },
  }
  return { segmenter, partner }
}

/** What a model of one language has beside its heads: its spelling rules, and a partner or else a second opinion. */
function trainLinearParts(
  from: Beginning<StoredBiaffineModel>,
  train: ConlluSentence[],
  { epochs }: BiaffineSettings,
  steps: TrainingSteps,
  step: (name: string) => Training,
): Partial<StoredBiaffineModel> {
  const [inherited, goldTrees] = [inheritedRules(from, train), train.filter(isTrainable).map(({ words }) => words)]
  const hasPartner = !from.isAtHome && epochs !== 0 && goldTrees.length >= FEWEST_TREES_FOR_PARTNER
  const linear = hasPartner ? trainPartner(train, steps) : undefined
  const rules = {
    lemmas: inherited.lemmas ?? trainLemmatiser(wordsOf(train)),
    segmenter: inherited.segmenter ?? linear?.segmenter ?? trainSegmenter(train, step('Tokenizer')),
  }
  if (linear) return { ...rules, partner: linear.partner }
  const known = inherited.segmenter && from.start?.secondOpinion
  return { ...rules, secondOpinion: known ?? trainSecondOpinion(goldTrees, step('Second opinion')) }
}

/** All but the tuning and the partner's shares. */
async function trainParts(
  from: Beginning<StoredBiaffineModel>,
  train: ConlluSentence[],
  settings: BiaffineSettings,
  steps: TrainingSteps,
): Promise<StoredBiaffineModel> {
  const step = stepsOf(steps)
  const heads = await trainHeads(from, train, settings, step)
  if (settings.byLanguage) return heads
  const isOnlyTuned = settings.epochs === 0 && from.start?.partner
  return { ...(isOnlyTuned ? from.start : trainLinearParts(from, train, settings, steps, step)), ...heads }
}

async function withFittedShares(
  stored: StoredBiaffineModel,
  dev: ConlluSentence[],
  steps: TrainingSteps,
): Promise<StoredBiaffineModel> {
  const { partner, lemmas = [] } = stored
  if (!partner) return stored
  const training = stepsOf(steps)('Shares')
  const sample = firstUpTo(dependencySample(dev, steps.seed), MOST_WORDS_FOR_SHARES)
  const trees = await encodedArcs(stored, sample, partOf(training, 0, 0.5))
  const shares = sharesOn(trees, stored, partnerOf(partner, stored), lemmatiser(lemmas), partOf(training, 0.5, 1))
  return { ...stored, partner: { ...partner, shares } }
}

export async function trainBiaffine(
  data: TrainingData<'dependency'>,
  settings: BiaffineSettings,
  context: TrainingContext,
): Promise<StoredBiaffineModel> {
  const all = data.files.flat()
  if (!all.some(isTrainable)) throw new UserError('the training files hold no complete dependency tree')
  const languages = settings.byLanguage ? trainLanguages(data, stepsOf(context)('Tokenizers')) : undefined
  const forms = wordsOf(all).map(({ form }) => form)
  const from = await beginning({ ...data, trees: 'dependency', words: forms }, biaffineStartSchema, settings.encoder)
  const isTrainedTwice =
    !data.dev &&
    !languages &&
    !from.isAtHome &&
    settings.epochs !== 0 &&
    wordsIn(all) < FEWEST_WORDS_TRAINED_ONCE &&
    all.length >= 2 * FEWEST_TREES_FOR_PARTNER
  const { train, dev, words } = {
    ...withDev(data, isTrainedTwice ? 4 : undefined),
    ...(languages && heldOutByLanguage(data)),
  }

  const parts = { ...(await trainParts(from, train, settings, context)), languages }
  const stored = await withFittedShares(parts, dev, context)
  const fitted = await tuneDependency(biaffineModel(stored), dev, { words, deviations: DEVIATIONS }, context)
  const tuning = orInherited(fitted, from.start?.tuning)
  const shares = stored.partner?.shares
  if (shares) {
    const ofHeads = ([own, other]: number[]): string => `${Math.round((100 * own) / (own + other))}%`
    context.note?.(
      `Beside the linear model, the heads weigh ${ofHeads(shares.tags)} for tags, ${ofHeads(shares.arcs)} for arcs and ${ofHeads(shares.labels)} for labels`,
    )
  }
  if (!isTrainedTwice) return { ...stored, tuning }
  const whole = await trainParts(from, all, settings, context)
  return { ...whole, partner: whole.partner && shares ? { ...whole.partner, shares } : whole.partner, tuning }
}

export async function adaptBiaffine(
  stored: StoredBiaffineModel,
  sentences: ConlluSentence[],
  training: Training,
): Promise<Partial<StoredBiaffineModel>> {
  const trees = await encodedArcs(stored, sentences, partOf(training, 0, 0.3))
  const { tags, labels, weights } = trainBiaffineHeads(stored, trees, adaptationFor(trees), partOf(training, 0.3, 0.8))
  const partnerAdaptation = stored.partner && adaptDependencies(stored.partner, sentences, partOf(training, 0.8, 1))
  const known = new Set(stored.words)
  const learntWords = withWordsOf([], sentences).filter((word) => !known.has(word))
  return { tags, labels, weights, learntWords, partnerAdaptation }
}
