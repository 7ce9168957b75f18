import type { Constituent } from '../../../common/constituency/tree'
import { errorCounter } from '../constituency/reranker/errors'
import { Parseval } from './parseval'

const ORACLE_LENGTHS = [1, 2, 5, 10, 25, 50]

/** The F1 of taking, from the start of each list, the tree with the fewest wrong and missing phrases. */
export class Oracle {
  private readonly scores = ORACLE_LENGTHS.map(() => new Parseval())

  add(wordCount: number, gold: readonly Constituent[], trees: readonly Constituent[][]): void {
    const errors = trees.map(errorCounter(gold, 0))
    ORACLE_LENGTHS.forEach((length, index) =>
      this.scores[index].add(wordCount, gold, trees[errors.indexOf(Math.min(...errors.slice(0, length)))]),
    )
  }

  rows(): { length: number; f1: number }[] {
    return ORACLE_LENGTHS.map((length, index) => ({ length, f1: this.scores[index].scores().f1 }))
  }
}
