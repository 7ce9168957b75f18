import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { streamBrackets } from '../../main/treebank/formats/bracket-stream'
import { readBrackets } from '../../main/treebank/formats/brackets'
import { readConllu } from '../../main/treebank/formats/conllu'
import { detectFormat } from '../../main/treebank/formats/detect'
import { decodeLines, decodeText, splitLines } from '../../main/treebank/formats/encoding'
import { readGrammar } from '../../main/engine/constituency/grammar/grammar-text'
import { locate } from '../../main/services/files/locations'
import { prepareImport } from '../../main/services/project/documents'
import { exportProject } from '../../main/services/project/export'
import { IN_MEMORY, Project } from '../../main/project/project'
import { inlineRunner } from '../../main/workers/run-job'
import { treesure } from '../support/cli'
import { conllu } from '../support/conllu'
import { fixture, ROOT } from '../support/paths'
import { startServices, testFile, testFolder } from '../support/services'

const CONLLU = `${readFileSync(fixture('tiny.conllu'), 'utf8')}${conllu('# text = "Café", 12 000\n1 " " PUNCT _ _ 2 punct _ _\n2 Café café NOUN _ A=x,y 0 root _ _\n3 , , PUNCT _ _ 2 punct _ _')}`
const BRACKETS = `${readFileSync(fixture('tiny.ptb'), 'utf8')}(S (NN Café))\n`
const SAMPLES = { 'a.conllu': CONLLU, 'a.ptb': BRACKETS, 'a.txt': 'The café shut.\nOwls hunt\nmice.\n\nNobody left\n' }

const WAYS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'big-endian UTF-16': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  'UTF-16 without a mark': (text) => iconv.encode(text, 'utf-16le'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no last newline': (text) => text.trimEnd(),
  'extra blank lines': (text) => `\n\n${text.replaceAll('\n\n', '\n\n\n\n')}\n\n`,
  'trailing spaces': (text) => text.replaceAll('\n', '  \n'),
}

const spreadsheet = (separator) => (text) =>
  text.replace(/^.*\n/gm, (line) => {
    const cells = line.slice(0, -1).split('\t')
    const quoted = (cell = '') => (/[",;]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)
    return `${Array.from({ length: 10 }, (_, at) => quoted(cells[at])).join(separator)}\r\n`
  })
const CONLLU_WAYS = {
  'single spaces': (text) => text.replaceAll('\t', ' '),
  'aligned spaces': (text) => text.replace(/([^\t\n]*)\t/g, (_, cell) => `${cell.padEnd(8)}  `),
  'a spreadsheet’s tabs': spreadsheet('\t'),
  'a spreadsheet’s commas': spreadsheet(','),
  'a spreadsheet’s semicolons': spreadsheet(';'),
}

async function imported(name, content, encoding = undefined) {
  const project = new Project(IN_MEMORY, { create: true })
  const options = {
    project: null,
    model: { name: 'atis', normalise: false },
    locations: locate(ROOT),
    runner: inlineRunner,
  }
  const prepared = await prepareImport([{ name, bytes: Buffer.from(content), encoding }], options)
  project.add(prepared)
  const sentences = [...project.sentences.each()].map(({ text, words, annotation }) => ({ text, words, annotation }))
  const { bytes } = await exportProject(project, { acceptedOnly: false, parser: null })
  project.close()
  return { sentences, bytes: Buffer.from(bytes), warnings: prepared.warnings }
}

describe.each(Object.entries(SAMPLES))('%s', (name, text) => {
  test.each(Object.entries({ ...WAYS, ...(name === 'a.conllu' && CONLLU_WAYS) }))(
    'with %s gives the same, under any name',
    async (_, vary) => {
      const { sentences } = await imported(name, text)
      for (const other of [name.toUpperCase(), 'a']) {
        const varied = await imported(other, vary(text))
        expect(varied.sentences).toEqual(sentences)
        if (name !== 'a.txt') expect(varied.bytes).toEqual(Buffer.from(vary(text)))
      }
    },
  )

  test('in a code page is refused with its line, and read once that is named', async () => {
    const bytes = iconv.encode(text, 'windows-1252')
    const line = splitLines(text.slice(0, text.indexOf('é'))).length
    await expect(imported(name, bytes)).rejects.toThrow(new RegExp(`^${name}:${line}: .*legacy code page.*--encoding`))
    const named = await imported(name, bytes, 'windows-1252')
    expect(named.sentences).toEqual((await imported(name, text, 'windows-1252')).sentences)
    if (name !== 'a.txt') expect(named.bytes).toEqual(bytes)
  })
})

test.each(Object.entries(WAYS))('a grammar with %s gives the same', (_, vary) => {
  const varied = decodeText(Buffer.from(vary("S → A 'é' [0,25] | A [0,75]\n\nA -> 'a' [1]\n")), 'g')
  expect(detectFormat(varied, 'g')).toBe('grammar')
  expect(readGrammar(varied, 'g')).toEqual(readGrammar("S -> A 'é' [0.25] | A [0.75]\nA -> 'a' [1]", 'g'))
})

test('what could be read in two ways is refused', () => {
  expect(() => readConllu('1 12 000 _ NUM _ _ 0 root _ _', 'f')).toThrow(/^f:1: expected 10 columns/)
  expect(readConllu('1  12 000  _  NUM  _  _  0  root  _  _', 'f')[0].words[0].form).toBe('12 000')
  expect(() => readConllu(CONLLU.replace('3-4', '04-Mar'), 'f')).toThrow(/^f:12: .*range into a date/)
  expect(readConllu(conllu('1 "so" _ X _ _ 0 root _ _'), 'f')[0].words[0].form).toBe('"so"')
})

test('a stream gives what the whole file gives, however it is cut', async () => {
  const text = `/* a (\ncomment */\n# and (\n${BRACKETS}(A (B b)) (A (B c))`
  const variants = [...Object.values(WAYS).map((vary) => Buffer.from(vary(text))), iconv.encode(text, 'windows-1252')]
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...variants), fc.integer({ min: 1, max: 40 }), async (bytes, size) => {
      const chunks = async function* () {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
      }
      const streamed = []
      for await (const { tree, words, line } of streamBrackets(
        decodeLines(chunks(), 'f', 'windows-1252'),
        'f',
        () => {},
      ))
        streamed.push({ tree, words, line })
      expect(streamed).toEqual(
        [...readBrackets(decodeText(bytes, 'f', 'windows-1252'), 'f')].map(({ tree, words, line }) => ({
          tree,
          words,
          line,
        })),
      )
    }),
  )
})

