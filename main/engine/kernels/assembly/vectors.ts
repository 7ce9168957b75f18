/** Arrays are addresses. A run of floats is a whole number of four-lane vectors, and its length is given in bytes. */

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2))
}

export function floatAt(array: usize, index: i32): f32 {
  return load<f32>(array + ((index as usize) << 2))
}

export function bytesFor(floats: i32): usize {
  return (((floats + 3) & ~3) as usize) << 2
}

export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b))
}

export function laneSum(lanes: v128): f32 {
  const halves = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1))
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1)
}

/** Each vector's `laneSum`, as the lanes of one. */
export function laneSums(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7))
  const cd = f32x4.add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7))
  return f32x4.add(f32x4.shuffle(ab, cd, 0, 1, 4, 5), f32x4.shuffle(ab, cd, 2, 3, 6, 7))
}

export function clear(run: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(run + at, f32x4.splat(0))
}

export function sum(run: usize, bytes: usize): f32 {
  let lanes = f32x4.splat(0)
  for (let at: usize = 0; at < bytes; at += 16) lanes = f32x4.add(lanes, v128.load(run + at))
  return laneSum(lanes)
}

export function dot(a: usize, b: usize, bytes: usize): f32 {
  let sum = f32x4.splat(0)
  for (let at: usize = 0; at < bytes; at += 16) sum = plusProduct(sum, v128.load(a + at), v128.load(b + at))
  return laneSum(sum)
}

export function addScaled(into: usize, run: usize, factor: f32, bytes: usize): void {
  const lanes = f32x4.splat(factor)
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(into + at, plusProduct(v128.load(into + at), lanes, v128.load(run + at)))
}

/** 0 below the range of a float. */
export function powerOfTwo(exponent: i32): f32 {
  return reinterpret<f32>(min(max(exponent + 127, 0), 254) << 23)
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value)
}

export function setFloat(array: usize, index: i32, value: f32): void {
  store<f32>(array + ((index as usize) << 2), value)
}

export function addFloat(array: usize, index: i32, value: f32): void {
  setFloat(array, index, floatAt(array, index) + value)
}

/** Brings a run's sum to between 1 and 2, and raises what is left under `floor`. Gives the power of two that it divided by. */
export function rescale(values: usize, bytes: usize, floor: f32): i32 {
  const exponent = (reinterpret<i32>(sum(values, bytes)) >> 23) - 127
  const factor = f32x4.splat(powerOfTwo(-exponent))
  for (let at: usize = 0; at < bytes; at += 16) {
    const value = v128.load(values + at)
    const scaled = f32x4.pmax(f32x4.mul(value, factor), f32x4.splat(floor))
    v128.store(values + at, v128.and(scaled, f32x4.gt(value, f32x4.splat(0))))
  }
  return exponent
}
