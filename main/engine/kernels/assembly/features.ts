/** Hashing features, and summing their weights from a table of bytes in which c stands for c·|c|. */
import { intAt, setInt } from './vectors'

/** `mix` of fitting/hashing.ts, in four lanes. */
function mix(hashes: v128, values: v128): v128 {
  const mixed = i32x4.mul(v128.xor(hashes, values), i32x4.splat(0x9e3779b1))
  return v128.xor(i32x4.mul(v128.xor(mixed, i32x4.shr_u(mixed, 15)), i32x4.splat(0x85ebca6b)), i32x4.shr_u(mixed, 13))
}

/**
 * Hashes feature templates four at a time, by the plan that fitting/templates.ts builds. A group of four templates with
 * n atoms each is a run of integers: n, four seeds, n times four addresses of atoms, and four addresses for the
 * results.
 */
export function hashTemplates(plan: usize, end: usize): void {
  while (plan < end) {
    const last = plan + 20 + 16 * (load<i32>(plan) as usize)
    let hashes = v128.load(plan, 4)
    for (plan += 20; plan < last; plan += 16) {
      let values = v128.load32_zero(load<usize>(plan))
      values = v128.load32_lane(load<usize>(plan, 4), values, 1)
      values = v128.load32_lane(load<usize>(plan, 8), values, 2)
      hashes = mix(hashes, v128.load32_lane(load<usize>(plan, 12), values, 3))
    }
    v128.store32_lane(load<usize>(plan), hashes, 0)
    v128.store32_lane(load<usize>(plan, 4), hashes, 1)
    v128.store32_lane(load<usize>(plan, 8), hashes, 2)
    v128.store32_lane(load<usize>(plan, 12), hashes, 3)
    plan += 16
  }
}

function squares(codes: v128): v128 {
  return i16x8.extmul_low_i8x16_s(codes, i8x16.abs(codes))
}

/** Four sums: of the weights at the features' slots, and at each of the three slots after them. */
export function sumNeighbours(codes: usize, mask: i32, features: usize, count: i32, sums: usize): void {
  let lanes = i32x4.splat(0)
  for (let index = 0; index < count; index++)
    lanes = i32x4.add(
      lanes,
      i32x4.extend_low_i16x8_s(squares(v128.load32_zero(codes + ((intAt(features, index) & mask) as usize)))),
    )
  v128.store(sums, lanes)
}

/** For one word and each head: the sum of the weights at the slots that `ArcFeatures.extractPairs` gives. `bytes` is zeroed room for them. */
export function sumArcPairs(
  codes: usize,
  mask: i32,
  asHeads: usize,
  asWord: usize,
  pairs: i32,
  word: i32,
  size: i32,
  distanceClasses: usize,
  bytes: usize,
  sums: usize,
): void {
  for (let head = 0; head < size; head++, asHeads += (pairs as usize) << 2) {
    const flip = word < head ? -1 : 0
    const far = 1 + (head == 0 ? 0 : intAt(distanceClasses, abs(word - head)))
    // The table is too large for the cache. A short loop of loads keeps many of them under way at once.
    for (let at: usize = 0, into = bytes; at < (pairs as usize) << 2; at += 4, into += 2) {
      const slot = codes + (((load<i32>(asHeads + at) ^ load<i32>(asWord + at) ^ flip) & mask) as usize)
      store<u8>(into, load<u8>(slot))
      store<u8>(into, load<u8>(slot + (far as usize)), 1)
    }
    let lanes = i32x4.splat(0)
    for (let at: usize = 0; at < (pairs as usize) << 1; at += 8)
      lanes = i32x4.add(lanes, i32x4.extadd_pairwise_i16x8_s(squares(v128.load64_zero(bytes + at))))
    setInt(
      sums,
      head,
      i32x4.extract_lane(lanes, 0) +
        i32x4.extract_lane(lanes, 1) +
        i32x4.extract_lane(lanes, 2) +
        i32x4.extract_lane(lanes, 3),
    )
  }
}
