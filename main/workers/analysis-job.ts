/** One sentence for the workbench, in stages: the window shows each as it comes. */
import { constraintsOf, type Annotation, type Prediction } from '../../common/constituency/annotation'
import type { Checkpoint } from '../../common/distribution'
import { sameValue } from '../../common/edit'
import type { AnalysisStage } from '../../common/views'
import { marginalsOf, METHODS } from '../confidence/methods'
import type { ConstituencyModel } from '../constituency/model'

const SMALLEST_RIVAL = 0.002

export interface AnalysisInput {
  words: string[]
  annotation: Annotation
  /** Whether to predict a tree, or to score the annotation's own. */
  predict: boolean
  nBest: number
}

export type JobStage =
  { stage: 'tree'; prediction: Prediction } | Extract<AnalysisStage, { stage: 'posteriors' | 'nBest' }>

export function analyse(
  model: ConstituencyModel,
  input: AnalysisInput,
  checkpoint: Checkpoint,
  emit: (stage: JobStage) => void,
): void {
  const { words, annotation } = input
  const constraints = constraintsOf(annotation)
  const distribution = model.parse(words, constraints, checkpoint)
  const nodes = input.predict ? distribution.best().tree : annotation.nodes
  if (input.predict) emit({ stage: 'tree', prediction: { wrapper: model.wrapper, nodes } })

  const marginals = marginalsOf(distribution)
  const confidences = METHODS.posterior(distribution, nodes)
  emit({ stage: 'posteriors', confidences, rivals: marginals.above(SMALLEST_RIVAL), backoff: distribution.backoff })
  if (input.nBest === 0) return

  // A held tree is scored as it stands, but a tree offered in its place must have room for its function tags.
  const forReparse = constraintsOf({ ...annotation, held: false })
  const offers = sameValue(forReparse, constraints) ? distribution : model.parse(words, forReparse, checkpoint)
  const { logTotal } = marginalsOf(offers)
  const trees = offers.kBest?.(input.nBest) ?? []
  emit({
    stage: 'nBest',
    trees: trees.map(({ tree, score }) => ({ nodes: tree, probability: Math.exp(score - logTotal) })),
  })
}
