/** Sums rows of a linear model's weights, in integers. See fitting/sparse-rows.ts for the layout. */
import { clear, intAt, setInt } from './vectors'

/** A place in the hash table from features to rows. */
@unmanaged
export class RowSlot {
  hash: i32 = 0
  /** The address of a sparse row, the negated address of a dense row, or 0 if the slot is free. */
  signedAddress: i32 = 0
}

/** A sparse row is its length as an i32, followed by that many of these. */
@unmanaged
export class SparseEntry {
  output: u16 = 0
  weight: i16 = 0
}

function slotAt(table: usize, index: i32): RowSlot {
  return changetype<RowSlot>(table + (index as usize) * offsetof<RowSlot>())
}

/** Each byte c stands for c·|c|. Sixteen outputs stay in registers while all rows pass. */
function addDense(rows: usize, count: i32, sums: usize, width: usize): void {
  for (let column: usize = 0; column < width; column += 16, sums += 64) {
    let a = v128.load(sums)
    let b = v128.load(sums, 16)
    let c = v128.load(sums, 32)
    let d = v128.load(sums, 48)
    for (let row = 0; row < count; row++) {
      const codes = v128.load((intAt(rows, row) as usize) + column)
      const sizes = i8x16.abs(codes)
      const low = i16x8.extmul_low_i8x16_s(codes, sizes)
      const high = i16x8.extmul_high_i8x16_s(codes, sizes)
      a = i32x4.add(a, i32x4.extend_low_i16x8_s(low))
      b = i32x4.add(b, i32x4.extend_high_i16x8_s(low))
      c = i32x4.add(c, i32x4.extend_low_i16x8_s(high))
      d = i32x4.add(d, i32x4.extend_high_i16x8_s(high))
    }
    v128.store(sums, a)
    v128.store(sums, b, 16)
    v128.store(sums, c, 32)
    v128.store(sums, d, 48)
  }
}

/**
 * Writes to `sums` the sum of the features' rows, as floats times `unit`. `mask` is the table's number of slots less 1.
 * Both `features` and `scratch`, which must be as long, are overwritten with the rows' addresses and lengths.
 */
export function sumRows(
  table: usize,
  mask: i32,
  features: usize,
  count: i32,
  scratch: usize,
  sums: usize,
  width: usize,
  unit: f32,
): void {
  // These loads do not wait for each other, so their cache misses overlap. So do those of the rows' lengths.
  for (let index = 0; index < count; index++)
    setInt(scratch, index, slotAt(table, intAt(features, index) & mask).signedAddress)
  let dense = 0
  let sparse = 0
  for (let index = 0; index < count; index++) {
    const hash = intAt(features, index)
    let slot = hash & mask
    let row = intAt(scratch, index)
    while (row != 0 && slotAt(table, slot).hash != hash) {
      slot = (slot + 1) & mask
      row = slotAt(table, slot).signedAddress
    }
    if (row < 0) setInt(features, dense++, -row)
    else if (row > 0) setInt(scratch, sparse++, row)
  }
  for (let index = 0; index < sparse; index++) setInt(features, dense + index, load<i32>(intAt(scratch, index)))

  clear(sums, 4 * width)
  for (let index = 0; index < sparse; index++) {
    const first = (intAt(scratch, index) as usize) + sizeof<i32>()
    const end = first + (intAt(features, dense + index) as usize) * offsetof<SparseEntry>()
    for (let at = first; at < end; at += offsetof<SparseEntry>()) {
      const entry = changetype<SparseEntry>(at)
      const sum = sums + ((entry.output as usize) << 2)
      store<i32>(sum, load<i32>(sum) + (entry.weight as i32))
    }
  }
  addDense(features, dense, sums, width)
  for (let at = sums; at < sums + 4 * width; at += 16)
    v128.store(at, f32x4.mul(f32x4.convert_i32x4_s(v128.load(at)), f32x4.splat(unit)))
}
