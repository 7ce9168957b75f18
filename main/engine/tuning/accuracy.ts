/** How well a model of either sort does on gold trees, and how well it knows that. */
import { UserError } from '../../../common/errors'
import { SHOWN_METHODS } from '../../../common/methods'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import type { ConstituencyModel } from '../constituency/model'
import type { DependencyModel } from '../dependency/model'
import { rescaled } from '../fitting/calibration'
import { firstUpTo } from '../fitting/samples'
import type { Tuning } from '../fitting/tuned'
import { ConstituencyTrial } from './constituency-trial'
import { DependencyTrial } from './dependency-trial'
import { isWhollyRight, type MarkedPart, type Trial } from './trial'
import { isWholeTree } from './trials'

type Model = ConstituencyModel | DependencyModel
type Gold = BracketedSentence | ConlluSentence

const LONGEST = { constituency: 45, dependency: 100 }

/** With the model's own tags. */
export function trialOf(model: Model, gold: Gold): Promise<Trial> {
  if (model.trees === 'constituency')
    return ConstituencyTrial.of(model, gold.words as string[], (gold as BracketedSentence).tree.nodes)
  return DependencyTrial.of(model, (gold as ConlluSentence).words, false)
}

/** The first whole trees that are quick to parse, up to so many words. */
export function quickTrees<Sentence extends Gold>(sentences: readonly Sentence[], mostWords: number): Sentence[] {
  const quick = sentences
    .filter(
      (gold) => gold.words.length > 0 && gold.words.length <= LONGEST['tree' in gold ? 'constituency' : 'dependency'],
    )
    .filter((gold) => ('tree' in gold ? gold.tree.nodes.length > 0 : isWholeTree(gold)))
  return firstUpTo(quick, mostWords)
}

export interface Marks {
  /** From 0 to 1: LAS with subtypes, or the F1 of phrases and tags. It is NaN without a tree to go by. */
  accuracy: number
  parts: MarkedPart[]
  /** By part, if they were asked for: the chance of its head or node, and the one that the workbench shows. */
  chances: Record<'calibrated' | 'shown', number[]>
}

export async function marksOn(
  model: Model,
  sentences: readonly Gold[],
  mostWords: number,
  report: (share: number) => void,
  withChances = false,
): Promise<Marks> {
  const trees = quickTrees(sentences, mostWords)
  const [parts, chances]: [MarkedPart[], Marks['chances']] = [[], { calibrated: [], shown: [] }]
  let goldParts = 0
  for (const [at, gold] of trees.entries()) {
    report(at / trees.length)
    try {
      const trial = await trialOf(model, gold)
      goldParts += trial.goldParts
      parts.push(...trial.first().parts)
      if (!withChances) continue
      const { confidences } = trial.first().assess(model.tuning)
      chances.calibrated.push(...confidences('calibrated'))
      chances.shown.push(...confidences(SHOWN_METHODS[model.trees]))
    } catch (error) {
      // A written grammar may not derive the sentence, which then counts as all wrong.
      if (!(error instanceof UserError) || !model.prepareNow) throw error
    }
  }
  return { accuracy: (2 * parts.filter(isWhollyRight).length) / (goldParts + parts.length), parts, chances }
}

/** The model's calibration, shifted and scaled to what it got right here. Null if it has none. */
export function recalibrated({ tuning }: Model, { parts, chances }: Marks): Tuning | null {
  const { calibrated, 'calibrated-label': withLabel } = tuning.calibrators
  if (!calibrated || parts.length === 0) return null
  const calibrators = {
    calibrated: rescaled(
      calibrated,
      chances.calibrated,
      parts.map(({ isRight }) => isRight),
    ),
    ...(withLabel && { 'calibrated-label': rescaled(withLabel, chances.shown, parts.map(isWhollyRight)) }),
  }
  return { ...tuning, calibrators }
}
