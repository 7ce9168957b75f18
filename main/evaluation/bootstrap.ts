import type { Random } from '../engine/fitting/random'
import type { Tallies } from '../engine/tuning/parseval'

export const RESAMPLES = 10_000

export interface Difference {
  baseline: number
  system: number
  difference: number
  /** Half the 95% interval of the difference, from its standard error (Bisani and Ney 2004). */
  margin: number
  /** Two-sided: how often a resample puts the difference on the other side of 0. */
  pValue: number
}

/** Compares two systems on the same resamples of the sentences. The scores and their difference are in percent. */
export function pairedBootstrap(baseline: Tallies, system: Tallies, random: Random): Difference {
  const counts = Float64Array.from(baseline.flatMap((tally, sentence) => [...tally, ...system[sentence]]))
  const scoresOver = (pick: (draw: number) => number): [number, number] => {
    const sums = new Float64Array(4)
    for (let draw = 0; draw < baseline.length; draw++) {
      for (let field = 0, at = pick(draw) * 4; field < 4; field++) sums[field] += counts[at + field]
    }
    return [(100 * sums[0]) / (sums[1] || 1), (100 * sums[2]) / (sums[3] || 1)]
  }
  const [before, after] = scoresOver((sentence) => sentence)
  const differences = Array.from({ length: RESAMPLES }, () => {
    const [first, second] = scoresOver(() => Math.floor(random.next() * baseline.length))
    return second - first
  })
  const mean = differences.reduce((sum, value) => sum + value) / RESAMPLES
  const variance = differences.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (RESAMPLES - 1)
  const contrary = differences.filter((value) => value * (after - before) <= 0).length
  return {
    baseline: before,
    system: after,
    difference: after - before,
    margin: 1.96 * Math.sqrt(variance),
    pValue: Math.min(1, (2 * (contrary + 1)) / (RESAMPLES + 1)),
  }
}
