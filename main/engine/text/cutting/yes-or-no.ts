/** The tokenizers' classifiers, which each say whether there is a boundary. */
import { LogisticTrainer } from '../../fitting/logistic'
import { forEachEpoch, type Training } from '../../fitting/random'
import { SparseRows, type StoredRows } from '../../fitting/sparse-rows'

const EPOCHS = 6
const RATE = 0.3
const DROPOUT = 0.2
const SMALLEST_WEIGHT = 0.02

export function yesOrNo(stored: StoredRows): (features: Int32Array, count: number) => boolean {
  const [rows, scores] = [new SparseRows(stored), new Float32Array(1)]
  return (features, count) => {
    rows.score(features, count, scores)
    return scores[0] > 0
  }
}

/** One that was never shown a boundary has no weight in favour of any. */
export const maySayYes = ({ weights }: StoredRows): boolean => weights.codes.some((code) => code > 0)

/** Yes-or-no examples with a fixed number of features each, kept in blocks. */
export class Cases {
  private static readonly BLOCK = 32
  private readonly blocks: { features: Int32Array; answers: boolean[] }[] = []
  private width = 0

  add(features: Int32Array, count: number, answer: boolean): void {
    this.width = count
    if ((this.blocks.at(-1)?.answers.length ?? Cases.BLOCK) === Cases.BLOCK)
      this.blocks.push({ features: new Int32Array(Cases.BLOCK * count), answers: [] })
    const block = this.blocks[this.blocks.length - 1]
    for (let index = 0; index < count; index++) block.features[block.answers.length * count + index] = features[index]
    block.answers.push(answer)
  }

  fit(training: Training): StoredRows {
    const { width } = this
    const trainer = new LogisticTrainer(1, RATE)
    const [kept, scratch] = [new Int32Array(width), new Float32Array(1)]
    forEachEpoch(this.blocks, EPOCHS, training, ({ features, answers }) =>
      answers.forEach((answer, row) => {
        for (let index = 0; index < width; index++) kept[index] = features[row * width + index]
        trainer.learnBinary(kept, training.random.dropOut(kept, width, DROPOUT), answer, scratch)
      }),
    )
    return trainer.freeze(SMALLEST_WEIGHT)
  }
}
