/** Training and adaptation of span models, from trees to what the model's file holds. */
import { UserError } from '../../../common/errors'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import { spanModel, spanModelSchema, type StoredSpanModel } from '../constituency/span/span-model'
import { narrowedTo, newSpanHeads, trainSpanHeads, type EncodedPhrases } from '../constituency/span/train'
import { treebankModel, type StoredTreebankModel } from '../constituency/treebank-model'
import { partOf, stepsOf, type Training } from '../fitting/random'
import { splitForDev } from '../fitting/samples'
import { UNTUNED } from '../fitting/tuned'
import type { EncoderReference } from '../neural/encoder'
import { readsAsEnglish } from '../text/english'
import { marksOn } from '../tuning/accuracy'
import { tuneConstituency } from '../tuning/trials'
import { adaptTreebankModel, plainTrees, trainTreebankModel, tuneTreebankModel } from './constituency-training'
import {
  adaptationFor,
  beginning,
  descentFor,
  DEVIATIONS,
  encodedAll,
  orInherited,
  type HeadSettings,
} from './head-training'
import type { TrainingContext, TrainingData } from './kind'

const TUNING_WORDS = { settings: 2500, calibration: 16_000, steps: 3000 }
/** The CRF's time grows with the cube of a sentence's length, and few are longer. */
const LONGEST_TREE = 80
/** Without a dev file, every tenth tree is held out to choose between heads and latent grammars, up to this many. */
const MOST_HELD_OUT = 200
const FEWEST_HELD_OUT = 5
const MOST_WORDS_FOR_CHOICE = 4000
const RIVAL = { grammars: 4, folds: 0 }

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

function withHeldOut(all: BracketedSentence[]): { train: BracketedSentence[]; dev: BracketedSentence[] | null } {
  const split = splitForDev(all, 10, MOST_HELD_OUT)
  return split.dev.length < FEWEST_HELD_OUT ? { train: all, dev: null } : split
}

export async function trainSpan(
  data: TrainingData<'constituency'>,
  { encoder: chosen, epochs }: HeadSettings,
  context: TrainingContext,
): Promise<StoredSpanModel> {
  const [all, step] = [data.files.flat(), stepsOf(context)]
  const forms = all.flatMap(({ words }) => words)
  const from = await beginning({ ...data, trees: 'constituency', words: forms }, spanModelSchema, chosen)
  const { start, encoder } = from
  const hasRival = !from.isAtHome && epochs !== 0
  const { train, dev } = hasRival && !data.dev ? withHeldOut(all) : { train: all, dev: data.dev }

  const trees = epochs === 0 ? [] : await encodedPhrases(encoder, train, step('Encoding'))
  if (epochs !== 0 && !trees.some(({ nodes }) => nodes.some(({ isTag }) => !isTag)))
    throw new UserError(`the training files hold no tree of up to ${LONGEST_TREE} words with a phrase and all its tags`)
  const [descent, training] = [descentFor(trees, epochs, from), step('Heads')]
  const first =
    start && from.isBuiltIn ? narrowedTo(start, trees) : (start ?? newSpanHeads(from.width, training.random))
  const heads = { ...trainSpanHeads(first, trees, descent, training), ...encoder, isEnglish: readsAsEnglish(forms) }
  // A model that is only tuned goes on parsing with its grammars, if it did.
  const stored = epochs === 0 ? { ...heads, instead: start?.instead } : heads

  if (hasRival && dev) {
    const grammarsOf = (sentences: BracketedSentence[]): Promise<StoredTreebankModel> =>
      trainTreebankModel('grammars', { files: [sentences], dev: null }, RIVAL, context)
    const latent = await grammarsOf(train)
    const { report } = step('Choosing')
    const { accuracy: ofHeads } = await marksOn(spanModel(stored), dev, MOST_WORDS_FOR_CHOICE, (share) =>
      report(share / 2),
    )
    const { accuracy: ofLatent } = await marksOn(treebankModel(latent), dev, MOST_WORDS_FOR_CHOICE, (share) =>
      report((1 + share) / 2),
    )
    const [a, b] = [ofHeads, ofLatent].map((share) => (100 * share).toFixed(1))
    context.note?.(
      `On held-out trees the heads have F1 ${a} and latent grammars ${b}, so the model parses with the ${ofLatent > ofHeads ? 'grammars' : 'heads'}`,
    )
    if (ofLatent > ofHeads) {
      const { tuning } = await tuneTreebankModel(latent, dev, context)
      // Grammars are quick to train, so they learn the held-out trees too.
      return { ...stored, instead: { ...(data.dev ? latent : await grammarsOf(all)), tuning } }
    }
  }
  const effort = { words: TUNING_WORDS, deviations: DEVIATIONS, longest: LONGEST_TREE }
  const tuning = dev ? await tuneConstituency(spanModel(stored), dev, effort, context) : UNTUNED
  return { ...stored, tuning: orInherited(tuning, start?.tuning) }
}

export async function adaptSpan(
  stored: StoredSpanModel,
  sentences: BracketedSentence[],
  training: Training,
): Promise<Partial<StoredSpanModel>> {
  const { instead } = stored
  if (instead) return { instead: { ...instead, ...adaptTreebankModel(instead, sentences, training) } }
  const trees = await encodedPhrases(stored, sentences, partOf(training, 0, 0.3))
  return trainSpanHeads(stored, trees, adaptationFor(trees), partOf(training, 0.3, 1))
}
