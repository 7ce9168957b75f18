/** Results go to standard output; progress and warnings go to standard error. */
import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import { SingleBar } from 'cli-progress'
import { readBrackets, type SourceSentence } from '../../formats/brackets'
import { decodeText, type NamedText } from '../../formats/encoding'
import { fileError, writeAtomically } from '../../services/files'

export const nameOf = (path: string): string => (path === '-' ? 'stdin' : path)

export async function* readChunks(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* path === '-' ? process.stdin : createReadStream(path)
  } catch (error) {
    throw fileError(nameOf(path), error)
  }
}

export function readAll(path: string): Promise<Uint8Array> {
  return buffer(readChunks(path))
}

export async function readText(path: string): Promise<string> {
  return decodeText(await readAll(path), nameOf(path))
}

export async function readTrees(path: string): Promise<SourceSentence[]> {
  return [...readBrackets(await readText(path), nameOf(path), warn)]
}

export async function readNamed(path: string): Promise<NamedText> {
  return { name: nameOf(path), text: await readText(path) }
}

/** Waits for a slow reader, so that results don't pile up in memory. */
export async function print(content: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(content)) await once(process.stdout, 'drain')
}

export async function printOrSave(content: string | Uint8Array, path: string | undefined): Promise<void> {
  if (path === undefined || path === '-') await print(content)
  else writeAtomically(path, content)
}

export function warn(message: string): void {
  const clearProgress = process.stderr.isTTY ? '\r\x1b[K' : ''
  process.stderr.write(`${clearProgress}warning: ${message}\n`)
}

export interface ProgressBar {
  update(done: number, total?: number): void
  stop(): void
}

/** Shown only on a terminal. Without a total it counts. */
export function progressBar(activity: string): ProgressBar {
  let bar: SingleBar | undefined
  return {
    update(done, total) {
      if (!bar) {
        const format = total
          ? `${activity} {bar} {value}/{total}, {eta_formatted} left`
          : `${activity}: {value} sentences`
        bar = new SingleBar({
          format,
          barsize: 30,
          clearOnComplete: true,
          linewrap: true,
          barCompleteChar: '█',
          barIncompleteChar: '░',
        })
        bar.start(total ?? Number.MAX_SAFE_INTEGER, 0)
      }
      bar.update(done)
    },
    stop: () => bar?.stop(),
  }
}

/** A bar for each step of a long job, or where there is no terminal, a line. */
export async function withSteps<Result>(
  work: (onProgress: (step: string, share: number) => void) => Promise<Result>,
): Promise<Result> {
  let current: { step: string; bar: ProgressBar } | undefined
  try {
    return await work((step, share) => {
      if (current?.step !== step) {
        current?.bar.stop()
        current = { step, bar: progressBar(step) }
        if (!process.stderr.isTTY) console.error(`${step}…`)
      }
      current.bar.update(Math.floor(share * 100), 100)
    })
  } finally {
    current?.bar.stop()
  }
}
