import { z } from 'zod'
import { BLOCK_COLUMNS, BLOCK_ROWS } from '../kernels/compiled'
import { scratchSpace } from '../kernels/workspace'

export const matrixSchema: z.ZodType<Matrix> = z
  .object({ columns: z.number().int().positive(), values: z.instanceof(Float32Array) })
  .refine(({ columns, values }) => values.length % columns === 0, 'a matrix has a broken row')

/** Its values lie row by row. */
export interface Matrix {
  columns: number
  values: Float32Array
}

export const zeros = (rows: number, columns: number): Matrix => ({ columns, values: new Float32Array(rows * columns) })
export const rowCount = ({ columns, values }: Matrix): number => values.length / columns
/** A view of the row. */
export const rowAt = ({ columns, values }: Matrix, row: number): Float32Array =>
  values.subarray(row * columns, (row + 1) * columns)

type Side = 'left' | 'right'

const residents = new WeakSet<Float32Array>()

/** The kernel reads and writes past a matrix's end. Zeros there keep it off the processor's slow path for tiny numbers. */
function roomFor(rows: number, columns: number): Matrix {
  const room = scratchSpace().uncleared(Float32Array, (rows + BLOCK_ROWS) * columns + BLOCK_COLUMNS)
  return { columns, values: room.fill(0, rows * columns).subarray(0, rows * columns) }
}

function placed(matrix: Matrix): Matrix {
  if (residents.has(matrix.values)) return matrix
  const copy = roomFor(rowCount(matrix), matrix.columns)
  copy.values.set(matrix.values)
  return copy
}

/** A copy in the kernels' memory, which products use where it lies. It lasts until the scratch space's temporaries are freed. */
export function resident({ columns, values }: Matrix): Matrix {
  const copy = roomFor(values.length / columns, columns)
  copy.values.set(values)
  residents.add(copy.values)
  return copy
}

function transposed(from: Matrix): Matrix {
  const into = roomFor(from.columns, rowCount(from))
  scratchSpace().kernels.transpose(from.values.byteOffset, into.values.byteOffset, into.columns, from.columns)
  return into
}

function multiplied(left: Matrix, right: Matrix): Matrix {
  const [rows, inner, columns] = [rowCount(left), left.columns, right.columns]
  if (inner !== rowCount(right))
    throw new Error(`Rows of ${inner} cannot be multiplied by columns of ${rowCount(right)}.`)
  const result = roomFor(rows, columns)
  const [a, b, into] = [left, right, result].map(({ values }) => values.byteOffset)
  scratchSpace().kernels.multiply(a, b, into, rows, inner, columns)
  return result
}

function placedProduct(left: Matrix, right: Matrix, flipped?: Side): Matrix {
  const [a, b] = [placed(left), placed(right)]
  if (flipped !== 'right') return multiplied(flipped ? transposed(a) : a, b)
  // Turning a sentence's few rows twice costs less than turning a whole layer once.
  return 2 * rowCount(a) < rowCount(b) ? transposed(multiplied(b, transposed(a))) : multiplied(a, transposed(b))
}

/**
 * `left · right`, with one of them transposed first if `flipped` names it. Operands that are not resident are copied to
 * the kernel each time, so weights can stay in the model's bytes, which all threads share.
 */
export function product(left: Matrix, right: Matrix, flipped?: Side): Matrix {
  return scratchSpace().withTemporaries(() => {
    const { columns, values } = placedProduct(left, right, flipped)
    return { columns, values: values.slice() }
  })
}

/** Adds the `product` to `sum`. */
export function addProduct({ values: sum }: Matrix, left: Matrix, right: Matrix, flipped?: Side): void {
  const space = scratchSpace()
  space.withTemporaries(() => {
    const { values } = placedProduct(left, right, flipped)
    if (residents.has(sum)) space.kernels.addFloats(sum.byteOffset, values.byteOffset, sum.length)
    else addInto(sum, values)
  })
}

export function addInto(sum: Float32Array, values: Float32Array, factor = 1): void {
  for (let at = 0; at < values.length; at++) sum[at] += factor * values[at]
}
