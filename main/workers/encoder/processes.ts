/**
 * Runs encoders in processes of their own. ONNX Runtime is native code: a fault in it, or the end of a thread during a
 * run, would otherwise abort the whole workbench.
 */
import { fromFailure, UserError } from '../../../common/errors'
import type { Encoding } from '../../engine/neural/encoder'
import type { Child, StartChild } from './child'
import type { Answer, Question, Runtime } from './messages'

/** A process that has nothing to do for so long gives its memory back. */
const IDLE_MS = 10 * 60_000

class EncoderProcess {
  /** Each is given null if the process ends first. */
  readonly waiting: ((answer: Answer | null) => void)[] = []
  hasAnswered = false
  hasEnded = false
  private readonly child: Child
  private readonly idle = setTimeout(() => this.waiting.length === 0 && this.end(), IDLE_MS).unref()

  constructor(script: string, start: StartChild) {
    const onAnswer = (answer: Answer): void => {
      this.hasAnswered = true
      this.waiting.shift()?.(answer)
      this.child.setBusy(this.waiting.length > 0)
      this.idle.refresh()
    }
    this.child = start(script, { onAnswer, onEnd: () => this.end() })
  }

  ask(question: Question): Promise<Answer | null> {
    return new Promise((resolve) => {
      this.waiting.push(resolve)
      this.child.setBusy(true)
      this.child.ask(question)
    })
  }

  private end(): void {
    if (this.hasEnded) return
    this.hasEnded = true
    clearTimeout(this.idle)
    this.child.stop()
    for (const resolve of this.waiting.splice(0)) resolve(null)
  }
}

export class EncoderProcesses {
  private processes: EncoderProcess[] = []
  private runtime: Runtime = process.env.TREESURE_ENCODER_RUNTIME === 'wasm' ? 'wasm' : 'native'
  private failedStarts = 0

  /** A further process is started only when all are busy, up to `most`. */
  constructor(
    private readonly script: string,
    private readonly start: StartChild,
    private readonly most: number,
  ) {}

  /** A sentence whose process dies is given to a new one, twice at most. */
  async encode(folder: string, words: readonly string[]): Promise<Encoding> {
    for (let attempt = 0; attempt < 3; attempt++) {
      const answer = await this.leastBusy().ask({ folder, words, runtime: this.runtime })
      if (answer && 'failure' in answer) throw fromFailure(answer.failure)
      if (answer) return answer.encoding
    }
    throw new UserError('the encoder’s process stopped unexpectedly')
  }

  private leastBusy(): EncoderProcess {
    for (const { hasEnded, hasAnswered } of this.processes)
      if (hasEnded) this.failedStarts = hasAnswered ? 0 : this.failedStarts + 1
    // A native library may kill its process as it loads, on a processor that it was not built for.
    if (this.failedStarts >= 2) this.runtime = 'wasm'
    this.processes = this.processes.filter(({ hasEnded }) => !hasEnded)
    if (this.processes.length < this.most && this.processes.every(({ waiting }) => waiting.length > 0))
      this.processes.push(new EncoderProcess(this.script, this.start))
    return this.processes.reduce((best, other) => (other.waiting.length < best.waiting.length ? other : best))
  }
}
