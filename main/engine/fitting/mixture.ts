/** Weighs two scorers of the same choices against each other, as a product of experts (Hinton 2002). */
import { minimise } from './lbfgs'
import { placeOfLargest } from './logistic'

/** What each of the two scores is multiplied by. */
export type Shares = [first: number, second: number]

export interface Choice {
  /** By candidate. One that is no candidate has -Infinity from the first scorer. */
  first: ArrayLike<number>
  second: ArrayLike<number>
  /** The candidates that are right. */
  right: readonly number[]
}

/** Few choices leave the shares near these. */
const EXPECTED: Shares = [0.6, 0.3]
const RIDGE = 5
/** A scorer that is all but silenced could no longer learn from corrections. */
const LEAST_FIRST = 0.1

/** A candidate that both scorers put so many nats under their best has no say. */
const NEGLIGIBLE = 9

/** Pairs of the two scores, one after the other: of all candidates that matter, and of the right ones. */
function pairsOf({ first, second, right }: Choice): [all: number[], right: number[]] {
  const [topFirst, topSecond] = [first[placeOfLargest(first)], second[placeOfLargest(second)]]
  const all: number[] = []
  for (let at = 0; at < first.length; at++) {
    const matters = first[at] > topFirst - NEGLIGIBLE || second[at] > topSecond - NEGLIGIBLE || right.includes(at)
    if (matters && first[at] > -Infinity) all.push(first[at], second[at])
  }
  return [all, right.flatMap((at) => [first[at], second[at]])]
}

/** The shares under which the right candidates are likeliest. */
export function fitShares(choices: readonly Choice[]): Shares {
  const usable = choices.filter(({ first, right }) => right.length > 0 && right.every((at) => first[at] > -Infinity))
  const cases = usable.map(pairsOf)
  const point = minimise(
    (offsets, gradient) => {
      const [a, b] = [EXPECTED[0] + offsets[0], EXPECTED[1] + offsets[1]]
      let loss = (RIDGE * (offsets[0] ** 2 + offsets[1] ** 2)) / 2
      gradient.set([RIDGE * offsets[0], RIDGE * offsets[1]])
      const addLogTotal = (pairs: number[], sign: number): void => {
        let [top, total, ofFirst, ofSecond] = [-Infinity, 0, 0, 0]
        for (let at = 0; at < pairs.length; at += 2) top = Math.max(top, a * pairs[at] + b * pairs[at + 1])
        for (let at = 0; at < pairs.length; at += 2) {
          const weight = Math.exp(a * pairs[at] + b * pairs[at + 1] - top)
          total += weight
          ofFirst += weight * pairs[at]
          ofSecond += weight * pairs[at + 1]
        }
        loss += sign * (top + Math.log(total))
        gradient[0] += (sign * ofFirst) / total
        gradient[1] += (sign * ofSecond) / total
      }
      for (const [all, right] of cases) {
        addLogTotal(all, 1)
        addLogTotal(right, -1)
      }
      return loss
    },
    2,
    12,
    () => {},
  )
  const rounded = (share: number, least: number): number => Number(Math.max(least, share).toFixed(3))
  return [rounded(EXPECTED[0] + point[0], LEAST_FIRST), rounded(EXPECTED[1] + point[1], 0)]
}

export function mixed(first: Float32Array, second: ArrayLike<number>, [a, b]: Shares): Float32Array {
  const scores = new Float32Array(first.length)
  for (let at = 0; at < scores.length; at++) scores[at] = a * first[at] + b * second[at]
  return scores
}
