import type { TreeKind } from '../../../common/tree-kinds'

export interface ModelChoice {
  /** A built-in model's name, or an absolute path. */
  name: string
  normalise: boolean
  /** For a grammar in a legacy code page. */
  encoding?: string
}

export const MULTILINGUAL = 'multilingual-dependency'

/** By name, their files in resources/models. */
export const BUILT_IN_MODELS = new Map([
  ['english-neural-constituency', 'english-neural-constituency.model'],
  ['english-neural-dependency', 'english-neural-dependency.model'],
  [MULTILINGUAL, 'multilingual-dependency.model'],
  ['english-constituency', 'english-constituency.model'],
  ['english-dependency', 'english-dependency.model'],
  ['atis', 'atis.pcfg'],
  ['empty-constituency', 'empty-constituency.model'],
  ['empty-dependency', 'empty-dependency.model'],
])

/** Of the command line and the library, where programs rely on their joint probabilities and synchronous calls. */
export const DEFAULT_MODELS: Record<TreeKind, string> = {
  constituency: 'english-constituency',
  dependency: 'english-dependency',
}

/** For new projects in the window. */
export const BEST_MODELS: Record<TreeKind, string> = {
  constituency: 'english-neural-constituency',
  dependency: 'english-neural-dependency',
}

/** By built-in encoder, the models over it. Training starts from their heads. */
export const MODELS_BY_ENCODER = new Map<string, Partial<Record<TreeKind, string>>>([
  ['english', BEST_MODELS],
  ['multilingual', { dependency: MULTILINGUAL }],
])

export const isBuiltInEnglish = (name: string): boolean => BUILT_IN_MODELS.has(name) && name.startsWith('english-')
