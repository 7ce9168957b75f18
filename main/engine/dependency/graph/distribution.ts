import type { ArcConstraints } from '../../../../common/dependency/constraints'
import type { Arc } from '../../../../common/dependency/tree'
import type { Marginals, Scored } from '../../../../common/distribution'
import { UserError } from '../../../../common/errors'
import type { HeadDistribution, HeadOptions } from '../model'
import { punctuationRule } from '../valid/punctuation'
import type { ArcScores, TreeDecoder } from './arc-scores'
import { bestProjectiveTree } from './eisner'
import { kBestTrees } from './k-best'
import { arcMarginals } from './matrix-tree'
import { bestSpanningTree } from './spanning-tree'

export interface GraphOptions extends HeadOptions {
  /** What the scores gain under each draw of standard normal noise on the weights. */
  noise: ((draws: number, seed: number) => Iterable<Float32Array>) | null
}

export const hasArc = (heads: readonly number[], { word, head }: Arc): boolean => heads[word - 1] === head

function noTreeError(): UserError {
  return new UserError('the pins and bans leave no tree with one root')
}

/** Constraints are -Infinity in the score matrix, so every answer is conditioned on them. */
export function graphDistribution(
  free: ArcScores,
  constraints: ArcConstraints,
  { projective, isPunctuation, checkpoint, noise }: GraphOptions,
): HeadDistribution {
  const scores = free.under(constraints)
  const projectiveTree = projective ? bestProjectiveTree(scores) : null
  const decode: TreeDecoder = projectiveTree ? bestProjectiveTree : bestSpanningTree
  const highest = projectiveTree ?? decode(scores)
  if (!highest) throw noTreeError()
  // The rule chooses among the trees and leaves their weights alone, so only the best trees know of it.
  const wanted = isPunctuation && punctuationRule(isPunctuation, constraints.require, decode, checkpoint)
  const allowed = wanted?.bestAllowed(scores, highest)
  const rule = allowed ? wanted : undefined
  const listed = (!allowed && wanted?.narrowed(scores)) || scores
  const best = allowed ?? (listed === scores ? highest : (decode(listed) as number[]))

  const bestOf = (narrowed: ArcScores): Scored<number[]> | null => {
    checkpoint()
    const tree = decode(narrowed)
    return tree && { tree, score: scores.total(tree) }
  }
  const bestWithout = ({ word, head }: Arc): Scored<number[]> | null => {
    const narrowed = scores.copy().ban(word, head)
    const found = bestOf(narrowed)
    const tree = found && rule?.bestAllowed(narrowed, found.tree)
    return tree ? { tree, score: scores.total(tree) } : found
  }
  let marginals: Marginals<Arc> | undefined
  return {
    backoff:
      projective && !projectiveTree ? 'no projective tree has these arcs, so the parser allowed crossing ones' : null,
    has: hasArc,
    best: () => ({ tree: best, score: scores.total(best) }),
    kBest: kBestTrees(listed, decode, best, checkpoint, rule),
    marginals: () => (marginals ??= arcMarginals(scores, highest)),
    margins: () => ({
      scoreWith: ({ word, head }) => bestOf(scores.copy().pin(word, head))?.score ?? -Infinity,
      scoreWithout: ({ word, head }) => bestOf(scores.copy().ban(word, head))?.score ?? -Infinity,
      highest: { score: scores.total(highest), has: (arc) => hasArc(highest, arc) },
    }),
    bestWithout,
    perturbed:
      noise &&
      ((draws, deviation, seed) => {
        const noisy = scores.copy()
        return Array.from(noise(draws, seed), (gains) => {
          checkpoint()
          for (let cell = 0; cell < gains.length; cell++)
            noisy.values[cell] = scores.values[cell] + deviation * gains[cell]
          return decode(noisy) as number[]
        })
      }),
  }
}
