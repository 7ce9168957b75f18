/** The recipe's encoder and heads and the product's give the same scores. `PYTHON` names an interpreter that has the recipe's packages. */
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { arcsOf } from '../../common/dependency/tree'
import { spanHeadsSchema } from '../../main/engine/constituency/span/heads'
import { SpanParser } from '../../main/engine/constituency/span/span-parser'
import {
  arcProducts,
  BiaffineHeads,
  biaffineHeadsSchema,
  distanceColumn,
  labelScores,
} from '../../main/engine/dependency/biaffine/heads'
import { readModelFile } from '../../main/engine/models/model-file'
import { Graph } from '../../main/engine/neural/graph'
import { rowAt } from '../../main/engine/neural/matrix'
import { locate } from '../../main/services/files/locations'
import { encoderService } from '../../main/services/models/encoders'
import { fixture, ROOT, scratchFolder } from '../support/paths'

const RECIPES = join(ROOT, 'resources/recipes')

describe.each(['one', 'many'])('with the plan for %s', (languages) => {
  let [cases, out] = [[], '']

  beforeAll(() => {
    const folder = scratchFolder()
    out = folder.path
    const { status, stderr } = spawnSync(
      process.env.PYTHON ?? 'python3',
      ['-B', join(import.meta.dirname, 'tiny_run.py'), fixture(''), out, languages],
      {
        env: { ...process.env, PYTHONPATH: RECIPES },
      },
    )
    expect(status, String(stderr)).toBe(0)
    cases = JSON.parse(readFileSync(join(out, 'cases.json'), 'utf8')).map((own) => ({
      ...own,
      vectors: { columns: own.vectors[0].length, values: Float32Array.from(own.vectors.flat()) },
    }))
    expect(cases).toHaveLength(3)
    return folder.remove
  }, 300_000)

  const written = (kind) => readModelFile(readFileSync(join(out, `tiny-${kind}.model`)), kind).content
  const expectClose = (ours, theirs) => expect([...ours]).toEqual(theirs.map((value) => expect.closeTo(value, 3)))

  test.each(['native', 'wasm'])('word pieces and the 8-bit encoder, on the %s runtime', async (runtime) => {
    vi.stubEnv('TREESURE_ENCODER_RUNTIME', runtime)
    const encode = encoderService(locate(ROOT))
    for (const { words, vectors } of cases) {
      const ours = await encode({ encoder: join(out, 'tiny'), words })
      expect(ours.id).toBe(written('span').encoderId)
      expect([...ours.vectors.values]).toEqual([...vectors.values].map((value) => expect.closeTo(value, 1)))
    }
  })

  test('biaffine heads', () => {
    const { tags, weights } = biaffineHeadsSchema.parse(written('biaffine'))
    const [heads, graph] = [new BiaffineHeads(tags), new Graph()]
    for (const own of cases) {
      const read = heads.read(graph, weights, own)
      expectClose(read.tags.values, own.tags.flat())
      const roles = heads.roles(graph, weights, read, own.given)
      const products = arcProducts(graph, weights.arcs, roles)
      own.arcs.forEach((scores, at) => {
        const ours = rowAt(products, at + 1).map(
          (score, head) => score + weights.distances.values[distanceColumn(at + 1, head)],
        )
        expectClose([...ours].toSpliced(at + 1, 1), scores.toSpliced(at + 1, 1))
      })
      const best = own.arcs.map((scores) => scores.indexOf(Math.max(...scores)))
      expectClose(labelScores(graph, weights, roles, arcsOf(best)).values, own.labels.flat())
    }
  })

  test('the span CRF', () => {
    const parser = new SpanParser(spanHeadsSchema.parse(written('span')))
    expectClose(
      cases.map((own) => parser.sentence(own).parse(NO_CONSTRAINTS).marginals().logTotal),
      cases.map(({ logTotal }) => logTotal),
    )
  })
})
