/** Trains the span CRF's heads over vectors that an encoder has already made. */
import { NO_CONSTRAINTS } from '../../../../common/constituency/constraints'
import { parentsOf, sameSpan, type TreeNode } from '../../../../common/constituency/tree'
import { DISTANCE_CLASSES } from '../../dependency/word-atoms'
import type { Random, Training } from '../../fitting/random'
import type { EncodedWords } from '../../neural/encoder'
import type { Graph, Tensor } from '../../neural/graph'
import { zeros } from '../../neural/matrix'
import { crossEntropy, descend, enlarged, places, randomMatrix, type Descent } from '../../neural/training'
import { SPELLING_SHAPE } from '../../neural/word-input'
import { cellAt } from '../chart/chart-plan'
import { functionTagsIn, withoutIndices } from '../function-tags'
import { allSpans, functionTagScores, readWords, spanVectors, type SpanWeights, type StoredSpanHeads } from './heads'
import { InsideChart } from './inside'
import { FIRST, Inventory, LAST, MIDDLE, ONLY, PLACES } from './inventory'
import { outside } from './outside'
import { SentenceWeights } from './sentence-weights'

const WIDTHS = { span: 192, match: 64 }
/** The log weight that a link starts with if no tree has it. */
const UNSEEN = -7
const LAST_LAYERS = ['tagger', 'spans', 'chains', 'links', 'functions', 'functionsByLabel'] as const

export interface EncodedPhrases extends EncodedWords {
  /** Every word has a tag. */
  nodes: readonly TreeNode[]
}

/** They know no label or tag yet. */
export function newSpanHeads(encoderWidth: number, random: Random, widths = WIDTHS): StoredSpanHeads {
  const width = encoderWidth + SPELLING_SHAPE.columns
  const weights = {
    spelling: randomMatrix(SPELLING_SHAPE.rows, SPELLING_SHAPE.columns, 0.05, random),
    tagger: zeros(width + 1, 1),
    edges: randomMatrix(width + 1, 2 * (widths.span + widths.match), 0.6 / Math.sqrt(width), random),
    widths: zeros(DISTANCE_CLASSES, widths.span),
    spans: zeros(widths.span + 1, 1),
    chains: zeros(1, 1),
    links: zeros(PLACES, 1),
    functions: zeros(widths.span + 1, 1),
    functionsByLabel: zeros(0, 1),
  }
  return { tags: [], labels: [], chains: [], functionTags: [''], weights }
}

/** The labels of the phrases over each span, from the top down. */
function chainsIn(nodes: readonly TreeNode[]): string[][] {
  const chains: string[][] = []
  nodes.forEach((node, at) => {
    if (node.isTag) return
    if (at > 0 && sameSpan(nodes[at - 1], node)) chains[chains.length - 1].push(node.label)
    else chains.push([node.label])
  })
  return chains
}

const joined = (known: string[], met: string[]): string[] => [...new Set([...known, ...met.sort()])]

/** New labels, tags and chains go after the known ones, whose weights stay. */
export function withInventoryOf(
  old: StoredSpanHeads,
  trees: readonly Pick<EncodedPhrases, 'nodes'>[],
): StoredSpanHeads {
  const all = trees.flatMap(({ nodes }) => nodes)
  const [labels, tags] = [false, true].map((isTag) =>
    joined(
      isTag ? old.tags : old.labels,
      all.flatMap((node) => (node.isTag === isTag ? [node.label] : [])),
    ),
  )
  const met = trees.flatMap(({ nodes }) => chainsIn(nodes).map((chain) => chain.map((label) => labels.indexOf(label))))
  const chains = joined(old.chains.map(String), met.map(String)).map((key) => key.split(',').map(Number))
  const functionTags = joined(old.functionTags, functionTagsIn(trees))

  const known = old.labels.length
  const byLabel = (first = 0): number[] => places(known, labels.length, first)
  const byFunctionTag = places(old.functionTags.length, functionTags.length)
  const parents = places(PLACES).flatMap((place) => [...byLabel(place * (known + 1)), place * (known + 1) + known])
  const children = [...byLabel(), ...places(old.tags.length, tags.length, known)]
  const { weights } = old
  const links = enlarged(weights.links, { rows: parents, columns: children }, NaN)
  const stored = {
    tags,
    labels,
    chains,
    functionTags,
    weights: {
      ...weights,
      tagger: enlarged(weights.tagger, { columns: places(old.tags.length, tags.length) }),
      spans: enlarged(weights.spans, { columns: [...byLabel(), ...byLabel(known)] }),
      chains: enlarged(weights.chains, { columns: places(old.chains.length, chains.length) }, -2),
      links,
      functions: enlarged(weights.functions, { columns: byFunctionTag }),
      functionsByLabel: enlarged(weights.functionsByLabel, { rows: byLabel(), columns: byFunctionTag }),
    },
  }
  linkFrequencies(stored, trees).forEach((own, at) => Number.isNaN(links.values[at]) && (links.values[at] = own))
  return stored
}

