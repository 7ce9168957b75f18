import { mkdirSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { buildIfStale } from '../../scripts/fresh-build.js'
import { testFolder } from '../support/services'

const KERNELS = 'main/engine/kernels/compiled.ts'

function builtCheckout() {
  const root = testFolder()
  const at = (path) => join(root, path)
  const write = (path, text = 'new') => {
    mkdirSync(dirname(at(path)), { recursive: true })
    writeFileSync(at(path), text)
  }
  /** Whether a build is started. `meanwhile` runs within it. */
  const builds = (meanwhile = () => {}) => {
    let isStarted = false
    buildIfStale(() => {
      isStarted = true
      for (const path of [KERNELS, 'out/main/cli.cjs']) write(path, 'built')
      meanwhile()
    }, root)
    return isStarted
  }
  for (const path of ['common/a.ts', 'main/b.ts', 'scripts/build-kernels.js']) write(path, 'old')
  expect(builds()).toBe(true)
  return { at, write, builds }
}

function editKeepingTimeAndSize({ at, write }) {
  const { atime, mtime } = statSync(at('main/b.ts'))
  write('main/b.ts')
  utimesSync(at('main/b.ts'), atime, mtime)
}

test.each([
  ['an edit that keeps the file’s time and size', editKeepingTimeAndSize],
  ['a new source', ({ write }) => write('renderer/deep/c.svelte')],
  ['a deleted source', ({ at }) => rmSync(at('common/a.ts'))],
  ['a renamed source', ({ at }) => renameSync(at('common/a.ts'), at('common/c.ts'))],
  ['a change to the kernels’ compiler', ({ write }) => write('scripts/build-kernels.js')],
  ['a change to the compiled kernels', ({ write }) => write(KERNELS)],
  ['the loss of the compiled kernels', ({ at }) => rmSync(at(KERNELS))],
  ['other dependencies', ({ write }) => write('package-lock.json')],
  ['a build that was made in another way', ({ write }) => write('out/main/cli.cjs')],
  ['the loss of out/', ({ at }) => rmSync(at('out'), { recursive: true })],
])('%s brings one new build', (_, change) => {
  const checkout = builtCheckout()
  change(checkout)
  expect([checkout.builds(), checkout.builds()]).toEqual([true, false])
})

test('tests, docs, models and a source saved unchanged bring none', () => {
  const { write, builds } = builtCheckout()
  for (const path of ['test/unit/a.test.ts', 'docs/a.md', 'resources/models/a.model']) write(path)
  write('main/b.ts', 'old')
  expect(builds()).toBe(false)
})

test('a build that fails, or whose sources change under it, is made again', () => {
  const { write, builds } = builtCheckout()
  write('main/b.ts')
  const fail = () => {
    throw new Error('syntax error')
  }
  expect(() => builds(fail)).toThrow('syntax error')
  expect([builds(() => write('common/a.ts')), builds(), builds()]).toEqual([true, true, false])
})
