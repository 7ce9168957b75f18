import { isUnconstrained, type Constraints } from '../../../../common/constituency/constraints'
import type { Constituent } from '../../../../common/constituency/tree'
import type { Checkpoint } from '../../../../common/distribution'
import { UserError } from '../../../../common/errors'
import { once } from '../../../../common/memo'
import { UNTUNED, type Tuning } from '../../fitting/tuned'
import { chainGraphFor } from '../chart/chain-builder'
import { FREE_CHAIN } from '../chart/chain-rule'
import { ChartGrammar } from '../chart/chart-grammar'
import { planChart, type ChartPlan } from '../chart/chart-plan'
import { insideOutside } from '../chart/inside-outside'
import { distinctTrees } from '../chart/k-best'
import { Margins } from '../chart/margins'
import { noisyTrees } from '../chart/noisy-trees'
import { PrefixParser, type PrefixGrammar } from '../chart/prefix'
import { fillViterbi } from '../chart/viterbi'
import { banning, hasPart, NODE_METHODS, parseOrBackOff, scoreAsPrefix, USUAL_DEVIATION } from '../constrained'
import {
  sentenceOf,
  type ConstituencyModel,
  type ConstituencySentence,
  type TreeDistribution,
  type TreeParser,
} from '../model'

export interface Pcfg extends PrefixGrammar {
  wrapper: string | null
  /** A treebank's grammar backs off for any sentence. A hand-written one means to reject some. */
  coversEverything: boolean
  tuning?: Tuning
}

export class PcfgModel implements ConstituencyModel, TreeParser {
  readonly trees = 'constituency'
  readonly methods = NODE_METHODS
  readonly tuning: Tuning
  readonly wrapper: string | null
  readonly phraseLabels: string[]
  readonly tagLabels: string[]
  readonly prefixParser = once(() => new PrefixParser(this.pcfg))
  readonly prepareNow = (words: readonly string[]): ConstituencySentence => sentenceOf(this, words)
  private readonly grammar: ChartGrammar

  constructor(private readonly pcfg: Pcfg) {
    this.grammar = new ChartGrammar(pcfg.rules)
    this.wrapper = pcfg.wrapper
    const tuning = pcfg.tuning ?? UNTUNED
    this.tuning = { ...tuning, settings: { deviation: USUAL_DEVIATION, ...tuning.settings } }
    this.phraseLabels = [...this.grammar.labels(false)].sort()
    this.tagLabels = [...this.grammar.labels(true)].sort()
    // Built now so that a grammar with a runaway cycle is refused when it loads.
    chainGraphFor(this.grammar, { rule: FREE_CHAIN, backoff: null })
  }

  async prepare(words: readonly string[]): Promise<ConstituencySentence> {
    return this.prepareNow(words)
  }

  parse(words: readonly string[], given: Constraints, checkpoint: Checkpoint = () => {}): TreeDistribution {
    const emissions = words.map((word) => this.pcfg.emissions(word))
    return parseOrBackOff(this, words, given, (constraints, backoff) => {
      if (backoff && isUnconstrained(constraints) && !this.pcfg.coversEverything) {
        const unknown = new Set(words.filter((_, index) => emissions[index].length === 0))
        const listed = [...unknown].map((word) => `“${word}”`).join(', ')
        throw new UserError(
          listed ? `the grammar has no rule for ${listed}` : 'the grammar cannot derive this sentence',
        )
      }
      const plan = (under: Constraints): ChartPlan =>
        planChart(this.grammar, emissions, under, { backoff: backoff !== null, checkpoint })
      return distributionOf(plan, words, constraints, backoff)
    })
  }

  score(words: readonly string[], tree: Constituent[]): number {
    const emissions = words.map((word) => this.pcfg.emissions(word))
    return scoreAsPrefix(words, tree, (constraints, k) => {
      const plan = planChart(this.grammar, emissions, constraints, { backoff: false, checkpoint: () => {} })
      return distinctTrees(plan, fillViterbi(plan))(k)
    })
  }
}

function distributionOf(
  planUnder: (constraints: Constraints) => ChartPlan,
  words: readonly string[],
  constraints: Constraints,
  backoff: string | null,
): TreeDistribution | null {
  const plan = planUnder(constraints)
  const chart = fillViterbi(plan)
  const kBest = distinctTrees(plan, chart)
  const [best] = kBest(1)
  if (!best) return null
  return {
    backoff,
    has: hasPart,
    best: () => best,
    kBest,
    marginals: once(() => insideOutside(plan)),
    margins: once(() => new Margins(plan, chart)),
    perturbed: (draws, deviation, seed) => noisyTrees(plan, chart, words, draws, deviation, seed),
    bestWithout(part) {
      const narrowed = planUnder(banning(constraints, part))
      return distinctTrees(narrowed, fillViterbi(narrowed))(1)[0] ?? null
    },
  }
}
