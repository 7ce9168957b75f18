/** Likely annotation errors: the parts of gold trees that a model finds least likely, when it has not seen their sentence. */
import { alternativesTo } from '../../common/constituency/alternatives'
import type { Command } from '../../common/constituency/commands'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import type { HeadRules } from '../../common/constituency/heads'
import { describePart } from '../../common/constituency/tree'
import type { ArcCommand } from '../../common/dependency/commands'
import { NO_ARC_CONSTRAINTS } from '../../common/dependency/constraints'
import { describeArc, ROOT, type Arc } from '../../common/dependency/tree'
import { UserError } from '../../common/errors'
import { LIMITS } from '../../common/limits'
import type { TreeKind } from '../../common/tree-kinds'
import type { ConstituencyModel } from '../engine/constituency/model'
import type { DependencyModel } from '../engine/dependency/model'
import { parseWords } from '../engine/dependency/parse-words'
import { isTrainable } from '../engine/dependency/train'
import { partOf, Random } from '../engine/fitting/random'
import type { GoldSentence, GoldTrees, Model } from '../engine/models/kind'
import { trainFromScratch } from '../engine/models/learning'
import { kindNamed, usualKind } from '../engine/models/registry'

export interface AuditInput {
  gold: GoldTrees
  fold: number
  folds: number
  seed: number
  /** Of the model that each fold trains. Without it, the usual kind for these trees. */
  kind?: string
  headRules: HeadRules
}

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

/** A parser without posteriors is taken to give a head this much where it chose another. */
const REJECTED_HEAD_PROBABILITY = 0.05
/** A label classifier is never as sure as it says. */
const LEAST_LABEL_PROBABILITY = 0.003
/** What pruning leaves of a node that it drops. */
const LEAST_NODE_PROBABILITY = 1e-5

type Auditor<Trees extends TreeKind> = {
  canRead(sentence: GoldSentence<Trees>): boolean
  suspectsIn(model: Model<Trees>, sentence: GoldSentence<Trees>): Promise<Omit<Suspect, 'sentence'>[]>
}
const AUDITORS: { [Trees in TreeKind]: Auditor<Trees> } = {
  constituency: { canRead: ({ words }) => words.length > 0, suspectsIn: suspectNodes },
  dependency: { canRead: isTrainable, suspectsIn: suspectArcs },
}

export async function auditFold(input: AuditInput, report: (share: number) => void): Promise<Suspect[]> {
  const { gold, fold, folds, headRules } = input
  const { canRead, suspectsIn }: Auditor<TreeKind> = AUDITORS[gold.trees]
  const kind = input.kind === undefined ? usualKind(gold.trees) : kindNamed(input.kind)
  if (kind.trees !== gold.trees)
    throw new UserError(`${kind.name} is trained on ${kind.trees} trees, and these are ${gold.trees} trees`)
  const all: GoldSentence[] = gold.sentences
  const rest = all.filter((sentence, index) => index % folds !== fold && canRead(sentence))
  if (rest.length === 0) return []

  const seed = input.seed + fold
  const training = partOf({ random: new Random(seed), report }, 0, 0.8)
  const trainWhole = async (): Promise<Model> => {
    // A trainer's steps each run from 0 to 1, and their number is not known, so each gets half of what is left.
    const steps = new Set<string>()
    const onProgress = (step: string, share: number): void =>
      training.report(1 - (2 - share) / 2 ** steps.add(step).size)
    const others = { trees: gold.trees, sentences: rest } as GoldTrees
    return kind.load((await trainFromScratch(others, { seed, headRules, onProgress }, { kind })).content)
  }
  const model = await (kind.trainForAudit?.(rest, training) ?? trainWhole())

  const suspects: Suspect[] = []
  for (let sentence = fold; sentence < all.length; sentence += folds) {
    report(0.8 + (0.2 * sentence) / all.length)
    const { length } = all[sentence].words
    if (length === 0 || length > LIMITS.sentenceWords || !canRead(all[sentence])) continue
    for (const suspect of await suspectsIn(model, all[sentence])) suspects.push({ sentence, ...suspect })
  }
  return suspects
}

export const bySuspicion = (a: Suspect, b: Suspect): number =>
  b.suspicion - a.suspicion || a.sentence - b.sentence || a.part - b.part

async function suspectArcs(
  model: DependencyModel,
  { words }: GoldSentence<'dependency'>,
): Promise<Omit<Suspect, 'sentence'>[]> {
  const [forms, heads] = [words.map(({ form }) => form), words.map(({ head }) => head as number)]
  const request = { given: words, heads, constraints: NO_ARC_CONSTRAINTS, withProbabilities: true }
  const { distribution, labelled, labelsOf } = parseWords(await model.prepare(forms), request)
  const [marginals, best] = [distribution.marginals?.(), distribution.best().tree]
  const posteriorOf = (arc: Arc): number =>
    marginals?.of(arc) ?? (distribution.has(best, arc) ? 1 - REJECTED_HEAD_PROBABILITY : REJECTED_HEAD_PROBABILITY)
  const bestLabels = labelsOf(best)
  return words.map(({ deprel }, part) => {
    const [word, head] = [part + 1, heads[part]]
    const chanceOf = (label: string): number => labelled[part].probabilities?.[model.labels.indexOf(label)] ?? 0
    const [ofHead, ofLabel] = [posteriorOf({ word, head }), chanceOf(deprel)]
    const movesHead = best[part] !== head && (ofHead < 0.5 || labelled[part].deprel === deprel)
    const arc = movesHead
      ? { word, head: best[part], deprel: bestLabels[part] }
      : { word, head, deprel: labelled[part].deprel }
    const fix = {
      title: describeArc(arc, forms),
      probability: movesHead ? posteriorOf(arc) : chanceOf(arc.deprel),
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

async function suspectNodes(
  model: ConstituencyModel,
  { words, tree: { nodes } }: GoldSentence<'constituency'>,
): Promise<Omit<Suspect, 'sentence'>[]> {
  const marginals = (await model.prepare(words)).parse(NO_CONSTRAINTS).marginals()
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