describe('one bad sentence', () => {
  test.each([
    ['a.conllu', CONLLU.replace('5\tnsubj', 'x\tnsubj'), 11],
    ['a.ptb', BRACKETS.replace('(VB hide))', '(VB hide)'), 2],
    ['a.ptb', BRACKETS.replace('(VBD wanted)', '(VBD wanted))))'), 2],
  ])('in %s is reported and kept, and the rest import', async (name, text, line) => {
    const [{ sentences, bytes, warnings }, sound] = [await imported(name, text), await imported(name, SAMPLES[name])]
    expect(warnings).toEqual([expect.stringMatching(`^${name}:${line}: .*kept as it is`)])
    expect(sentences.toSpliced(1, 1)).toEqual(sound.sentences.toSpliced(1, 1))
    expect(bytes.toString()).toBe(text)
  })

  test.each([
    ['a.conllu', CONLLU.replace('5\tnsubj', 'x\tnsubj')],
    ['a.ptb', BRACKETS.replace('(VB hide))', '(VB hide)')],
  ])('in %s says why, and is mended in its raw text', async (name, text) => {
    const { workbench, open, call, exported } = startServices()
    await workbench.openPaths([testFile(name, text)], 'new')
    const { sentence, stages } = await open(1)
    expect(JSON.stringify(stages)).toContain(`${name}:`)
    const raw = sentence.sheet.raw.replace('x\tnsubj', '5\tnsubj').replace('(VB hide)', '(VB hide))')
    await call('sentence.edit', { id: sentence.id, revision: sentence.revision, command: { type: 'raw', text: raw } })
    expect(await exported()).toBe(SAMPLES[name])
  })
})

test('an edit to a repaired file changes that sentence alone, and one outside a code page is not lost', async () => {
  const { workbench, open, edit, call } = startServices()
  const spaced = CONLLU.replaceAll('\t', ' ')
  await expect(
    workbench.openPaths([testFile('a.conllu', iconv.encode(spaced, 'latin1'))], 'new'),
  ).rejects.toMatchObject({ remedy: 'encoding' })
  await call('project.decode', { encoding: 'latin1' })
  await edit(await open(0), { type: 'cell', row: '1', column: 'LEMMA', value: 'сова' })
  const { base64, warnings } = await call('project.export')
  const cut = CONLLU.indexOf('\n\n')
  expect(Buffer.from(base64, 'base64').toString()).toBe(
    CONLLU.slice(0, cut).replace('\towl\t', '\tсова\t') + spaced.slice(cut),
  )
  expect(warnings).toEqual([expect.stringContaining('written in UTF-8')])
})

test('commands take an encoding, and paths in any script', () => {
  const grammar = testFile('γραμματική 1.PCFG', iconv.encode("S -> 'сова' [1]", 'koi8-r'))
  const text = testFile('句 子', iconv.encode('сова\n', 'koi8-r'))
  expect(treesure(['parse', text, '--model', grammar, '--encoding', 'koi8-r']).out).toBe('(S сова)\n')
  const project = join(testFolder(), "پروژه o'mine.treesure")
  treesure(['import', project, text, '--model', grammar, '--encoding', 'KOI8-R'])
  expect(treesure(['export', project]).out).toBe('(S сова)\n')
  expect(treesure(['convert', text, '--to', 'text', '--encoding', 'klingon']).err).toContain('no encoding “klingon”')
})
