import type { ZodType } from 'zod'
import { InputError, messageOf, UserError } from '../../../common/errors'
import { describeIssue } from '../../../common/schemas'
import type { TreeKind } from '../../../common/tree-kinds'
import type { ConstituencyModel } from '../constituency/model'
import { countsSchema } from '../constituency/pcfg/counts'
import { PcfgModel } from '../constituency/pcfg/pcfg-model'
import { treebankPcfg } from '../constituency/pcfg/treebank-pcfg'
import { writtenPcfg } from '../constituency/pcfg/written-pcfg'
import { treebankModel, treebankModelSchema } from '../constituency/treebank-model'
import { DependencyModel, mstSchema, transitionModelSchema } from '../dependency/model'
import { decodeText } from '../../treebank/formats/encoding'
import { readGrammar } from '../constituency/grammar/grammar-text'
import { isModelFile, modelKindOf, readModelFile, type ModelFile } from './model-file'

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
}

export type Model = ConstituencyModel | DependencyModel

interface Kind {
  trees: TreeKind
  load(content: unknown, file: string): Model
}

/** A new kind of model is one more line here. */
const KINDS = new Map<string, Kind>([
  ['pcfg', kind('constituency', countsSchema, (counts) => new PcfgModel(treebankPcfg(counts)))],
  ...['latent', 'lexicalized', 'reranker'].map(
    (name) => [name, kind('constituency', treebankModelSchema, treebankModel)] as const,
  ),
  ['mst', kind('dependency', mstSchema, (stored) => new DependencyModel(stored))],
  ['transition', kind('dependency', transitionModelSchema, (stored) => new DependencyModel(stored))],
])

function kind<Content>(trees: TreeKind, schema: ZodType<Content>, build: (content: Content) => Model): Kind {
  const load = (content: unknown, file: string): Model => {
    const result = schema.safeParse(content)
    if (!result.success) throw new InputError(file, 2, `the model is damaged: ${describeIssue(result.error)}`)
    return build(result.data)
  }
  return { trees, load }
}

/** A model file of one of these kinds has nothing in it: it says only which trees a project is to have. */
const EMPTY_KINDS = new Map<string, TreeKind>([
  ['empty-constituency', 'constituency'],
  ['empty-dependency', 'dependency'],
])

function kindOf(written: string, file: string): Kind {
  const trees = EMPTY_KINDS.get(written)
  const refuse = (): never => {
    throw new UserError('this model is empty: it is for a project that starts without one')
  }
  const known = trees ? { trees, load: refuse } : KINDS.get(written)
  if (!known) throw new InputError(file, 1, `this Treesure does not know models of the kind “${written}”`)
  return known
}

type Named = Pick<ModelSource, 'name' | 'bytes'>

/** Reads only the first line. What is no model file is taken for a written grammar. */
export const kindNameOf = ({ name, bytes }: Named): string =>
  isModelFile(bytes) ? modelKindOf(bytes, name) : 'grammar'

export const isEmptyModel = (source: Named): boolean => EMPTY_KINDS.has(kindNameOf(source))

export function treeKindOf(source: Named): TreeKind {
  return isModelFile(source.bytes) ? kindOf(kindNameOf(source), source.name).trees : 'constituency'
}

/** An adaptation's fields replace or join the model's own. */
export function modelOfFile({ kind, content }: ModelFile, adaptation?: ModelFile, file = 'the model'): Model {
  return kindOf(kind, file).load(
    adaptation ? { ...(content as object), ...(adaptation.content as object) } : content,
    file,
  )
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
