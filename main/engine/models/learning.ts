/** Learning from a project's trees, round by round: a model of its own, or an adaptation of the one that it has. */
import { UserError } from '../../../common/errors'
import { checkedSettings } from '../../../common/model-kinds'
import { Random, type TrainingSteps } from '../fitting/random'
import { wordsIn } from '../fitting/samples'
import { marksOn, recalibrated } from '../tuning/accuracy'
import type { GoldSentence, GoldTrees, Model, TrainingContext, TrainingData } from './kind'
import type { Way } from './learning-plan'
import { modelOfFile } from './loading'
import type { ModelFile } from './model-file'
import { allKinds, findKind, usualKind } from './registry'

/** For a kind that states no limit of its own. */
const MOST_ADAPTED_WORDS = { constituency: 100_000, dependency: 12_000 }
const MOST_JUDGED_WORDS = 1500
/** With fewer held-out words, a kind does better to hold out trees of its own for tuning. */
const FEWEST_DEV_WORDS = 600
/** A round may lose one part and this share of them by chance. */
const TOLERATED_LOSS = 0.005

export interface Round {
  way: Way
  gold: GoldTrees
  /** Neither this round nor the model in use has learnt from these. */
  heldOut: GoldSentence[]
}

/** With the kind's default settings. */
export async function trainFromScratch(
  { trees, sentences }: GoldTrees,
  context: TrainingContext,
  {
    kind = usualKind(trees),
    dev = null as GoldSentence[] | null,
    start = undefined as TrainingData<typeof trees>['start'],
  } = {},
): Promise<ModelFile> {
  const content = await kind.train({ files: [sentences], dev, start }, checkedSettings(kind, {}), context)
  return { kind: kind.name, content }
}

/** Gives the fields that replace or join the model's own. */
export async function adapt(file: ModelFile, gold: GoldTrees, { seed, onProgress }: TrainingSteps): Promise<ModelFile> {
  const kind = findKind(file.kind)
  if (!kind?.adapt) {
    const able = allKinds().flatMap((other) => (other.adapt ? [other.name] : []))
    throw new UserError(`a ${file.kind} model cannot learn from corrections; one of ${able.join(', ')} can`)
  }
  let words = 0
  const tooOld = gold.sentences.findLastIndex(
    ({ words: { length } }) => (words += length) > (kind.mostAdaptedWords ?? MOST_ADAPTED_WORDS[gold.trees]),
  )
  const training = { random: new Random(seed), report: (share: number) => onProgress('Learning', share) }
  return { kind: 'adaptation', content: await kind.adapt(file.content, gold.sentences.slice(tooOld + 1), training) }
}

function trainOwn(base: ModelFile | null, { way, gold, heldOut }: Round, context: TrainingContext): Promise<ModelFile> {
  const own = base ? findKind(base.kind) : undefined
  const hasDev = wordsIn(heldOut) >= FEWEST_DEV_WORDS
  return trainFromScratch(gold, context, {
    kind: own?.mayStartFromModel ? own : undefined,
    dev: hasDev ? heldOut : null,
    start: base && way === 'further' ? { name: 'the project’s model', content: base.content } : undefined,
  })
}

/** Gives a whole model or an adaptation of `base`, or null if that does worse on the held-out trees than the model in use. */
export async function learnRound(
  base: ModelFile | null,
  inUse: Model | null,
  round: Round,
  context: TrainingContext,
): Promise<ModelFile | null> {
  const adapted = round.way === 'adapt' ? base : null
  const learnt = await (adapted ? adapt(adapted, round.gold, context) : trainOwn(base, round, context))
  if (round.heldOut.length === 0 || !(inUse || adapted)) return learnt

  const model = adapted ? modelOfFile(adapted, learnt) : modelOfFile(learnt)
  const report = (from: number) => (share: number) => context.onProgress('Checking', from + share / 2)
  const latest = [...round.heldOut].reverse()
  const after = await marksOn(model, latest, MOST_JUDGED_WORDS, report(0), Boolean(adapted))
  const before = inUse && (await marksOn(inUse, latest, MOST_JUDGED_WORDS, report(0.5)))
  if (before && after.accuracy < before.accuracy - TOLERATED_LOSS - 1 / after.parts.length) return null
  const tuning = adapted && recalibrated(model, after)
  return tuning ? { ...learnt, content: { ...(learnt.content as object), tuning } } : learnt
}
