import { NO_ARC_CONSTRAINTS } from '../../../common/dependency/constraints'
import { located } from '../../../common/errors'
import { isTrainable, trainMstModel, trainTransitionModel, type TrainingOptions } from '../../dependency/train'
import { conll18 } from '../../evaluation/conll18'
import type { ConlluSentence } from '../../formats/conllu'
import { writeModelFile } from '../../formats/model-file'
import type { ModelSource } from '../../models/registry'
import { checkWritableFile, writeAtomically } from '../../services/files'
import { modelSource } from '../../services/models'
import { inlineRunner } from '../../workers/jobs'
import { progressBar, readDependencyTrees, warn, type ProgressBar } from './terminal'

interface Options {
  train: string[]
  dev?: string
  out: string
  seed: number
}

/** The closing report looks at no more of the dev set than this, to keep small trainings quick. */
const REPORTED_WORDS = 2000

/** Nothing is written before the end, so Ctrl+C cancels and leaves any older model as it was. */
export async function trainDependencies(kind: 'mst' | 'transition', { train, dev, out, seed }: Options): Promise<void> {
  checkWritableFile(out)
  let sentences: ConlluSentence[] = []
  for (const path of train) {
    const own = await readDependencyTrees(path)
    const unfit = own.filter((sentence) => !isTrainable(sentence))
    if (unfit.length > 0)
      warn(
        located(
          path,
          unfit[0].line,
          `${unfit.length} sentences, from this one on, are too long or no trees; they train only the tokenizer`,
        ),
      )
    sentences = sentences.concat(own)
  }
  const devSentences = dev === undefined ? null : await readDependencyTrees(dev)

  let current: { step: string; bar: ProgressBar } | undefined
  const options: TrainingOptions = {
    seed,
    onProgress(step, share) {
      if (current?.step !== step) {
        current?.bar.stop()
        current = { step, bar: progressBar(step) }
        if (!process.stderr.isTTY) console.error(`${step}…`)
      }
      current.bar.update(Math.floor(share * 100), 100)
    },
  }
  const content =
    kind === 'mst' ? trainMstModel(sentences, devSentences, options) : trainTransitionModel(sentences, options)
  current?.bar.stop()
  const bytes = writeModelFile({ kind, content })
  writeAtomically(out, bytes)
  console.error(`${out}: ${(bytes.length / 1e6).toFixed(1)} MB, from ${sentences.length} sentences`)
  if (devSentences?.length) console.error(`${dev}: ${await accuracyOf(modelSource(out, bytes, false), devSentences)}`)
}

async function accuracyOf(model: ModelSource, all: ConlluSentence[]): Promise<string> {
  const every = Math.ceil(all.reduce((sum, { words }) => sum + words.length, 0) / REPORTED_WORDS)
  const gold = all.filter((_, index) => index % every === 0)
  const parsed: ConlluSentence[] = []
  for (const sentence of gold) {
    const input = {
      words: sentence.words,
      constraints: NO_ARC_CONSTRAINTS,
      keep: 'words',
      projective: false,
      details: null,
    } as const
    const result = await inlineRunner.run({ name: 'parseDependencies', model, input })
    parsed.push({
      ...sentence,
      words: sentence.words.map((word, index) => ({
        ...word,
        ...('words' in result ? result.words[index] : { head: null }),
      })),
    })
  }
  const scores = conll18({ name: 'dev', sentences: gold }, { name: 'parsed', sentences: parsed })
  const figures = (['UPOS', 'UAS', 'LAS'] as const).map((metric) => `${metric} ${scores[metric].f1.toFixed(1)}`)
  return `${figures.join(', ')}, from the words of ${gold.length} of its ${all.length} sentences`
}
