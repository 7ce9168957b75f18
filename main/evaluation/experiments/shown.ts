/** Gold sentences as Annotate would show them, for the experiments that measure what it shows. */
import { newAnnotation, withPrediction } from '../../../common/constituency/annotation'
import { bare, type Constituent } from '../../../common/constituency/tree'
import { newDependencyAnnotation, withArcPrediction } from '../../../common/dependency/annotation'
import { BLANK, NO_TAGS, type Arc } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import type { TreeKind, TreeKinds } from '../../../common/tree-kinds'
import { analyseConstituents } from '../../engine/analysis/constituency-analysis'
import { analyseDependencies } from '../../engine/analysis/dependency-analysis'
import type { AnalysisInput, JobContext } from '../../engine/analysis/stages'
import type { BracketedSentence } from '../../treebank/formats/brackets'
import type { ConlluSentence } from '../../treebank/formats/conllu'
import type { Setup } from './setup'

export interface Shown<Kind extends TreeKind> {
  annotation: TreeKinds[Kind]['annotation']
  scores: TreeKinds[Kind]['details'] & { confidences: number[] }
  offers: TreeKinds[Kind]['offer'][]
}

export interface ShownSentence<Kind extends TreeKind, Part> {
  words: string[]
  gold: Part[]
  /** As it is before its first parse. */
  blank: TreeKinds[Kind]['annotation']
  reparse(annotation: TreeKinds[Kind]['annotation'], until: 'posteriors' | 'nBest'): Promise<Shown<Kind>>
}

/** A gold arc without a label takes any. */
export const isGoldArc = (gold: readonly Arc[], { word, head, deprel }: Arc): boolean =>
  gold[word - 1].head === head && (deprel === undefined || (gold[word - 1].deprel ?? deprel) === deprel)

function reparser<Kind extends TreeKind>(
  words: string[],
  analyse: (input: AnalysisInput<Kind>, context: JobContext<Kind>) => Promise<void>,
  laid: (before: Shown<Kind>['annotation'], prediction: TreeKinds[Kind]['prediction']) => Shown<Kind>['annotation'],
): ShownSentence<Kind, never>['reparse'] {
  return async (annotation, until) => {
    const shown: Partial<Shown<Kind>> = { offers: [] }
    const emit: JobContext<Kind>['emit'] = (stage) => {
      if (stage.stage === 'tree') shown.annotation = laid(annotation, stage.prediction)
      if (stage.stage === 'posteriors') shown.scores = stage
      if (stage.stage === 'nBest') shown.offers = stage.trees
    }
    await analyse({ words, annotation, predict: true, until, corrections: 0 }, { emit, checkpoint() {}, progress() {} })
    return shown as Shown<Kind>
  }
}

function* testSentences<Sentence>(setup: Setup, step: string): Generator<Sentence> {
  const sentences = setup.goldSentences('test') as Sentence[]
  for (const [done, sentence] of sentences.entries()) {
    setup.report(step, done / sentences.length)
    yield sentence
  }
}

export function* shownPhrases(setup: Setup, step: string): Generator<ShownSentence<'constituency', Constituent>> {
  const { model } = setup
  if (model?.trees !== 'constituency')
    throw new UserError('this experiment needs a model that gives constituency trees')
  for (const { words, tree } of testSentences<BracketedSentence>(setup, step)) {
    yield {
      words,
      gold: tree.nodes.filter(({ label }) => label !== '').map(bare),
      blank: newAnnotation(null),
      reparse: reparser<'constituency'>(words, (...job) => analyseConstituents(model, ...job), withPrediction),
    }
  }
}

export function* shownArcs(setup: Setup, step: string): Generator<ShownSentence<'dependency', Arc>> {
  const { model, options } = setup
  if (model?.trees !== 'dependency') throw new UserError('this experiment needs a model that gives dependency trees')
  for (const { words: gold } of testSentences<ConlluSentence>(setup, step)) {
    const words = gold.map(({ form }) => form)
    yield {
      words,
      gold: gold.map(({ head, deprel }, at) => ({
        word: at + 1,
        head: head as number,
        ...(deprel !== BLANK && { deprel }),
      })),
      blank: newDependencyAnnotation(
        gold.map((word) => ({ ...(options.goldTags ? word : NO_TAGS), head: null, deprel: BLANK })),
      ),
      reparse: reparser<'dependency'>(words, (...job) => analyseDependencies(model, ...job), withArcPrediction),
    }
  }
}
