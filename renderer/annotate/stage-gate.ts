import type { SentenceView, ServiceEvent } from '../../common/views'

/** If the reparse takes longer than this, the edit is drawn without waiting for it. */
const LONGEST_WAIT_MS = 90

/**
 * Holds back the stages of an analysis, because drawing a tree takes longer than parsing it again. An edit, its reparse
 * and the confidences are drawn in one frame, and the later stages wait until that frame is on screen.
 */
export class StageGate {
  private held: ServiceEvent[] | null = null
  private onHeld: (event: ServiceEvent) => void = () => {}

  constructor(private readonly pass: (event: ServiceEvent) => void) {}

  /** Keeps the event for later if the gate is closed, and says whether it did. */
  holds(event: ServiceEvent): boolean {
    if (!this.held || event.type !== 'analysis') return false
    this.held.push(event)
    this.onHeld(event)
    return true
  }

  /** Calls `show` once the edited sentence's confidences have come, or the wait is over. */
  async showWithAnalysis({ id, revision }: SentenceView, show: () => void): Promise<void> {
    this.release()
    this.held = []
    await new Promise<void>((resolve) => {
      setTimeout(resolve, LONGEST_WAIT_MS)
      this.onHeld = (event) => {
        if (event.type === 'analysis' && event.id === id && event.revision >= revision && event.stage !== 'tree')
          resolve()
      }
    })
    show()
    this.release()
    const later = (this.held = [])
    const open = (): void => void (this.held === later && this.release())
    requestAnimationFrame(() => setTimeout(open))
    // A hidden window gets no animation frames, so a timer opens the gate too.
    setTimeout(open, LONGEST_WAIT_MS)
  }

  private release(): void {
    const events = this.held ?? []
    this.held = null
    for (const event of events) this.pass(event)
  }
}
