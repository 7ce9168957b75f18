/**
 * One iteration of EM over a treebank, whose node n has just edge n. Trees are shared out for inside and outside values,
 * and then rules for their counts. No two threads add to one number, so any number of them gives the same bytes.
 */
import { addPairs, blockOf, factorOf, inside, outside, outsideOf, pairBytesOf, Pass, widthOf } from './passes'
import { addScaled, bytesFor, clear, floatAt, intAt, setFloat, sum } from './vectors'

/** Keeps products of weights and inside values from becoming denormal, and lets a weight come back from nothing. */
const SMALLEST_WEIGHT: f32 = 1e-14

@unmanaged
export class Training {
  pass: Pass = changetype<Pass>(0)
  /** Each tree's first node, and then the end of the last. */
  treeStarts!: usize
  /** The nodes that use each rule: `uses` from `firstUses[rule]` up to the next rule's. */
  firstUses!: usize
  uses!: usize
  /** By rule and by symbol, a row of `pass.stride` bytes: the expected count of each subsymbol as a parent. */
  ruleTotals!: usize
  symbolTotals!: usize
  /** By rule: the share of its counts that is spread over the parent's subsymbols as their totals are. */
  smoothing!: usize
}

export function passOverTrees(training: Training, from: i32, to: i32, scratch: usize): void {
  for (let tree = from; tree < to; tree++) {
    const first = intAt(training.treeStarts, tree)
    const last = intAt(training.treeStarts, tree + 1)
    inside(training.pass, first, last, scratch)
    outside(training.pass, first, last, scratch)
  }
}

/** Turns each rule's weights into its expected counts. */
export function countRules(training: Training, from: i32, to: i32, scratch: usize): void {
  const pass = training.pass
  for (let rule = from; rule < to; rule++) {
    const first = intAt(training.firstUses, rule)
    const width = widthOf(pass, intAt(training.uses, first))
    const pairBytes = pairBytesOf(pass, intAt(training.uses, first))
    const sums = scratch + 2 * pairBytes
    clear(sums, (width as usize) * pairBytes)
    // Two uses at a time, as reading and writing the sums costs more than adding to them.
    for (let use = first, last = intAt(training.firstUses, rule + 1); use < last; use += 2) {
      const node = intAt(training.uses, use)
      addPairs(pass, node, factorOf(pass, node, intAt(pass.exponents, node)), scratch, true)
      const above = outsideOf(pass, node)
      if (use + 1 == last) {
        for (let x = 0; x < width; x++)
          addScaled(sums + (x as usize) * pairBytes, scratch, floatAt(above, x), pairBytes)
        break
      }
      const other = intAt(training.uses, use + 1)
      addPairs(pass, other, factorOf(pass, other, intAt(pass.exponents, other)), scratch + pairBytes, true)
      const aboveOther = outsideOf(pass, other)
      for (let x = 0, at = sums; x < width; x++) {
        const a = f32x4.splat(floatAt(above, x))
        const b = f32x4.splat(floatAt(aboveOther, x))
        for (let pair = scratch, end = scratch + pairBytes; pair < end; pair += 16, at += 16) {
          const both = f32x4.add(f32x4.mul(a, v128.load(pair)), f32x4.mul(b, v128.load(pair + pairBytes)))
          v128.store(at, f32x4.add(v128.load(at), both))
        }
      }
    }

    const block = blockOf(pass, rule)
    for (let at: usize = 0; at < (width as usize) * pairBytes; at += 16)
      v128.store(block + at, f32x4.mul(v128.load(block + at), v128.load(sums + at)))
    const parentTotals =
      training.symbolTotals + (intAt(pass.symbols, intAt(training.uses, first)) as usize) * pass.stride
    const share = floatAt(training.smoothing, rule)
    if (share > 0) smooth(block, width, pairBytes, parentTotals, share, scratch)
    for (let x = 0; x < width; x++)
      setFloat(training.ruleTotals + (rule as usize) * pass.stride, x, sum(block + (x as usize) * pairBytes, pairBytes))
  }
}

function smooth(block: usize, width: i32, pairBytes: usize, parentTotals: usize, share: f32, pooled: usize): void {
  clear(pooled, pairBytes)
  for (let x = 0; x < width; x++) addScaled(pooled, block + (x as usize) * pairBytes, 1, pairBytes)
  const total = sum(parentTotals, bytesFor(width))
  for (let x = 0; x < width; x++) {
    const row = block + (x as usize) * pairBytes
    addScaled(row, row, -share, pairBytes)
    addScaled(row, pooled, (share * floatAt(parentTotals, x)) / total, pairBytes)
  }
}

/** Turns counts into probabilities. The padding stays 0. */
export function normaliseRules(training: Training, from: i32, to: i32): void {
  const pass = training.pass
  for (let rule = from; rule < to; rule++) {
    const node = intAt(training.uses, intAt(training.firstUses, rule))
    const totals = training.symbolTotals + (intAt(pass.symbols, node) as usize) * pass.stride
    const leftWidth = widthOf(pass, intAt(pass.lefts, node))
    const rightWidth = widthOf(pass, intAt(pass.rights, node))
    let at = blockOf(pass, rule)
    for (let x = 0, width = widthOf(pass, node); x < width; x++) {
      const factor = f32x4.splat(1 / max<f32>(floatAt(totals, x), 1e-20))
      for (let y = 0; y < leftWidth; y++) {
        for (let z = 0; z < rightWidth; z += 4, at += 16) {
          const isReal = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(rightWidth - z))
          v128.store(at, v128.and(isReal, f32x4.pmax(f32x4.mul(v128.load(at), factor), f32x4.splat(SMALLEST_WEIGHT))))
        }
      }
    }
  }
}
