/** Solves A x = b for a positive definite A, of which the lower triangle is given by rows. Both are overwritten. */
export function solvePositiveDefinite(lower: Float64Array, values: Float64Array): Float64Array {
  const size = values.length
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let entry = lower[row * size + column]
      for (let earlier = 0; earlier < column; earlier++)
        entry -= lower[row * size + earlier] * lower[column * size + earlier]
      lower[row * size + column] =
        column < row ? entry / lower[column * size + column] : Math.sqrt(Math.max(entry, 1e-14))
    }
  }
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) values[row] -= lower[row * size + column] * values[column]
    values[row] /= lower[row * size + row]
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column < size; column++) values[row] -= lower[column * size + row] * values[column]
    values[row] /= lower[row * size + row]
  }
  return values
}
