import type { HeadRules } from '../../common/constituency/heads'
import { InputError, located } from '../../common/errors'
import { TRAINABLE_KINDS, type TrainableKind } from '../../common/lab'
import type { LatentSettings } from '../../common/schemas'
import type { PcfgSettings } from '../engine/constituency/pcfg/counts'
import { isTrainable } from '../engine/dependency/train'
import { readBrackets } from '../treebank/formats/brackets'
import { readConllu } from '../treebank/formats/conllu'
import { detectFormat } from '../treebank/formats/detect'
import type { NamedText } from '../treebank/formats/encoding'
import { writeModelFile } from '../engine/models/model-file'
import { trainPcfg, trainTreebankModel } from '../engine/models/constituency-training'
import { trainDependencies } from '../engine/models/dependency-training'
import { helpersFor } from './helpers'

export interface TrainingInput {
  kind: TrainableKind
  train: NamedText[]
  dev: NamedText | null
  seed: number
  pcfg: PcfgSettings
  latent: LatentSettings
  headRules: HeadRules
  /** Without it, all cores. */
  threads?: number
}

export interface Trained {
  bytes: Uint8Array
  sentences: number
  warnings: string[]
  /** What training measured on the way. */
  notes: string[]
}

export function trainModel(
  { kind, train, dev, seed, pcfg, latent, headRules, threads }: TrainingInput,
  onProgress: (step: string, share: number) => void,
): Trained {
  const [warnings, notes]: string[][] = [[], []]
  const warn = (message: string): number => warnings.push(message)
  const options = { seed, onProgress }
  const unfit = [...train, ...(dev ? [dev] : [])].find(
    ({ name, text }) =>
      detectFormat(text, name) === (TRAINABLE_KINDS[kind].trees === 'constituency' ? 'conllu' : 'brackets'),
  )
  if (unfit)
    throw new InputError(unfit.name, 1, `${kind} is trained on ${TRAINABLE_KINDS[kind].trees} trees, and these are not`)

  if (kind !== 'mst' && kind !== 'transition') {
    const read = ({ name, text }: NamedText): ReturnType<typeof readBrackets> => readBrackets(text, name, warn)
    const files = train.map((file) => [...read(file)])
    const sentences = files.flat()
    const devTrees = dev && [...read(dev)]
    const own = {
      ...options,
      ...latent,
      headRules,
      helpers: helpersFor(threads),
      note: (remark: string) => notes.push(remark),
    }
    const content =
      kind === 'pcfg' ? trainPcfg(sentences, devTrees, pcfg, options) : trainTreebankModel(kind, files, devTrees, own)
    return { bytes: writeModelFile({ kind, content }), sentences: sentences.length, warnings, notes }
  }
  const sentences = train.flatMap(({ name, text }) => {
    const own = readConllu(text, name, warn)
    const left = own.filter((sentence) => !isTrainable(sentence))
    if (left.length > 0)
      warn(
        located(
          name,
          left[0].line,
          `${left.length} sentences, from this one on, are too long or no trees; they train only the tokenizer`,
        ),
      )
    return own
  })
  const content = trainDependencies(kind, sentences, dev && readConllu(dev.text, dev.name, warn), options)
  return { bytes: writeModelFile({ kind, content }), sentences: sentences.length, warnings, notes }
}
