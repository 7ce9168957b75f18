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

/**
 * `left · right`, with one of them transposed first if `flipped` names it. The operands are copied to the kernel each
 * time, so weights can stay in the model's bytes, which all threads share.
 */
export function product(left: Matrix, right: Matrix, flipped?: 'left' | 'right'): Matrix {
  const space = scratchSpace()
  return space.withTemporaries(() => {
    const place = (matrix: Matrix, isFlipped: boolean): { address: number; rows: number; columns: number } => {
      const [rows, columns] = isFlipped ? [matrix.columns, rowCount(matrix)] : [rowCount(matrix), matrix.columns]
      const { length } = matrix.values
      // The kernel reads past the end. Zeros there keep it off the processor's slow path for tiny numbers.
      const room = space.uncleared(Float32Array, length + BLOCK_ROWS * columns + BLOCK_COLUMNS).fill(0, length)
      if (isFlipped) space.kernels.transpose(space.floats(matrix.values).byteOffset, room.byteOffset, columns, rows)
      else room.set(matrix.values)
      return { address: room.byteOffset, rows, columns }
    }
    const [a, b] = [place(left, flipped === 'left'), place(right, flipped === 'right')]
    if (a.columns !== b.rows) throw new Error(`Rows of ${a.columns} cannot be multiplied by columns of ${b.rows}.`)
    const result = space.uncleared(Float32Array, (a.rows + BLOCK_ROWS) * b.columns + BLOCK_COLUMNS)
    space.kernels.multiply(a.address, b.address, result.byteOffset, a.rows, a.columns, b.columns)
    return { columns: b.columns, values: result.slice(0, a.rows * b.columns) }
  })
}

export function addInto(sum: Float32Array, values: ArrayLike<number>, factor = 1): void {
  for (let at = 0; at < values.length; at++) sum[at] += factor * values[at]
}
