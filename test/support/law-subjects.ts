/** A small model of any kind for the laws, trained on random trees. It errs often enough to be calibrated. */
import { join } from 'node:path'
import fc from 'fast-check'
import { afterAll } from 'vitest'
import { once } from '../../common/memo'
import { trainFromScratch } from '../../main/engine/models/learning'
import { writeModelFile } from '../../main/engine/models/model-file'
import { locate } from '../../main/services/files/locations'
import { modelSource } from '../../main/services/models/model-files'
import { readConllu } from '../../main/treebank/formats/conllu'
import { WorkerPool } from '../../main/workers/pool'
import { randomTree } from './enumeration'
import { randomHeads } from './graphs'
import { PENN_HEADS } from './latent'
import { ROOT } from './paths'

const someWords = (maxLength) =>
  fc.array(fc.constantFrom('owls', 'see', 'grey', 'mice', 'at', 'dusk'), { minLength: 2, maxLength })
const some = (values, length) => fc.array(fc.constantFrom(...values), { minLength: length, maxLength: length })

const GOLD = {
  constituency: someWords(4).chain((words) =>
    randomTree(words.length, ['S', 'NP'], ['N', 'V']).map((nodes) => ({
      words,
      tree: { wrapper: null, nodes, empties: [] },
    })),
  ),
  dependency: someWords(7).chain((words) =>
    fc
      .tuple(
        randomHeads(words.length),
        some(['NOUN', 'VERB', 'ADJ'], words.length),
        some(['obj', 'nmod', 'amod'], words.length),
      )
      .map(([heads, tags, labels]) => {
        const rows = words.map((form, at) =>
          [at + 1, form, form, tags[at], '_', '_', heads[at], heads[at] ? labels[at] : 'root', '_', '_'].join('\t'),
        )
        return readConllu(`${rows.join('\n')}\n\n`, 'random')[0]
      }),
  ),
}

export function randomSubject(kind, runner, change = (content) => content) {
  return once(async () => {
    const [sentences, dev, others] = [1, 2, 3].map((seed) =>
      fc.sample(fc.noBias(GOLD[kind.trees]), { numRuns: 30, seed }),
    )
    const context = { seed: 1, onProgress() {}, headRules: PENN_HEADS }
    const { content } = await trainFromScratch({ trees: kind.trees, sentences }, context, { kind, dev })
    const file = { kind: kind.name, content: change(content) }
    return {
      source: modelSource(kind.name, writeModelFile(file), false),
      unsaved: kind.load(file.content),
      sentences: [...others, ...sentences],
      runner: runner(),
    }
  })
}

/** Two threads, which end with the test file. */
export function twoThreads() {
  let pool
  afterAll(() => pool?.close())
  return () => (pool ??= new WorkerPool(locate(ROOT, join(ROOT, 'test-results')).worker, 2))
}
