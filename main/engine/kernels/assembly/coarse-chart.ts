/**
 * The inside pass of the unsplit grammar, over every span. Each cell holds two values for each symbol. Its *bottom* is
 * the inside value by a binary rule or by the word. Its *top* adds a chain of unary rules above that, and is what wider
 * spans combine. Symbols are numbered phrases first, then their helpers, then tags.
 *
 * The values serve only to prune, so single floats are precise enough. A cell's tops are divided by a power of two,
 * whose exponent is kept beside them. A top that is then under FLOOR is raised to it, so that no derivation is lost.
 */
import { addFloat, clear, dot, floatAt, intAt, plusProduct, powerOfTwo, rescale, setFloat, setInt } from './vectors'

const FLOOR: f32 = 1e-12
/** The exponent of a cell without values. The sum of two of them does not overflow. */
const EMPTY = -(1 << 28)
/** In a back-off rule, how likely the left child is to be the parent's own helper. */
export const HELPER_PRIOR: f32 = 0.3

@unmanaged
export class Chart {
  /** The numbers of words, of phrase labels, and of all symbols. */
  length: i32 = 0
  phrases: i32 = 0
  size: i32 = 0
  /** Bytes from one cell to the next, and from one row of pairs to the next: multiples of 64. */
  cellBytes!: usize
  rowBytes!: usize
  /** By cell: each symbol's value as a wider span sees it, and as a binary rule or the word provides it. */
  tops!: usize
  bottoms!: usize
  exponents!: usize
  /**
   * The binary rules in three runs, each with an index of where a symbol's rules start. Rules with no tag as a child
   * are grouped by parent, those with a tag on the left by that tag, and the rest by their right child.
   */
  rules!: usize
  firstByParent!: usize
  firstByLeft!: usize
  firstByRight!: usize
  /** 0 unless backing off, when any rule has this weight times its children's priors. */
  backoff: f32 = 0
  priors!: usize
  /** By split point of the cell at hand: its two children's exponents added, and what brings them to the cell's scale. */
  splitExponents!: usize
  factors!: usize
  /** By split point: the address of the right child's tops. */
  rights!: usize
  /** Room for a row of right children for each split point, and for a row of pairs for each left child. */
  scaledRights!: usize
  pairs!: usize
}

/** A binary rule. `number` is its place among the skeleton's rules, by which the forest's edges name it. */
@unmanaged
export class Rule {
  parent: i32 = 0
  left: i32 = 0
  right: i32 = 0
  weight: f32 = 0
  number: i32 = 0
}

/** The unary rules over one span, taken as one step. See constituency/latent/chains.ts for the fields. */
@unmanaged
export class Chain {
  top: i32 = 0
  bottom: i32 = 0
  rule: i32 = 0
  penalty: f32 = 0
  weight: f32 = 0
}

export function chainAt(chains: usize, index: i32): Chain {
  return changetype<Chain>(chains + (index as usize) * offsetof<Chain>())
}

export function ruleAt(rules: usize, index: i32): Rule {
  return changetype<Rule>(rules + (index as usize) * offsetof<Rule>())
}

/** Cells lie by start and then by end, so a span's left children lie in a row. */
export function cellAt(chart: Chart, start: i32, end: i32): i32 {
  return start * chart.length - ((start * (start - 1)) >> 1) + end - start - 1
}

export function topsOf(chart: Chart, cell: i32): usize {
  return chart.tops + (cell as usize) * chart.cellBytes
}

export function bottomsOf(chart: Chart, cell: i32): usize {
  return chart.bottoms + (cell as usize) * chart.cellBytes
}

/** Fills `factors` and `rights` for a span. Gives the exponent of the scale to which the factors bring every split. */
export function scaleSplits(chart: Chart, start: i32, end: i32): i32 {
  const first = cellAt(chart, start, start + 1)
  let largest = 2 * EMPTY
  for (let split = 0; split < end - start - 1; split++) {
    const right = cellAt(chart, start + split + 1, end)
    const exponent = intAt(chart.exponents, first + split) + intAt(chart.exponents, right)
    setInt(chart.rights, split, topsOf(chart, right) as i32)
    setInt(chart.splitExponents, split, exponent)
    largest = max(largest, exponent)
  }
  for (let split = 0; split < end - start - 1; split++)
    setFloat(chart.factors, split, powerOfTwo(intAt(chart.splitExponents, split) - largest))
  return largest
}

