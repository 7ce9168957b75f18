import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { once } from '../../common/memo'
import { modelSource } from '../../main/services/models/model-files'
import { readConllu } from '../../main/treebank/formats/conllu'
import { twoThreads } from '../support/law-subjects'
import { testLaws } from '../support/laws'
import { builtIn, treesOf } from '../support/models'
import { english, hasShared, ROOT, ud } from '../support/paths'

const threads = twoThreads()
const subject = (name, read) =>
  once(() => ({
    source: modelSource(name, readFileSync(join(ROOT, `resources/models/${name}.model`)), false),
    sentences: read().filter(({ words }) => words.length > 0 && words.length <= 40),
    runner: threads(),
  }))

describe.skipIf(!hasShared).each(['english-dependency', 'english-neural-dependency'])('%s', (name) =>
  testLaws(
    subject(name, () => readConllu(readFileSync(ud('en_ewt/dev.conllu'), 'utf8'), 'dev')),
    { runs: 100 },
  ),
)

describe.skipIf(!hasShared)('english-neural-constituency', () =>
  testLaws(
    subject('english-neural-constituency', () => treesOf(english('dev.ptb'))),
    { runs: 60 },
  ),
)

describe.skipIf(!hasShared)('english-constituency', () => {
  testLaws(
    subject('english-constituency', () => treesOf(english('dev.ptb'))),
    { runs: 60, scoreTolerance: Infinity },
  )

  test('pinning its least sure phrase moves none of its trees', () => {
    const model = builtIn('english-constituency.model')
    const moved = treesOf(english('dev.ptb'))
      .slice(0, 300)
      .filter(({ words }) => {
        const distribution = model.prepareNow(words).parse(NO_CONSTRAINTS)
        const [{ tree }, { of }] = [distribution.best(), distribution.marginals()]
        const require = tree
          .filter(({ isTag }) => !isTag)
          .sort((a, b) => of(a) - of(b))
          .slice(0, 1)
        const pinned = model.prepareNow(words).parse({ ...NO_CONSTRAINTS, require })
        return JSON.stringify(pinned.best().tree) !== JSON.stringify(tree)
      })
    expect(moved).toEqual([])
  })
})
