/** Ways to choose one tree by posteriors. Their trees need not be ones that the grammar can derive. */
import type { Constraints } from '../../../common/constituency/constraints'
import { partKey, spanKey, type Constituent, type Span } from '../../../common/constituency/tree'
import type { Marginals, Weighted } from '../../../common/distribution'
import type { ConstituencySentence } from './model'

export const DECODERS = ['viterbi', 'recall', 'relabel'] as const
export type Decoder = (typeof DECODERS)[number]

/** Tuned for F1 on the English dev set. */
export const DEFAULT_NODE_COST = 0.4

/** Each span's labels, likeliest first. */
function labelsBySpan(marginals: Marginals<Constituent>): (span: Span, isTag: boolean) => Weighted<Constituent>[] {
  const lists = new Map<string, Weighted<Constituent>[]>()
  for (const entry of marginals.above(1e-9).sort((a, b) => b.probability - a.probability)) {
    const key = `${spanKey(entry.part)} ${entry.part.isTag}`
    lists.set(key, [...(lists.get(key) ?? []), entry])
  }
  return (span, isTag) => lists.get(`${spanKey(span)} ${isTag}`) ?? []
}

/** Gives each node the likeliest label for its span that no other node there has (Sánchez-Sáez et al., section 3.4). */
export function relabel(tree: Constituent[], marginals: Marginals<Constituent>): Constituent[] {
  const labelsAt = labelsBySpan(marginals)
  const taken = new Set(tree.map(partKey))
  return tree.map((node) => {
    const rival = labelsAt(node, node.isTag).find(({ part }) => !taken.has(partKey(part)))
    if (!rival || rival.probability <= marginals.of(node)) return node
    taken.add(partKey(rival.part))
    return rival.part
  })
}

/**
 * Goodman's (1996) labelled-recall algorithm: the non-crossing phrases with the greatest expected number right.
 * He fills a binary tree, which is `nodeCost` 0. A cost for each node leaves out the long shots, as flat treebank trees
 * need. A span takes its likeliest label, and others where they are more likely there than not.
 */
export function likeliestParts(marginals: Marginals<Constituent>, length: number, nodeCost: number): Constituent[] {
  const labelsAt = labelsBySpan(marginals)
  interface Choice {
    gain: number
    parts: Constituent[]
    children: Choice[]
  }
  const best: Choice[][] = Array.from({ length }, () => [])
  for (let end = 1; end <= length; end++) {
    for (let start = end - 1; start >= 0; start--) {
      const isRoot = end - start === length && length > 1
      const phrases = labelsAt({ start, end }, false).filter(({ probability }, rank) =>
        rank === 0 ? isRoot || probability > nodeCost : probability > Math.max(0.5, nodeCost),
      )
      let children: Choice[] = []
      let below = end - start > 1 ? -Infinity : 0
      for (let split = start + 1; split < end; split++) {
        const gain = best[start][split].gain + best[split][end].gain
        if (gain > below) [below, children] = [gain, [best[start][split], best[split][end]]]
      }
      const gain = phrases.reduce((sum, { probability }) => sum + probability - nodeCost, below)
      const parts = [...phrases, ...labelsAt({ start, end }, true).slice(0, 1)].map(({ part }) => part)
      best[start][end] = { gain, parts, children }
    }
  }
  const collect = ({ parts, children }: Choice): Constituent[] => [...parts, ...children.flatMap(collect)]
  return collect(best[0][length])
}

/** Posteriors don't say how the labels of one span stack, so the model is asked for its best tree with all of them. */
export function stackParts(
  sentence: ConstituencySentence,
  constraints: Constraints,
  parts: Constituent[],
): Constituent[] {
  // On a span where the user demands a node, the model's own chain stays, which is sure to honour them.
  const demanded = new Set([...constraints.prefix, ...constraints.require].map(spanKey))
  const require = [...constraints.require, ...parts.filter((part) => !demanded.has(spanKey(part)))]
  const chosen = new Set(parts.map(partKey))
  const { tree } = sentence.parse({ ...constraints, require }).best()
  return tree.filter((node) => node.isTag || demanded.has(spanKey(node)) || chosen.has(partKey(node)))
}
