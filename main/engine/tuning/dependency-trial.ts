import { BLANK, describeArc, type Arc, type Attachment, type TaggedWord } from '../../../common/dependency/tree'
import { assessArcs } from '../confidence/arc-assessment'
import { once } from '../../../common/memo'
import { marginalsOf } from '../confidence/methods'
import type { DependencyModel, DependencySentence, HeadDistribution } from '../dependency/model'
import { parseWords } from '../dependency/parse-words'
import { isWhollyRight, type Attempt, type Trial } from './trial'

interface ArcAttempt extends Attempt {
  distribution: HeadDistribution
}

/** The gold words must form a tree with one root. The simulated annotator fixes heads and labels, and leaves the tags. */
export class DependencyTrial implements Trial {
  readonly length: number
  readonly goldParts: number
  readonly first = once(() => this.attempt([]))
  private readonly goldArcs: Arc[]

  static async of(
    model: DependencyModel,
    gold: readonly (TaggedWord & Attachment)[],
    goldTags: boolean,
  ): Promise<DependencyTrial> {
    const sentence = await model.prepare(gold.map(({ form }) => form))
    return new DependencyTrial(model, sentence, gold, goldTags ? gold : sentence.tag())
  }

  private constructor(
    private readonly model: DependencyModel,
    private readonly sentence: DependencySentence,
    gold: readonly (TaggedWord & Attachment)[],
    private readonly tagged: readonly TaggedWord[],
  ) {
    this.length = this.goldParts = gold.length
    this.goldArcs = gold.map(({ head, deprel }, index) => ({
      word: index + 1,
      head: head as number,
      ...(deprel !== BLANK && { deprel }),
    }))
  }

  postEdits(): number {
    return this.first().parts.filter((part) => !isWhollyRight(part)).length
  }

  *inOrder(): Generator<Attempt> {
    for (let attempt = this.first(); ;) {
      yield attempt
      const wrong = attempt.parts.findIndex((part) => !isWhollyRight(part))
      if (wrong < 0) return
      attempt = this.attempt(this.goldArcs.slice(0, wrong + 1))
    }
  }

  /** The annotator looks at arcs from the least sure up, pins each that is right, and fixes the first that is not. */
  *doubtFirst(): Generator<Attempt> {
    const seen = new Set<number>()
    for (let attempt = this.first(); ;) {
      yield attempt
      const chances = attempt.assess(this.model.tuning).confidences('calibrated-label')
      const order = [...chances.keys()].filter((index) => !seen.has(index)).sort((a, b) => chances[a] - chances[b])
      const { parts } = attempt
      const place = order.findIndex((index) => !isWhollyRight(parts[index]))
      if (place < 0) return
      for (const index of order.slice(0, place + 1)) seen.add(index)
      attempt = this.attempt(this.goldArcs.filter((_, index) => seen.has(index)))
    }
  }

  private attempt(require: Arc[]): ArcAttempt {
    const parsed = parseWords(this.sentence, {
      given: this.tagged,
      constraints: { require, forbid: [] },
      withProbabilities: true,
    })
    const { distribution, labelled } = parsed
    const heads = distribution.best().tree
    const forms = this.tagged.map(({ form }) => form)
    const arcs = labelled.map(({ deprel }, index) => ({ word: index + 1, head: heads[index], deprel }))
    const parts = arcs.map((arc, index) => ({
      isRight: arc.head === this.goldArcs[index].head,
      hasRightLabel: arc.deprel === (this.goldArcs[index].deprel ?? arc.deprel),
      isTag: false,
      name: describeArc(arc, forms),
    }))
    return {
      distribution,
      parts,
      assess: (tuning, overrides) => assessArcs(this.model, parsed, tuning, overrides),
      unconditioned: () =>
        arcs.map((arc) =>
          require.some(({ word }) => word === arc.word) ? 1 : marginalsOf(this.first().distribution).of(arc),
        ),
    }
  }
}
