import type { SentenceView, ServiceEvent } from '../../common/views'

/** An edit shows by itself once its reparse has taken this long. */
const LONGEST_WAIT_MS = 90

/**
 * Drawing a tree takes longer than parsing it again. So an edit, its reparse and the confidences are drawn as one, and the
 * later stages wait until that is on screen.
 */
export class StageGate {
  private held: ServiceEvent[] | null = null
  private onHeld: (event: ServiceEvent) => void = () => {}

  constructor(private readonly pass: (event: ServiceEvent) => void) {}

  holds(event: ServiceEvent): boolean {
    if (!this.held || event.type !== 'analysis') return false
    this.held.push(event)
    this.onHeld(event)
    return true
  }

  async together({ id, revision }: SentenceView, show: () => void): Promise<void> {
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
    // A hidden window gets no frames.
    setTimeout(open, LONGEST_WAIT_MS)
  }

  private release(): void {
    const events = this.held ?? []
    this.held = null
    for (const event of events) this.pass(event)
  }
}
