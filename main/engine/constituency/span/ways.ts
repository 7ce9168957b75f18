import type { Chain, Tag } from './inventory'

/**
 * The ways to build one vertex, each with the weight of its best derivation on its cell's scale. A vertex may have hundreds,
 * of which a search wants a few, so they are listed without an object for each.
 */
export class Ways {
  count = 0
  best = 0
  readonly weights: number[] = []
  /** The child that a link leads to, or else minus the split. */
  readonly steps: number[] = []
  readonly chains: (Chain | undefined)[] = []
  readonly tags: (Tag | undefined)[] = []

  clear(): void {
    this.count = this.best = 0
  }

  add(weight: number, step: number, chain?: Chain, tag?: Tag): void {
    if (!(weight > 0)) return
    const way = this.count++
    this.weights[way] = weight
    this.steps[way] = step
    this.chains[way] = chain
    this.tags[way] = tag
    if (weight > this.best) this.best = weight
  }

  /** The least weight among so many of the best, or 0 if there are not more than that. */
  leastOfBest(most: number): number {
    if (most === 1) return this.best
    if (most >= this.count) return 0
    const leaders: number[] = Array(most).fill(0)
    for (let way = 0; way < this.count; way++) {
      const weight = this.weights[way]
      if (weight <= leaders[0]) continue
      let place = 0
      for (; place + 1 < most && leaders[place + 1] < weight; place++) leaders[place] = leaders[place + 1]
      leaders[place] = weight
    }
    return leaders[0]
  }
}
