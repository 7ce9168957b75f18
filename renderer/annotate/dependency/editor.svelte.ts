import {
  arcStateOf,
  newDependencyAnnotation,
  type DependencyAnnotation,
  type WordAnnotation,
} from '../../../common/dependency/annotation'
import type { ArcCommand } from '../../../common/dependency/commands'
import type { DoubtedArc } from '../../../common/dependency/enhanced-arcs'
import { ROOT } from '../../../common/dependency/tree'
import { arcQuestion, type ArcQuestion } from '../../../common/splitting-question'
import type { WordScores } from '../../../common/tree-kinds'
import type { ConlluRow, SentenceView } from '../../../common/views'
import { Editor, type PartLook } from '../editor.svelte'
import type { Change } from '../offer-summaries'
import type { Cause, Posteriors } from '../session.svelte'
import { arcChanges } from './wording'

/** The number keys from 1 up to this choose another head, and as many after them choose another label. */
export const MOST_ALTERNATIVES = 4
const NO_ANNOTATION = newDependencyAnnotation([])

export interface Alternative {
  label: string
  text: string
  probability: number
  command: ArcCommand
}

/** The selected word of the open dependency tree, and what the window knows about the arcs. */
export class ArcEditor extends Editor<'dependency'> {
  readonly kind = 'dependency'
  readonly noun = 'arc'
  /** The head that the selected word is about to get. */
  proposed = $state<number | null>(null)
  /**
   * The scores, with the arcs that they belong to. They stay until the next revision's come, so that the tree does not
   * flicker.
   */
  private scored = $state.raw<{ words: WordAnnotation[]; confidences: number[]; scores: WordScores[] } | null>(null)
  private beforeReparse = $state.raw<WordAnnotation[] | null>(null)

  get annotation(): DependencyAnnotation {
    return this.session.sentence?.annotation ?? NO_ANNOTATION
  }

  get word(): WordAnnotation | null {
    return this.annotation.words[this.selected ?? -1] ?? null
  }

  get firstSelectedWord(): number | null {
    return this.selected
  }

  get rows(): ConlluRow[] {
    return this.session.sentence?.sheet?.rows ?? []
  }

  get doubtedArcs(): DoubtedArc[] {
    return this.session.sentence?.sheet?.doubtedArcs ?? []
  }

  get prompt(): string | null {
    return this.proposed === null
      ? null
      : 'Move the head with the arrows, or press O for the root. Enter sets it, and Esc leaves it.'
  }

  get changeCount(): number | null {
    return (
      this.beforeReparse &&
      this.annotation.words.filter((word, index) => !isSameArc(word, this.beforeReparse?.[index])).length
    )
  }

  readonly shown: WordAnnotation[] = $derived.by(() => {
    const arcs = this.offer?.arcs
    return this.annotation.words.map((word, index) =>
      arcs && arcs[index].head !== word.head ? { ...word, ...arcs[index] } : word,
    )
  })

  readonly looks: PartLook[] = $derived.by(() => {
    const earlier = this.previewed === null ? this.beforeReparse : this.annotation.words
    return this.shown.map((word, index) => {
      const isScored = word.head !== null && isSameArc(word, this.scored?.words[index])
      const confidence = isScored
        ? this.scored?.confidences[index]
        : this.scoresOf(index)?.heads.find(([head]) => head === word.head)?.[1]
      return this.lookOf(
        arcStateOf(this.annotation, index),
        this.offer?.confidences[index] ?? confidence,
        earlier !== null && !isSameArc(word, earlier[index]),
      )
    })
  })

  readonly alternatives: Record<'heads' | 'labels', Alternative[]> = $derived.by(() => {
    const { selected, word: current } = this
    const scores = selected === null ? undefined : this.session.posteriors?.words[selected]
    if (selected === null || !current || !scores) return { heads: [], labels: [] }
    const word = selected + 1
    const heads = scores.heads
      .filter(([head]) => head !== current.head)
      .map(([head, probability]): Alternative => {
        return {
          label: this.formOf(head),
          text: head === ROOT ? '' : `word ${head}`,
          probability,
          command: { type: 'attach', word, head },
        }
      })
    const labels = scores.labels
      .filter(([deprel]) => deprel !== current.deprel)
      .map(([deprel, probability]): Alternative => {
        return { label: deprel, text: '', probability, command: { type: 'label', word, deprel } }
      })
    return { heads: heads.slice(0, MOST_ALTERNATIVES), labels: labels.slice(0, MOST_ALTERNATIVES) }
  })

  readonly question: ArcQuestion | null = $derived.by(
    () => this.session.posteriors && arcQuestion(this.annotation, this.session.posteriors),
  )

  scoresOf(index: number): WordScores | undefined {
    return this.scored?.scores[index]
  }

  formOf(id: number): string {
    return id === ROOT ? 'root' : this.words[id - 1]
  }

  override select(index: number | null): void {
    super.select(index)
    this.proposed = null
  }

  /** Moves the proposed head one word along the sentence, skipping the selected word itself. */
  propose(step: 1 | -1): void {
    const own = (this.selected ?? 0) + 1
    let head = ((this.proposed ?? this.word?.head) || own) + step
    if (head === own) head += step
    if (head >= 1 && head <= this.words.length) this.proposed = head
  }

  attach(index: number, head: number): void {
    this.select(index)
    if (head !== index + 1) this.session.edit({ type: 'attach', word: index + 1, head })
  }

  changesOf(rank: number): Change[] {
    return arcChanges(this.annotation.words, this.session.nBest?.[rank].arcs ?? [], this.words)
  }

  pick(rank: number): void {
    const offer = this.session.nBest?.[rank]
    this.previewed = null
    if (offer?.arcs.some(({ head }, index) => head !== this.annotation.words[index].head))
      this.session.edit({ type: 'pick', arcs: offer.arcs })
  }

  onPosteriors({ confidences, words }: Posteriors<'dependency'>): void {
    this.scored = { words: this.annotation.words, confidences, scores: words }
  }

  onSentence(before: SentenceView<'dependency'> | null, cause: Cause): void {
    const isSame = before !== null && before.id === this.session.sentence?.id
    if (isSame && before.words.length !== this.words.length)
      [this.scored, this.selected] = [null, this.selected && Math.min(this.selected, this.words.length - 1)]
    const isReparse = isSame && cause.by === 'parser'
    this.beforeReparse = isReparse && before.status !== 'unparsed' ? before.annotation.words : null
    this.previewed = null
    if (!isReparse) this.proposed = null
    if (!isSame) this.selected = this.scored = null
  }
}

function isSameArc(word: WordAnnotation, other: WordAnnotation | undefined): boolean {
  return word.head === other?.head && word.deprel === other.deprel
}
