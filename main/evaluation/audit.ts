/** Likely annotation errors: the parts of gold trees that a model finds least likely, when it has not seen their sentence. */
import { alternativesTo } from '../../common/constituency/alternatives'
import type { Command } from '../../common/constituency/commands'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { describePart } from '../../common/constituency/tree'
import type { ArcCommand } from '../../common/dependency/commands'
import { NO_ARC_CONSTRAINTS } from '../../common/dependency/constraints'
import { describeArc, ROOT } from '../../common/dependency/tree'
import { LIMITS } from '../../common/limits'
import { marginalsOf } from '../engine/confidence/methods'
import { LatentModel } from '../engine/constituency/latent/latent-model'
import { trainLatent } from '../engine/constituency/latent/train'
import { graphParser, trainGraphParser } from '../engine/dependency/graph/graph-parser'
import { USUAL_TEMPERATURE } from '../engine/dependency/graph/temperature'
import { Labeller, trainLabeller } from '../engine/dependency/labels/labeller'
import { isTrainable } from '../engine/dependency/train'
import { trainingTree } from '../engine/dependency/training-tree'
import type { BracketedSentence } from '../treebank/formats/brackets'
import type { ConlluSentence } from '../treebank/formats/conllu'
import { partOf, type Training } from '../engine/fitting/random'
import { plainTrees, roundsFor } from '../engine/models/constituency-training'
import type { GoldTrees } from '../engine/models/learning'

export interface Suspect {
  /** Among the trees that were given, from 0. */
  sentence: number
  /** The index of the word or node. */
  part: number
  name: string
  /** That the annotation is right, by the model. */
  probability: number
  /** What the suspects are ranked by. */
  suspicion: number
  fix?: { title: string; probability: number; command: Command | ArcCommand }
}

/** The parser only has to tell the unlikely from the absurd, so it trains briefly. */
const SCHEDULE = { guides: { epochs: 2, folds: 2, foldEpochs: 1 }, arcEpochs: 2 }
/** A label classifier is never as sure as it says. */
const LEAST_LABEL_PROBABILITY = 0.003
/** What pruning leaves of a node that it drops. */
const LEAST_NODE_PROBABILITY = 1e-5

export function auditFold(gold: GoldTrees, fold: number, folds: number, training: Training): Suspect[] {
  const isAudited = (_: unknown, index: number): boolean => index % folds === fold
  const audited = [...gold.sentences.keys()].filter(isAudited)
  const trained = partOf(training, 0, 0.8)
  const rest = <Sentence>(sentences: Sentence[]): Sentence[] =>
    sentences.filter((sentence, index) => !isAudited(sentence, index))
  const suspectsIn =
    gold.trees === 'dependency' ? arcAuditor(rest(gold.sentences), trained) : nodeAuditor(rest(gold.sentences), trained)
  return audited.flatMap((sentence, done) => {
    training.report(0.8 + (0.2 * done) / audited.length)
    const { length } = gold.sentences[sentence].words
    return length === 0 || length > LIMITS.sentenceWords
      ? []
      : suspectsIn(gold.sentences[sentence] as never).map((suspect) => ({ sentence, ...suspect }))
  })
}

export const bySuspicion = (a: Suspect, b: Suspect): number =>
  b.suspicion - a.suspicion || a.sentence - b.sentence || a.part - b.part

function arcAuditor(
  rest: ConlluSentence[],
  training: Training,
): (sentence: ConlluSentence) => Omit<Suspect, 'sentence'>[] {
  const trees = rest.filter(isTrainable).map(({ words }) => trainingTree(words, [words]))
  if (trees.length === 0) return () => []
  const parser = graphParser({
    ...trainGraphParser(trees, SCHEDULE, partOf(training, 0, 0.7)),
    temperature: USUAL_TEMPERATURE,
  })
  const labeller = new Labeller(trainLabeller(trees, partOf(training, 0.7, 1)))
  return (sentence) => {
    if (!isTrainable(sentence)) return []
    const { words } = sentence
    const {
      heads,
      versions: [atoms],
    } = trainingTree(words, [words])
    const forms = words.map(({ form }) => form)
    const distribution = parser(words, NO_ARC_CONSTRAINTS, { projective: false, checkpoint: () => {} })
    const [marginals, best] = [marginalsOf(distribution), distribution.best().tree]
    const [asGiven, asParsed] = [heads, best].map((tree) =>
      labeller.label(atoms, tree, NO_ARC_CONSTRAINTS, tree === heads),
    )
    return words.map(({ deprel }, part) => {
      const [word, head] = [part + 1, heads[part]]
      const chanceOf = (label: string): number => asGiven[part].probabilities?.[labeller.names.indexOf(label)] ?? 0
      const [ofHead, ofLabel] = [marginals.of({ word, head }), chanceOf(deprel)]
      const movesHead = best[part] !== head && (ofHead < 0.5 || asGiven[part].deprel === deprel)
      const arc = movesHead
        ? { word, head: best[part], deprel: asParsed[part].deprel }
        : { word, head, deprel: asGiven[part].deprel }
      const fix = {
        title: describeArc(arc, forms),
        probability: movesHead ? marginals.of(arc) : chanceOf(arc.deprel),
        command: { type: 'attach', ...arc } as const,
      }
      return {
        part,
        name: describeArc({ word, head, deprel }, forms),
        probability: ofHead * ofLabel,
        // Only one root can have any probability, and some treebanks have several.
        suspicion:
          -Math.log(head === ROOT ? ofHead + 1e-3 : ofHead + 1e-300) - Math.log(ofLabel + LEAST_LABEL_PROBABILITY),
        ...((movesHead || arc.deprel !== deprel) && { fix }),
      }
    })
  }
}

function nodeAuditor(
  rest: BracketedSentence[],
  training: Training,
): (sentence: BracketedSentence) => Omit<Suspect, 'sentence'>[] {
  const trees = plainTrees(rest)
  if (trees.length === 0) return () => []
  const model = new LatentModel(trainLatent(trees, { rounds: roundsFor(trees), grammars: 2 }, training))
  return ({ words, tree: { nodes } }) => {
    const marginals = marginalsOf(model.parse(words, NO_CONSTRAINTS))
    const rivals = marginals.above(0.01)
    return nodes.map((node, part) => {
      const probability = marginals.of(node)
      const rival =
        probability < 0.5
          ? alternativesTo(nodes, part, probability, rivals).find(({ effect }) => effect !== 'add')
          : undefined
      const verbs = { relabel: 'Relabel as', resize: 'Resize to', regroup: 'Regroup as', add: 'Add', remove: 'Remove' }
      const fix = rival && {
        title: `${verbs[rival.effect]} ${describePart(rival.part, words)}`,
        probability: rival.probability,
        command: rival.command,
      }
      // A model that is sure of another node says more than one that is lost.
      const conviction = rival && rival.effect !== 'remove' ? rival.probability : 0.5
      const suspicion = -Math.log(probability + LEAST_NODE_PROBABILITY) - Math.log(1.01 - conviction)
      return { part, name: describePart(node, words), probability, suspicion, fix }
    })
  }
}
