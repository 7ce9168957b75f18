import type { Constraints } from '../../../common/constituency/constraints'
import { parentsOf, samePart, WRAPPER, type Constituent } from '../../../common/constituency/tree'
import { once } from '../../../common/memo'
import type { TreeDistribution } from '../constituency/model'
import type { Observation } from '../fitting/calibration'
import type { MethodSettings, Tuning } from '../fitting/tuned'
import { calibrated, type Assessment } from './assessment'
import { answerableBy, featuresNamed } from './features'
import { confidencesBy, type DistributionMethod } from './methods'
import { NODE_FEATURES, type NodeEvidence } from './node-features'

/** As many as the workbench lists anyway. */
const CALIBRATION_TREES = 9

export function assessNodes(
  distribution: TreeDistribution,
  nodes: readonly Constituent[],
  constraints: Constraints,
  tuning: Tuning,
  overrides: Partial<MethodSettings> = {},
): Assessment {
  const byMethod = confidencesBy(distribution, nodes, { ...tuning.settings, ...overrides })
  const demanded = [...constraints.prefix, ...constraints.require]
  const isFixed = nodes.map((node) => demanded.some((part) => samePart(part, node)))

  const observations = (names: readonly string[]): Observation[] => {
    const features = featuresNamed(NODE_FEATURES, names)
    const [parents, posteriors] = [parentsOf(nodes), byMethod('posterior')]
    const children = Array.from({ length: nodes.length + 1 }, (): number[] => [])
    parents.forEach((parent, node) => children[parent - WRAPPER].push(node))
    const evidence: NodeEvidence = {
      nodes,
      parents,
      posteriors,
      childrenOf: (parent) => children[parent - WRAPPER],
      deltas: () => byMethod('delta'),
      listShares: once(() => confidencesBy(distribution, nodes, { nBestTrees: CALIBRATION_TREES })('nbest')),
      length: Math.max(...nodes.map(({ end }) => end)),
      isBackedOff: distribution.backoff !== null,
    }
    return nodes.map(({ label, isTag }, node) => {
      const [above, below] = [nodes[parents[node]]?.label ?? '', isTag ? '' : nodes[node + 1]?.label]
      return {
        numbers: features.map(({ of }) => of(evidence, node)),
        categories: [label, `${above} > ${label}`, `${label} < ${below}`],
      }
    })
  }
  const chances = once(() =>
    calibrated(tuning.calibrators.calibrated, NODE_FEATURES, { observations, isFixed }, byMethod('posterior')),
  )
  return {
    isFixed,
    answerable: () => answerableBy(NODE_FEATURES, distribution),
    observations,
    confidences: (method) => (method === 'calibrated' ? chances() : byMethod(method as DistributionMethod)),
  }
}
