/** Products of dense matrices of floats, which lie row by row with no gaps. */
import { bytesFor, plusProduct } from './vectors'

/** The product is made in blocks of so many rows and columns, which fill the registers. */
export const BLOCK_ROWS = 4
export const BLOCK_COLUMNS = 8

/**
 * `product = left · right`. The last blocks read and write past the matrices' ends, so `left` and `product` need room for
 * a whole block of rows, and `right` and `product` for a block of columns more. What spills past a row's end lands at the
 * start of the next, and is overwritten: the columns are taken from right to left, and the rows downwards.
 */
export function multiply(left: usize, right: usize, product: usize, rows: i32, inner: i32, columns: i32): void {
  const leftRow = (inner as usize) << 2
  const rightRow = (columns as usize) << 2
  for (let column = (columns - 1) & -BLOCK_COLUMNS; column >= 0; column -= BLOCK_COLUMNS) {
    for (let row = 0; row < rows; row += BLOCK_ROWS) {
      let a0 = f32x4.splat(0)
      let a1 = a0
      let b0 = a0
      let b1 = a0
      let c0 = a0
      let c1 = a0
      let d0 = a0
      let d1 = a0
      let weights = right + ((column as usize) << 2)
      const first = left + leftRow * row
      for (let at = first; at < first + leftRow; at += 4) {
        const low = v128.load(weights)
        const high = v128.load(weights, 16)
        weights += rightRow
        let factor = v128.load32_splat(at)
        a0 = plusProduct(a0, factor, low)
        a1 = plusProduct(a1, factor, high)
        factor = v128.load32_splat(at + leftRow)
        b0 = plusProduct(b0, factor, low)
        b1 = plusProduct(b1, factor, high)
        factor = v128.load32_splat(at + 2 * leftRow)
        c0 = plusProduct(c0, factor, low)
        c1 = plusProduct(c1, factor, high)
        factor = v128.load32_splat(at + 3 * leftRow)
        d0 = plusProduct(d0, factor, low)
        d1 = plusProduct(d1, factor, high)
      }
      const out = product + rightRow * row + ((column as usize) << 2)
      storeBlockRow(out, a0, a1)
      storeBlockRow(out + rightRow, b0, b1)
      storeBlockRow(out + 2 * rightRow, c0, c1)
      storeBlockRow(out + 3 * rightRow, d0, d1)
    }
  }
}

function storeBlockRow(at: usize, low: v128, high: v128): void {
  v128.store(at, low)
  v128.store(at, high, 16)
}

/** `into = max(0, a + b + c)`. It reads and writes up to three floats past the end. */
export function rectifiedSum(into: usize, a: usize, b: usize, c: usize, floats: i32): void {
  for (let at: usize = 0; at < bytesFor(floats); at += 16) {
    const sum = f32x4.add(f32x4.add(v128.load(a + at), v128.load(b + at)), v128.load(c + at))
    v128.store(into + at, f32x4.pmax(sum, f32x4.splat(0)))
  }
}

export function transpose(from: usize, into: usize, rows: i32, columns: i32): void {
  for (let column = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++)
      store<f32>(
        into + (((column * rows + row) as usize) << 2),
        load<f32>(from + (((row * columns + column) as usize) << 2)),
      )
  }
}

/** It reads and writes up to three floats past the end. */
export function addFloats(sum: usize, values: usize, floats: i32): void {
  for (let at: usize = 0; at < bytesFor(floats); at += 16)
    v128.store(sum + at, f32x4.add(v128.load(sum + at), v128.load(values + at)))
}
