import { z } from 'zod'
import { NO_ARC_CONSTRAINTS } from '../../../../common/dependency/constraints'
import { partOf, type Training } from '../../fitting/random'
import { tableOf } from '../../fitting/packed-table'
import { changesBetween, pack, tableSchema, unpack, type Changes } from '../../fitting/weights'
import { ArcScores } from '../graph/arc-scores'
import { graphDistribution, hasArc } from '../graph/distribution'
import type { HeadParser } from '../head-parser'
import type { Labeller } from '../labels/labeller'
import type { TrainingTree } from '../training-tree'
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
  return changesBetween(weights, trainAttacher(examples, epochs, training, weights))
}

/** Greedy parsing finds one tree and no distribution, so of a distribution's questions it answers only the first. */
export function transitionParser(stored: StoredTransitionParser, labeller: Labeller, changes?: Changes): HeadParser {
  const weights = tableOf(stored.attachment, changes)
  const marksOf = liftMarker(stored.lifts)
  return (words, atoms) =>
    (constraints, { projective, checkpoint }) => {
      const wanted = Array<number>(words.length).fill(NOBODY)
      for (const { word, head } of constraints.require) wanted[word - 1] = head
      const bannedArcs = constraints.forbid.filter(({ deprel }) => deprel === undefined)
      const isBanned = (word: number, head: number): boolean =>
        bannedArcs.some((arc) => arc.word === word && arc.head === head)
      let tree = attach(
        weights,
        atoms,
        constraints.require.length + bannedArcs.length > 0 ? { wanted, isBanned } : undefined,
      )

      const marks = projective
        ? []
        : marksOf(atoms, tree).map((mark, index) => (wanted[index] === NOBODY ? mark : null))
      if (marks.some((mark) => mark !== null)) {
        tree = deprojectivise(
          tree,
          labeller.label(atoms, tree, NO_ARC_CONSTRAINTS, false).map(({ deprel }) => deprel),
          marks,
        )
      }

      // Transitions cannot reach crossing pins, and may corner themselves into a ban. The nearest tree that obeys is taken.
      let backoff: string | null = null
      if (!constraints.require.every((arc) => hasArc(tree, arc)) || bannedArcs.some((arc) => hasArc(tree, arc))) {
        const likeness = ArcScores.of(
          words.length,
          (word, head) => Number(tree[word - 1] === head) - Math.abs(word - head) / words.length ** 2,
        )
        const repaired = graphDistribution(likeness, constraints, { projective, checkpoint, noise: null })
        tree = repaired.best().tree
        backoff = repaired.backoff
      }
      return {
        backoff,
        has: hasArc,
        best: () => ({ tree, score: 0 }),
        kBest: null,
        marginals: null,
        margins: null,
        bestWithout: null,
        perturbed: null,
      }
    }
}
