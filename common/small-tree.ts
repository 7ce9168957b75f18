/** The part of a tree that a hit or a change is about, cut out to be drawn small. */
import {
  contains,
  fullLabel,
  parentsOf,
  spanKey,
  type EmptyElement,
  type Span,
  type Tree,
  type TreeNode,
} from './constituency/tree'
import type { Content } from './content'
import type { DependencyAnnotation } from './dependency/annotation'
import { BLANK, ROOT, type Attachment } from './dependency/tree'

/** `marked` has the indices of the arcs' words or of the nodes to stress. What a word has for `upos` is shown under it. */
export type SmallTree = { words: string[]; marked: number[] } & (
  { arcs: (Attachment & { upos: string })[] } | { tree: Tree }
)

export interface SmallTrees {
  before: SmallTree
  after?: SmallTree
}

/** A sentence of up to this many words is drawn whole. */
const SHORT = 6
const GAP = '…'

const indicesOf = <Item>(items: readonly Item[], test: (item: Item, index: number) => boolean): number[] =>
  items.flatMap((item, index) => (test(item, index) ? [index] : []))

/** Both trees get the same words: those that match or change, and the heads of those that change. */
function smallArcs(forms: string[], trees: DependencyAnnotation[], matched: number[]): SmallTree[] {
  const [before, after = before] = trees.map(({ words }) => words)
  const tagsOf = (words: typeof before, index: number): string[] => {
    const { upos, xpos, lemma, feats } = words[index]
    return [upos, `xpos=${xpos}`, `lemma=${lemma}`, ...(feats === BLANK ? [] : feats.split('|'))]
  }
  const changed = indicesOf(
    before,
    ({ head, deprel }, index) =>
      head !== after[index].head ||
      deprel !== after[index].deprel ||
      tagsOf(before, index).join() !== tagsOf(after, index).join(),
  )
  const marked = changed.length > 0 ? changed : matched
  const heads = marked.flatMap((index) => [before, after].map((words) => (words[index].head ?? ROOT) - 1))
  const kept = new Set(forms.length <= SHORT || marked.length === 0 ? forms.keys() : [...matched, ...marked, ...heads])
  // A run of words that are left out becomes one gap, and one such word may as well stay.
  const columns = indicesOf(forms, (_, index) => kept.has(index) || index === 0 || kept.has(index - 1))
  const isGap = (index: number): boolean => !kept.has(index) && index + 1 < forms.length && !kept.has(index + 1)
  return trees.map(({ words }) => ({
    words: columns.map((index) => (isGap(index) ? GAP : forms[index])),
    marked: marked.map((index) => columns.indexOf(index)),
    arcs: columns.map((index) => {
      const { head, deprel } = words[index]
      const isDrawn = kept.has(index) && head !== null && (head === ROOT || kept.has(head - 1))
      const [upos, ...rest] = tagsOf(words, index)
      const own = rest.filter((tag) => !tagsOf(words === before ? after : before, index).includes(tag))
      return {
        head: !isDrawn ? null : head === ROOT ? ROOT : columns.indexOf(head - 1) + 1,
        deprel,
        upos: isGap(index) ? '' : [upos, ...own].filter((tag) => tag !== BLANK).join(' '),
      }
    }),
  }))
}

const keyOf = (node: TreeNode): string => `${spanKey(node)} ${fullLabel(node)} ${JSON.stringify(node.empties ?? [])}`

/** The nodes that the other tree lacks. Of two equal ones, it is the outer that counts as new. */
export function differingNodes({ nodes }: Tree, other: Tree): number[] {
  const [keys, others] = [nodes, other.nodes].map((own) => own.map(keyOf))
  const countOf = (key: string, list: string[]): number => list.filter((own) => own === key).length
  return indicesOf(keys, (key, index) => countOf(key, keys.slice(index)) > countOf(key, others))
}

/** Keeps the nodes within a span, and draws each phrase that has nothing marked inside it over its words as one. */
function cropped(words: string[], tree: Tree, span: Span, marked: number[], stressed: Span[]): SmallTree {
  const parents = parentsOf(tree.nodes)
  const isFoldable = (node: TreeNode): boolean =>
    words.length > SHORT &&
    node.end - node.start > 1 &&
    node.end - node.start < span.end - span.start &&
    !node.empties?.length &&
    !stressed.some((other) => contains(node, other) && !contains(other, node))
  const [kept, folded]: [number[], Set<number>] = [[], new Set()]
  tree.nodes.forEach((node, index) => {
    if (!contains(span, node)) return
    const isHidden = folded.has(parents[index])
    if (!isHidden) kept.push(index)
    const holdsMark = marked.some((other) => other >= index && contains(node, tree.nodes[other]))
    if (isHidden || (isFoldable(node) && !holdsMark)) folded.add(index)
  })
  const phrases = kept.filter((index) => folded.has(index)).map((index) => tree.nodes[index])
  const starts = indicesOf(
    words,
    (_, at) => span.start <= at && at < span.end && !phrases.some(({ start, end }) => start < at && at < end),
  )
  const placeOf = (at: number): number => starts.filter((start) => start < at).length
  const moved = (empties: EmptyElement[] = []): EmptyElement[] =>
    empties.map((empty) => ({ ...empty, at: placeOf(empty.at) }))
  const isWhole = span.end - span.start === words.length
  return {
    words: starts.map((start, at) => {
      const run = words.slice(start, starts[at + 1] ?? span.end)
      return (run.length > 3 ? [run[0], GAP, run.at(-1)] : run).join(' ')
    }),
    marked: marked.map((index) => kept.indexOf(index)),
    tree: {
      wrapper: null,
      empties: isWhole ? moved(tree.empties) : [],
      nodes: kept.map((index) => {
        const node = tree.nodes[index]
        return {
          ...node,
          start: placeOf(node.start),
          end: placeOf(node.end),
          isTag: node.isTag || folded.has(index),
          empties: moved(node.empties),
        }
      }),
    },
  }
}

/** Both trees are cut at the smallest phrase that they share around what matches or changes. */
function smallBrackets(words: string[], trees: Tree[], matched: number[]): SmallTree[] {
  const marks = trees.map((tree, at) => (trees.length > 1 ? differingNodes(tree, trees[1 - at]) : matched))
  const stressed = trees.flatMap(({ nodes }, at) => marks[at].map((index) => nodes[index]))
  const isShared = (node: Span): boolean =>
    trees.every(({ nodes }) => nodes.some((other) => spanKey(other) === spanKey(node)))
  const around = trees[0].nodes.findLast(
    (node) => node.end - node.start > 1 && stressed.every((other) => contains(node, other)) && isShared(node),
  )
  const span = around && stressed.length > 0 && words.length > SHORT ? around : { start: 0, end: words.length }
  return trees.map((tree, at) => cropped(words, tree, span, marks[at], stressed))
}

export function smallTrees({ words, annotation }: Content, changed: Content | null, matched: number[]): SmallTrees {
  const trees = changed ? [annotation, changed.annotation] : [annotation]
  const [before, after] =
    'nodes' in annotation
      ? smallBrackets(words, trees as Tree[], matched)
      : smallArcs(words, trees as DependencyAnnotation[], matched)
  return { before, after }
}
