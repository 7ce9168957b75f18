import { setImmediate } from 'node:timers/promises'
import { expect } from 'vitest'
import { bare } from '../../common/constituency/tree'
import { ConstituencyTrial } from '../../main/engine/tuning/constituency-trial'
import { builtIn, treesOf } from './models'
import { english } from './paths'

/** Counts a simulated annotator's corrections on the dev set. It must reach every gold tree, and nothing validated may change. */
export async function correctionsOnDev(name) {
  const model = builtIn(`${name}.model`)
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
  console.log(`Simulated annotator, with ${name}:`, effort)
  expect(effort.sentences).toBe(865)
  return effort.corrections
}
