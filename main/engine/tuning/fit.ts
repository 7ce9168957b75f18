/** Whether a model suits some sentences well enough for its doubts about them to mean anything. */
import { NO_ARC_CONSTRAINTS } from '../../../common/dependency/constraints'
import type { Fit } from '../../../common/views'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import { assessArcs } from '../confidence/arc-assessment'
import type { ConstituencyModel } from '../constituency/model'
import type { DependencyModel } from '../dependency/model'
import { parseWords } from '../dependency/parse-words'
import { mean } from '../fitting/mean'
import { wordsIn } from '../fitting/samples'
import { isEnglish, readsAsEnglish } from '../text/english'
import { marksOn, quickTrees } from './accuracy'

export interface FitInput {
  sentences: string[][]
  /** Those of them that have gold trees. */
  gold: (BracketedSentence | ConlluSentence)[]
}

const MOST_PARSED_WORDS = 400
/** Fewer gold words say too little, and the language alone decides. */
const FEWEST_GOLD_WORDS = 100
/** Between these two, a model fits if it is about as often right as it expects to be. */
const ACCURACY = { always: 0.6, never: 0.3, mostShortfall: 0.2 }
/** For a language that a model of several was not taught. One that its encoder has never read falls far below. */
const LEAST_SURENESS = 0.5
const KNOWN_SHARE = { ofOwnLanguage: 0.1, ofEnglish: 0.6, fewestWords: 20 }

async function surenessOf(model: DependencyModel, sentences: readonly string[][]): Promise<number> {
  const chances: number[] = []
  for (const words of sentences) {
    if (chances.length >= MOST_PARSED_WORDS || words.length > MOST_PARSED_WORDS / 4) continue
    const parsed = parseWords(await model.prepare(words), { constraints: NO_ARC_CONSTRAINTS, withProbabilities: true })
    chances.push(...assessArcs(model, parsed, model.tuning).confidences('calibrated-label'))
  }
  return chances.length > 0 ? mean(chances) : 1
}

function readsTheWords(model: ConstituencyModel | DependencyModel, forms: string[]): boolean {
  if (model.trees === 'constituency') return !model.isEnglish || readsAsEnglish(forms)
  const words = forms.filter((form) => /\p{L}/u.test(form))
  const known = words.filter(model.knows).length / words.length
  if (isEnglish(model.knows)) return readsAsEnglish(forms) || known >= KNOWN_SHARE.ofEnglish
  return words.length < KNOWN_SHARE.fewestWords || known >= KNOWN_SHARE.ofOwnLanguage
}

/** `language` is the sentences', for a model of several. */
export async function fitOf(
  model: ConstituencyModel | DependencyModel,
  language: string | null,
  { sentences, gold }: FitInput,
  checkpoint: () => void,
): Promise<Fit> {
  const forms = sentences.flat()
  const languages = model.trees === 'dependency' ? model.languages : undefined
  const isTaught = languages?.taught.some(({ code }) => code === language)
  const common = { isEnglish: readsAsEnglish(forms), language, isTaught }
  const reads = languages ? true : readsTheWords(model, forms)

  const trees = quickTrees(gold, MOST_PARSED_WORDS)
  if (wordsIn(trees) >= FEWEST_GOLD_WORDS) {
    const { accuracy, chances } = await marksOn(model, trees, MOST_PARSED_WORDS, checkpoint, true)
    const isHonest = accuracy >= mean(chances.shown) - ACCURACY.mostShortfall
    const fits = accuracy >= ACCURACY.always || (accuracy >= ACCURACY.never && isHonest && reads)
    return { ...common, accuracy, fault: fits ? null : reads && isTaught !== false ? 'scheme' : 'language' }
  }
  const isLost = isTaught === false && (await surenessOf(model as DependencyModel, sentences)) < LEAST_SURENESS
  return { ...common, fault: reads && !isLost ? null : 'language' }
}
