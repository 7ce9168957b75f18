/** For `train biaffine --by-language`: each training file is a language with a tokenizer and lemma rules of its own. */
import { InputError } from '../../../common/errors'
import { languageCode } from '../../../common/language'
import { textOf, type ConlluSentence } from '../../treebank/formats/conllu'
import { partOf, type Training } from '../fitting/random'
import { firstUpTo } from '../fitting/samples'
import { commonWordsOf } from '../text/common-words'
import { trainSegmenter } from '../text/cutting/segmenter-training'
import { trainLemmatiser } from '../text/lemmatiser'
import type { StoredLanguage } from '../text/spelling-rules'
import type { TrainingData } from './kind'

/** The share at the end of each file that the recipe's `held_out` keeps from the encoder. */
const HELD_OUT = 0.04
/** So that no large treebank has the calibration to itself. */
const MOST_DEV_WORDS = 900

/** Universal Dependencies starts its files' and folders' names with the language, as in `fr_gsd-ud-train.conllu`. */
function codeOfFile(path: string): string {
  const names = path.split(/[\\/]/).slice(-2).reverse()
  const code = names.map((name) => /^([a-z]{2,3})_/.exec(name)?.[1]).find(Boolean)
  if (!code)
    throw new InputError(path, 1, 'its name or its folder’s must start with its language’s code and _, as fr_gsd does')
  return languageCode(code)
}

export function heldOutByLanguage({
  files,
  dev,
}: TrainingData<'dependency'>): Record<'train' | 'dev', ConlluSentence[]> {
  if (dev) return { train: files.flat(), dev }
  const keptOf = ({ length }: ConlluSentence[]): number => length - Math.floor(HELD_OUT * length)
  return {
    train: files.flatMap((file) => file.slice(0, keptOf(file))),
    dev: files.flatMap((file) => firstUpTo(file.slice(keptOf(file)), MOST_DEV_WORDS)),
  }
}

export function trainLanguages(
  { files, names = [] }: TrainingData<'dependency'>,
  training: Training,
): StoredLanguage[] {
  const codes = names.map(codeOfFile)
  return [...new Set(codes)].map((code, at, all) => {
    const sentences = files.filter((_, file) => codes[file] === code).flat()
    // The heads of several languages predict no XPOS, so the rules must not wait for one.
    const words = sentences.flatMap((sentence) => sentence.words.map((word) => ({ ...word, xpos: '_' })))
    return {
      code,
      ...commonWordsOf(sentences.map(textOf)),
      segmenter: trainSegmenter(sentences, partOf(training, at / all.length, (at + 1) / all.length)),
      lemmas: trainLemmatiser(words),
    }
  })
}
