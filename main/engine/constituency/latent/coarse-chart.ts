/**
 * The first pass of coarse-to-fine parsing. It fills a chart over every span with the skeleton's relative frequencies,
 * and reads off the forest of likely edges, on which the latent grammars then run. This file lays out the tables. The
 * work is done in kernels/assembly/coarse-chart.ts and coarse-forest.ts, which describe them.
 */
import type { Checkpoint } from '../../../../common/distribution'
import { BOTTOM, CANDIDATE, CHAIN, CHART, FOREST, READER, RULE } from '../../kernels/compiled'
import type { Workspace } from '../../kernels/workspace'
import { BACKOFF_WEIGHT } from '../chart/chain-builder'
import { cellAt, cellCount } from '../chart/chart-plan'
import type { ChainList } from './chains'
import type { Reading } from './profiles'
import { ROOT, rulesOf, symbolCounts, type Rule, type StoredSkeleton, type Symbols } from './skeleton'
import { reserveForest, type SymbolForest } from './symbol-forest'

/** A forest with more edges is pruned harder. */
const MOST_EDGES = { perWord: 50_000, inAll: 4_000_000 }

export interface CoarsePlan {
  readings: Reading[][]
  /** By `cellAt`. Null for a span that no tree may use. */
  cells: (ChainList | null)[]
  backoff: boolean
  checkpoint: Checkpoint
}

export class CoarseChart {
  private readonly tables: Record<
    'rules' | 'firstByParent' | 'firstByLeft' | 'firstByRight' | 'priors',
    number | ArrayBufferView
  >
  /** Floats from one cell to the next. */
  private readonly stride: number

  constructor(
    skeleton: StoredSkeleton,
    private readonly symbols: Symbols,
    priors: Float64Array,
    private readonly space: Workspace,
  ) {
    const counts = symbolCounts(skeleton)
    const binary = rulesOf(skeleton)
      .map((rule, number) => ({ ...rule, number, weight: rule.count / counts[rule.parent] }))
      .filter(({ left }) => left !== symbols.none)
      // The likeliest first, so that the best edge so far is soon hard to beat.
      .sort((a, b) => b.count - a.count)
    const listed: typeof binary = []
    const list = (by: 'parent' | 'left' | 'right', belongs: (rule: Rule) => boolean): Int32Array => {
      const groups = Array.from({ length: symbols.size }, (): typeof binary => [])
      for (const rule of binary.filter(belongs)) groups[rule[by]].push(rule)
      const firsts = [listed.length]
      for (const group of groups) {
        for (const rule of group) listed.push(rule)
        firsts.push(listed.length)
      }
      return space.ints(firsts)
    }
    const firstByParent = list('parent', ({ left, right }) => !symbols.isTag(left) && !symbols.isTag(right))
    const firstByLeft = list('left', ({ left }) => symbols.isTag(left))
    const firstByRight = list('right', ({ left, right }) => !symbols.isTag(left) && symbols.isTag(right))
    this.stride = 16 * Math.ceil(priors.length / 16)
    const paddedPriors = space.floats(this.stride)
    paddedPriors.set(priors)
    this.tables = { rules: space.structs(RULE, listed), firstByParent, firstByLeft, firstByRight, priors: paddedPriors }
  }

  /** The edges with a posterior above the threshold, in the workspace. Null if there is no tree. */
  forest(plan: CoarsePlan, threshold: number): SymbolForest | null {
    const { space, stride, symbols } = this
    const { length } = plan.readings
    const cells = cellCount(length)
    const [tops, bottoms, masses] = [0, 1, 2].map(() => space.uncleared(Float32Array, cells * stride))
    const rowBytes = 64 * Math.ceil(symbols.phrases.length / 16)
    const chart = space.struct(CHART, {
      ...this.tables,
      length,
      phrases: symbols.phrases.length,
      size: symbols.size,
      cellBytes: 4 * stride,
      rowBytes,
      tops,
      bottoms,
      backoff: plan.backoff ? BACKOFF_WEIGHT : 0,
      exponents: space.reserve(4 * cells),
      splitExponents: space.reserve(4 * length),
      factors: space.reserve(4 * length),
      rights: space.reserve(4 * length),
      scaledRights: space.reserve(length * rowBytes),
      pairs: space.reserve(symbols.firstTag * rowBytes),
    })
    const addresses = new Map<ChainList | null, number>()
    for (const list of plan.cells)
      if (!addresses.has(list)) addresses.set(list, space.structs(CHAIN, list?.chains ?? []))
    const atCell = (start: number, end: number): [start: number, end: number, chains: number, count: number] => {
      plan.checkpoint()
      const list = plan.cells[cellAt(start, end)]
      return [start, end, addresses.get(list) as number, list?.chains.length ?? 0]
    }
    const fill = (): void => {
      for (let end = 1, word = 0; end <= length; word += stride * (length - end++ + 1)) {
        bottoms.fill(0, word, word + stride)
        for (const { symbol, weight } of plan.readings[end - 1]) bottoms[word + symbol] = weight
        for (let start = end - 1; start >= 0; start--) space.kernels.fillCell(chart, ...atCell(start, end))
      }
    }

    const capacity = Math.min(MOST_EDGES.perWord * length, MOST_EDGES.inAll)
    const draft = space.struct(FOREST, reserveForest(space, capacity, capacity))
    const room = { bottoms: space.reserve(BOTTOM.bytes * stride), found: space.reserve(CANDIDATE.bytes * capacity) }
    const root = (length - 1) * stride + ROOT
    for (let bar = threshold; ; bar = Math.max(10 * bar, 1e-9)) {
      // Reading overwrites the bottoms.
      fill()
      if (tops[root] === 0) return null
      masses.fill(0)[root] = 1
      const reader = space.struct(READER, {
        nodeCount: 0,
        edgeCount: 0,
        foundCount: 0,
        capacity,
        draft,
        ...room,
        threshold: bar,
        topToMass: masses.byteOffset - tops.byteOffset,
      })
      for (let end = length; end >= 1; end--)
        for (let start = 0; start < end; start++) space.kernels.readCell(chart, reader, ...atCell(start, end))
      const { nodeCount: nodes, edgeCount: edges } = space.read(READER, reader)
      if (Math.max(nodes, edges) >= capacity) continue

      const finished = reserveForest(space, nodes + 1, edges)
      finished.symbols[0] = symbols.none
      finished.firstEdges.fill(0, 0, 2)
      space.kernels.finishForest(reader, space.struct(FOREST, finished))
      return finished
    }
  }
}
