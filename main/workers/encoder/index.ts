/** The entry of an encoder's process, which Node or Electron has started. It ends when its parent does. */
import { toFailure } from '../../../common/errors'
import { Recent } from '../../../common/memo'
import { loadEncoder, type LoadedEncoder } from './folder'
import type { Answer, Question } from './messages'

const ENCODERS_KEPT = 3
const loaded = new Recent<Promise<LoadedEncoder>>(ENCODERS_KEPT)

async function answerTo({ folder, words, runtime }: Question): Promise<Answer> {
  try {
    const encode = await loaded.get(folder, () => loadEncoder(folder, runtime))
    return { encoding: await encode(words) }
  } catch (error) {
    loaded.forget(folder)
    return { failure: toFailure(error) }
  }
}

let previous = Promise.resolve()
function answerInTurn(question: Question, send: (answer: Answer) => void): void {
  previous = previous.then(async () => send(await answerTo(question)))
}

const { parentPort } = process
if (parentPort) parentPort.on('message', ({ data }) => answerInTurn(data, (answer) => parentPort.postMessage(answer)))
// With a callback, sending to a parent that has gone is no error.
else process.on('message', (question: Question) => answerInTurn(question, (answer) => process.send?.(answer, () => {})))
