import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { treesure } from '../support/cli'
import { onPath } from '../support/display'
import { CLI, fixture, ROOT } from '../support/paths'
import { testFile } from '../support/services'

const SAMPLE = join(ROOT, 'resources/samples/Sample.txt')

test.skipIf(!onPath('parallel')).each([
  ['text to brackets', () => [SAMPLE, '--model', fixture('latent-v1.model')]],
  ['text to CoNLL-U, with its sentence ids', () => [SAMPLE, '--model', fixture('mst-v1.model')]],
  [
    'fewer sentences than shards',
    () => [
      fixture('tiny.conllu'),
      '--input',
      'conllu',
      '--model',
      fixture('mst-v1.model'),
      '--output',
      'json',
      '--confidence',
      'kdfix',
    ],
  ],
  [
    'constraints',
    () => [
      testFile('t', 'I prefer\n\n'.repeat(4)),
      '--input',
      'tokens',
      '--model',
      'atis',
      '--constraints',
      testFile('c', '\n\n\n\n{"require": [{"label": "X", "start": 0, "end": 1}]}'),
    ],
  ],
])('GNU parallel over shards gives the bytes of one process: %s', (_, argumentsOf) => {
  const args = ['parse', ...argumentsOf()]
  const joined = execFileSync(
    'parallel',
    ['--keep-order', '--quote', process.execPath, CLI, ...args, '--shard', '{}/5', ':::', ...'12345'],
    { stdio: 'pipe' },
  )
  expect(joined.length).toBeGreaterThan(100)
  expect(joined.toString()).toBe(treesure(args).out)
})

test('a shard needs a file, and a number within the count', () => {
  expect(treesure(['parse', '--model', 'atis', '--shard', '1/2'], readFileSync(SAMPLE)).err).toContain('needs a file')
  expect(treesure(['parse', SAMPLE, '--shard', '0/2']).err).toContain('from 1 to N')
})
