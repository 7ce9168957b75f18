/** From a model's bytes to the model: a model file of any registered kind, or a grammar as text. */
import { InputError, messageOf, UserError } from '../../../common/errors'
import { describeIssue } from '../../../common/schemas'
import type { TreeKind } from '../../../common/tree-kinds'
import { decodeText } from '../../treebank/formats/encoding'
import { readGrammar } from '../constituency/grammar/grammar-text'
import { PcfgModel } from '../constituency/pcfg/pcfg-model'
import { writtenPcfg } from '../constituency/pcfg/written-pcfg'
import type { Model, ModelKind } from './kind'
import { isModelFile, modelKindOf, readModelFile, type ModelFile } from './model-file'
import { findKind } from './registry'

/** A model as it travels to a worker. */
export interface ModelSource {
  /** Differs between any two sources that differ. */
  key: string
  name: string
  bytes: Uint8Array
  /** For a written grammar: scale each symbol's rules to sum to 1. */
  normalise: boolean
  /** What a project has taught it, as a model file. */
  adaptation?: Uint8Array
  /** For a model of several languages. Without it, each piece of text is asked which it is in. */
  language?: string
}

/** A model file of one of these kinds has nothing in it: it says only which trees a project is to have. */
const EMPTY_KINDS = new Map<string, TreeKind>([
  ['empty-constituency', 'constituency'],
  ['empty-dependency', 'dependency'],
])

function knownKind(written: string, file: string): ModelKind {
  const kind = findKind(written)
  if (!kind) throw new InputError(file, 1, `this Treesure does not know models of the kind “${written}”`)
  return kind
}

type Named = Pick<ModelSource, 'name' | 'bytes'>

/** Reads only the first line. What is no model file is taken for a written grammar. */
const writtenKindOf = ({ name, bytes }: Named): string | null => (isModelFile(bytes) ? modelKindOf(bytes, name) : null)

/** Undefined for a written grammar and for an empty model. */
export const kindOfModel = (source: Named): ModelKind | undefined => findKind(writtenKindOf(source) ?? '')

export const isEmptyModel = (source: Named): boolean => EMPTY_KINDS.has(writtenKindOf(source) ?? '')

export function treeKindOf(source: Named): TreeKind {
  const written = writtenKindOf(source)
  return written === null ? 'constituency' : (EMPTY_KINDS.get(written) ?? knownKind(written, source.name).trees)
}

/** An adaptation's fields replace or join the model's own. */
export function modelOfFile({ kind: name, content }: ModelFile, adaptation?: ModelFile, file = 'the model'): Model {
  if (EMPTY_KINDS.has(name)) throw new UserError('this model is empty: it is for a project that starts without one')
  const kind = knownKind(name, file)
  const checked = kind.schema.safeParse(
    adaptation ? { ...(content as object), ...(adaptation.content as object) } : content,
  )
  if (!checked.success) throw new InputError(file, 2, `the model is damaged: ${describeIssue(checked.error)}`)
  return kind.load(checked.data)
}

export function loadModel({ name, bytes, normalise, adaptation }: ModelSource): Model {
  try {
    if (isModelFile(bytes))
      return modelOfFile(readModelFile(bytes, name), adaptation && readModelFile(adaptation, name), name)
    return new PcfgModel(writtenPcfg(readGrammar(decodeText(Uint8Array.from(bytes), name), name, { normalise })))
  } catch (error) {
    if (error instanceof InputError) throw error
    if (error instanceof UserError) throw new InputError(name, 1, error.message)
    throw isModelFile(bytes) ? new InputError(name, 2, `the model is damaged: ${messageOf(error)}`) : error
  }
}
