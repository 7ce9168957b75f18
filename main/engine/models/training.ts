/** Trains a model of any registered kind from the text of treebank files. */
import type { HeadRules } from '../../../common/constituency/heads'
import { InputError, located, UserError } from '../../../common/errors'
import { checkedSettings, type Settings } from '../../../common/model-kinds'
import type { TreeKind } from '../../../common/tree-kinds'
import { readBrackets } from '../../treebank/formats/brackets'
import { readConllu } from '../../treebank/formats/conllu'
import { detectFormat } from '../../treebank/formats/detect'
import type { NamedText } from '../../treebank/formats/encoding'
import { isTrainable } from '../dependency/train'
import type { GoldSentence, ModelKind, TrainingContext, TrainingData } from './kind'
import { kindOfModel, type ModelSource } from './loading'
import { readModelFile, writeModelFile } from './model-file'
import { kindNamed } from './registry'

export interface TrainingInput {
  kind: string
  train: NamedText[]
  dev: NamedText | null
  /** A model to go on from. */
  from?: Pick<ModelSource, 'name' | 'bytes'>
  seed: number
  settings: Settings
  headRules: HeadRules
}

export interface Trained {
  bytes: Uint8Array
  sentences: number
  warnings: string[]
  /** What training measured on the way. */
  notes: string[]
}

interface Reader {
  /** The format of the other sort of tree. */
  refuses: ReturnType<typeof detectFormat>
  read(file: NamedText, warn: (message: string) => void, isTraining: boolean): GoldSentence[]
}

const READERS: Record<TreeKind, Reader> = {
  constituency: { refuses: 'conllu', read: ({ name, text }, warn) => [...readBrackets(text, name, warn)] },
  dependency: {
    refuses: 'brackets',
    read({ name, text }, warn, isTraining) {
      const sentences = readConllu(text, name, warn)
      const left = isTraining ? sentences.filter((sentence) => !isTrainable(sentence)) : []
      const cause = `${left.length} sentences, from this one on, are too long or no trees; they train the tokenizer and the tagger`
      if (left.length > 0) warn(located(name, left[0].line, cause))
      return sentences
    },
  },
}

function startFor(kind: ModelKind, { name, bytes }: Required<TrainingInput>['from']): TrainingData<TreeKind>['start'] {
  if (!kind.mayStartFromModel) throw new UserError(`${kind.name} cannot start from another model`)
  if (kindOfModel({ name, bytes }) !== kind)
    throw new InputError(name, 1, `this is no ${kind.name} model to start from`)
  return { name, content: readModelFile(bytes, name).content }
}

export async function trainFromFiles(
  { train, dev, from, seed, headRules, ...input }: TrainingInput,
  context: Pick<TrainingContext, 'onProgress' | 'helpers'>,
): Promise<Trained> {
  const kind = kindNamed(input.kind)
  const settings = checkedSettings(kind, input.settings)
  const { refuses, read } = READERS[kind.trees]
  const unfit = [...train, ...(dev ? [dev] : [])].find(({ name, text }) => detectFormat(text, name) === refuses)
  if (unfit) throw new InputError(unfit.name, 1, `${kind.name} is trained on ${kind.trees} trees, and these are not`)

  const start = from && startFor(kind, from)

  const [warnings, notes]: string[][] = [[], []]
  const warn = (message: string): number => warnings.push(message)
  const files = train.map((file) => read(file, warn, true))
  const content = await kind.train(
    { files, names: train.map(({ name }) => name), dev: dev && read(dev, warn, false), start },
    settings,
    {
      ...context,
      seed,
      headRules,
      note: (remark) => notes.push(remark),
    },
  )
  return { bytes: writeModelFile({ kind: kind.name, content }), sentences: files.flat().length, warnings, notes }
}
