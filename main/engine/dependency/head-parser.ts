import type { ArcConstraints } from '../../../common/dependency/constraints'
import type { TaggedWord } from '../../../common/dependency/tree'
import type { Checkpoint } from '../../../common/distribution'
import type { HeadDistribution } from './graph/distribution'

export interface HeadOptions {
  /** Only trees without crossing arcs. */
  projective: boolean
  checkpoint: Checkpoint
}

/** The part of a dependency model that chooses heads. The constraints have been checked for conflicts. */
export type HeadParser = (
  words: readonly TaggedWord[],
  constraints: ArcConstraints,
  options: HeadOptions,
) => HeadDistribution
