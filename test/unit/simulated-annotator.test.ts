import { setImmediate } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { bare } from '../../common/constituency/tree'
import { ConstituencyTrial } from '../../main/engine/tuning/constituency-trial'
import { builtIn, treesOf } from '../support/models'
import { english, hasShared } from '../support/paths'

/** What this test counts with `train pcfg --horizontal 1 --vertical 2 --tag-parents` on the same data. */
const PCFG_CORRECTIONS = 3542
const PUBLISHED_CORRECTIONS = 2151

test.skipIf(!hasShared)(
  'a simulated annotator reaches every gold tree of the dev set, and nothing validated changes',
  { timeout: 800_000 },
  async () => {
    const model = builtIn('english-constituency.model')
    const effort = { sentences: 0, nodes: 0, corrections: 0, backedOff: 0 }
    for (const { words, tree } of treesOf(english('dev.ptb'))) {
      let last
      for (const { constraints, distribution } of (await ConstituencyTrial.of(model, words, tree.nodes)).inOrder()) {
        last = distribution.best().tree
        expect(last.slice(0, constraints.prefix.length)).toEqual(constraints.prefix)
        effort.corrections += Number(constraints.prefix.length > 0)
        effort.backedOff += Number(distribution.backoff !== null)
      }
      expect(last).toEqual(tree.nodes.map(bare))
      effort.sentences++
      effort.nodes += last.length
      await setImmediate()
    }
    console.log('Simulated annotator:', effort)
    expect(effort.sentences).toBe(865)
    expect(effort.corrections).toBeLessThan(0.7 * PCFG_CORRECTIONS)
    expect(effort.corrections).toBeLessThanOrEqual(1.02 * PUBLISHED_CORRECTIONS)
  },
)
