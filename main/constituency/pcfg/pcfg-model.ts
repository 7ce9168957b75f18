import {
  findConflict,
  isUnconstrained,
  NO_CONSTRAINTS,
  type Constraints,
} from '../../../common/constituency/constraints'
import { describePart, partKey, type Constituent, type Part } from '../../../common/constituency/tree'
import type { Checkpoint, Scored } from '../../../common/distribution'
import { UserError } from '../../../common/errors'
import { checkLength } from '../../../common/limits'
import { once, UNTUNED, type Tuning } from '../../confidence/assessment'
import { chainGraphFor } from '../chart/chain-builder'
import { FREE_CHAIN } from '../chart/chain-rule'
import { ChartGrammar, type Emission, type RuleSet } from '../chart/chart-grammar'
import { planChart, type ChartPlan } from '../chart/chart-plan'
import type { ChartStorage } from '../chart/chart-storage'
import { insideOutside } from '../chart/inside-outside'
import { KBest } from '../chart/k-best'
import { Margins } from '../chart/margins'
import { noisyTrees } from '../chart/noisy-trees'
import { fillViterbi } from '../chart/viterbi'
import type { ConstituencyModel, TreeDistribution } from '../model'

export interface Pcfg {
  rules: RuleSet
  emissions(word: string): Emission[]
  wrapper: string | null
  /** A treebank's grammar backs off for any sentence. A hand-written one means to reject some. */
  coversEverything: boolean
  tuning?: Tuning
}

/** Back-off reaches one tree by many derivations; this bounds the search for distinct ones. */
const DERIVATIONS_PER_TREE = 50

/** KD-Fix's noise on a rule's log probability, for a grammar that was not tuned. */
const USUAL_DEVIATION = 0.8

export class PcfgModel implements ConstituencyModel {
  readonly trees = 'constituency'
  readonly methods = ['posterior', 'nbest', 'wkb', 'delta', 'kdfix', 'kdfix-delta', 'calibrated'] as const
  readonly tuning: Tuning
  readonly wrapper: string | null
  readonly phraseLabels: string[]
  readonly tagLabels: string[]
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

  parse(words: readonly string[], given: Constraints, checkpoint: Checkpoint = () => {}): TreeDistribution {
    checkLength(words)
    const withKinds = (parts: Part[]): Part[] => parts.map((part) => this.withKind(part))
    const constraints = { ...given, prefix: withKinds(given.prefix), require: withKinds(given.require) }
    const conflict = findConflict(constraints, words)
    if (conflict) throw new UserError(conflict)

    const emissions = words.map((word) => this.pcfg.emissions(word))
    const attempt = (backoff: string | null): TreeDistribution | null => {
      const plan = (under: Constraints): ChartPlan =>
        planChart(this.grammar, emissions, under, { backoff: backoff !== null, checkpoint })
      return distributionOf(plan, words, constraints, backoff)
    }
    const exact = attempt(null)
    if (exact) return exact

    if (isUnconstrained(constraints) && !this.pcfg.coversEverything) {
      const unknown = new Set(words.filter((_, index) => emissions[index].length === 0))
      const listed = [...unknown].map((word) => `“${word}”`).join(', ')
      throw new UserError(listed ? `the grammar has no rule for ${listed}` : 'the grammar cannot derive this sentence')
    }
    const backedOff = attempt(this.explainBackoff(constraints, words))
    if (!backedOff) throw new UserError('no tree satisfies these constraints')
    return backedOff
  }

  score(words: readonly string[], tree: Constituent[]): number {
    const emissions = words.map((word) => this.pcfg.emissions(word))
    const options = { backoff: false, checkpoint: () => {} }
    const plan = planChart(this.grammar, emissions, { ...NO_CONSTRAINTS, prefix: tree }, options)
    const trees = distinctTrees(plan, fillViterbi(plan))
    // Where the tree ends in untagged words, the prefix leaves room for further nodes over them.
    const candidates = tree.at(-1)?.isTag && tree.at(-1)?.end === words.length ? trees(1) : trees(100)
    return candidates.find((candidate) => candidate.tree.length === tree.length)?.score ?? -Infinity
  }

  /** A label that the grammar has only as a tag is meant as one, so that two on one word are a named conflict. */
  private withKind(part: Part): Part {
    const isOnlyTag = this.grammar.labels(true).has(part.label) && !this.grammar.labels(false).has(part.label)
    return part.isTag === undefined && part.end - part.start === 1 && isOnlyTag ? { ...part, isTag: true } : part
  }

  private explainBackoff(constraints: Constraints, words: readonly string[]): string {
    if (isUnconstrained(constraints))
      return 'the grammar cannot derive this sentence, so it backed off to join the pieces'
    const unseen = [...constraints.prefix, ...constraints.require].find(
      ({ label }) => !this.grammar.labels(true).has(label) && !this.grammar.labels(false).has(label),
    )
    return unseen
      ? `the grammar has never seen the label of ${describePart(unseen, words)}, so it backed off to honour it`
      : 'the grammar cannot derive a tree with these corrections, so it backed off to honour them'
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
    has: (tree, { label, start, end }) =>
      tree.some((node) => node.start === start && node.end === end && node.label === label),
    best: () => best,
    kBest,
    marginals: once(() => insideOutside(plan)),
    margins: once(() => new Margins(plan, chart)),
    perturbed: (draws, deviation, seed) => noisyTrees(plan, chart, words, draws, deviation, seed),
    bestWithout({ label, start, end }) {
      const narrowed = planUnder({ ...constraints, forbid: [...constraints.forbid, { label, start, end }] })
      return distinctTrees(narrowed, fillViterbi(narrowed))(1)[0] ?? null
    },
  }
}

function distinctTrees(plan: ChartPlan, chart: ChartStorage): (k: number) => Scored<Constituent[]>[] {
  const derivations = new KBest(plan, chart)
  const trees = new Map<string, Scored<Constituent[]>>()
  let rank = 0
  return (k) => {
    for (; trees.size < k && rank < k * DERIVATIONS_PER_TREE; rank++) {
      plan.checkpoint()
      const next = derivations.at(rank)
      if (!next) break
      const key = next.tree.map((node) => partKey(node) + (node.isTag ? ')' : '')).join(' ')
      if (!trees.has(key)) trees.set(key, next)
    }
    return [...trees.values()].slice(0, k)
  }
}
