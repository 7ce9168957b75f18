/**
 * Trains latent grammars by splitting and merging (Petrov et al. 2006). Each round splits the subsymbols in two, runs
 * EM, merges back the half of the splits that gain least, and runs EM again, at last with smoothing.
 */
import type { Helpers } from '../../kernels/workspace'
import { partOf, type Training } from '../../fitting/random'
import { BlockLayout } from './blocks'
import { Em, type Estimate, type Iteration } from './em'
import { Profiles } from './profiles'
import { countSkeleton, ROOT, symbolCounts, Symbols, type PlainTree } from './skeleton'
import { merge, split } from './split-merge'
import type { StoredGrammar, StoredLatent } from './stored'
import { treebankForest, type TreebankForest } from './treebank-forest'

/** Iterations of EM in each phase of a round. More of them gain nothing on the English dev set. */
const ITERATIONS = { split: 20, merge: 3, smooth: 6 }
/**
 * The first grammar is also kept as it stands after this round, as the small grammar that prunes for the finished ones.
 */
const PRUNING_ROUND = 2

export type Phase = keyof typeof ITERATIONS

export interface LatentPlan {
  rounds: number
  /** Each starts from other random splits, and the model is their product. */
  grammars: number
  helpers?: Helpers
  onIteration?(round: number, phase: Phase, logLikelihood: number): void
}

export function trainLatent(trees: readonly PlainTree[], plan: LatentPlan, training: Training): StoredLatent {
  const skeleton = countSkeleton(trees)
  const symbols = new Symbols(skeleton.phrases, skeleton.tags)
  const profiles = new Profiles(skeleton, symbols)
  const forest = treebankForest(trees, skeleton, symbols, profiles, (row) => profiles.trainedAs(row))
  const counts = symbolCounts(skeleton)
  const ruleCount = skeleton.rules.length / 4
  const em = new Em(forest, 2 ** plan.rounds, plan.helpers)
  const stored: StoredLatent = { skeleton, pruner: null, grammars: [] }

  const runRound = (
    start: Estimate,
    round: number,
    isKept: boolean,
    { random, report }: Training,
  ): [Estimate, StoredGrammar | null] => {
    let done = 0
    const iterate = (iteration: Iteration, phase: Phase): void => {
      for (let left = ITERATIONS[phase]; left > 0; left--) {
        report(done++ / (ITERATIONS.split + ITERATIONS.merge + ITERATIONS.smooth))
        const logLikelihood = iteration.expect()
        plan.onIteration?.(round, phase, logLikelihood)
        iteration.count(phase === 'smooth')
        // Merging takes the last counts as they are.
        if (left > 1 || phase !== 'split') iteration.normalise()
      }
    }
    const halves = split(start, (symbol) => symbol !== ROOT && counts[symbol] > 1, random)
    const merged = em.run(halves, (iteration) => {
      iterate(iteration, 'split')
      return merge(iteration, forest.symbols)
    })
    return em.run(merged, (iteration) => {
      iterate(iteration, 'merge')
      iterate(iteration, 'smooth')
      return [
        { layout: iteration.layout, weights: iteration.weights.slice() },
        isKept ? freeze(iteration, forest, profiles, ruleCount) : null,
      ]
    })
  }

  try {
    for (let grammar = 0; grammar < plan.grammars; grammar++) {
      const own = partOf(training, grammar / plan.grammars, (grammar + 1) / plan.grammars)
      let estimate = unsplit(forest, symbols)
      for (let round = 1; round <= plan.rounds; round++) {
        const prunes = grammar === 0 && round === PRUNING_ROUND && round < plan.rounds
        // A round takes about twice as long as the one before.
        const part = partOf(
          own,
          ...([round - 1, round].map((edge) => (2 ** edge - 1) / (2 ** plan.rounds - 1)) as [number, number]),
        )
        const [next, frozen] = runRound(estimate, round, prunes || round === plan.rounds, part)
        estimate = next
        if (prunes) stored.pruner = frozen
        else if (frozen) stored.grammars.push(frozen)
      }
    }
  } finally {
    em.close()
  }
  return stored
}

function unsplit({ shapes, rules }: TreebankForest, symbols: Symbols): Estimate {
  const layout = new BlockLayout(shapes, new Array<number>(symbols.size + 1).fill(1))
  const weights = new Float32Array(layout.length)
  for (let node = 1; node < rules.length; node++) weights[layout.offsets[rules[node]]]++
  return { layout, weights }
}

function freeze(
  iteration: Iteration,
  { leaves }: TreebankForest,
  profiles: Profiles,
  ruleCount: number,
): StoredGrammar {
  const { layout, weights, inside, outside, symbolTotals } = iteration
  const { widths, stride } = layout
  iteration.expect()
  const offsets = profiles.offsets(widths)
  const counts = new Float64Array(offsets[offsets.length - 1])
  for (const { node, row } of leaves) {
    for (let x = 0; x < offsets[row + 1] - offsets[row]; x++)
      counts[offsets[row] + x] += inside[node * stride + x] * outside[node * stride + x]
  }
  return {
    widths: [...widths],
    frequencies: Float32Array.from(
      widths.flatMap((width, symbol) => [...symbolTotals.subarray(symbol * stride, symbol * stride + width)]),
    ),
    rules: layout.encode(weights, ruleCount),
    profiles: profiles.estimate(counts, widths),
  }
}
