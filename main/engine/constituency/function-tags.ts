/** Predicts the function tags of a finished tree's phrases, from the top down, after Blaheta and Charniak (2000). */
import { z } from 'zod'
import type { HeadFinder } from '../../../common/constituency/heads'
import type { Constituent, TreeNode } from '../../../common/constituency/tree'
import { softmax } from '../fitting/logistic'
import type { Training } from '../fitting/random'
import { rowsSchema, SparseRows } from '../fitting/sparse-rows'
import { phraseFeatures, trainPhraseClassifier } from './phrase-classifier'

const RAREST = 3

/** The first suffix is none. */
export const functionTagsSchema = z.object({ suffixes: z.array(z.string()).min(1), rows: rowsSchema })
export type StoredFunctionTags = z.infer<typeof functionTagsSchema>

/** Indices point at empty elements, which no model predicts. */
export const withoutIndices = (suffix = ''): string => suffix.replace(/[-=]\d+/g, '')

/** Those that are common enough to learn. */
export function functionTagsIn(trees: readonly { nodes: readonly TreeNode[] }[]): string[] {
  const counts = new Map<string, number>()
  for (const { nodes } of trees)
    for (const { suffix, isTag } of nodes)
      if (!isTag) counts.set(withoutIndices(suffix), (counts.get(withoutIndices(suffix)) ?? 0) + 1)
  return [...counts].flatMap(([suffix, count]) => (suffix && count >= RAREST ? [suffix] : [])).sort()
}

/** Null if the trees have none to learn. */
export function trainFunctionTags(
  trees: readonly { words: readonly string[]; nodes: readonly TreeNode[] }[],
  heads: HeadFinder,
  training: Training,
): StoredFunctionTags | null {
  const suffixes = ['', ...functionTagsIn(trees)]
  if (suffixes.length === 1) return null
  const examples = trees.flatMap(({ words, nodes }) =>
    phraseFeatures(heads, words, nodes).map(([node, features]) => ({
      features,
      gold: suffixes.indexOf(withoutIndices(nodes[node].suffix)),
    })),
  )
  return { suffixes, rows: trainPhraseClassifier(examples, suffixes.length, training) }
}

export function functionTagger(
  { suffixes, rows }: StoredFunctionTags,
  heads: HeadFinder,
): (words: readonly string[], nodes: readonly Constituent[]) => TreeNode[] {
  const [scorer, scores] = [new SparseRows(rows), new Float32Array(suffixes.length)]
  return (words, nodes) => {
    const tagged: TreeNode[] = [...nodes]
    for (const [node, features] of phraseFeatures(heads, words, nodes)) {
      scorer.score(features, features.length, scores)
      const suffix = suffixes[softmax(scores)]
      if (suffix) tagged[node] = { ...nodes[node], suffix }
    }
    return tagged
  }
}
