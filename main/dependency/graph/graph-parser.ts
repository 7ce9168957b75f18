/** The graph parser, stacked on two transition parsers (Nivre and McDonald 2008) that read in opposite directions. */
import { z } from 'zod'
import type { TaggedWord } from '../../../common/dependency/tree'
import { jackknife, partOf, type Training } from '../../learning/random'
import { pack, tableSchema, unpack } from '../../learning/weights'
import type { HeadParser } from '../head-parser'
import type { Schedule } from '../schedule'
import { attach, mirrored, trainAttacher } from '../transition/attacher'
import { projectivise } from '../transition/pseudo-projective'
import type { TrainingTree } from '../training-tree'
import { WordAtoms } from '../word-atoms'
import { ArcFeatures } from './arc-features'
import { arcNoise, scoreArcs, trainArcModel } from './arc-model'
import { graphDistribution } from './distribution'

export const graphSchema = z.object({
  forward: tableSchema,
  backward: tableSchema,
  arcs: tableSchema,
  /** Scores are divided by this, which makes their exponentials the trees' relative probabilities. */
  temperature: z.number().positive(),
})
export type StoredGraphParser = z.infer<typeof graphSchema>

const backwards = (words: readonly TaggedWord[]): WordAtoms => new WordAtoms([...words].reverse())

export function trainGraphParser(
  trees: readonly TrainingTree[],
  { guides, arcEpochs }: Schedule,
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
    return { guesses, weights: pack(trainAttacher(examples, guides.epochs, share(0.55, 1))) }
  })
  const examples = trees.map(({ versions, heads }, index) => ({
    heads,
    versions: versions.map(
      (atoms, version) => () =>
        new ArcFeatures(atoms, [forward.guesses[index][version], mirrored(backward.guesses[index][version])]),
    ),
  }))
  const arcs = pack(trainArcModel(examples, arcEpochs, partOf(training, 0.66, 1)))
  return { forward: forward.weights, backward: backward.weights, arcs, temperature: 1 }
}

export class GraphParser {
  readonly weights: Float32Array
  private readonly guides: Float32Array[]

  constructor(private readonly stored: StoredGraphParser) {
    this.weights = unpack(stored.arcs)
    this.guides = [unpack(stored.forward), unpack(stored.backward)]
  }

  /** The guides never see the constraints, so a pin changes no score. It only rules trees out. */
  featuresOf(words: readonly TaggedWord[]): ArcFeatures {
    const atoms = new WordAtoms(words)
    return new ArcFeatures(atoms, [attach(this.guides[0], atoms), mirrored(attach(this.guides[1], backwards(words)))])
  }

  readonly parse: HeadParser = (words, constraints, options) => {
    const features = this.featuresOf(words)
    return graphDistribution(scoreArcs(this.weights, features, 1 / this.stored.temperature), constraints, {
      ...options,
      noise: (draws, seed) => arcNoise(this.weights, features, draws, seed, options.checkpoint),
    })
  }
}
