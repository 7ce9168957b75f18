import type { SentenceView, ServiceEvent } from '../../common/views'
import { afterFrame } from '../shared/after-frame'

/** If the reparse takes longer than this, the edit is drawn without waiting for it. */
const TREE_WAIT_MS = 90
/** The confidences may need Delta and KD-Fix. The tree waits for them only about as long as drawing it twice would take. */
const CONFIDENCES_WAIT_MS = 25

/**
 * Holds back events, because drawing a tree takes longer than parsing it again. An edit, its reparse and the confidences
 * are drawn in one frame, and all else waits until that frame is on screen. Nothing that the user does waits for the gate.
 */
export class StageGate {
  private held: ServiceEvent[] | null = null
  private onHeld: (event: ServiceEvent) => void = () => {}
  private onHurry: () => void = () => {}

  constructor(private readonly pass: (event: ServiceEvent) => void) {}

  /** Keeps the event for later if the gate is closed, and says whether it did. */
  holds(event: ServiceEvent): boolean {
    if (!this.held) return false
    this.held.push(event)
    this.onHeld(event)
    return true
  }

  /** The user wants something more, so the gate opens as soon as the edit has been answered. */
  hurry(): void {
    this.onHurry()
  }

  /** Calls `show` once the edit is answered and its confidences have come, or the wait is over. */
  async showWithAnalysis<Answer extends { sentence: SentenceView }>(
    request: Promise<Answer>,
    show: (answer: Answer) => void,
    isHurried: boolean,
  ): Promise<void> {
    this.release()
    this.held = []
    this.onHurry = () => (isHurried = true)
    try {
      const answer = await request
      if (!isHurried) await this.untilAnalysed(answer.sentence)
      show(answer)
    } catch (error) {
      this.release()
      throw error
    }
    if (isHurried) this.release()
    else this.passOnlyStages()
  }

  private untilAnalysed({ id, revision }: SentenceView): Promise<void> {
    return new Promise((resolve) => {
      setTimeout(resolve, TREE_WAIT_MS)
      const noteHurry = this.onHurry
      this.onHurry = () => (noteHurry(), resolve())
      this.onHeld = (event) => {
        if (event.type !== 'analysis' || event.id !== id || event.revision < revision) return
        if (event.stage === 'tree') setTimeout(resolve, CONFIDENCES_WAIT_MS)
        else resolve()
      }
    })
  }

  private passOnlyStages(): void {
    const events = this.held ?? []
    const later = (this.held = events.filter(({ type }) => type !== 'analysis'))
    for (const event of events) if (event.type === 'analysis') this.pass(event)
    const open = (this.onHurry = () => void (this.held === later && this.release()))
    afterFrame(open)
  }

  private release(): void {
    const events = this.held ?? []
    this.held = null
    this.onHeld = this.onHurry = () => {}
    for (const event of events) this.pass(event)
  }
}
