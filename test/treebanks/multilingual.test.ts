/** Holds the multilingual model to some of the figures in docs/multilingual.md, on whole test sets. */
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { readConllu, textOf } from '../../main/treebank/formats/conllu'
import { treesure } from '../support/cli'
import { hasShared, shared, ud } from '../support/paths'

const world = (name) => shared(`encoder-data/world/${name}/test.conllu`)
function scoresOn(file, input) {
  const text = readFileSync(file, 'utf8')
  const given = input === 'text' ? readConllu(text, file).map(textOf).join(' ') : text
  const parsed = treesure(['parse', '--model', 'multilingual-dependency', '--input', input], given).out
  return treesure(['evaluate', file, '-', '--json'], parsed).json()[0]
}

describe.skipIf(!hasShared)('the multilingual model', { timeout: 300_000 }, () => {
  test.each([
    ['Arabic', world('ar_pud'), 80.5],
    ['Hindi', world('hi_pud'), 78.9],
    ['Greek, which it was not taught', ud('el_gdt/test.conllu'), 77.5],
  ])('has its LAS on %s', (_, file, published) => {
    const { f1 } = scoresOn(file, 'conllu').LAS
    expect(Math.abs(f1 - published), `LAS is ${f1}`).toBeLessThanOrEqual(0.7)
  })

  test('finds the words of raw Hebrew', () => {
    expect(scoresOn(world('he_iahltwiki'), 'text').Words.f1).toBeGreaterThan(89)
  })
})
