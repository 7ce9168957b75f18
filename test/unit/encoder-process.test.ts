import { execFileSync } from 'node:child_process'
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { locate } from '../../main/services/files/locations'
import { encoderService } from '../../main/services/models/encoders'
import { forkChild } from '../../main/workers/encoder/child'
import { fixture, ROOT } from '../support/paths'
import { testFile, testFolder } from '../support/services'

const locations = locate(ROOT)
const TINY = fixture('tiny-encoder')
const WORDS = 'The keeper didn’t watch the ship .'.split(' ')

afterEach(() => vi.unstubAllEnvs())

/** A service that records its processes and questions. `meddle` may stop a process as it is asked. */
function watched({
  processes = 1,
  script = locations.encoder,
  meddle = (_child, _question) => void [_child, _question],
} = {}) {
  const [children, questions] = [[], []]
  const start = (_, events) => {
    const child = forkChild(script, events)
    children.push(child)
    onTestFinished(child.stop)
    return { ...child, ask: (question) => (questions.push(question), child.ask(question), meddle(child, question)) }
  }
  const service = encoderService(locations, { processes, start })
  return { children, questions, encode: (encoder, words = WORDS) => service({ encoder, words }) }
}

const cosine = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0) / Math.hypot(...a) / Math.hypot(...b)

/** The encoder's process, on a system where one of the two runtimes cannot be loaded. */
const without = (library) =>
  testFile(
    'encoder.cjs',
    `const Module = require('node:module'), load = Module._load
     Module._load = (name, ...rest) => { if (name === '${library}') throw new Error('not here'); return load(name, ...rest) }
     require(${JSON.stringify(locations.encoder)})`,
  )

test('the native runtime is used where it loads, and WebAssembly gives the same vectors where it does not', async () => {
  const native = await watched({ script: without('onnxruntime-web') }).encode('english')
  const fallback = await watched({ script: without('onnxruntime-node') }).encode('english')
  expect(native.vectors.values).toHaveLength(WORDS.length * 384)
  expect(cosine(native.vectors.values, fallback.vectors.values)).toBeGreaterThan(0.995)
  vi.stubEnv('TREESURE_ENCODER_RUNTIME', 'wasm')
  expect(await watched().encode('english')).toEqual(fallback)
})

test('a sentence whose process dies goes to a new one', async () => {
  const expected = await watched().encode(TINY)
  const { encode, children, questions } = watched({ meddle: (child) => questions.length === 2 && child.stop() })
  await encode(TINY, ['first'])
  const long = Array(5000).fill('unfinished')
  expect((await Promise.all([encode(TINY, long), encode(TINY)]))[1]).toEqual(expected)
  expect(children).toHaveLength(2)
  expect(questions.at(-1).runtime).toBe('native')
})

test('a native runtime that kills its process gives way, and one that always dies is an error', async () => {
  const { encode, questions } = watched({ meddle: (child, { runtime }) => runtime === 'native' && child.stop() })
  expect((await encode(TINY)).vectors.columns).toBe(16)
  expect(questions.map(({ runtime }) => runtime)).toEqual(['native', 'native', 'wasm'])
  await expect(watched({ meddle: (child) => child.stop() }).encode(TINY)).rejects.toThrow('stopped unexpectedly')
})

test('a sentence is encoded once, and a further process starts only when the first is busy', async () => {
  const { encode, children, questions } = watched({ processes: 2 })
  for (const word of 'aba') await encode(TINY, [word])
  expect([children.length, questions.length]).toEqual([1, 2])
  await Promise.all([...'cdef'].map((word) => encode(TINY, [word])))
  expect([children.length, questions.length]).toEqual([2, 6])
})

test('an idle process lets its parent end', () => {
  const script = `require('${ROOT.replaceAll('\\', '/')}/out/main/library.cjs')
    .asyncDependencyParser().parse(['Owls', 'hunt']).then(({ words }) => console.log(words[0].form))`
  expect(execFileSync(process.execPath, ['-e', script], { encoding: 'utf8', timeout: 60_000 })).toBe('Owls\n')
})

test('a faulty folder is refused by file and cause, and is read again once it is mended', async () => {
  const { encode } = watched()
  const folder = join(testFolder(), 'own')
  await expect(encode(folder)).rejects.toThrow('own: no such encoder')
  const edit = (change) => (path) => writeFileSync(path, change(readFileSync(path, 'latin1')), 'latin1')
  for (const [file, damage, cause] of [
    ['pieces.json', rmSync, 'this file of the encoder is missing'],
    ['pieces.json', edit((text) => text.slice(0, 99)), 'the file is damaged'],
    [
      'encoder.json',
      edit((text) => text.replace('"format": 1', '"format": 2')),
      'this encoder is for a newer Treesure',
    ],
    ['encoder.json', edit((text) => text.replace('"width"', '"w"')), 'the file is damaged: width'],
    ['encoder.onnx', edit((text) => text.slice(0, -9)), 'the file is damaged: it is not the one'],
  ]) {
    cpSync(TINY, folder, { recursive: true })
    damage(join(folder, file))
    await expect(encode(folder)).rejects.toThrow(`${join(folder, file)}: ${cause}`)
  }
  cpSync(TINY, folder, { recursive: true })
  expect(await encode(folder)).toEqual(await encode(TINY))
})
