const MEMORY = 8

/** Writes the gradient at the point, and gives the value. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index]
  return sum
}

function addScaled(into: Float64Array, values: Float64Array, factor: number): void {
  for (let index = 0; index < into.length; index++) into[index] += factor * values[index]
}

/** Limited-memory BFGS from 0, with a backtracking line search (Nocedal and Wright, algorithm 7.4). */
export function minimise(
  objective: Objective,
  size: number,
  steps: number,
  report: (share: number) => void,
): Float64Array {
  let [point, gradient] = [new Float64Array(size), new Float64Array(size)]
  let value = objective(point, gradient)
  const history: { move: Float64Array; change: Float64Array; curvature: number }[] = []
  for (let step = 0; step < steps && dot(gradient, gradient) > 1e-12; step++) {
    report(step / steps)
    const direction = gradient.slice()
    const shares = history.map(({ move, change, curvature }) => {
      const share = dot(move, direction) / curvature
      addScaled(direction, change, -share)
      return share
    })
    const [latest] = history
    const scale = latest ? latest.curvature / dot(latest.change, latest.change) : 1 / Math.sqrt(dot(gradient, gradient))
    addScaled(direction, direction, scale - 1)
    for (let age = history.length - 1; age >= 0; age--)
      addScaled(
        direction,
        history[age].move,
        shares[age] - dot(history[age].change, direction) / history[age].curvature,
      )

    const [next, nextGradient, slope] = [new Float64Array(size), new Float64Array(size), dot(gradient, direction)]
    let [length, nextValue] = [2, Infinity]
    while (!(nextValue <= value - 1e-4 * length * slope)) {
      if ((length /= 2) < 1e-9) return point
      next.set(point)
      addScaled(next, direction, -length)
      nextValue = objective(next, nextGradient)
    }
    addScaled(point, next, -1)
    addScaled(gradient, nextGradient, -1)
    // `point` and `gradient` now hold the step and the change of gradient, both negated. The signs cancel in every use.
    const curvature = dot(point, gradient)
    if (curvature > 0)
      history.splice(0, Infinity, { move: point, change: gradient, curvature }, ...history.slice(0, MEMORY - 1))
    ;[point, gradient, value] = [next, nextGradient, nextValue]
  }
  return point
}
