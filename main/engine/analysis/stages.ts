/** An analysis of one sentence for the workbench comes in stages, and the window shows each as it comes. */
import type { Checkpoint } from '../../../common/distribution'
import type { MethodName } from '../../../common/methods'
import type { Finding } from '../../../common/queue'
import type { TreeKind, TreeKinds } from '../../../common/tree-kinds'
import type { ModelStage } from '../../../common/views'
import type { Assessment } from '../confidence/assessment'
import type { MethodSettings } from '../fitting/tuned'

export const N_BEST = 9

export interface AnalysisInput<Kind extends TreeKind = TreeKind> {
  words: string[]
  annotation: TreeKinds[Kind]['annotation']
  /** Whether to predict a tree, or to score the annotation's own. */
  predict: boolean
  /** The last stage wanted. */
  until: 'tree' | 'posteriors' | 'nBest' | 'methods'
  /** How many the sentence has had, which decides the flagging threshold. */
  corrections: number
  /** The tree is somebody's gold tree, so a part's confidence is the chance that they did not slip. */
  isGold?: boolean
  functionTags?: boolean
  overrides?: Partial<MethodSettings>
}

export type JobStage<Kind extends TreeKind = TreeKind> =
  | { stage: 'tree'; prediction: TreeKinds[Kind]['prediction'] }
  | ModelStage<Kind>
  | { stage: 'found'; findings: Finding[] }

export interface JobContext<Kind extends TreeKind = TreeKind> {
  checkpoint: Checkpoint
  emit(stage: JobStage<Kind>): void
  progress(step: string, share: number): void
}

/** The quick ones first. KD-Fix comes last, as the slowest. */
export function emitMethods(
  methods: readonly MethodName[],
  { confidences }: Assessment,
  emit: (stage: Extract<JobStage, { stage: 'methods' }>) => void,
): void {
  for (const isSlow of [false, true]) {
    const own = methods.filter((method) => method.startsWith('kdfix') === isSlow)
    emit({ stage: 'methods', values: Object.fromEntries(own.map((method) => [method, confidences(method)])) })
  }
}
