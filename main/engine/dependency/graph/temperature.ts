import type { ConlluSentence } from '../../../treebank/formats/conllu'
import { firstUpTo } from '../../fitting/samples'
import { Tagger } from '../../text/tagger'
import type { StoredMst } from '../linear-model'
import { ArcScores } from './arc-scores'
import { arcScorer } from './graph-parser'
import { arcMarginals } from './matrix-tree'
import { bestSpanningTree } from './spanning-tree'

export const USUAL_TEMPERATURE = 0.3
const RANGE = [0.05, 3]

/** The one under which the gold heads of the first sentences, with the model's own tags, are likeliest. */
export function bestTemperature(
  stored: Pick<StoredMst, 'tagger' | 'graph'>,
  dev: readonly ConlluSentence[],
  mostWords: number,
): number {
  const tagger = Tagger.load(stored.tagger)
  const { score } = arcScorer({ ...stored.graph, temperature: 1 })
  const sentences = firstUpTo(dev, mostWords).map(({ words }) => {
    const { scores } = score(tagger.tag(words.map(({ form }) => form)))
    return { words, scores, best: bestSpanningTree(scores) as number[] }
  })
  if (sentences.length === 0) return USUAL_TEMPERATURE

  const loss = (logTemperature: number): number =>
    sentences.reduce((sum, { words, scores, best }) => {
      const marginals = arcMarginals(
        new ArcScores(
          scores.length,
          scores.values.map((value) => value / Math.exp(logTemperature)),
        ),
        best,
      )
      return words.reduce(
        (own, { head }, index) => own - Math.log(marginals.of({ word: index + 1, head: head as number }) + 1e-6),
        sum,
      )
    }, 0)
  return Math.exp(minimise(Math.log(RANGE[0]), Math.log(RANGE[1]), loss))
}

/** Golden-section search. */
function minimise(low: number, high: number, loss: (value: number) => number): number {
  const ratio = (Math.sqrt(5) - 1) / 2
  let middle = low + ratio * (high - low)
  let middleLoss = loss(middle)
  for (let round = 0; round < 10; round++) {
    const probe = low + high - middle
    const probeLoss = loss(probe)
    const worse = probeLoss < middleLoss ? middle : probe
    if (probeLoss < middleLoss) [middle, middleLoss] = [probe, probeLoss]
    if (worse < middle) low = worse
    else high = worse
  }
  return middle
}
