/** Predicts the function tags of a finished tree's phrases, from the top down, after Blaheta and Charniak (2000). */
import { z } from 'zod'
import { forEachPhrase, type HeadFinder, type Phrase } from '../../../common/constituency/heads'
import type { Constituent, TreeNode } from '../../../common/constituency/tree'
import { Templates } from '../fitting/templates'
import { hashText } from '../fitting/hashing'
import { LogisticTrainer, softmax } from '../fitting/logistic'
import { forEachEpoch, type Training } from '../fitting/random'
import { rowsSchema, SparseRows } from '../fitting/sparse-rows'

const RAREST = 3
const EPOCHS = 6
const RATE = 0.3
const DROPOUT = 0.15
const SMALLEST_WEIGHT = 0.03

/** The first suffix is none. */
export const functionTagsSchema = z.object({ suffixes: z.array(z.string()).min(1), rows: rowsSchema })
export type StoredFunctionTags = z.infer<typeof functionTagsSchema>

// prettier-ignore
const ATOMS = [
  'label', 'word', 'tag', 'first', 'last', 'inner', 'innerTag', 'rule', 'size', 'before', 'after', 'side',
  'parent', 'parentWord', 'parentTag', 'grandparent',
]
const templates = new Templates(
  ATOMS,
  `label, label parent, label parent side, label parent grandparent, label parent before after, label parent before,
   label parent after, label word, label word parent, label word side, label tag parent, label first, label last,
   label first parent, label inner, label word inner, label word innerTag, label word innerTag parent, label rule,
   label rule parent, label size parent, label parentWord, label parentWord before, label parentWord word,
   label parentWord tag, label parentTag parent word, label parentTag before`,
)

/** The features of each phrase, by its index among the nodes. */
function featuresOf(
  heads: HeadFinder,
  words: readonly string[],
  nodes: readonly Constituent[],
): [node: number, features: Int32Array][] {
  const rows: [number, Int32Array][] = []
  const word = (at: number): string => words[at].toLowerCase().replace(/\d/g, '0')
  forEachPhrase(heads.phrasesOf(nodes, words.length), (parent, grandparent) =>
    parent.children.forEach((phrase, at) => {
      if (phrase.isTag) return
      const inner: Phrase = phrase.children[phrase.headChild + 1] ?? phrase
      // prettier-ignore
      const values = [
        phrase.label, word(phrase.head), phrase.headTag, word(phrase.start), word(phrase.end - 1), word(inner.head), inner.headTag,
        phrase.children.map(({ label }) => label).join(' '), Math.min(phrase.end - phrase.start, 5), parent.children[at - 1]?.label,
        parent.children[at + 1]?.label, Math.sign(at - parent.headChild), parent.label, word(parent.head), parent.headTag, grandparent?.label,
      ]
      values.forEach((value, atom) => (templates.values[atom] = hashText(`${atom} ${value}`)))
      const features = new Int32Array(templates.count)
      templates.extract(features)
      rows.push([phrase.index, features])
    }),
  )
  return rows
}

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
    featuresOf(heads, words, nodes).map(([node, features]) => ({
      features,
      gold: suffixes.indexOf(withoutIndices(nodes[node].suffix)),
    })),
  )
  const trainer = new LogisticTrainer(suffixes.length, RATE)
  const [kept, scores] = [new Int32Array(templates.count), new Float32Array(suffixes.length)]
  forEachEpoch(examples, EPOCHS, training, ({ features, gold }) => {
    if (gold < 0) return
    kept.set(features)
    const count = training.random.dropOut(kept, kept.length, DROPOUT)
    trainer.score(kept, count, scores)
    softmax(scores)
    for (let suffix = 0; suffix < scores.length; suffix++) scores[suffix] = Number(suffix === gold) - scores[suffix]
    trainer.update(kept, count, scores)
  })
  return { suffixes, rows: trainer.freeze(SMALLEST_WEIGHT) }
}

export function functionTagger(
  { suffixes, rows }: StoredFunctionTags,
  heads: HeadFinder,
): (words: readonly string[], nodes: readonly Constituent[]) => TreeNode[] {
  const [scorer, scores] = [new SparseRows(rows), new Float32Array(suffixes.length)]
  return (words, nodes) => {
    const tagged: TreeNode[] = [...nodes]
    for (const [node, features] of featuresOf(heads, words, nodes)) {
      scorer.score(features, features.length, scores)
      const suffix = suffixes[softmax(scores)]
      if (suffix) tagged[node] = { ...nodes[node], suffix }
    }
    return tagged
  }
}
