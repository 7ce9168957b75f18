/**
 * Predicts which arcs of a projective tree were lifted by pseudo-projective.ts, and the label of each one's real head.
 * Nivre and Nilsson put these marks into the arc labels. A separate classifier leaves the user's label set as it is.
 */
import { z } from 'zod'
import { LogisticTrainer, softmax } from '../../fitting/logistic'
import { forEachEpoch, type Training } from '../../fitting/random'
import { rowsSchema, SparseRows } from '../../fitting/sparse-rows'
import { LABEL_FEATURES, LabelContext } from '../labels/features'
import type { WordAtoms } from '../word-atoms'

const EPOCHS = 4
const RATE = 0.15
const SMALLEST_WEIGHT = 0.03

export const liftsSchema = z.object({ marks: z.array(z.string().nullable()).min(1), rows: rowsSchema })
export type StoredLifts = z.infer<typeof liftsSchema>

export function trainLifts(
  examples: { atoms: WordAtoms; heads: number[]; marks: (string | null)[] }[],
  training: Training,
): StoredLifts {
  const marks = [...new Set([null, ...examples.flatMap((example) => example.marks)])]
  const trainer = new LogisticTrainer(marks.length, RATE)
  const [features, gradient] = [new Int32Array(LABEL_FEATURES), new Float32Array(marks.length)]
  forEachEpoch(examples, marks.length > 1 ? EPOCHS : 0, training, (example) => {
    const context = new LabelContext(example.atoms, example.heads)
    example.marks.forEach((mark, index) => {
      const count = context.extract(index + 1, features)
      trainer.score(features, count, gradient)
      softmax(gradient)
      for (let other = 0; other < marks.length; other++)
        gradient[other] = Number(marks[other] === mark) - gradient[other]
      trainer.update(features, count, gradient)
    })
  })
  return { marks, rows: trainer.freeze(SMALLEST_WEIGHT) }
}

export function liftMarker({ marks, rows }: StoredLifts): (atoms: WordAtoms, heads: number[]) => (string | null)[] {
  const scorer = new SparseRows(rows)
  const [features, scores] = [new Int32Array(LABEL_FEATURES), new Float32Array(marks.length)]
  return (atoms, heads) => {
    const context = new LabelContext(atoms, heads)
    return heads.map((_, index) => {
      scorer.score(features, context.extract(index + 1, features), scores)
      return marks[softmax(scores)]
    })
  }
}
