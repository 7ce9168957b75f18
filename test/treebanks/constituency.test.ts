import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { writeBrackets } from '../../main/treebank/formats/brackets'
import { treesure } from '../support/cli'
import { treesOf } from '../support/models'
import { english, hasShared, shared } from '../support/paths'
import { testFolder } from '../support/services'

describe.skipIf(!hasShared)('on real treebanks', () => {
  const files = [
    'as-published/masc-letter.mrg',
    'as-published/masc-speech.mrg',
    'as-published/gum-news.ptb',
    'as-published/icepahc-2008-ofsi.psd',
    'constituency/english/train-masc.ptb',
    'constituency/craft/dev.ptb',
  ]

  test.each(files)('%s is rewritten with every label and leaf, and exported byte for byte', (name) => {
    const path = shared(`data/${name}`)
    const tokens = (text) => text.match(/[()]|[^ \t\r\n()]+/g).join(' ')
    for (const sentence of treesOf(path)) expect(tokens(writeBrackets(sentence))).toBe(tokens(sentence.source.text))
    const project = join(testFolder(), 'p.treesure')
    treesure(['import', project, path])
    expect(treesure(['export', project, '--to', 'brackets']).bytes.equals(readFileSync(path))).toBe(true)
  })

  test('evaluate gives the Berkeley parser’s known F1', () => {
    const [scores] = treesure([
      'evaluate',
      english('test.ptb'),
      shared('reference/outputs/english-test.berkeley.ptb'),
      '--json',
    ]).json()
    expect(scores.f1).toBeCloseTo(80.71, 2)
  })

  test(
    'the built-in English model is within 0.3 of its published F1 from words alone, with no sentence skipped',
    { timeout: 600_000 },
    () => {
      const words = treesure(['convert', english('test.ptb'), '--to', 'text']).out
      const parsed = treesure(['parse', '--input', 'tokens', '--threads', '2'], words)
      expect(parsed.out).not.toContain('(XX ')
      const [scores] = treesure(['evaluate', english('test.ptb'), '-', '--json'], parsed.out).json()
      expect(scores.sentences).toBe(854)
      // docs/constituency.md has this figure.
      expect(Math.abs(scores.f1 - 85.12), `F1 is ${scores.f1}`).toBeLessThanOrEqual(0.3)
    },
  )
})
