import { fork } from 'node:child_process'
import type { Answer, Question } from './messages'

/** An encoder's process. Node and Electron start one in different ways. */
export interface Child {
  ask(question: Question): void
  /** An idle one does not keep its parent running. */
  setBusy(isBusy: boolean): void
  stop(): void
}

export type StartChild = (script: string, events: { onAnswer(answer: Answer): void; onEnd(): void }) => Child

export const forkChild: StartChild = (script, { onAnswer, onEnd }) => {
  // Its parent's other flags, such as a debugger's port or a script to evaluate, are not for it.
  const execArgv = process.execArgv.filter((flag) => flag === '--disable-wasm-trap-handler')
  const child = fork(script, { execArgv, serialization: 'advanced', stdio: ['ignore', 'ignore', 'inherit', 'ipc'] })
  child.on('message', onAnswer).on('exit', onEnd).on('error', onEnd)
  return {
    ask: (question) => child.send(question),
    setBusy(isBusy) {
      for (const handle of [child, child.channel]) handle?.[isBusy ? 'ref' : 'unref']()
    },
    stop: () => child.kill(),
  }
}