/** pairs[B][C] = Σ over split points of factor · left[B] · right[C], for all but tags. */
export function sumPairs(chart: Chart, lefts: usize, splits: i32): void {
  const rowBytes = chart.rowBytes
  const cellBytes = chart.cellBytes
  const scaledRights = chart.scaledRights
  let rightsEnd = scaledRights
  for (let split = 0; split < splits; split++) {
    const factor = f32x4.splat(floatAt(chart.factors, split))
    const right = intAt(chart.rights, split) as usize
    for (let at: usize = 0; at < rowBytes; at += 16, rightsEnd += 16)
      v128.store(rightsEnd, f32x4.mul(factor, v128.load(right + at)))
  }
  for (let symbol: usize = 0; symbol < ((2 * chart.phrases) as usize); symbol++) {
    for (let column: usize = 0; column < rowBytes; column += 64) {
      let a = f32x4.splat(0)
      let b = a
      let c = a
      let d = a
      for (let left = lefts + (symbol << 2), right = scaledRights + column; right < rightsEnd; right += rowBytes) {
        const value = v128.load32_splat(left)
        a = plusProduct(a, value, v128.load(right))
        b = plusProduct(b, value, v128.load(right, 16))
        c = plusProduct(c, value, v128.load(right, 32))
        d = plusProduct(d, value, v128.load(right, 48))
        left += cellBytes
      }
      const row = chart.pairs + symbol * rowBytes + column
      v128.store(row, a)
      v128.store(row, b, 16)
      v128.store(row, c, 32)
      v128.store(row, d, 48)
    }
  }
}

/** Adds the rules with a tag as a child. A tag covers one word, so they apply only at the first or the last split. */
function addTagRules(chart: Chart, firsts: usize, lefts: usize, split: i32, isWordLeft: bool, into: usize): void {
  const left = lefts + (split as usize) * chart.cellBytes
  const right = intAt(chart.rights, split) as usize
  const factor = floatAt(chart.factors, split)
  const rules = chart.rules
  for (let tag = 2 * chart.phrases; tag < chart.size; tag++) {
    if (floatAt(isWordLeft ? left : right, tag) == 0) continue
    for (let index = intAt(firsts, tag), last = intAt(firsts, tag + 1); index < last; index++) {
      const rule = ruleAt(rules, index)
      addFloat(into, rule.parent, factor * rule.weight * floatAt(left, rule.left) * floatAt(right, rule.right))
    }
  }
}

function addBackoff(chart: Chart, lefts: usize, splits: i32, into: usize): void {
  for (let split = 0; split < splits; split++) {
    const left = lefts + (split as usize) * chart.cellBytes
    const factor = chart.backoff * floatAt(chart.factors, split)
    if (factor == 0) continue
    const anyLeft = dot(chart.priors, left, chart.cellBytes)
    const anyRight = factor * dot(chart.priors, intAt(chart.rights, split) as usize, chart.cellBytes)
    for (let phrase = 0; phrase < chart.phrases; phrase++) {
      const mass = anyRight * (anyLeft + HELPER_PRIOR * floatAt(left, chart.phrases + phrase))
      addFloat(into, phrase, mass)
      addFloat(into, chart.phrases + phrase, mass)
    }
  }
}

function combineSplits(chart: Chart, lefts: usize, splits: i32, into: usize): void {
  sumPairs(chart, lefts, splits)
  const rules = chart.rules
  const pairs = chart.pairs
  const rowBytes = chart.rowBytes
  for (let parent = 0; parent < 2 * chart.phrases; parent++) {
    let sum: f32 = 0
    const last = intAt(chart.firstByParent, parent + 1)
    for (let index = intAt(chart.firstByParent, parent); index < last; index++) {
      const rule = ruleAt(rules, index)
      sum += rule.weight * floatAt(pairs + (rule.left as usize) * rowBytes, rule.right)
    }
    setFloat(into, parent, sum)
  }
  addTagRules(chart, chart.firstByLeft, lefts, 0, true, into)
  addTagRules(chart, chart.firstByRight, lefts, splits - 1, false, into)
  if (chart.backoff > 0) addBackoff(chart, lefts, splits, into)
}

/** Computes a cell from the narrower ones. For a cell of one word, the caller must have written its bottoms. */
export function fillCell(chart: Chart, start: i32, end: i32, chains: usize, chainCount: i32): void {
  const cell = cellAt(chart, start, end)
  const tops = topsOf(chart, cell)
  const bottoms = bottomsOf(chart, cell)
  const splits = end - start - 1
  clear(tops, chart.cellBytes)
  setInt(chart.exponents, cell, EMPTY)
  if (chainCount == 0) return
  const exponent = splits > 0 ? scaleSplits(chart, start, end) : 0
  if (exponent < EMPTY / 2) return
  if (splits > 0) {
    clear(bottoms, chart.cellBytes)
    combineSplits(chart, topsOf(chart, cell - splits), splits, bottoms)
  }
  let total: f32 = 0
  for (let index = 0; index < chainCount; index++) {
    const chain = chainAt(chains, index)
    const mass = chain.weight * floatAt(bottoms, chain.bottom)
    addFloat(tops, chain.top, mass)
    total += mass
  }
  if (total > 0) setInt(chart.exponents, cell, exponent + rescale(tops, chart.cellBytes, FLOOR))
}
