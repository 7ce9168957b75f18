import type { Matrix } from '../../neural/matrix'
import { cellAt } from '../chart/chart-plan'

/** The exponentials of one sentence's scores. A label or tag that the heads lack weighs 1. */
export class SentenceWeights {
  private readonly tags: Float64Array
  private readonly ends: Float64Array
  private readonly matches: Float64Array
  private readonly tagCount: number
  private readonly labelCount: number

  /**
   * `tags` is by word and tag, and `matches` by first and last word. `ends` is by `cellAt`: a score for each label as the
   * top of a chain, and then for each as the bottom.
   */
  constructor(
    readonly length: number,
    { tags, ends, matches }: Record<'tags' | 'ends' | 'matches', Matrix>,
  ) {
    ;[this.tags, this.ends, this.matches] = [tags, ends, matches].map(({ values }) => {
      const weights = new Float64Array(values.length)
      for (let at = 0; at < values.length; at++) weights[at] = Math.exp(values[at])
      return weights
    })
    this.tagCount = tags.columns
    this.labelCount = ends.columns / 2
  }

  ofTag(word: number, { child }: { child: number }): number {
    const tag = child - this.labelCount
    return tag < this.tagCount ? this.tags[word * this.tagCount + tag] : 1
  }

  /** A chain's weight is the product of its own, of `byTop` at its top and of `byBottom` at its bottom. */
  ofEnds(start: number, end: number, byTop: Float64Array, byBottom: Float64Array): void {
    const { ends, labelCount } = this
    const [row, match] = [2 * labelCount * cellAt(start, end), this.matches[start * this.length + end - 1]]
    for (let label = 0; label < labelCount; label++) {
      byTop[label] = ends[row + label]
      byBottom[label] = ends[row + labelCount + label] * match
    }
    for (let label = labelCount; label < byBottom.length; label++) byBottom[label] = match
  }

  ofChain(
    start: number,
    end: number,
    { top, bottom, weight }: { top: number; bottom: number; weight: number },
  ): number {
    const { ends, labelCount } = this
    const row = 2 * labelCount * cellAt(start, end)
    const own = (top < labelCount ? ends[row + top] : 1) * (bottom < labelCount ? ends[row + labelCount + bottom] : 1)
    return own * weight * this.matches[start * this.length + end - 1]
  }
}
