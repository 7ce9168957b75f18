import type { Constraints } from '../../../common/constituency/constraints'
import { contains, parentsOf, samePart, type Constituent } from '../../../common/constituency/tree'
import type { Distribution } from '../../../common/distribution'
import { once } from '../../../common/memo'
import { calibrated, marginFeatures, type Assessment } from './assessment'
import { mean } from '../fitting/mean'
import type { Tuning, MethodSettings } from '../fitting/tuned'
import { logOdds, type Observation } from '../fitting/calibration'
import { confidencesBy, type DistributionMethod } from './methods'

/** The list that the workbench shows anyway. KD-Fix is left out of calibration, as it would slow every edit. */
const CALIBRATION_TREES = 9

export function assessNodes(
  distribution: Distribution<Constituent[], Constituent>,
  nodes: readonly Constituent[],
  constraints: Constraints,
  tuning: Tuning,
  overrides: Partial<MethodSettings> = {},
): Assessment {
  const byMethod = confidencesBy(distribution, nodes, { ...tuning.settings, ...overrides })
  const demanded = [...constraints.prefix, ...constraints.require]
  const isFixed = nodes.map((node) => demanded.some((part) => samePart(part, node)))

  const observations = once((): Observation[] => {
    const [posteriors, deltas] = [byMethod('posterior'), byMethod('delta')]
    const shares = confidencesBy(distribution, nodes, { nBestTrees: CALIBRATION_TREES })('nbest')
    const parents = parentsOf(nodes)
    const length = Math.max(...nodes.map(({ end }) => end))
    const where = (keep: (other: Constituent, index: number) => boolean): number[] =>
      posteriors.filter((_, index) => keep(nodes[index], index))
    return nodes.map((node, index) => {
      const { label, start, end, isTag } = node
      const [posterior, parent] = [posteriors[index], nodes[parents[index]]]
      const children = where((_, other) => parents[other] === index)
      // prettier-ignore
      const numbers = [
        1, logOdds(posterior), posterior, posterior ** 4, ...marginFeatures(deltas[index]), shares[index],
        Math.log(end - start) / 2, (logOdds(posterior) * Math.log(end - start)) / 2, Number(end - start === length), Number(end >= length - 1),
        Math.log(length) / 2, mean(posteriors), posteriors[parents[index]] ?? 1, Math.min(1, ...children), Math.log1p(children.length),
        mean(where((other) => contains(node, other))), Math.min(1, ...where((other) => other.isTag && other.end >= start && other.start <= end)),
        mean(where((_, other) => parents[other] === parents[index] && other !== index)), Number(distribution.backoff !== null),
      ]
      // Tags and phrases get weights of their own.
      const blank = numbers.map(() => 0)
      const below = isTag ? '' : nodes[index + 1]?.label
      return {
        numbers: isTag ? [...blank, ...numbers] : [...numbers, ...blank],
        categories: [label, `${parent?.label ?? ''} > ${label}`, `${label} < ${below}`],
      }
    })
  })
  const chances = once(() => calibrated(tuning, 'calibrated', observations, byMethod('posterior'), isFixed))
  return {
    isFixed,
    observations,
    confidences: (method) => (method === 'calibrated' ? chances() : byMethod(method as DistributionMethod)),
  }
}
