/**
 * The operations that the heads are made of, each with its derivative. A head is therefore written once, for parsing and
 * for training. A result has a gradient only if an operand has one, so parsing records nothing.
 */
import type { Random } from '../fitting/random'
import { addInto, addProduct, product, rowAt, rowCount, zeros, type Matrix } from './matrix'

export interface Tensor extends Matrix {
  /** Of the loss. Whoever uses the tensor adds to it. */
  gradient?: Matrix
}

type RowMap = (from: Float32Array, to: Float32Array) => void

export class Graph {
  private readonly steps: (() => void)[] = []

  /** Without a source of randomness there is no dropout. */
  constructor(private readonly random?: Random) {}

  /** Carries the gradients that the loss has left on the results back to the weights. */
  backward(): void {
    for (let step = this.steps.pop(); step; step = this.steps.pop()) step()
  }

  /** The layer has a row for each input, and its bias as one more. */
  affine(input: Tensor, layer: Tensor): Tensor {
    const rows = rowCount(input)
    return this.product(this.beside(input, { columns: 1, values: new Float32Array(rows).fill(1) }), layer)
  }

  product(left: Tensor, right: Tensor): Tensor {
    return this.result(product(left, right), [left, right], (gradient) => {
      if (left.gradient) addProduct(left.gradient, gradient, right, 'right')
      if (right.gradient) addProduct(right.gradient, left, gradient, 'left')
    })
  }

  /** Every row of one against every row of the other. */
  dotProducts(left: Tensor, right: Tensor): Tensor {
    return this.result(product(left, right, 'right'), [left, right], (gradient) => {
      if (left.gradient) addProduct(left.gradient, gradient, right)
      if (right.gradient) addProduct(right.gradient, gradient, left, 'left')
    })
  }

  /** Any linear map of each row, given with its transpose, which adds to its second argument. */
  mapped(input: Tensor, columns: number, map: RowMap, transpose: RowMap): Tensor {
    const output = zeros(rowCount(input), columns)
    for (let row = 0; row < rowCount(input); row++) map(rowAt(input, row), rowAt(output, row))
    return this.result(output, [input], (gradient) => {
      for (let row = 0; row < rowCount(input); row++)
        transpose(rowAt(gradient, row), rowAt(input.gradient as Matrix, row))
    })
  }

  /** Row i of the result sums row `rows[i]` of each table. A row of -1 adds nothing. */
  sumOfRows(...terms: [table: Tensor, rows: readonly number[]][]): Tensor {
    const [[{ columns }, { length }]] = terms
    const sum = zeros(length, columns)
    for (const [{ values }, rows] of terms) {
      for (let row = 0; row < length; row++) {
        if (rows[row] < 0) continue
        for (let to = row * columns, from = rows[row] * columns, end = to + columns; to < end;)
          sum.values[to++] += values[from++]
      }
    }
    const tables = terms.map(([table]) => table)
    return this.result(sum, tables, (gradient) => {
      for (const [{ gradient: own }, rows] of terms)
        if (own) rows.forEach((from, row) => from >= 0 && addInto(rowAt(own, from), rowAt(gradient, row)))
    })
  }

  beside(...parts: Tensor[]): Tensor {
    const widths = parts.map(({ columns }) => columns)
    const whole = zeros(
      rowCount(parts[0]),
      widths.reduce((sum, width) => sum + width),
    )
    forEachPiece(whole, widths, (piece, part, row) => piece.set(rowAt(parts[part], row)))
    return this.result(whole, parts, (gradient) =>
      forEachPiece(gradient, widths, (piece, part, row) => {
        if (parts[part].gradient) addInto(rowAt(parts[part].gradient, row), piece)
      }),
    )
  }

  /** The inverse of `beside`. */
  split(whole: Tensor, widths: number[]): Tensor[] {
    const parts: Tensor[] = widths.map((width) => zeros(rowCount(whole), width))
    forEachPiece(whole, widths, (piece, part, row) => rowAt(parts[part], row).set(piece))
    const { gradient } = whole
    if (!gradient) return parts
    const gradients = parts.map((part) => (part.gradient = zeros(rowCount(part), part.columns)))
    this.steps.push(() =>
      forEachPiece(gradient, widths, (piece, part, row) => addInto(piece, rowAt(gradients[part], row))),
    )
    return parts
  }

  /** Value by value. */
  times(left: Tensor, right: Tensor): Tensor {
    const values = new Float32Array(left.values.length)
    for (let at = 0; at < values.length; at++) values[at] = left.values[at] * right.values[at]
    return this.result({ columns: left.columns, values }, [left, right], (gradient) => {
      for (const [{ gradient: own }, other] of [
        [left, right],
        [right, left],
      ])
        if (own) for (let at = 0; at < values.length; at++) own.values[at] += gradient.values[at] * other.values[at]
    })
  }

  relu(input: Tensor): Tensor {
    const values = new Float32Array(input.values.length)
    // Half the values are negative, so a branch would be mispredicted all the time.
    for (let at = 0; at < values.length; at++) values[at] = (input.values[at] + Math.abs(input.values[at])) / 2
    return this.result({ columns: input.columns, values }, [input], (gradient) => {
      const own = (input.gradient as Matrix).values
      for (let at = 0; at < values.length; at++) own[at] += gradient.values[at] * Number(values[at] > 0)
    })
  }

  dropout(input: Tensor, rate: number): Tensor {
    const { random } = this
    if (!random) return input
    const values = new Float32Array(input.values.length)
    for (let at = 0; at < values.length; at++) values[at] = Number(random.next() >= rate) / (1 - rate)
    return this.times(input, { columns: input.columns, values })
  }

  /** Whether to drop something else, at this rate. */
  drops(rate: number): boolean {
    return this.random !== undefined && this.random.next() < rate
  }

  private result(value: Matrix, operands: Tensor[], passBack: (gradient: Matrix) => void): Tensor {
    if (!operands.some(({ gradient }) => gradient)) return value
    const gradient = zeros(rowCount(value), value.columns)
    this.steps.push(() => passBack(gradient))
    return { ...value, gradient }
  }
}

function forEachPiece(
  whole: Matrix,
  widths: number[],
  visit: (piece: Float32Array, part: number, row: number) => void,
): void {
  for (let row = 0, at = 0; at < whole.values.length; row++)
    widths.forEach((width, part) => visit(whole.values.subarray(at, (at += width)), part, row))
}
