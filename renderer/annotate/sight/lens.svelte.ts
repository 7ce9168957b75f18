import { untrack } from 'svelte'
import {
  ancestorsOf,
  anchorShifter,
  highestWithin,
  locate,
  sightOf,
  sureSubtrees,
  type Anchor,
  type Hierarchy,
  type Sight,
} from '../../../common/sight'
import { app } from '../../shared/app.svelte'
import type { Editor } from '../editor.svelte'

/** What folding needs to know about the tree on screen. */
export interface Subject {
  hierarchy(): Hierarchy
  /** The parts that must be in sight: the selection, and what a gesture has reached. */
  inHand(): number[]
  /** How doubtful each part is, with any tag that goes with it. */
  doubts(): number[]
  /** A part's name in the trail. */
  name(part: number): string
}

interface Choices {
  /** The sentence that they were made for, and its words then. */
  id: number | undefined
  words: string[]
  /** One that was made for being sure opens when it no longer is. */
  folds: (Anchor & { isForSure?: true })[]
  /** The subtrees that were zoomed into, in turn. */
  zooms: Anchor[]
  hasFoldedSure: boolean
}

/** How the open tree is looked at: what is folded, and what is zoomed into. None of it is an edit. */
export class Lens {
  private stored = $state.raw<Choices | null>(null)
  private readonly choices: Choices = $derived.by(() => {
    const [{ stored }, { words, session }] = [this, this.editor]
    const id = session.sentence?.id
    if (!stored || stored.id !== id) return { id, words, folds: [], zooms: [], hasFoldedSure: false }
    if (stored.words.length === words.length) return stored
    const shift = anchorShifter(stored.words, words)
    return { ...stored, words, folds: stored.folds.map(shift), zooms: stored.zooms.map(shift) }
  })

  readonly hierarchy: Hierarchy = $derived.by(() => this.subject.hierarchy())

  /** A preview shows all that it would change, and the view goes back to what it was afterwards. */
  readonly sight: Sight = $derived.by(() => {
    const { hierarchy, editor } = this
    const { folds, zooms } = editor.previewed === null ? this.choices : this.showing(this.editor.changedParts)
    const root = zooms.length > 0 ? locate(hierarchy, zooms[zooms.length - 1], true) : null
    return sightOf(
      hierarchy.parents,
      root,
      folds.flatMap((fold) => locate(hierarchy, fold) ?? []),
    )
  })

  /** For each part, the deepest doubt in its subtree. A fold shows it, so that it hides none. */
  readonly doubtWithin: number[] = $derived.by(() => highestWithin(this.hierarchy.parents, this.subject.doubts()))

  /** It must be made while a component is set up, as its effects end with that component. */
  constructor(
    private readonly editor: Editor,
    readonly subject: Subject,
  ) {
    $effect.pre(() => {
      // An edit may move the selected part without selecting another.
      void this.hierarchy
      const parts = editor.previewed === null ? subject.inHand() : []
      untrack(() => this.keep(this.showing(parts)))
    })
    $effect.pre(() => {
      if (editor.session.posteriors) untrack(() => this.followScores())
    })
  }

  /** The selected part or, if there is nothing under it, the one above. */
  get subtree(): number | null {
    const { selected, previewed } = this.editor
    if (selected === null || previewed !== null) return null
    const { parents, anchors } = this.hierarchy
    return [selected, parents[selected]].find((part) => anchors[part] && part !== this.sight.root) ?? null
  }

  /** Whether nothing is selected or under way. */
  get isIdle(): boolean {
    return this.editor.previewed === null && this.subject.inHand().length === 0
  }

  get hasFolds(): boolean {
    return this.sight.folded.size > 0
  }

  /** Changes when the tree in sight is a wholly different picture, which is then fitted to the view anew. */
  get framing(): string {
    return `${this.choices.zooms.length} ${this.choices.zooms.at(-1)?.key} ${this.choices.hasFoldedSure}`
  }

  /** From the top of the tree down to the root of the sight. */
  get trail(): number[] {
    const { root } = this.sight
    return root === null ? [] : [root, ...ancestorsOf(this.hierarchy.parents, root)].reverse()
  }

  /** What is wrong with the part, and with any that it hides. */
  faultsAt(drawn: number): string[] {
    return this.editor.faults
      .filter(({ part }) => part !== null && this.sight.standIns[part] === drawn)
      .map(({ cause }) => cause)
  }

  toggleFold(part: number): void {
    const { hierarchy, choices } = this
    const anchor = hierarchy.anchors[part]
    if (!anchor) return
    const isWithin = (fold: Anchor): boolean =>
      ancestorsOf(hierarchy.parents, locate(hierarchy, fold) ?? -1).includes(part)
    const others = choices.folds.filter(
      (fold) => locate(hierarchy, fold) !== part && !(fold.isForSure && isWithin(fold)),
    )
    this.keep({ ...choices, folds: this.sight.folded.has(part) ? others : [...others, anchor] })
    this.selectWhatIsDrawn()
  }

