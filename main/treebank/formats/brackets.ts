/** Penn brackets to trees and back. */
import { isWrapperLabel, splitLabel } from '../../../common/constituency/labels'
import { childLister, foldTree, fullLabel, WRAPPER, type Tree, type TreeNode } from '../../../common/constituency/tree'
import type { SourceText } from '../../../common/content'
import { located } from '../../../common/errors'
import { escapeWord, unescapeWord } from './escapes'
import { scanBrackets, writeBracket, type Bracket } from './bracket-syntax'

export interface BracketedSentence {
  words: string[]
  /** The words as the file spells them, where it matters: `-LSB-` and `[` are the same word. */
  spellings?: string[]
  tree: Tree
}

export interface SourceSentence extends BracketedSentence {
  line: number
  source: SourceText
}

export function* readBrackets(
  text: string,
  file: string,
  warn?: (message: string) => void,
  firstLine = 1,
): Generator<SourceSentence> {
  let pending: SourceSentence | null = null
  let consumed = 0
  for (const { bracket, line, from, to } of scanBrackets(text, file, firstLine)) {
    // The gap up to its last line break closes the previous tree; only indentation opens the next.
    const cut: number = pending ? consumed + text.slice(consumed, from).lastIndexOf('\n') + 1 : 0
    if (pending) yield { ...pending, source: { ...pending.source, after: text.slice(consumed, cut) } }
    const source: SourceText = { before: text.slice(cut, from), text: text.slice(from, to), after: '' }
    pending = { ...toSentence(bracket, (cause) => warn?.(located(file, line, cause))), line, source }
    consumed = to
  }
  if (pending) yield { ...pending, source: { ...pending.source, after: text.slice(consumed) } }
}

const isId = (child: Bracket | string): boolean => typeof child !== 'string' && child.label === 'ID'

/** The Penn historical corpora, known by their ID nodes, write empty elements as bare leaves under any label. */
function isEmptyLeaf(tag: string, leaf: string, historical: boolean): boolean {
  if (tag === '-NONE-' || tag === 'CODE') return true
  if (!historical) return false
  return tag === 'ID' || /^\*([^*]+\*)?(-.+)?$/.test(leaf) || (leaf === '0' && !/^(NUM|CD)/.test(tag))
}

function toSentence(top: Bracket, warn: (cause: string) => void): BracketedSentence {
  const wrapped = isWrapperLabel(top.label)
  const historical = wrapped && top.children.some(isId)
  const tree: Tree = { wrapper: wrapped ? top.label : null, nodes: [], empties: [] }
  const spellings: string[] = []

  const hasWords = ({ label, children }: Bracket): boolean =>
    !(historical && label === 'METADATA') &&
    children.some((child) => (typeof child === 'string' ? !isEmptyLeaf(label, child, historical) : hasWords(child)))

  const addChildren = (children: Bracket['children'], parent: TreeNode | null): void => {
    const untagged = parent?.isTag ? [] : children.filter((child) => typeof child === 'string')
    if (untagged.length > 0) warn(`“${untagged.join(' ')}” under ${parent?.label ?? 'the root'} is kept without tags`)
    for (const child of children) {
      if (typeof child === 'string') spellings.push(child)
      else if (hasWords(child)) addNode(child)
      else ((parent ?? tree).empties ??= []).push({ at: spellings.length, brackets: writeBracket(child) })
    }
  }

  const addNode = ({ label: written, children }: Bracket): void => {
    const isTag = children.length === 1 && typeof children[0] === 'string'
    const { label, suffix } = splitLabel(written, isTag)
    if (label === '') warn('a bracket inside the tree has no label; it is kept, but not trained on or scored')
    const node: TreeNode = { label, start: spellings.length, end: 0, isTag, ...(suffix && { suffix }) }
    tree.nodes.push(node)
    addChildren(children, node)
    node.end = spellings.length
  }

  addChildren(wrapped ? top.children : [top], null)
  const words = spellings.map(unescapeWord)
  const spelledOurWay = words.every((word, index) => escapeWord(word) === spellings[index])
  return spelledOurWay ? { words, tree } : { words, spellings, tree }
}

/** Writes a tree on one line, or with a line for each phrase. */
export function writeBrackets(
  { words, spellings, tree }: BracketedSentence,
  layout: 'line' | 'indented' = 'line',
): string {
  const childrenOf = childLister(tree, words.length)
  const top = childrenOf(WRAPPER)
  const isWrapped = tree.wrapper !== null || top.length !== 1 || top[0].kind === 'word'
  const bracket = (label: string, index: number, parts: string[], depth: number): string => {
    const isIndented =
      layout === 'indented' &&
      childrenOf(index).some((child) => child.kind === 'node' && !tree.nodes[child.index].isTag)
    const gap = isIndented ? `\n${'  '.repeat(depth + 1)}` : ' '
    return `(${label}${label ? gap : ' '}${parts.join(gap)})`
  }
  const parts = foldTree<string>(tree, words.length, (child, below, _, depth) => {
    if (child.kind === 'empty') return child.element.brackets
    if (child.kind === 'word') return spellings?.[child.index] ?? escapeWord(words[child.index])
    return bracket(fullLabel(tree.nodes[child.index]), child.index, below, depth + Number(isWrapped))
  })
  // Without a label, the first of several bare words would be read back as the label.
  return isWrapped ? bracket(tree.wrapper || (top[0]?.kind === 'word' ? 'ROOT' : ''), WRAPPER, parts, 0) : parts[0]
}
