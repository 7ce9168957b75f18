/**
 * Expectation maximisation of latent subsymbols on given trees (Matsuzaki et al. 2005). The trees fix every rule, so
 * only the subsymbols are hidden. An iteration has three steps, each shared among the threads: `expect` finds each
 * node's inside and outside values, `count` replaces each rule's weights by their expected counts, and `normalise`
 * turns the counts into probabilities again.
 */
import { BOARD, PASS, Task, TRAINING } from '../../kernels/compiled'
import { Workspace, type Helpers } from '../../kernels/workspace'
import { BlockLayout } from './blocks'
import type { TreebankForest } from './treebank-forest'

const CHUNKS = 64
/**
 * Smoothing pools a share of a rule's counts over its parent's subsymbols: at least this much, and more for a rule with
 * few uses. Tuned on the English dev set.
 */
const SMOOTHING = { ofRules: 0.01, ofWords: 0.03, uses: 1 }

/** A grammar in training. Its blocks hold probabilities before `count`, and expected counts after it. */
export interface Estimate {
  layout: BlockLayout
  weights: Float32Array
}

/** The steps of an iteration, for subsymbols of fixed number. The arrays are valid until `Em.run` returns. */
export interface Iteration extends Estimate {
  /** Scaled, by node and subsymbol, so that their product is a posterior. */
  inside: Float32Array
  outside: Float32Array
  /** By symbol and subsymbol, as of the last `normalise`. */
  symbolTotals: Float32Array
  /** Fills the inside and outside values, and gives the log likelihood of the treebank. */
  expect(): number
  count(smoothed: boolean): void
  normalise(): void
}

export class Em {
  private readonly space = new Workspace()
  /** A board starts as zeros, and only the kernels write to it. */
  private readonly board = this.space.zeroed(BOARD)
  private readonly scratch: number
  private readonly nodes: Record<'symbols' | 'firstEdges' | 'rules' | 'lefts' | 'rights' | 'exponents', Int32Array>
  private readonly edgeWeights: Float32Array
  private readonly treeStarts: Int32Array
  private readonly firstUses: Int32Array
  private readonly uses: Int32Array
  private readonly smoothing: Float32Array

  constructor(
    private readonly forest: TreebankForest,
    widest: number,
    helpers: Helpers | undefined,
  ) {
    const { space, board } = this
    const size = forest.symbols.length
    this.nodes = {
      symbols: space.ints(forest.symbols),
      firstEdges: space.ints(new Int32Array(size + 1).map((_, node) => node)),
      rules: space.ints(forest.rules),
      lefts: space.ints(forest.lefts),
      rights: space.ints(forest.rights),
      exponents: space.ints(size),
    }
    this.edgeWeights = space.floats(size).fill(1)
    this.treeStarts = space.ints(forest.treeStarts)
    this.firstUses = space.ints(forest.shapes.length + 1)
    for (let node = 1; node < size; node++) this.firstUses[forest.rules[node] + 1]++
    for (let rule = 0; rule < forest.shapes.length; rule++) this.firstUses[rule + 1] += this.firstUses[rule]
    this.uses = space.ints(size)
    const next = this.firstUses.slice()
    for (let node = 1; node < size; node++) this.uses[next[forest.rules[node]]++] = node
    this.smoothing = Float32Array.from(forest.shapes, ({ right }, rule) => {
      const least = right === forest.symbols[0] ? SMOOTHING.ofWords : SMOOTHING.ofRules
      return least + ((1 - least) * SMOOTHING.uses) / (SMOOTHING.uses + this.firstUses[rule + 1] - this.firstUses[rule])
    })

    const { scratchBytes } = new BlockLayout([], [widest])
    this.scratch = space.reserve(scratchBytes)
    for (let helper = 0; helper < (helpers?.count ?? 0); helper++)
      helpers?.start({ module: space.module, memory: space.memory, board, scratch: space.reserve(scratchBytes) })
  }

  /** Lets the helpers end. */
  close(): void {
    this.space.kernels.dismiss(this.board)
  }

  /**
   * Loads an estimate, and lets `work` iterate on it. The weights are taken as counts and normalised first, unless
   * `isNormal`.
   */
  run<Result>(
    { layout, weights: counts, isNormal }: Estimate & { isNormal?: true },
    work: (iteration: Iteration) => Result,
  ): Result {
    const { space, forest, nodes, treeStarts, firstUses, uses } = this
    const { stride, rules, widths } = layout
    return space.withTemporaries(() => {
      const size = forest.symbols.length
      const [weights, inside, outside] = [
        space.floats(counts),
        space.floats(size * stride),
        space.floats(size * stride),
      ]
      const [ruleTotals, symbolTotals] = [space.floats(rules.length * stride), space.floats(widths.length * stride)]
      inside[0] = 1
      const pass = space.struct(PASS, {
        ...nodes,
        edgeWeights: this.edgeWeights,
        widths: space.ints(widths),
        offsets: space.ints(layout.offsets),
        weights,
        priors: 0,
        inside,
        outside,
        posteriors: space.floats(size),
        stride: 4 * stride,
      })
      const smoothing = space.floats(rules.length)
      const training = space.struct(TRAINING, {
        pass,
        treeStarts,
        firstUses,
        uses,
        ruleTotals,
        symbolTotals,
        smoothing,
      })
      const task = (kind: Task, costs: number[]): (() => void) => {
        const bounds = space.ints(evenChunks(costs))
        return () =>
          space.kernels.spread(this.board, kind, training, bounds.byteOffset, bounds.length - 1, this.scratch)
      }
      const sizes = rules.map((_, rule) => 40 + (layout.offsets[rule + 1] ?? layout.length) - layout.offsets[rule])
      const passOverTrees = task(
        Task.PassOverTrees,
        forest.treeStarts.slice(1).map((end, tree) => end - treeStarts[tree]),
      )
      const normaliseRules = task(Task.NormaliseRules, sizes)
      const countRules = task(
        Task.CountRules,
        sizes.map((cost, rule) => cost * (2 + firstUses[rule + 1] - firstUses[rule])),
      )
      const iteration: Iteration = {
        ...{ layout, weights, inside, outside, symbolTotals },
        expect() {
          passOverTrees()
          let logLikelihood = 0
          for (const end of treeStarts.subarray(1))
            logLikelihood += Math.log(inside[(end - 1) * stride]) + Math.LN2 * nodes.exponents[end - 1]
          return logLikelihood
        },
        count: (smoothed) => {
          if (smoothed) smoothing.set(this.smoothing)
          else smoothing.fill(0)
          countRules()
        },
        normalise() {
          const sums = new Float64Array(symbolTotals.length)
          rules.forEach(({ parent }, rule) => {
            for (let x = 0; x < widths[parent]; x++) sums[parent * stride + x] += ruleTotals[rule * stride + x]
          })
          symbolTotals.set(sums)
          normaliseRules()
        },
      }
      rules.forEach((_, rule) =>
        layout.forEachRun(rule, (at, x, _y, run) => {
          for (let z = 0; z < run; z++) ruleTotals[rule * stride + x] += weights[at + z]
        }),
      )
      if (!isNormal) iteration.normalise()
      return work(iteration)
    })
  }
}

/** The bounds of runs of items that cost about the same. */
function evenChunks(costs: number[]): number[] {
  const share = costs.reduce((sum, cost) => sum + cost, 0) / CHUNKS
  const bounds = [0]
  let taken = 0
  costs.forEach((cost, item) => {
    if ((taken += cost) < share && item < costs.length - 1) return
    bounds.push(item + 1)
    taken = 0
  })
  return bounds
}
