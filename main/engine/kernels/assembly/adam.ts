/** A step of Adam (Kingma and Ba 2015) over one layer. */
import { bytesFor, plusProduct } from './vectors'

/** Each array has room for a whole number of vectors. */
@unmanaged
export class AdamLayer {
  values!: usize
  gradients!: usize
  means!: usize
  squares!: usize
  length!: i32
  meanDecay!: f32
  squareDecay!: f32
  epsilon!: f32
}

/**
 * The gradients are sums over `count` words, and are cleared. A weight with no gradient is left as it is, since a step
 * touches few rows of the spelling table, which is most of the weights.
 */
export function adamStep(layer: AdamLayer, size: f32, count: f32): void {
  const zero = f32x4.splat(0)
  const share = f32x4.splat(1 / count)
  for (let at: usize = 0; at < bytesFor(layer.length); at += 16) {
    const sum = v128.load(layer.gradients + at)
    const moves = f32x4.ne(sum, zero)
    if (!v128.any_true(moves)) continue
    const gradient = f32x4.mul(sum, share)
    const mean = averaged(layer.means + at, gradient, layer.meanDecay, moves)
    const square = averaged(layer.squares + at, f32x4.mul(gradient, gradient), layer.squareDecay, moves)
    const step = f32x4.div(
      f32x4.mul(f32x4.splat(size), mean),
      f32x4.add(f32x4.sqrt(square), f32x4.splat(layer.epsilon)),
    )
    v128.store(layer.values + at, f32x4.sub(v128.load(layer.values + at), v128.and(step, moves)))
    v128.store(layer.gradients + at, zero)
  }
}

/** Takes `value` into the moving average at an address, in the lanes that `moves` has set. */
function averaged(at: usize, value: v128, decay: f32, moves: v128): v128 {
  const old = v128.load(at)
  const average = plusProduct(f32x4.mul(f32x4.splat(decay), old), f32x4.splat(1 - decay), value)
  v128.store(at, v128.bitselect(average, old, moves))
  return average
}
