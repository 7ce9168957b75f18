import { Cancelled, messageOf } from '../../common/errors'
import { LESSONS, type Frame, type LessonFile, type LessonName, type LessonRequest } from '../../common/lessons'
import { app } from '../shared/app.svelte'
import { pickFiles, toUpload } from '../shared/files'

type Fields = LessonFile['fields']

const TYPING_PAUSE_MS = 250
const PLAY_MS = 1400

/** The open lesson. What was typed into each is kept while the window is open. */
class Lesson {
  name = $state<LessonName>('cky')
  frame = $state.raw<Frame | null>(null)
  error = $state<string | null>(null)
  isPlaying = $state(false)
  isBusy = $state(true)
  private examples = $state.raw<Record<LessonName, Fields> | null>(null)
  private typed = $state<Partial<Record<LessonName, Fields>>>({})
  private allNotes = $state<Partial<Record<LessonName, string>>>({})
  readonly fields: Fields = $derived({ ...this.examples?.[this.name], ...this.typed[this.name] })
  private step = 0
  private answer: string | undefined
  private serial = 0
  private timer: ReturnType<typeof setTimeout> | undefined

  get notes(): string {
    return this.allNotes[this.name] ?? ''
  }

  set notes(notes: string) {
    this.allNotes[this.name] = notes
  }

  get request(): LessonRequest {
    return { lesson: this.name, fields: this.fields, step: this.step, answer: this.answer }
  }

  async start(): Promise<void> {
    await app.attempt(null, async () => (this.examples ??= await app.client.call('learn.examples', {})))
    await this.show(this.step)
  }

  choose(name: LessonName): void {
    ;[this.name, this.frame] = [name, null]
    this.go(0)
  }

  /** The lesson stays at its step, so that the user sees what the change does to that step. */
  change(field: string, value: string): void {
    if (this.fields[field] === value) return
    this.typed[this.name] = { ...this.typed[this.name], [field]: value }
    this.pause()
    this.isBusy = true
    this.timer = setTimeout(() => this.show(this.step), TYPING_PAUSE_MS)
  }

  reset(): void {
    this.typed[this.name] = {}
    this.go(0)
  }

  go(step: number, answer?: string): void {
    this.pause()
    void this.show(step, answer)
  }

  move(by: number): void {
    this.go(this.step + by)
  }

  submit(answer: string): void {
    this.go(this.step, answer)
  }

  pause(): void {
    this.isPlaying = false
    clearTimeout(this.timer)
  }

  play(): void {
    this.isPlaying = true
    void this.show(this.step + 1 < (this.frame?.steps ?? 0) ? this.step + 1 : 0)
  }

  async open(): Promise<void> {
    for (const file of await pickFiles(false)) {
      await app.attempt(null, async () => {
        const opened = await app.client.call('learn.open', { file: await toUpload(file) })
        const name = 'lesson' in opened ? opened.lesson : 'grammar' in LESSONS[this.name].fields ? this.name : 'grammar'
        this.typed[name] = 'lesson' in opened ? opened.fields : { ...this.typed[name], ...opened }
        if ('lesson' in opened) this.allNotes[name] = opened.notes
        this.choose(name)
      })
    }
  }

  private async show(step: number, answer?: string): Promise<void> {
    const serial = ++this.serial
    this.step = Math.max(0, Math.min(step, (this.frame?.steps ?? Infinity) - 1))
    this.answer = answer
    this.isBusy = true
    try {
      const frame = await app.client.call('learn.frame', this.request)
      if (serial !== this.serial) return
      ;[this.frame, this.step, this.error] = [frame, frame.step, null]
      this.isPlaying &&= frame.step + 1 < frame.steps
      if (this.isPlaying) this.timer = setTimeout(() => this.play(), PLAY_MS)
    } catch (error) {
      if (serial !== this.serial || error instanceof Cancelled) return
      ;[this.error, this.isPlaying] = [messageOf(error), false]
    }
    this.isBusy = false
  }
}

export const lesson = new Lesson()