  foldSure(): void {
    const { hierarchy, choices } = this
    const sure = sureSubtrees(hierarchy, this.sureParts(), this.sight.root)
    const added = sure.map((part) => ({ ...(hierarchy.anchors[part] as Anchor), isForSure: true as const }))
    const hasFoldedSure = this.editor.session.posteriors !== null
    this.keep({ ...choices, folds: [...choices.folds, ...added], hasFoldedSure })
  }

  unfoldAll(): void {
    this.keep({ ...this.choices, folds: [], hasFoldedSure: false })
  }

  /** The zooms into parts that do not hold this one are forgotten, so that the way back always leads outwards. */
  zoomInto(part: number | null): void {
    const anchor = part === null ? null : this.hierarchy.anchors[part]
    const above = part === null ? [] : ancestorsOf(this.hierarchy.parents, part)
    const outer = this.choices.zooms.filter((zoom) => above.includes(locate(this.hierarchy, zoom, true) ?? -1))
    this.keep({ ...this.choices, zooms: anchor ? [...outer, anchor] : [] })
    this.selectWhatIsDrawn()
  }

  zoomBack(): void {
    this.keep({ ...this.choices, zooms: this.choices.zooms.slice(0, -1) })
    this.selectWhatIsDrawn()
  }

  /** A selection that a fold has just hidden moves to that fold. */
  selectWhatIsDrawn(): void {
    const { editor, sight } = this
    if (this.subject.inHand().every((part) => sight.standIns[part] === part)) return
    editor.select(editor.selected === null ? null : sight.standIns[editor.selected])
  }

  private keep(choices: Choices): void {
    if (choices !== this.choices) this.stored = choices
  }

  /** The choices with these parts in sight: the folds over them are opened, and the zoom is widened to hold them. */
  private showing(parts: number[], choices = this.choices): Choices {
    if (choices.folds.length + choices.zooms.length === 0) return choices
    const { hierarchy } = this
    const lastZoom = choices.zooms.at(-1)
    const root = lastZoom ? locate(hierarchy, lastZoom, true) : null
    const paths = parts.map((part) => [part, ...ancestorsOf(hierarchy.parents, part)])
    const outwards = root === null ? [] : [root, ...ancestorsOf(hierarchy.parents, root)]
    const wider = outwards.find((part) => paths.every((path) => path.includes(part))) ?? null
    const covering = paths.flatMap((path) => path.slice(1, wider === null ? undefined : path.indexOf(wider)))
    const folds = choices.folds.filter((fold) => !covering.includes(locate(hierarchy, fold) ?? -1))
    if (wider === root) return folds.length === choices.folds.length ? choices : { ...choices, folds }
    const outer = choices.zooms.filter(
      (zoom) => outwards.indexOf(locate(hierarchy, zoom, true) ?? -1) > outwards.indexOf(wider ?? -1),
    )
    const anchor = wider === null || wider === outwards.at(-1) ? null : hierarchy.anchors[wider]
    return { ...choices, folds, zooms: anchor ? [...outer, anchor] : [] }
  }

  private sureParts(): boolean[] {
    const { annotatedLooks: looks, faults, session } = this.editor
    const doubts = this.subject.doubts()
    const isAccepted = Boolean(session.sentence?.annotation.accepted)
    return looks.map(
      ({ state, confidence, isWrong }, part) =>
        (isAccepted ||
          state === 'validated' ||
          state === 'pinned' ||
          (state !== 'banned' && confidence !== undefined)) &&
        doubts[part] === 0 &&
        !isWrong &&
        !faults.some((fault) => fault.part === part),
    )
  }

  /** A fold never hides what a reparse has changed. A zoom stays, as the user is at work in it. */
  private followScores(): void {
    if (this.editor.previewed !== null) return
    if (app.settings.foldsSure && !this.choices.hasFoldedSure) {
      this.foldSure()
      return this.keep(this.showing(this.subject.inHand()))
    }
    const { hierarchy, choices } = this
    if (choices.folds.length === 0) return
    const unsure = highestWithin(
      hierarchy.parents,
      this.sureParts().map((isSure) => Number(!isSure)),
    )
    const overChanges = this.editor.changedParts.flatMap((part) => ancestorsOf(hierarchy.parents, part))
    const folds = choices.folds.filter((fold) => {
      const part = locate(hierarchy, fold)
      return part !== null && !overChanges.includes(part) && !(fold.isForSure && unsure[part])
    })
    if (folds.length < choices.folds.length) this.keep({ ...choices, folds })
  }
}
