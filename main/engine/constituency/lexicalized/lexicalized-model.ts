import type { Constraints } from '../../../../common/constituency/constraints'
import { HeadFinder, type HeadRules } from '../../../../common/constituency/heads'
import type { Constituent } from '../../../../common/constituency/tree'
import type { Checkpoint, Scored } from '../../../../common/distribution'
import { once } from '../../../../common/memo'
import { banning, hasPart, parseOrBackOff } from '../constrained'
import type { LatentModel } from '../latent/latent-model'
import { Symbols, type PlainTree, type StoredSkeleton } from '../latent/skeleton'
import type { TreeDistribution, TreeParser } from '../model'
import { HeadDriven } from './head-driven'
import { Interpolation, OutcomeCounter, withLearnt, type Conditionals, type StoredInterpolation } from './interpolation'
import { lexicalizedForest } from './lexicalized-forest'

/** The posterior that a production needs under the pruning grammar. */
const THRESHOLD = 1e-4

export function countHeadDriven(
  trees: readonly PlainTree[],
  { phrases, tags }: StoredSkeleton,
  rules: HeadRules,
): StoredInterpolation {
  const [counter, heads, symbols] = [new OutcomeCounter(), new HeadFinder(rules), new Symbols(phrases, tags)]
  for (const { words, nodes } of trees)
    new HeadDriven(counter, symbols, words, null).tree(heads.phrasesOf(nodes, words.length))
  return counter.freeze()
}

export class LexicalizedModel implements TreeParser {
  readonly phraseLabels: string[]
  readonly tagLabels: string[]
  readonly heads: HeadFinder
  private readonly conditionals: Conditionals

  constructor(
    private readonly pruner: LatentModel,
    stored: StoredInterpolation,
    rules: HeadRules,
    private readonly threshold = THRESHOLD,
    learnt?: StoredInterpolation,
  ) {
    this.phraseLabels = pruner.phraseLabels
    this.tagLabels = pruner.tagLabels
    this.heads = new HeadFinder(rules)
    this.conditionals = learnt
      ? withLearnt(new Interpolation(stored), new Interpolation(learnt))
      : new Interpolation(stored)
  }

  parse(words: readonly string[], given: Constraints, checkpoint: Checkpoint = () => {}): TreeDistribution {
    return parseOrBackOff(this, words, given, (constraints, backoff) =>
      this.attempt(words, constraints, backoff, checkpoint),
    )
  }

  score(words: readonly string[], tree: Constituent[]): number {
    return this.scorerFor(words).tree(this.heads.phrasesOf(tree, words.length))
  }

  scorerFor(words: readonly string[]): HeadDriven {
    const { symbols, profiles } = this.pruner.parser
    return new HeadDriven(
      this.conditionals,
      symbols,
      words,
      words.map((word) => profiles.readings(word)),
    )
  }

  private attempt(
    words: readonly string[],
    constraints: Constraints,
    backoff: string | null,
    checkpoint: Checkpoint,
  ): TreeDistribution | null {
    const pruned = this.pruner.attempt(words, constraints, backoff, checkpoint)
    if (!pruned) return null
    const forest = lexicalizedForest(pruned.latent, this.scorerFor(words), this.heads, this.threshold, checkpoint)
    const kBest = (k: number): Scored<Constituent[]>[] =>
      forest.derivations.best(k).map(({ tree, derivation }) => ({ tree, score: derivation.score }))
    const [best] = kBest(1)
    return {
      backoff,
      has: hasPart,
      best: () => best,
      kBest,
      marginals: once(() => forest.insideOutside()),
      margins: once(() => forest.margins(best.score)),
      perturbed: (draws, deviation, seed) => forest.noisyTrees(draws, deviation, seed),
      bestWithout: (part) => this.attempt(words, banning(constraints, part), backoff, checkpoint)?.best() ?? null,
    }
  }
}
