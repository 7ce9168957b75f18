/** Learning from accepted trees: a model of them alone, or an adaptation of one that there is. */
import { UserError } from '../../../common/errors'
import { checkedSettings } from '../../../common/model-kinds'
import { Random, type TrainingSteps } from '../fitting/random'
import type { GoldSentence, GoldTrees, TrainingContext } from './kind'
import type { ModelFile } from './model-file'
import { allKinds, findKind, usualKind } from './registry'

/** Suggestions begin with so many accepted trees. */
export const FEWEST_TREES = 3
/** For a kind that states no limit of its own. */
const MOST_ADAPTED_WORDS = { constituency: 100_000, dependency: 12_000 }
/** A project's own model is trained anew when its trees have grown by this factor, and adapted in between. */
const REGROWTH = 1.4

export const isDueForTraining = (words: number, trainedWords: number | null): boolean =>
  trainedWords === null || words >= REGROWTH * trainedWords || words < trainedWords

/** With the kind's default settings. */
export async function trainFromScratch(
  { trees, sentences }: GoldTrees,
  context: TrainingContext,
  { kind = usualKind(trees), dev = null as GoldSentence[] | null } = {},
): Promise<ModelFile> {
  return { kind: kind.name, content: await kind.train({ files: [sentences], dev }, checkedSettings(kind, {}), context) }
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
