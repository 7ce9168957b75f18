/** The graph parser, stacked on two transition parsers (Nivre and McDonald 2008) that read in opposite directions. */
import { z } from 'zod'
import type { TaggedWord } from '../../../../common/dependency/tree'
import { keptDraws } from '../../fitting/noise'
import { jackknife, partOf, type Training } from '../../fitting/random'
import { tableOf, type Table } from '../../fitting/packed-table'
import { changesBetween, pack, tableSchema, unpack, type Changes } from '../../fitting/weights'
import type { HeadParser } from '../head-parser'
import type { Schedule } from '../schedule'
import { attach, mirrored, trainAttacher } from '../transition/attacher'
import { projectivise } from '../transition/pseudo-projective'
import type { TrainingTree } from '../training-tree'
import { WordAtoms } from '../word-atoms'
import { ArcFeatures } from './arc-features'
import { arcNoise, scoreArcs, scorePackedArcs, trainArcModel } from './arc-model'
import type { ArcScores } from './arc-scores'
import { graphDistribution } from './distribution'

export const graphSchema = z.object({
  forward: tableSchema,
  backward: tableSchema,
  arcs: tableSchema,
  /** Scores are divided by this, which makes their exponentials the trees' relative probabilities. */
  temperature: z.number().positive(),
})
export type StoredGraphParser = z.infer<typeof graphSchema>

interface GraphSchedule extends Pick<Schedule, 'guides' | 'arcEpochs'> {
  /** For tables that are to be smaller than usual. */
  mostBits?: { guides: number; arcs: number }
}

const backwards = (words: readonly TaggedWord[]): WordAtoms => new WordAtoms([...words].reverse())

export function trainGraphParser(
  trees: readonly TrainingTree[],
  { guides, arcEpochs, mostBits }: GraphSchedule,
  training: Training,
): StoredGraphParser {
  const projective = trees.map(({ heads }) => projectivise(heads))
  const directions = [
    trees.map(({ versions }, index) => ({ versions, heads: projective[index] })),
    trees.map(({ taggings }, index) => ({ versions: taggings.map(backwards), heads: mirrored(projective[index]) })),
  ]
  // The arc model must learn how far to trust guides that have not seen the sentence.
  const [forward, backward] = directions.map((examples, direction) => {
    const share = (from: number, to: number): Training =>
      partOf(training, (direction + from) * 0.33, (direction + to) * 0.33)
    const guesses = jackknife(examples, guides.folds, share(0, 0.55), (rest, fold) => {
      const weights = trainAttacher(rest, guides.foldEpochs, fold)
      return ({ versions }) => versions.map((atoms) => attach(weights, atoms))
    })
    const weights = trainAttacher(examples, guides.epochs, share(0.55, 1), { mostBits: mostBits?.guides })
    return { guesses, weights: pack(weights) }
  })
  const examples = trees.map(({ versions, heads }, index) => ({
    heads,
    versions: versions.map(
      (atoms, version) => () =>
        new ArcFeatures(atoms, [forward.guesses[index][version], mirrored(backward.guesses[index][version])]),
    ),
  }))
  const arcs = pack(trainArcModel(examples, arcEpochs, partOf(training, 0.66, 1), { mostBits: mostBits?.arcs }))
  return { forward: forward.weights, backward: backward.weights, arcs, temperature: 1 }
}

/** All that a correction leaves as it is. */
interface ScoredSentence {
  features: ArcFeatures
  scores: ArcScores
}

export function arcScorer(
  stored: StoredGraphParser,
  changes?: Changes,
): {
  weights: Table
  featuresOf(words: readonly TaggedWord[]): ArcFeatures
  score(words: readonly TaggedWord[], atoms?: WordAtoms): ScoredSentence
} {
  const [weights, forward, backward] = [
    tableOf(stored.arcs, changes),
    tableOf(stored.forward),
    tableOf(stored.backward),
  ]
  /** The guides never see the constraints, so a pin changes no score. It only rules trees out. */
  const featuresOf = (words: readonly TaggedWord[], atoms = new WordAtoms(words)): ArcFeatures =>
    new ArcFeatures(atoms, [attach(forward, atoms), mirrored(attach(backward, backwards(words)))])
  const score = (words: readonly TaggedWord[], atoms?: WordAtoms): ScoredSentence => {
    const features = featuresOf(words, atoms)
    const scale = 1 / stored.temperature
    return {
      features,
      scores:
        weights instanceof Float32Array
          ? scoreArcs(weights, features, scale)
          : scorePackedArcs(weights, features, scale),
    }
  }
  return { weights, featuresOf, score }
}

/** The guides stay as they are, and the arc model learns how far to trust them here. */
export function adaptGraphParser(
  stored: StoredGraphParser,
  trees: readonly TrainingTree[],
  epochs: number,
  training: Training,
): Changes {
  const [weights, { featuresOf }] = [unpack(stored.arcs), arcScorer(stored)]
  const examples = trees.map(({ taggings, heads }) => ({
    heads,
    versions: taggings.map((words) => () => featuresOf(words)),
  }))
  return changesBetween(weights, trainArcModel(examples, epochs, training, { earlier: weights }))
}

/** A sentence's scores and noise are worked out once, as no constraint changes them. */
export function graphParser(stored: StoredGraphParser, changes?: Changes): HeadParser {
  const { weights, score } = arcScorer(stored, changes)
  return (words, atoms) => {
    const { features, scores } = score(words, atoms)
    const drawn = keptDraws((...request) => arcNoise(weights, features, ...request))
    return (constraints, options) =>
      graphDistribution(scores, constraints, {
        ...options,
        noise: (draws, seed) => drawn(draws, seed, options.checkpoint),
      })
  }
}
