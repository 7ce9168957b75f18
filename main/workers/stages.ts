/** An analysis of one sentence for the workbench comes in stages, and the window shows each as it comes. */
import type { Checkpoint } from '../../common/distribution'
import type { TreeKind, TreeKinds } from '../../common/tree-kinds'
import type { ModelStage } from '../../common/views'

export const N_BEST = 9
/** Less likely alternatives are not sent. */
export const SMALLEST_RIVAL = 0.002

export interface AnalysisInput<Kind extends TreeKind = TreeKind> {
  words: string[]
  annotation: TreeKinds[Kind]['annotation']
  /** Whether to predict a tree, or to score the annotation's own. */
  predict: boolean
  /** The last stage wanted. */
  until: 'tree' | 'posteriors' | 'end'
}

export type JobStage<Kind extends TreeKind = TreeKind> =
  { stage: 'tree'; prediction: TreeKinds[Kind]['prediction'] } | ModelStage<Kind>

export interface JobContext<Kind extends TreeKind = TreeKind> {
  checkpoint: Checkpoint
  emit(stage: JobStage<Kind>): void
}
