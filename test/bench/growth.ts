import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { NO_ARC_CONSTRAINTS } from '../../common/dependency/constraints'
import { builtIn, treesOf } from '../support/models'
import { shared } from '../support/paths'
import { quantile, timed } from './timing'

const LENGTHS = [10, 20, 40, 80]

/** The tree and its posteriors, on CRAFT's sentences of about each length. */
export async function growthWithLength() {
  const all = treesOf(shared('data/constituency/craft/train.ptb')).map(({ words }) => words)
  const [phrases, arcs] = [builtIn('english-constituency.model'), builtIn('english-dependency.model')]
  const parsers = {
    constituents: (words) => phrases.parse(words, NO_CONSTRAINTS).marginals(),
    dependencies: (words) => arcs.parse(arcs.tagger.tag(words), NO_ARC_CONSTRAINTS, { checkpoint() {} }).marginals(),
  }
  const rows = []
  for (const [kind, parse] of Object.entries(parsers)) {
    all.slice(0, 100).forEach(parse)
    const medians = []
    for (const length of LENGTHS) {
      const times = []
      for (const words of all.filter((own) => Math.abs(own.length - length) <= length / 20).slice(0, 21))
        times.push(await timed(() => parse(words)))
      medians.push(quantile(times, 0.5).toFixed(1))
    }
    rows.push([`One sentence of ${LENGTHS.join(', ')} words, ${kind}`, `${medians.join(', ')} ms`, ''])
  }
  return rows
}
