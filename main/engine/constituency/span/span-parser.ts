/** An encoded sentence under the span CRF. Its scores are worked out once, and a correction only fills the chart again. */
import type { Constraints } from '../../../../common/constituency/constraints'
import type { Constituent, Span, TreeNode } from '../../../../common/constituency/tree'
import type { Checkpoint, Scored } from '../../../../common/distribution'
import { once } from '../../../../common/memo'
import { placeOfLargest } from '../../fitting/logistic'
import type { EncodedWords } from '../../neural/encoder'
import { Graph } from '../../neural/graph'
import { rowAt } from '../../neural/matrix'
import { noiseLike } from '../../neural/noise'
import { cellAt } from '../chart/chart-plan'
import { banning, hasPart, parseOrBackOff } from '../constrained'
import { Derivations } from '../forest/derivations'
import { Forest } from '../forest/forest'
import type { ConstituencySentence, Labels, TreeDistribution } from '../model'
import {
  functionTagScores,
  readWords,
  scoresOfAllSpans,
  spanVectors,
  type ReadWords,
  type StoredSpanHeads,
} from './heads'
import { SpanHypergraph, type SpanEdge } from './hypergraph'
import { InsideChart } from './inside'
import { Inventory } from './inventory'
import { spanMarginals } from './outside'
import { SentenceWeights } from './sentence-weights'

/** Delta and KD-Fix look among the trees whose scores are at most this far behind the best. All else is exact. */
const RIVALS_GAP = 9

export class SpanParser implements Labels {
  readonly phraseLabels: string[]
  readonly tagLabels: string[]
  private readonly inventory: Inventory
  private readonly graph = new Graph()

  constructor(
    private readonly stored: StoredSpanHeads,
    private readonly rivalsGap = RIVALS_GAP,
  ) {
    this.phraseLabels = stored.labels
    this.tagLabels = stored.tags
    this.inventory = new Inventory(stored)
  }

  sentence(encoded: EncodedWords): ConstituencySentence {
    const { graph, stored } = this
    const { length } = encoded.words
    const read = readWords(graph, stored.weights, encoded)
    const weights = new SentenceWeights(length, { ...read, ends: scoresOfAllSpans(stored.weights, read) })

    const attempt = (
      constraints: Constraints,
      backoff: string | null,
      checkpoint: Checkpoint,
    ): TreeDistribution | null => {
      const plan = this.inventory.plan(weights, constraints, backoff !== null, checkpoint)
      const viterbi = new InsideChart(plan, true)
      if (viterbi.logTotal === -Infinity) return null
      const hypergraph = new SpanHypergraph(viterbi)
      const derivations = new Derivations(
        hypergraph.root,
        (vertex, most) => hypergraph.bestEdgesInto(vertex, most),
        checkpoint,
      )
      const kBest = (k: number): Scored<Constituent[]>[] =>
        derivations.best(k).map(({ tree, derivation }) => ({ tree, score: derivation.score }))
      const rivals = once(() => {
        const vertices = hypergraph.forestWithin(this.rivalsGap)
        return { vertices, forest: new Forest(vertices) }
      })
      const best = once(() => kBest(1)[0])
      return {
        backoff,
        has: hasPart,
        best,
        kBest,
        marginals: once(() => spanMarginals(new InsideChart(plan, false))),
        margins: once(() => rivals().forest.margins(best().score)),
        perturbed: (...request) => this.noisyTrees(read, rivals(), ...request),
        bestWithout: (part) => attempt(banning(constraints, part), backoff, checkpoint)?.best() ?? null,
      }
    }
    return {
      parse: (given, checkpoint = () => {}) =>
        parseOrBackOff(this, encoded.words, given, (constraints, backoff) => attempt(constraints, backoff, checkpoint)),
      logJoint: null,
      withFunctionTags: stored.functionTags.length > 1 ? (nodes) => this.withFunctionTags(read, nodes) : null,
    }
  }

  /** KD-Fix's noise is on the weights of the last layers, so spans and words that are alike share it. */
  private noisyTrees(
    read: ReadWords,
    { vertices, forest }: { vertices: SpanEdge[][]; forest: Forest },
    draws: number,
    deviation: number,
    seed: number,
  ): Constituent[][] {
    const [{ graph }, { weights, labels }] = [this, this.stored]
    const used = new Map<number, Span>()
    for (const { chain, start, end } of vertices.flat()) if (chain) used.set(cellAt(start, end), { start, end })
    const rows = new Map([...used.keys()].map((cell, row) => [cell, row]))
    const vectors = spanVectors(graph, weights, read, [...used.values()])
    return Array.from({ length: draws }, (_, draw) => {
      const ofSpans = graph.affine(vectors, noiseLike(weights.spans, seed, draw))
      const ofTags = graph.affine(read.input, noiseLike(weights.tagger, seed, draw))
      return forest.bestUnder((edge) => {
        const { chain, tag, start, end, logWeight } = edge as SpanEdge
        let gain = (tag && rowAt(ofTags, start)[tag.child - labels.length]) ?? 0
        if (chain && chain.number >= 0) {
          const own = rowAt(ofSpans, rows.get(cellAt(start, end)) as number)
          gain += own[chain.top] + own[labels.length + chain.bottom]
        }
        return logWeight + deviation * gain
      })
    })
  }

  private withFunctionTags(read: ReadWords, nodes: readonly Constituent[]): TreeNode[] {
    const { weights, labels, functionTags } = this.stored
    const phrases = nodes.filter(({ label, isTag }) => !isTag && labels.includes(label))
    const numbers = phrases.map(({ label }) => labels.indexOf(label))
    const scores = functionTagScores(this.graph, weights, read, phrases, numbers)
    return nodes.map((node) => {
      const own = phrases.includes(node) && rowAt(scores, phrases.indexOf(node))
      const suffix = own && functionTags[placeOfLargest(own)]
      return suffix ? { ...node, suffix } : node
    })
  }
}
