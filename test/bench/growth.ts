import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { NO_ARC_CONSTRAINTS } from '../../common/dependency/constraints'
import { parseWords } from '../../main/engine/dependency/parse-words'
import { builtIn, treesOf } from '../support/models'
import { shared } from '../support/paths'
import { quantile, timed } from './timing'

const LENGTHS = [10, 20, 40, 80]

/** The tree and its posteriors, on CRAFT's sentences of about each length. */
export async function growthWithLength() {
  const all = treesOf(shared('data/constituency/craft/train.ptb')).map(({ words }) => words)
  const [phrases, arcs] = [builtIn('english-constituency.model'), builtIn('english-dependency.model')]
  const parsers = {
    constituents: (words) => phrases.prepareNow(words).parse(NO_CONSTRAINTS).marginals(),
    dependencies: (words) =>
      parseWords(arcs.prepareNow(words), { constraints: NO_ARC_CONSTRAINTS }).distribution.marginals(),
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
