import { InputError, located } from '../../common/errors'
import { TRAINABLE_KINDS, type TrainableKind } from '../../common/lab'
import type { PcfgSettings } from '../constituency/pcfg/counts'
import { isTrainable } from '../dependency/train'
import { readBrackets } from '../formats/brackets'
import { readConllu } from '../formats/conllu'
import { detectFormat } from '../formats/detect'
import type { NamedText } from '../formats/encoding'
import { writeModelFile } from '../formats/model-file'
import { trainDependencies, trainPcfg } from '../models/training'

export interface TrainingInput {
  kind: TrainableKind
  train: NamedText[]
  dev: NamedText | null
  seed: number
  pcfg: PcfgSettings
}

export interface Trained {
  bytes: Uint8Array
  sentences: number
  warnings: string[]
}

export function trainModel(
  { kind, train, dev, seed, pcfg }: TrainingInput,
  onProgress: (step: string, share: number) => void,
): Trained {
  const warnings: string[] = []
  const warn = (message: string): number => warnings.push(message)
  const options = { seed, onProgress }
  const unfit = [...train, ...(dev ? [dev] : [])].find(
    ({ name, text }) => detectFormat(text, name) === (kind === 'pcfg' ? 'conllu' : 'brackets'),
  )
  if (unfit)
    throw new InputError(unfit.name, 1, `${kind} is trained on ${TRAINABLE_KINDS[kind].trees} trees, and these are not`)

  if (kind === 'pcfg') {
    const read = ({ name, text }: NamedText): ReturnType<typeof readBrackets> => readBrackets(text, name, warn)
    const sentences = train.flatMap((file) => [...read(file)])
    const content = trainPcfg(sentences, dev && [...read(dev)], pcfg, options)
    return { bytes: writeModelFile({ kind, content }), sentences: sentences.length, warnings }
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
  return { bytes: writeModelFile({ kind, content }), sentences: sentences.length, warnings }
}
