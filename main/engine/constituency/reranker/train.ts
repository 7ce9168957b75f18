import { NO_CONSTRAINTS } from '../../../../common/constituency/constraints'
import type { HeadRules } from '../../../../common/constituency/heads'
import type { Constituent } from '../../../../common/constituency/tree'
import { partOf, type Training } from '../../fitting/random'
import { LatentModel } from '../latent/latent-model'
import type { PlainTree } from '../latent/skeleton'
import { trainLatent, type LatentPlan } from '../latent/train'
import { countHeadDriven, LexicalizedModel } from '../lexicalized/lexicalized-model'
import { measuredCandidates, withFeatures, type CandidateList } from './candidates'
import { errorCounter } from './errors'
import type { Example } from './weights'

/** Neighbouring sentences share words, so they go into one fold. */
const BLOCK = 10
/** Longer sentences cost much and teach little, as their 50 best trees are all alike. */
const LONGEST = 70

export interface Folds {
  count: number
  onList(wordCount: number, gold: readonly Constituent[], trees: Constituent[][]): void
}

/** Each tree's list comes from models that have not seen it, as it will in use. */
export function jackknifedLists(
  trees: readonly (PlainTree & { weight: number })[],
  plan: LatentPlan,
  { count: folds, onList }: Folds,
  rules: HeadRules,
  training: Training,
): Example[] {
  const block = Math.min(BLOCK, Math.max(1, Math.floor(trees.length / folds)))
  return Array.from({ length: folds }, (_, fold) => {
    const part = partOf(training, fold / folds, (fold + 1) / folds)
    const isHeldOut = (index: number): boolean => Math.floor(index / block) % folds === fold
    const rest = trees.filter((_, index) => !isHeldOut(index))
    const heldOut = trees.filter(({ words }, index) => isHeldOut(index) && words.length <= LONGEST)
    if (rest.length === 0 || heldOut.length === 0) return []
    const stored = trainLatent(rest, plan, partOf(part, 0, 0.5))
    const base = new LatentModel(stored)
    const lexicalized = new LexicalizedModel(base, countHeadDriven(rest, stored.skeleton, rules), rules)
    return heldOut.map(({ words, nodes, weight }, index) => {
      part.report(0.5 + (0.5 * index) / heldOut.length)
      const candidates = measuredCandidates(words, base.parse(words, NO_CONSTRAINTS).latent, lexicalized)
      onList(
        words.length,
        nodes,
        candidates.map(({ tree }) => tree),
      )
      return exampleOf(withFeatures(words, candidates, lexicalized.heads), nodes, weight)
    })
  }).flat()
}

/** A wrong tag costs the annotator a correction too, but brackets come first. */
const TAG_WEIGHT = 0.25

export function exampleOf(
  { candidates, features, differences }: CandidateList,
  gold: readonly Constituent[],
  weight: number,
): Example {
  const errorsOf = errorCounter(gold, TAG_WEIGHT)
  return {
    weight,
    features,
    differences,
    measures: candidates.map(({ measures }) => measures.map((value, at) => value - candidates[0].measures[at])),
    errors: candidates.map(({ tree }) => errorsOf(tree)),
  }
}
