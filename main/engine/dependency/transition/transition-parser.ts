import { z } from 'zod'
import { NO_ARC_CONSTRAINTS, type ArcConstraints } from '../../../../common/dependency/constraints'
import { partOf, type Training } from '../../fitting/random'
import { tableOf } from '../../fitting/packed-table'
import { changesBetween, pack, tableSchema, unpack, type Changes } from '../../fitting/weights'
import { ArcScores } from '../graph/arc-scores'
import { graphDistribution, hasArc } from '../graph/distribution'
import type { HeadParser } from '../head-parser'
import type { Labeller } from '../labels/labeller'
import type { HeadOptions } from '../model'
import type { TrainingTree } from '../training-tree'
import type { WordAtoms } from '../word-atoms'
import { attach, trainAttacher } from './attacher'
import { NOBODY } from './configuration'
import { liftMarker, liftsSchema, trainLifts } from './lowering'
import { deprojectivise, liftMarks, projectivise } from './pseudo-projective'

export const transitionSchema = z.object({ attachment: tableSchema, lifts: liftsSchema })
export type StoredTransitionParser = z.infer<typeof transitionSchema>

export function trainTransitionParser(
  trees: readonly TrainingTree[],
  epochs: number,
  training: Training,
): StoredTransitionParser {
  const examples = trees.map(({ versions, heads, labels }) => {
    const projective = projectivise(heads)
    return { versions, atoms: versions[0], heads: projective, marks: liftMarks(heads, projective, labels) }
  })
  return {
    attachment: pack(trainAttacher(examples, epochs, partOf(training, 0, 0.8))),
    lifts: trainLifts(examples, partOf(training, 0.8, 1)),
  }
}

export function adaptTransitionParser(
  stored: StoredTransitionParser,
  trees: readonly TrainingTree[],
  epochs: number,
  training: Training,
): Changes {
  const weights = unpack(stored.attachment)
  const examples = trees.map(({ versions, heads }) => ({ versions, heads: projectivise(heads) }))
  return changesBetween(weights, trainAttacher(examples, epochs, training, { earlier: weights }))
}

interface GreedyParse {
  tree: number[]
  backoff: string | null
}

const UNANSWERED = { kBest: null, marginals: null, margins: null, bestWithout: null, perturbed: null }

/**
 * Greedy parsing finds one tree and no distribution, so of a distribution's questions it answers only the first. A pin can
 * turn it onto another path, even a pin that its tree already meets. So it is given only the constraints that it breaks,
 * one at a time: bans first, then pins in their order.
 */
export function transitionParser(stored: StoredTransitionParser, labeller: Labeller, changes?: Changes): HeadParser {
  const weights = tableOf(stored.attachment, changes)
  const marksOf = liftMarker(stored.lifts)

  const parse = (atoms: WordAtoms, constraints: ArcConstraints, options: HeadOptions): GreedyParse => {
    const { require, forbid } = constraints
    const wanted = Array<number>(atoms.length).fill(NOBODY)
    for (const { word, head } of require) wanted[word - 1] = head
    const isBanned = (word: number, head: number): boolean =>
      forbid.some((arc) => arc.word === word && arc.head === head)
    let tree = attach(weights, atoms, require.length + forbid.length > 0 ? { wanted, isBanned } : undefined)

    const marks = options.projective
      ? []
      : marksOf(atoms, tree).map((mark, index) => (wanted[index] === NOBODY ? mark : null))
    if (marks.some((mark) => mark !== null)) {
      const labels = labeller.label(atoms, tree, NO_ARC_CONSTRAINTS, false).map(({ deprel }) => deprel)
      tree = deprojectivise(tree, labels, marks)
    }
    if (require.every((arc) => hasArc(tree, arc)) && !forbid.some((arc) => hasArc(tree, arc)))
      return { tree, backoff: null }

    // Transitions cannot reach crossing pins, and may corner themselves into a ban. The nearest tree that obeys is taken.
    const likeness = ArcScores.of(
      atoms.length,
      (word, head) => Number(tree[word - 1] === head) - Math.abs(word - head) / atoms.length ** 2,
    )
    const { best, backoff } = graphDistribution(likeness, constraints, { ...options, noise: null })
    return { tree: best().tree, backoff }
  }

  return (_, atoms) => (constraints, options) => {
    const corrections: ArcConstraints = { require: [], forbid: [] }
    for (;;) {
      options.checkpoint()
      const { tree, backoff } = parse(atoms, corrections, options)
      const ban = constraints.forbid.find((arc) => arc.deprel === undefined && hasArc(tree, arc))
      const pin = constraints.require.find((arc) => !hasArc(tree, arc))
      if (ban) corrections.forbid.push(ban)
      else if (pin) corrections.require.push(pin)
      else return { ...UNANSWERED, backoff, has: hasArc, best: () => ({ tree, score: 0 }) }
    }
  }
}
