import { NO_CONSTRAINTS, type Constraints } from '../../common/constituency/constraints'
import { bare, commonPrefixLength, type Constituent } from '../../common/constituency/tree'
import type { ConstituencyModel, TreeDistribution } from '../constituency/model'

export interface Interaction {
  constraints: Constraints
  distribution: TreeDistribution
}

/**
 * The protocol of Sánchez-Sáez et al. on interactive parsing, section 4.1.1: put the gold node in place of the first
 * wrong one in preorder, which validates all before it, and parse again. Yields the first parse, then one for each
 * correction, until the tree starts with the whole gold tree.
 */
export function* simulateAnnotator(
  model: ConstituencyModel,
  words: readonly string[],
  gold: readonly Constituent[],
): Generator<Interaction> {
  for (let constraints = NO_CONSTRAINTS; ;) {
    const distribution = model.parse(words, constraints)
    yield { constraints, distribution }
    const right = commonPrefixLength(distribution.best().tree, gold)
    if (right < constraints.prefix.length) throw new Error('The model changed a validated node.')
    if (right === gold.length) return
    constraints = { ...NO_CONSTRAINTS, prefix: gold.slice(0, right + 1).map(bare) }
  }
}
