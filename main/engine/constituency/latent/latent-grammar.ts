/** One grammar of latent subsymbols, loaded for the kernels. */
import { UserError } from '../../../../common/errors'
import { PASS } from '../../kernels/compiled'
import type { Workspace } from '../../kernels/workspace'
import { BlockLayout, fromCode } from './blocks'
import type { Chains } from './chains'
import type { Profiles, Reading } from './profiles'
import type { Symbols } from './skeleton'
import type { StoredGrammar } from './stored'
import { startOf, type SymbolForest } from './symbol-forest'

/** The node of each tag in a forest, with the word's reading as that tag. */
export type Leaves = { node: number; reading: Reading }[]

export function leavesOf({ symbols, spans, firstEdges }: SymbolForest, readings: Reading[][]): Leaves {
  const leaves: Leaves = []
  for (let node = 1; node < symbols.length; node++) {
    if (firstEdges[node] === firstEdges[node + 1])
      leaves.push({
        node,
        reading: readings[startOf(spans[node])].find(({ symbol }) => symbol === symbols[node]) as Reading,
      })
  }
  return leaves
}

export class LatentGrammar {
  readonly layout: BlockLayout
  readonly weights: Float32Array
  private readonly tables: Record<'widths' | 'offsets' | 'weights' | 'priors', ArrayBufferView>
  private readonly profileOffsets: Int32Array
  /** By symbol, where a tag's shares start. */
  private readonly tagOffsets: number[] = []

  constructor(
    readonly stored: StoredGrammar,
    symbols: Symbols,
    chains: Chains,
    profiles: Profiles,
    private readonly space: Workspace,
  ) {
    const { widths, frequencies } = stored
    if (widths.length !== symbols.size + 1) throw new UserError('the model is damaged: a grammar has other symbols')
    const layout = (this.layout = new BlockLayout(chains.shapes, widths))
    this.profileOffsets = profiles.offsets(widths)
    for (let tag = symbols.firstTag, offset = 0; tag < symbols.size; offset += widths[tag++])
      this.tagOffsets[tag] = offset
    const ruleCount = chains.shapes.length - chains.compositions.length
    this.weights = space.floats(layout.length)
    if (
      this.decodeRules(ruleCount) !== stored.rules.length ||
      this.profileOffsets.at(-1) !== stored.profiles.codes.length
    )
      throw new UserError('the model is damaged: a grammar has the wrong size')
    chains.compositions.forEach(([first, rest], index) => this.compose(ruleCount + index, first, rest))

    const priors = space.floats(widths.length * layout.stride)
    for (let symbol = 0, at = 0; symbol < widths.length; at += widths[symbol++]) {
      const counts = frequencies.slice(at, at + widths[symbol]).map((count) => count + 0.01)
      const total = counts.reduce((sum, count) => sum + count, 0)
      priors.set(
        counts.map((count) => count / total),
        symbol * layout.stride,
      )
    }
    this.tables = { widths: space.ints(widths), offsets: space.ints(layout.offsets), weights: this.weights, priors }
  }

  /** P(word | tag) for one subsymbol of the tag. */
  emission({ symbol, weight, row }: Reading, x: number): number {
    const { codes, tagShares } = this.stored.profiles
    return (
      (weight * fromCode(codes[this.profileOffsets[row] + x])) / Math.max(tagShares[this.tagOffsets[symbol] + x], 1e-6)
    )
  }

  /**
   * The log of the summed probability of each root's derivations. With `posteriors`, also each edge's share of the last
   * node's. The forest and the posteriors must lie in the workspace.
   */
  sum(forest: SymbolForest, leaves: Leaves, roots: readonly number[], posteriors?: Float32Array): number[] {
    const { space, layout } = this
    const { stride, widths } = layout
    const size = forest.symbols.length
    return space.withTemporaries(() => {
      const [inside, exponents] = [space.uncleared(Float32Array, size * stride), space.uncleared(Int32Array, size)]
      inside.fill(0, 0, stride)[0] = 1
      exponents[0] = 0
      for (const { node, reading } of leaves)
        for (let x = 0; x < stride; x++)
          inside[node * stride + x] = x < widths[reading.symbol] ? this.emission(reading, x) : 0
      const outside = space.reserve(posteriors ? 4 * size * stride : 0)
      const scratch = space.reserve(layout.scratchBytes)
      const pass = space.struct(PASS, {
        ...forest,
        ...this.tables,
        inside,
        outside,
        exponents,
        posteriors: posteriors ?? 0,
        stride: 4 * stride,
      })
      space.kernels.inside(pass, 1, size, scratch)
      if (posteriors) space.kernels.outside(pass, 1, size, scratch)
      return roots.map((root) => Math.log(inside[root * stride]) + Math.LN2 * exponents[root])
    })
  }

  /** Each subsymbol's rounded weights are scaled to sum to 1 again. Gives the number of codes that the rules need. */
  private decodeRules(ruleCount: number): number {
    const { layout, weights, space } = this
    const { widths, stride } = layout
    const rules = layout.rules.slice(0, ruleCount)
    const needed = rules.reduce(
      (sum, { parent, left, right }) => sum + widths[parent] * widths[left] * widths[right],
      0,
    )
    if (needed !== this.stored.rules.length) return needed
    space.withTemporaries(() => {
      const codes = space.uncleared(Int8Array, needed)
      codes.set(this.stored.rules)
      const shares = space.floats(Array.from({ length: 256 }, (_, byte) => fromCode((byte << 24) >> 24)))
      const totals = space.uncleared(Float64Array, widths.length * stride).fill(0)
      for (const isScaling of [false, true]) {
        let at = codes.byteOffset
        rules.forEach(({ parent, left, right }, rule) => {
          const [block, own] = [weights.byteOffset + 4 * layout.offsets[rule], totals.byteOffset + 8 * parent * stride]
          at = space.kernels.decodeBlock(
            at,
            shares.byteOffset,
            block,
            own,
            widths[parent],
            widths[left],
            widths[right],
            isScaling,
          )
        })
      }
    })
    return needed
  }

  /** A chain's block is the matrix product of its unary rules' blocks. */
  private compose(chain: number, first: number, rest: number): void {
    const { layout, weights } = this
    layout.forEachRun(first, (at, x, _y, middles) => {
      const into = layout.runAt(chain, x, 0)
      for (let middle = 0; middle < middles; middle++) {
        const from = layout.runAt(rest, middle, 0)
        for (let z = 0; z < layout.widths[layout.rules[rest].right]; z++)
          weights[into + z] += weights[at + middle] * weights[from + z]
      }
    })
  }
}
