import type { TreeKind } from '../../../common/tree-kinds'

export interface ModelChoice {
  /** A built-in model's name, or an absolute path. */
  name: string
  normalise: boolean
  /** For a grammar in a legacy code page. */
  encoding?: string
}

/** By name, their files in resources/models. */
export const BUILT_IN_MODELS = new Map([
  ['english-constituency', 'english-constituency.model'],
  ['english-dependency', 'english-dependency.model'],
  ['atis', 'atis.pcfg'],
  ['empty-constituency', 'empty-constituency.model'],
  ['empty-dependency', 'empty-dependency.model'],
])

export const DEFAULT_MODELS: Record<TreeKind, string> = {
  constituency: 'english-constituency',
  dependency: 'english-dependency',
}