/** Keeps only the labels, tags, chains and function tags that the trees have too. */
export function narrowedTo(old: StoredSpanHeads, trees: readonly Pick<EncodedPhrases, 'nodes'>[]): StoredSpanHeads {
  const all = trees.flatMap(({ nodes }) => nodes)
  const placesOf = (known: string[], met: string[]): number[] => {
    const wanted = new Set(met)
    return [...known.keys()].filter((at) => wanted.has(known[at]))
  }
  const labels = placesOf(
    old.labels,
    all.flatMap(({ label, isTag }) => (isTag ? [] : [label])),
  )
  const tags = placesOf(
    old.tags,
    all.flatMap(({ label, isTag }) => (isTag ? [label] : [])),
  )
  const chains = placesOf(
    old.chains.map((chain) => chain.map((label) => old.labels[label]).join(' ')),
    trees.flatMap(({ nodes }) => chainsIn(nodes).map((chain) => chain.join(' '))),
  )
  const functionTags = placesOf(old.functionTags, ['', ...functionTagsIn(trees)])

  const [known, { weights }] = [old.labels.length, old]
  const shifted = (kept: number[], by: number): number[] => kept.map((at) => at + by)
  const parents = places(PLACES).flatMap((place) => shifted([...labels, known], place * (known + 1)))
  /** A matrix needs a column, and one past the inventory's end is dropped when it grows. */
  const columns = (kept: number[]): { columns: number[] } => ({ columns: kept.length > 0 ? kept : [-1] })
  return {
    labels: labels.map((at) => old.labels[at]),
    tags: tags.map((at) => old.tags[at]),
    chains: chains.map((at) => old.chains[at].map((label) => labels.indexOf(label))),
    functionTags: functionTags.map((at) => old.functionTags[at]),
    weights: {
      ...weights,
      tagger: enlarged(weights.tagger, columns(tags)),
      spans: enlarged(weights.spans, columns([...labels, ...shifted(labels, known)])),
      chains: enlarged(weights.chains, columns(chains)),
      links: enlarged(weights.links, { rows: parents, ...columns([...labels, ...shifted(tags, known)]) }),
      functions: enlarged(weights.functions, { columns: functionTags }),
      functionsByLabel: enlarged(weights.functionsByLabel, { rows: labels, columns: functionTags }),
    },
  }
}

/** The log of each link's share of its parent's phrases, in the layout of the heads' links. */
function linkFrequencies(
  { labels, tags }: StoredSpanHeads,
  trees: readonly Pick<EncodedPhrases, 'nodes'>[],
): Float32Array {
  const [parentCount, childCount] = [labels.length + 1, labels.length + tags.length]
  const [counts, totals] = [zeros(PLACES * parentCount, childCount).values, new Float32Array(parentCount)]
  for (const { nodes } of trees) {
    const length = Math.max(...nodes.map(({ end }) => end))
    parentsOf(nodes).forEach((above, at) => {
      const [{ label, start, end, isTag }, parent] = [nodes[at], nodes[above]]
      const [isFirst, isLast] = [start === (parent?.start ?? 0), end === (parent?.end ?? length)]
      if (parent && isFirst && isLast && !isTag) return
      const place = isFirst ? (isLast ? ONLY : FIRST) : isLast ? LAST : MIDDLE
      const from = parent ? labels.indexOf(parent.label) : labels.length
      const to = isTag ? labels.length + tags.indexOf(label) : labels.indexOf(label)
      counts[(place * parentCount + from) * childCount + to]++
      totals[from] += Number(isFirst)
    })
  }
  return counts.map((count, at) =>
    count > 0 ? Math.log(count / totals[Math.floor(at / childCount) % parentCount]) : UNSEEN,
  )
}

/** The negative log probability of the gold tree, and the cross-entropy of its function tags. */
export function spanLoss(
  stored: StoredSpanHeads,
): (graph: Graph, weights: SpanWeights, tree: EncodedPhrases) => number {
  return (graph, weights, tree) => {
    const { length } = tree.words
    const read = readWords(graph, weights, tree)
    const ends = graph.affine(spanVectors(graph, weights, read, allSpans(length)), weights.spans)
    const inventory = new Inventory({ ...stored, weights })
    const own = new SentenceWeights(length, { ...read, ends })
    const add = ({ gradient }: Tensor, at: number, amount: number): void => {
      if (gradient) gradient.values[at] += amount
    }

    // A weight's gradient is how often all trees are expected to use it, less how often the gold tree does.
    const [all, gold] = [NO_CONSTRAINTS, { ...NO_CONSTRAINTS, prefix: [...tree.nodes] }].map((constraints, isGold) => {
      const chart = new InsideChart(
        inventory.plan(own, constraints, false, () => {}),
        false,
      )
      const [sign, links] = [isGold ? -1 : 1, new Float64Array(inventory.links.length)]
      outside(chart, {
        links,
        onTag: (word, { child }, posterior) =>
          add(read.tags, word * read.tags.columns + child - stored.labels.length, sign * posterior),
        onChain(start, end, { number, top, bottom }, posterior) {
          add(weights.chains, number, sign * posterior)
          add(read.matches, start * length + end - 1, sign * posterior)
          add(ends, cellAt(start, end) * ends.columns + top, sign * posterior)
          add(ends, cellAt(start, end) * ends.columns + stored.labels.length + bottom, sign * posterior)
        },
      })
      for (let place = 0; place < PLACES; place++)
        for (let parent = 0; parent <= inventory.root; parent++)
          for (let child = 0; child < weights.links.columns; child++)
            add(
              weights.links,
              inventory.storedLinkAt(place, parent, child),
              sign * links[inventory.linkAt(place, parent, child)],
            )
      return chart.logTotal
    })

    const phrases = tree.nodes.filter(({ isTag }) => !isTag)
    const labels = phrases.map(({ label }) => stored.labels.indexOf(label))
    const wanted = phrases.map(({ suffix }) => stored.functionTags.indexOf(withoutIndices(suffix)))
    return all - gold + crossEntropy(functionTagScores(graph, weights, read, phrases, labels), wanted)
  }
}

export function trainSpanHeads(
  start: StoredSpanHeads,
  trees: readonly EncodedPhrases[],
  descent: Descent,
  training: Training,
): StoredSpanHeads {
  const stored = withInventoryOf(start, trees)
  return { ...stored, weights: descend(stored.weights, LAST_LAYERS, trees, spanLoss(stored), descent, training) }
}
