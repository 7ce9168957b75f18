/**
 * A latent grammar splits each symbol into subsymbols, so a rule A → B C has a *block* of weights [x][y][z], one for
 * each choice of subsymbols of A, B and C. All blocks lie end to end in one array. The kernels read four floats at a
 * time, so x and z are padded with zeros to multiples of four. A *run* is the weights of one x and y over all z.
 */
import type { Rule } from './skeleton'

export type RuleShape = Omit<Rule, 'count'>

export const padded = (width: number): number => (width + 3) & ~3

export class BlockLayout {
  readonly offsets: Int32Array
  readonly length: number
  /** Floats from one node's or symbol's values to the next's. */
  readonly stride: number
  /** The bytes of scratch space that a kernel needs on each thread. */
  readonly scratchBytes: number

  constructor(
    readonly rules: readonly RuleShape[],
    /** By symbol, how many subsymbols it has. */
    readonly widths: readonly number[],
  ) {
    let length = 0
    this.offsets = Int32Array.from(rules, ({ parent, left, right }) => {
      const offset = length
      length += padded(widths[parent]) * widths[left] * padded(widths[right])
      return offset
    })
    this.length = length
    this.stride = padded(Math.max(...widths))
    this.scratchBytes = 4 * this.stride ** 2 * (this.stride + 2)
  }

  /** Visits each run of a rule's weights over z. */
  forEachRun(rule: number, visit: (at: number, x: number, y: number, run: number) => void): void {
    const { parent, left, right } = this.rules[rule]
    const run = this.widths[right]
    for (let x = 0, at = this.offsets[rule]; x < this.widths[parent]; x++)
      for (let y = 0; y < this.widths[left]; y++, at += padded(run)) visit(at, x, y, run)
  }

  /** The first rules' blocks as they are stored. Each weight is divided by the total of its parent's subsymbol. */
  encode(
    weights: Float32Array,
    ruleCount: number,
    totalOf: (parent: number, x: number) => number = () => 1,
  ): Int8Array<ArrayBuffer> {
    const codes = new Int8Array(this.offsets[ruleCount] ?? this.length)
    let length = 0
    for (let rule = 0; rule < ruleCount; rule++) {
      this.forEachRun(rule, (at, x, _y, run) => {
        const total = totalOf(this.rules[rule].parent, x)
        for (let z = 0; z < run; z++) codes[length++] = toCode(weights[at + z] / total)
      })
    }
    return codes.slice(0, length)
  }

  /** Where the run of a rule's x and y starts among the weights. */
  runAt(rule: number, x: number, y: number): number {
    const { left, right } = this.rules[rule]
    return this.offsets[rule] + (x * this.widths[left] + y) * padded(this.widths[right])
  }
}

/** A stored share is a byte on a log scale, which is right to within 5%. */
const CODE_STEP = 0.1

export const toCode = (share: number): number =>
  Math.min(255, Math.max(0, Math.round(-Math.log(share) / CODE_STEP))) - 128

const SHARES = Float32Array.from({ length: 256 }, (_, steps) => Math.exp(-steps * CODE_STEP))

export const fromCode = (code: number): number => SHARES[code + 128]
