import type { ZodType } from 'zod'
import { InputError, UserError } from '../../common/errors'
import { describeIssue } from '../../common/schema-issue'
import type { ConstituencyModel } from '../constituency/model'
import { countsSchema } from '../constituency/pcfg/counts'
import { PcfgModel } from '../constituency/pcfg/pcfg-model'
import { treebankPcfg } from '../constituency/pcfg/treebank-pcfg'
import { writtenPcfg } from '../constituency/pcfg/written-pcfg'
import { decodeText } from '../formats/encoding'
import { readGrammar } from '../formats/grammar-text'
import { isModelFile, readModelFile } from '../formats/model-file'

/** A model as it travels to a worker. */
export interface ModelSource {
  /** Differs between any two sources that differ. */
  key: string
  name: string
  bytes: Uint8Array
  /** For a written grammar: scale each symbol's rules to sum to 1. */
  normalise: boolean
}

type Loader = (content: unknown, file: string) => ConstituencyModel

/** A new kind of model is one more line here. */
const KINDS = new Map<string, Loader>([
  ['pcfg', checked(countsSchema, (counts) => new PcfgModel(treebankPcfg(counts)))],
])

export function loadModel({ name, bytes, normalise }: ModelSource): ConstituencyModel {
  try {
    if (!isModelFile(bytes)) {
      return new PcfgModel(writtenPcfg(readGrammar(decodeText(Uint8Array.from(bytes), name), name, { normalise })))
    }
    const { kind, content } = readModelFile(bytes, name)
    const load = KINDS.get(kind)
    if (!load) throw new InputError(name, 1, `this Treesure does not know models of the kind “${kind}”`)
    return load(content, name)
  } catch (error) {
    throw error instanceof UserError && !(error instanceof InputError) ? new InputError(name, 1, error.message) : error
  }
}

function checked<Content>(schema: ZodType<Content>, build: (content: Content) => ConstituencyModel): Loader {
  return (content, file) => {
    const result = schema.safeParse(content)
    if (!result.success) throw new InputError(file, 2, `the model is damaged: ${describeIssue(result.error)}`)
    return build(result.data)
  }
}
