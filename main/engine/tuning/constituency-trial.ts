import { NO_CONSTRAINTS, type Constraints } from '../../../common/constituency/constraints'
import { bare, commonPrefixLength, describePart, samePart, type Constituent } from '../../../common/constituency/tree'
import { once } from '../../../common/memo'
import { assessNodes } from '../confidence/node-assessment'
import type { ConstituencyModel, ConstituencySentence, TreeDistribution } from '../constituency/model'
import type { Attempt, Trial } from './trial'

export interface TreeAttempt extends Attempt {
  constraints: Constraints
  distribution: TreeDistribution
}

export class ConstituencyTrial implements Trial {
  readonly length: number
  readonly goldParts: number
  readonly gold: Constituent[]
  readonly first = once(() => this.attempt(NO_CONSTRAINTS))

  static async of(
    model: ConstituencyModel,
    words: readonly string[],
    nodes: readonly Constituent[],
  ): Promise<ConstituencyTrial> {
    return new ConstituencyTrial(await model.prepare(words), words, nodes)
  }

  private constructor(
    private readonly sentence: ConstituencySentence,
    readonly words: readonly string[],
    nodes: readonly Constituent[],
  ) {
    this.gold = nodes.filter(({ label }) => label !== '').map(bare)
    this.length = words.length
    this.goldParts = this.gold.length
  }

  /** The edit distance between the two preorder lists of nodes. */
  postEdits(): number {
    let row = Array.from({ length: this.gold.length + 1 }, (_, taken) => taken)
    for (const node of this.first().distribution.best().tree) {
      const next = [row[0] + 1]
      this.gold.forEach((wanted, at) =>
        next.push(Math.min(row[at] + Number(!samePart(node, wanted)), row[at + 1] + 1, next[at] + 1)),
      )
      row = next
    }
    return row[this.gold.length]
  }

  /**
   * The protocol of Sánchez-Sáez et al. on interactive parsing, section 4.1.1: put the gold node in place of the first
   * wrong one in preorder, which validates all before it, and parse again.
   */
  *inOrder(): Generator<TreeAttempt> {
    for (let attempt = this.first(); ;) {
      yield attempt
      const right = commonPrefixLength(attempt.distribution.best().tree, this.gold)
      if (right < attempt.constraints.prefix.length) throw new Error('The model changed a validated node.')
      if (right === this.gold.length) return
      attempt = this.attempt({ ...NO_CONSTRAINTS, prefix: this.gold.slice(0, right + 1) })
    }
  }

  private attempt(constraints: Constraints): TreeAttempt {
    const distribution = this.sentence.parse(constraints)
    const { tree } = distribution.best()
    const parts = tree.map((node) => {
      const isRight = this.gold.some((wanted) => samePart(wanted, node))
      return { isRight, hasRightLabel: isRight, isTag: node.isTag, name: describePart(node, this.words) }
    })
    return {
      constraints,
      distribution,
      parts,
      assess: (tuning, overrides) => assessNodes(distribution, tree, constraints, tuning, overrides),
      unconditioned: () =>
        tree.map((node, index) =>
          index < constraints.prefix.length ? 1 : this.first().distribution.marginals().of(node),
        ),
    }
  }
}
