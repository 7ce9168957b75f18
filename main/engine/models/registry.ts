/** The kinds of model that this Treesure knows. */
import { UserError } from '../../../common/errors'
import type { KindInfo } from '../../../common/model-kinds'
import type { TreeKind } from '../../../common/tree-kinds'
import type { ModelKind } from './kind'
import { latent, lexicalized, reranker } from './kinds/latent'
import { mst, transition } from './kinds/linear'
import { biaffine, span } from './kinds/neural'
import { pcfg } from './kinds/pcfg'

const KINDS = new Map<string, ModelKind>()

/** The kind is known in the calling thread, until the function that this returns is called. */
export function registerKind<Trees extends TreeKind, Stored, Chosen>(
  kind: ModelKind<Trees, Stored, Chosen>,
): () => void {
  if (KINDS.has(kind.name)) throw new Error(`Two kinds of model are named ${kind.name}.`)
  // Its schema and its options vouch for what it is given, so callers need not know those types.
  KINDS.set(kind.name, kind as unknown as ModelKind)
  return () => void KINDS.delete(kind.name)
}

registerKind(pcfg)
registerKind(latent)
registerKind(lexicalized)
registerKind(reranker)
registerKind(span)
registerKind(mst)
registerKind(transition)
registerKind(biaffine)

export const allKinds = (): ModelKind[] => [...KINDS.values()]
export const findKind = (name: string): ModelKind | undefined => KINDS.get(name)

export function kindNamed(name: string): ModelKind {
  const kind = findKind(name)
  if (!kind) throw new UserError(`there is no kind of model “${name}”; the kinds are ${[...KINDS.keys()].join(', ')}`)
  return kind
}

export const usualKind = (trees: TreeKind): ModelKind =>
  allKinds().find((kind) => kind.isUsual && kind.trees === trees) as ModelKind

/** As plain data, for the window. */
export const kindInfos = (): KindInfo[] =>
  allKinds().map(({ name, trees, summary, options, usesHeadRules, usesThreads, mayStartFromModel, isUsual }) => {
    return { name, trees, summary, options, usesHeadRules, usesThreads, mayStartFromModel, isUsual }
  })
