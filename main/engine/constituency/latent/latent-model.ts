import type { Constraints } from '../../../../common/constituency/constraints'
import type { Constituent } from '../../../../common/constituency/tree'
import type { Checkpoint } from '../../../../common/distribution'
import { once } from '../../../../common/memo'
import { banning, hasPart, parseOrBackOff, scoreAsPrefix } from '../constrained'
import type { TreeDistribution, TreeParser } from '../model'
import { LatentParse } from './latent-parse'
import { LatentParser, type Thresholds } from './latent-parser'
import type { StoredLatent } from './stored'

export interface LatentDistribution extends TreeDistribution {
  latent: LatentParse
}

export class LatentModel implements TreeParser {
  readonly phraseLabels: string[]
  readonly tagLabels: string[]
  readonly parser: LatentParser

  constructor(stored: StoredLatent, thresholds?: Thresholds) {
    this.parser = new LatentParser(stored, thresholds)
    this.phraseLabels = stored.skeleton.phrases.slice(1)
    this.tagLabels = stored.skeleton.tags.slice(1)
  }

  parse(words: readonly string[], given: Constraints, checkpoint: Checkpoint = () => {}): LatentDistribution {
    return parseOrBackOff(this, words, given, (constraints, backoff) =>
      this.attempt(words, constraints, backoff, checkpoint),
    )
  }

  score(words: readonly string[], tree: Constituent[]): number {
    return scoreAsPrefix(
      words,
      tree,
      (constraints, k) => this.attempt(words, constraints, null, () => {})?.latent.ranked(k) ?? [],
    )
  }

  attempt(
    words: readonly string[],
    constraints: Constraints,
    backoff: string | null,
    checkpoint: Checkpoint,
  ): LatentDistribution | null {
    const chart = this.parser.chart(words, constraints, backoff !== null, checkpoint)
    if (!chart) return null
    const latent = new LatentParse(this.parser, chart, words)
    const best = once(() => latent.ranked(1)[0])
    return {
      latent,
      backoff,
      has: hasPart,
      best,
      kBest: (k) => latent.ranked(k).sort((a, b) => b.score - a.score),
      marginals: latent.marginals,
      margins: once(() => latent.forest.margins(best().score)),
      perturbed: (draws, deviation, seed) => latent.forest.noisyTrees(draws, deviation, seed),
      bestWithout: (part) => this.attempt(words, banning(constraints, part), backoff, checkpoint)?.best() ?? null,
    }
  }
}
