/** Chooses the temperature by the likelihood of the gold heads, and K and s by average precision, as the paper does. */
import { NO_ARC_CONSTRAINTS } from '../../../common/dependency/constraints'
import { arcsOf, type TaggedWord } from '../../../common/dependency/tree'
import {
  confidencesBy,
  DEFAULT_METHOD_SETTINGS,
  type DistributionMethod,
  type MethodSettings,
} from '../../confidence/methods'
import { averagePrecision } from '../../evaluation/error-detection'
import type { Training } from '../../learning/random'
import { arcNoise, scoreArcs } from './arc-model'
import { ArcScores } from './arc-scores'
import { graphDistribution, type GraphOptions, type HeadDistribution } from './distribution'
import { GraphParser, type StoredGraphParser } from './graph-parser'

const LONGEST_SENTENCE = 60
const USUAL_TEMPERATURE = 0.3
const LIST_LENGTHS = [5, 10, 20, 40]
const DEVIATIONS = [0.06, 0.09, 0.13, 0.18, 0.25]

export interface TuningTree {
  words(): TaggedWord[]
  heads: number[]
}

export function tuneGraphParser(
  stored: StoredGraphParser,
  all: TuningTree[],
  mostWords: number,
  { random, report }: Training,
): { temperature: number; settings: MethodSettings } {
  let total = 0
  const trees = random
    .shuffle(all.filter(({ heads }) => heads.length <= LONGEST_SENTENCE))
    .filter(({ heads }) => (total += heads.length) <= mostWords)
  if (trees.length === 0) return { temperature: USUAL_TEMPERATURE, settings: DEFAULT_METHOD_SETTINGS }
  const parser = new GraphParser(stored)
  const checkpoint = (): void => {}
  const sentences = trees.map(({ words, heads }, index) => {
    report((0.4 * index) / trees.length)
    const features = parser.featuresOf(words())
    const noise = [
      ...arcNoise(parser.weights, features, DEFAULT_METHOD_SETTINGS.draws, DEFAULT_METHOD_SETTINGS.seed, checkpoint),
    ]
    const options: GraphOptions = { projective: false, checkpoint, noise: () => noise }
    return { heads, scores: scoreArcs(parser.weights, features), options }
  })
  const at = (temperature: number): HeadDistribution[] =>
    sentences.map(({ scores, options }) =>
      graphDistribution(
        new ArcScores(
          scores.length,
          scores.values.map((score) => score / temperature),
        ),
        NO_ARC_CONSTRAINTS,
        options,
      ),
    )

  const temperature = Math.exp(
    minimise(Math.log(0.05), Math.log(3), (logTemperature) =>
      at(Math.exp(logTemperature))
        .flatMap((distribution, index) => confidencesBy(distribution, arcsOf(sentences[index].heads), {})('posterior'))
        .reduce((loss, probability) => loss - Math.log(probability + 1e-6), 0),
    ),
  )

  const distributions = at(temperature)
  const isWrong = distributions.flatMap((distribution, index) =>
    distribution.best().tree.map((head, word) => head !== sentences[index].heads[word]),
  )
  let done = 0
  const bestOf = (method: DistributionMethod, setting: keyof MethodSettings, values: number[]): number => {
    const precisions = values.map((value) => {
      report(0.5 + (0.5 * done++) / (2 * LIST_LENGTHS.length + DEVIATIONS.length))
      const confidences = distributions.flatMap((distribution) =>
        confidencesBy(distribution, arcsOf(distribution.best().tree), { [setting]: value })(method),
      )
      return averagePrecision(confidences, isWrong)
    })
    return isWrong.includes(true)
      ? values[precisions.indexOf(Math.max(...precisions))]
      : DEFAULT_METHOD_SETTINGS[setting]
  }
  const tuned = {
    wkbTrees: bestOf('wkb', 'wkbTrees', LIST_LENGTHS),
    nBestTrees: bestOf('nbest', 'nBestTrees', LIST_LENGTHS),
    deviation: bestOf('kdfix', 'deviation', DEVIATIONS),
  }
  return { temperature, settings: { ...DEFAULT_METHOD_SETTINGS, ...tuned } }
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
