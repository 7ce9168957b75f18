import type { ArcConstraints } from '../../../../common/dependency/constraints'
import type { Arc } from '../../../../common/dependency/tree'
import type { Marginals, Scored } from '../../../../common/distribution'
import { UserError } from '../../../../common/errors'
import type { HeadDistribution, HeadOptions } from '../model'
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
  { projective, checkpoint, noise }: GraphOptions,
): HeadDistribution {
  const scores = free.under(constraints)
  const projectiveTree = projective ? bestProjectiveTree(scores) : null
  const decode: TreeDecoder = projectiveTree ? bestProjectiveTree : bestSpanningTree
  const best = projectiveTree ?? decode(scores)
  if (!best) throw noTreeError()

  const bestOf = (narrowed: ArcScores): Scored<number[]> | null => {
    checkpoint()
    const tree = decode(narrowed)
    return tree && { tree, score: scores.total(tree) }
  }
  const bestWithout = ({ word, head }: Arc): Scored<number[]> | null => bestOf(scores.copy().ban(word, head))
  let marginals: Marginals<Arc> | undefined
  return {
    backoff:
      projective && !projectiveTree ? 'no projective tree has these arcs, so the parser allowed crossing ones' : null,
    has: hasArc,
    best: () => ({ tree: best, score: scores.total(best) }),
    kBest: kBestTrees(scores, decode, best, checkpoint),
    marginals: () => (marginals ??= arcMarginals(scores, best)),
    margins: () => ({
      scoreWith: ({ word, head }) => bestOf(scores.copy().pin(word, head))?.score ?? -Infinity,
      scoreWithout: (arc) => bestWithout(arc)?.score ?? -Infinity,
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
