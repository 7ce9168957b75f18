import { constraintsOf } from '../../../common/constituency/annotation'
import type { Constituent, TreeNode } from '../../../common/constituency/tree'
import { sameValue } from '../../../common/edit'
import { thresholdAt, UNTUNED } from '../fitting/tuned'
import { assessNodes } from '../confidence/node-assessment'
import { rivalsOf, scoreNodeOffers, type ScoredNodes } from '../confidence/node-rivals'
import { chancesOfGoldNodes } from '../confidence/slips'
import type { ConstituencyModel } from '../constituency/model'
import { prepared } from './prepared'
import { emitMethods, N_BEST, type AnalysisInput, type JobContext } from './stages'

export async function analyseConstituents(
  model: ConstituencyModel,
  input: AnalysisInput<'constituency'>,
  { checkpoint, emit }: JobContext<'constituency'>,
): Promise<void> {
  const { words, annotation, predict, until } = input
  const constraints = constraintsOf(annotation)
  const sentence = await prepared(model, words)
  const distribution = sentence.parse(constraints, checkpoint)
  const nodes = predict ? distribution.best().tree : annotation.nodes
  const tagged = (tree: Constituent[]): TreeNode[] => (input.functionTags && sentence.withFunctionTags?.(tree)) || tree
  if (predict) emit({ stage: 'tree', prediction: { wrapper: model.wrapper, nodes: tagged(nodes) } })
  if (until === 'tree') return

  const assessment = assessNodes(distribution, nodes, constraints, model.tuning, input.overrides)
  const isGold = input.isGold && !predict
  const [marginals, posteriors] = [distribution.marginals(), assessment.confidences('posterior')]
  const confidences = isGold
    ? chancesOfGoldNodes(posteriors).map((own, node) => (assessment.isFixed[node] ? 1 : own))
    : assessment.confidences('calibrated')
  const scale = isGold ? 'gold' : model.tuning.calibrators.calibrated ? 'calibrated' : 'model'
  const scored: ScoredNodes = { nodes, posteriors, confidences, scale }
  emit({
    stage: 'posteriors',
    confidences,
    threshold: thresholdAt(isGold ? UNTUNED : model.tuning, input.corrections),
    entropy: marginals.entropy?.(),
    posteriors,
    rivals: rivalsOf(scored, marginals),
    backoff: distribution.backoff,
  })
  if (until === 'posteriors') return

  // A held tree is scored as it stands, but a tree offered in its place must have room for its function tags.
  const forReparse = constraintsOf({ ...annotation, held: false })
  const offers = sameValue(forReparse, constraints) ? distribution : sentence.parse(forReparse, checkpoint)
  const { logTotal } = offers.marginals()
  const trees = (offers.kBest?.(N_BEST) ?? []).map(({ tree, score }) => ({
    nodes: tagged(tree),
    probability: Math.exp(score - logTotal),
  }))
  emit({ stage: 'nBest', trees: scoreNodeOffers(scored, marginals, trees) })
  if (until === 'methods') emitMethods(model.methods, assessment, emit)
}
