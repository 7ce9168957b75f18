import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { treesure } from '../support/cli'
import { hasShared, ROOT, shared, ud } from '../support/paths'
import { testFolder } from '../support/services'

const scores = (gold, parsed) => treesure(['evaluate', gold, '-', '--json'], parsed).json()[0]

describe.skipIf(!hasShared)('on Universal Dependencies', { timeout: 400_000 }, () => {
  test('every CoNLL-U file is exported byte for byte', () => {
    const files = readdirSync(shared('data'), { recursive: true }).filter((name) => name.endsWith('.conllu'))
    expect(files.length).toBeGreaterThan(15)
    for (const name of files) {
      const project = join(testFolder(), 'p.treesure')
      treesure(['import', project, shared(`data/${name}`)])
      expect(
        treesure(['export', project, '--to', 'conllu']).bytes.equals(readFileSync(shared(`data/${name}`))),
        name,
      ).toBe(true)
    }
  })

  test.each(['gold-words', 'raw-text'])('evaluate gives the official figures for UDPipe from %s', (input) => {
    const output = shared(`reference/outputs/en_ewt-test.udpipe-${input}`)
    const cells = (text) =>
      text
        .trim()
        .split('\n')
        .map((line) => line.split(/\s+/))
    expect(cells(treesure(['evaluate', ud('en_ewt/test.conllu'), `${output}.conllu`]).out)).toEqual(
      cells(readFileSync(`${output}.scores.tsv`, 'utf8')),
    )
  })

  // docs/dependency.md and docs/neural.md have these figures.
  test.each([
    ['gold tags', 'test.conllu', ['--input', 'conllu', '--gold-tags'], { LAS: 88.04 }],
    ['gold words', 'test.conllu', ['--input', 'conllu'], { UPOS: 95.78, LAS: 84.14 }],
    ['raw text', 'test.txt', ['--input', 'text'], { Tokens: 99.43, Sentences: 90.06, UPOS: 95.06, LAS: 82.45 }],
  ])('the linear model is within 0.3 of its published figures from %s', (_, file, options, published) => {
    const parsed = treesure(['parse', ud(`en_ewt/${file}`), '--model', 'english-dependency', ...options]).out
    const measured = scores(ud('en_ewt/test.conllu'), parsed)
    for (const [metric, figure] of Object.entries(published)) {
      const { f1 } = measured[metric]
      expect.soft(Math.abs(f1 - figure), `${metric} is ${f1}`).toBeLessThanOrEqual(0.3)
    }
    expect(statSync(join(ROOT, 'resources/models/english-dependency.model')).size).toBeLessThanOrEqual(25e6)
  })

  test.each([
    ['mst', 76.8],
    ['transition', 65.9],
  ])('%s trained on Hungarian beats its peer', (kind, peer) => {
    const model = join(testFolder(), 'hu.model')
    treesure([
      'train',
      kind,
      '--train',
      ud('hu_szeged/train.conllu'),
      '--dev',
      ud('hu_szeged/dev.conllu'),
      '--out',
      model,
    ])
    const parsed = treesure([
      'parse',
      ud('hu_szeged/test.conllu'),
      '--model',
      model,
      '--input',
      'conllu',
      '--gold-tags',
    ]).out
    expect(scores(ud('hu_szeged/test.conllu'), parsed).LAS.f1).toBeGreaterThan(peer)
  })
})
