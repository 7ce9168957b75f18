import type { ArcConstraints } from '../../../../common/dependency/constraints'
import { ROOT } from '../../../../common/dependency/tree'

/** A score for every arc of a sentence, at `values[word * size + head]`. An arc that may not be used has -Infinity. */
export class ArcScores {
  /** The words and the root. */
  readonly size: number

  constructor(
    readonly length: number,
    readonly values = new Float64Array((length + 1) ** 2).fill(-Infinity),
  ) {
    this.size = length + 1
  }

  static of(length: number, score: (word: number, head: number) => number): ArcScores {
    const scores = new ArcScores(length)
    for (let word = 1; word <= length; word++) {
      for (let head = ROOT; head <= length; head++)
        if (head !== word) scores.values[word * scores.size + head] = score(word, head)
    }
    return scores
  }

  get(word: number, head: number): number {
    return this.values[word * this.size + head]
  }

  total(heads: readonly number[]): number {
    return heads.reduce((sum, head, index) => sum + this.get(index + 1, head), 0)
  }

  copy(): ArcScores {
    return new ArcScores(this.length, this.values.slice())
  }

  ban(word: number, head: number): this {
    this.values[word * this.size + head] = -Infinity
    return this
  }

  pin(word: number, head: number): this {
    const score = this.get(word, head)
    this.values.fill(-Infinity, word * this.size, (word + 1) * this.size)
    this.values[word * this.size + head] = score
    return this
  }

  under({ require, forbid }: ArcConstraints): ArcScores {
    const scores = this.copy()
    for (const { word, head } of require) scores.pin(word, head)
    for (const { word, head, deprel } of forbid) if (deprel === undefined) scores.ban(word, head)
    return scores
  }
}

/** Gives the best tree with exactly one root, or null if the scores allow none. */
export type TreeDecoder = (scores: ArcScores) => number[] | null
