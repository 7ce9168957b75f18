/** Confidence methods. They see a sentence only as a distribution, so each works with every model that can answer it. */
import type { Distribution, Marginals } from '../../common/distribution'
import { UserError } from '../../common/errors'

type Method = <Tree, Part>(distribution: Distribution<Tree, Part>, parts: readonly Part[]) => number[]

export const METHODS = {
  /** Eq. 1 of Sánchez-Sáez et al.: the probability of all trees with the part, over that of all trees. */
  posterior: (distribution, parts) => {
    const marginals = marginalsOf(distribution)
    return parts.map((part) => marginals.of(part))
  },
} satisfies Record<string, Method>

export type MethodName = keyof typeof METHODS

export function isMethodName(name: string): name is MethodName {
  return Object.hasOwn(METHODS, name)
}

export function marginalsOf<Tree, Part>(distribution: Distribution<Tree, Part>): Marginals<Part> {
  if (!distribution.marginals) throw new UserError('this model gives no posteriors')
  return distribution.marginals()
}

/** A sentence's doubt: how many of its parts are expected to be wrong. */
export function expectedErrors(confidences: readonly number[]): number {
  return confidences.reduce((sum, confidence) => sum + (1 - confidence), 0)
}
