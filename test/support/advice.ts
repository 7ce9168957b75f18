/** Small random models whose trees can be listed, with calibrations that stray far from their posteriors. */
import fc from 'fast-check'
import { newAnnotation } from '../../common/constituency/annotation'
import { newDependencyAnnotation } from '../../common/dependency/annotation'
import { NO_TAGS } from '../../common/dependency/tree'
import { analyseConstituents } from '../../main/engine/analysis/constituency-analysis'
import { analyseDependencies } from '../../main/engine/analysis/dependency-analysis'
import { PcfgModel } from '../../main/engine/constituency/pcfg/pcfg-model'
import { writtenPcfg } from '../../main/engine/constituency/pcfg/written-pcfg'
import { ArcScores } from '../../main/engine/dependency/graph/arc-scores'
import { graphDistribution } from '../../main/engine/dependency/graph/distribution'
import { Random } from '../../main/engine/fitting/random'
import { UNTUNED } from '../../main/engine/fitting/tuned'
import { enumerate, randomGrammar, randomWords, TooMany } from './enumeration'
import { allTrees } from './graphs'

export const LABELS = ['x', 'y', 'z']
const scales = fc.constantFrom('model', 'calibrated', 'gold')

function tuningOf(scale, random, categories) {
  const calibrator = () => ({
    bias: random.gaussian(),
    features: [],
    weights: [],
    categories: categories.map((name) => [name, 2 * random.gaussian()]),
  })
  const calibrators = { calibrated: calibrator(), 'calibrated-label': calibrator() }
  return scale === 'model' ? UNTUNED : { ...UNTUNED, calibrators }
}

const analyser = (analyse, model, words, scale) => async (annotation) => {
  const stages = {}
  const input = { words, annotation, predict: false, until: 'nBest', corrections: 0, isGold: scale === 'gold' }
  await analyse(model, input, { checkpoint() {}, emit: (stage) => (stages[stage.stage] = stage) })
  return { scores: stages.posteriors, offers: stages.nBest.trees }
}

const normalised = (trees) => {
  const total = trees.reduce((sum, { probability }) => sum + probability, 0)
  return trees.map((tree) => ({ ...tree, probability: tree.probability / total }))
}

function treesOf(grammar, words) {
  try {
    return enumerate(grammar, words)
  } catch (error) {
    if (error instanceof TooMany) return []
    throw error
  }
}

/** A gold tree is any of the sentence's trees, and otherwise the best is shown. */
export const phraseCases = fc
  .record({ grammar: randomGrammar({ cycles: false }), words: randomWords(4), scale: scales, seed: fc.nat() })
  .map((drawn) => ({ ...drawn, trees: normalised(treesOf(drawn.grammar, drawn.words)) }))
  .filter(({ trees }) => trees.length > 1 && trees.length < 300)
  .map(({ grammar, words, scale, seed, trees }) => {
    const tuning = tuningOf(scale, new Random(seed), ['S', 'A', 'B', 'C'])
    const model = Object.assign(new PcfgModel(writtenPcfg(grammar)), { tuning })
    const { nodes } = trees[scale === 'gold' ? seed % trees.length : 0]
    const annotation = newAnnotation({ wrapper: null, nodes, empties: [] })
    return { words, scale, trees, annotation, analyse: analyser(analyseConstituents, model, words, scale) }
  })

/** Its trees are labelled ones. */
export const arcCases = fc
  .record({ length: fc.integer({ min: 2, max: 3 }), scale: scales, seed: fc.nat() })
  .map(({ length, scale, seed }) => {
    const random = new Random(seed)
    const words = [...'abc'].slice(0, length)
    const scores = ArcScores.of(length, () => random.gaussian())
    const byWord = words.map(() => normalised(LABELS.map(() => ({ probability: Math.exp(random.gaussian()) }))))
    const ofLabels = byWord.map((labels) => labels.map(({ probability }) => probability))
    const bestLabel = (word) => LABELS[ofLabels[word].indexOf(Math.max(...ofLabels[word]))]
    const tagged = {
      heads: (constraints, options) => graphDistribution(scores, constraints, { ...options, noise: null }),
      label: () => ofLabels.map((probabilities, word) => ({ deprel: bestLabel(word), probabilities })),
    }
    const sentence = { tag: () => words.map((form) => ({ form, ...NO_TAGS, uposChoices: [] })), withTags: () => tagged }
    const model = { labels: LABELS, tuning: tuningOf(scale, random, LABELS), prepare: async () => sentence }

    let trees = allTrees(length).map((heads) => ({ heads, arcs: [], probability: Math.exp(scores.total(heads)) }))
    for (const word of words.keys()) {
      trees = trees.flatMap(({ heads, arcs, probability }) =>
        LABELS.map((deprel, label) => ({
          heads,
          arcs: [...arcs, { word: word + 1, head: heads[word], deprel }],
          probability: probability * ofLabels[word][label],
        })),
      )
    }
    trees = normalised(trees).sort((a, b) => b.probability - a.probability)
    const { arcs } = trees[scale === 'gold' ? seed % trees.length : 0]
    const annotation = newDependencyAnnotation(arcs.map((arc) => ({ ...NO_TAGS, ...arc })))
    return { words, scale, trees, annotation, analyse: analyser(analyseDependencies, model, words, scale) }
  })
