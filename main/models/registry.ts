import type { ZodType } from 'zod'
import { InputError, UserError } from '../../common/errors'
import { describeIssue } from '../../common/schemas'
import type { TreeKind } from '../../common/tree-kinds'
import type { ConstituencyModel } from '../constituency/model'
import { countsSchema } from '../constituency/pcfg/counts'
import { PcfgModel } from '../constituency/pcfg/pcfg-model'
import { treebankPcfg } from '../constituency/pcfg/treebank-pcfg'
import { writtenPcfg } from '../constituency/pcfg/written-pcfg'
import { treebankModel, treebankModelSchema } from '../constituency/treebank-model'
import { DependencyModel, mstSchema, transitionModelSchema } from '../dependency/model'
import { decodeText } from '../formats/encoding'
import { readGrammar } from '../formats/grammar-text'
import { isModelFile, modelKindOf, readModelFile } from '../formats/model-file'

/** A model as it travels to a worker. */
export interface ModelSource {
  /** Differs between any two sources that differ. */
  key: string
  name: string
  bytes: Uint8Array
  /** For a written grammar: scale each symbol's rules to sum to 1. */
  normalise: boolean
}

export type Model = ConstituencyModel | DependencyModel

interface Kind {
  trees: TreeKind
  load(content: unknown, file: string): Model
}

/** A new kind of model is one more line here. */
const KINDS = new Map<string, Kind>([
  ['pcfg', kind('constituency', countsSchema, (counts) => new PcfgModel(treebankPcfg(counts)))],
  ...['latent', 'lexicalized', 'reranker'].map((name) => [name, kind('constituency', treebankModelSchema, treebankModel)] as const),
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

function kindOf({ name, bytes }: Pick<ModelSource, 'name' | 'bytes'>): Kind {
  const written = modelKindOf(bytes, name)
  const known = KINDS.get(written)
  if (!known) throw new InputError(name, 1, `this Treesure does not know models of the kind “${written}”`)
  return known
}

/** Reads only the first line. What is no model file is taken for a written grammar. */
export function treeKindOf(source: Pick<ModelSource, 'name' | 'bytes'>): TreeKind {
  return isModelFile(source.bytes) ? kindOf(source).trees : 'constituency'
}

export function loadModel(source: ModelSource): Model {
  const { name, bytes, normalise } = source
  try {
    if (isModelFile(bytes)) return kindOf(source).load(readModelFile(bytes, name).content, name)
    return new PcfgModel(writtenPcfg(readGrammar(decodeText(Uint8Array.from(bytes), name), name, { normalise })))
  } catch (error) {
    throw error instanceof UserError && !(error instanceof InputError) ? new InputError(name, 1, error.message) : error
  }
}
