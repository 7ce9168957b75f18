/** Coarse-to-fine parsing. Constraints act in the coarsest chart, so all pruning is by posteriors under them. */
import type { Constraints } from '../../../../common/constituency/constraints'
import type { Checkpoint } from '../../../../common/distribution'
import { Workspace } from '../../kernels/workspace'
import { BACKOFF_WEIGHT } from '../chart/chain-builder'
import { mapCells } from '../chart/chart-plan'
import { lexiconForm } from '../pcfg/word-classes'
import { Chains, type ChainList } from './chains'
import { CoarseChart } from './coarse-chart'
import { LatentGrammar, leavesOf } from './latent-grammar'
import { Profiles, type Reading } from './profiles'
import { Symbols } from './skeleton'
import type { StoredLatent } from './stored'
import { firstNodes, pruned, reserveForest, type SymbolForest } from './symbol-forest'

/** The posterior that an edge needs under the skeleton, under the pruner, and under a product's first grammar. */
export interface Thresholds {
  coarse: number
  pruner: number
  first: number
}

/** Lower ones gain nothing on the English dev set. */
export const THRESHOLDS: Thresholds = { coarse: 3e-6, pruner: 3e-4, first: 1e-5 }
export const UNPRUNED: Thresholds = { coarse: 0, pruner: 0, first: 0 }

export interface LatentChart {
  forest: SymbolForest
  readings: Reading[][]
  cells: (ChainList | null)[]
  /** By grammar. */
  logTotals: number[]
  posteriors: Float32Array[]
}

export interface Step {
  node: number
  /** -1 for a tag's node. */
  edge: number
  left: number
  right: number
}

export class LatentParser {
  readonly symbols: Symbols
  readonly grammars: LatentGrammar[]
  readonly profiles: Profiles
  private readonly space = new Workspace()
  private readonly chains: Chains
  private readonly coarse: CoarseChart
  readonly pruner: LatentGrammar | null

  constructor(
    { skeleton, pruner, grammars }: StoredLatent,
    private readonly thresholds = THRESHOLDS,
  ) {
    const symbols = (this.symbols = new Symbols(skeleton.phrases, skeleton.tags))
    this.profiles = new Profiles(skeleton, symbols)
    this.chains = new Chains(skeleton, symbols)
    this.coarse = new CoarseChart(skeleton, symbols, this.chains.priors, this.space)
    const load = (stored: StoredLatent['grammars'][number]): LatentGrammar =>
      new LatentGrammar(stored, symbols, this.chains, this.profiles, this.space)
    this.pruner = pruner && load(pruner)
    this.grammars = grammars.map(load)
  }

  /** Null if there is no tree. */
  chart(
    words: readonly string[],
    constraints: Constraints,
    backoff: boolean,
    checkpoint: Checkpoint,
  ): LatentChart | null {
    const { space, thresholds, chains } = this
    const readings = words.map((word) => (backoff ? this.everyReading(word) : this.profiles.readings(word)))
    const cells = mapCells(words.length, constraints, (rule, place) => chains.allowed({ rule, ...place, backoff }))
    const weigh = (forest: SymbolForest, grammars: LatentGrammar[]): Pick<LatentChart, 'logTotals' | 'posteriors'> => {
      const leaves = leavesOf(forest, readings)
      const posteriors = grammars.map(() => space.uncleared(Float32Array, forest.rules.length))
      const logTotals = grammars.flatMap((grammar, index) => {
        checkpoint()
        return grammar.sum(forest, leaves, [forest.symbols.length - 1], posteriors[index])
      })
      return { logTotals, posteriors }
    }
    const prune = (forest: SymbolForest, grammar: LatentGrammar, threshold: number): SymbolForest =>
      pruned(space, forest, weigh(forest, [grammar]).posteriors[0], threshold)

    return space.withTemporaries(() => {
      let forest = this.coarse.forest({ readings, cells, backoff, checkpoint }, thresholds.coarse)
      if (!forest) return null
      if (this.pruner) forest = prune(forest, this.pruner, thresholds.pruner)
      if (this.grammars.length > 1) forest = prune(forest, this.grammars[0], thresholds.first)
      const { logTotals, posteriors } = weigh(forest, this.grammars)
      const kept = firstNodes(forest, forest.symbols.length, 'slice')
      return { forest: kept, readings, cells, logTotals, posteriors: posteriors.map((own) => own.slice()) }
    })
  }

  /**
   * By grammar and root: the log probability of a derivation in the chart. Each step copies a node and one of its edges
   * there, over steps before it, which count from 1.
   */
  scoreSteps({ forest: all, readings }: LatentChart, steps: Step[], roots: number[]): number[][] {
    return this.space.withTemporaries(() => {
      const own = reserveForest(this.space, steps.length + 1, steps.length)
      own.symbols[0] = this.symbols.none
      own.firstEdges.fill(0, 0, 2)
      let edges = 0
      steps.forEach(({ node, edge, left, right }, index) => {
        if (edge >= 0) {
          own.rules[edges] = all.rules[edge]
          own.edgeWeights[edges] = all.edgeWeights[edge]
          own.lefts[edges] = left
          own.rights[edges++] = right
        }
        own.symbols[index + 1] = all.symbols[node]
        own.spans[index + 1] = all.spans[node]
        own.firstEdges[index + 2] = edges
      })
      const leaves = leavesOf(own, readings)
      return this.grammars.map((grammar) => grammar.sum(own, leaves, roots))
    })
  }

  private everyReading(word: string): Reading[] {
    const { symbols, profiles } = this
    const own = profiles.readings(word)
    const weight = BACKOFF_WEIGHT * Math.max(...own.map((reading) => reading.weight))
    return symbols.tags.map((_, index) => {
      const symbol = symbols.firstTag + index
      return (
        own.find((reading) => reading.symbol === symbol) ?? {
          symbol,
          weight,
          row: profiles.rowOf(lexiconForm(word), symbol),
        }
      )
    })
  }
}
