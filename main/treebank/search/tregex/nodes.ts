/** A sentence as Tregex sees it, which is the tree of its bracket file: words and empty elements are nodes too. */
import { splitLabel } from '../../../../common/constituency/labels'
import { childLister, fullLabel, WRAPPER } from '../../../../common/constituency/tree'
import type { Content } from '../../../../common/content'
import { scanBrackets, type Bracket } from '../../formats/bracket-syntax'

export interface Node {
  /** What patterns see. Tregex drops the backslash that Penn puts before `/` and `*`. */
  label: string
  /** The label or word as the workbench holds it. */
  text: string
  /** The label without function tags and indices, by the workbench's rules. The head rules go by this. */
  category: string
  /** What it was in the sentence. A script's own nodes, and the words that it relabels, are `new`. */
  origin: 'wrapper' | 'node' | 'word' | 'empty' | 'new'
  /** Its index among the annotation's nodes. A word or an empty element has the index of the node that holds it. */
  index: number
  /** False for a leaf, unless it is a bracket with nothing in it. */
  isBracket: boolean
  parent: Node | null
  children: Node[]
}

const withoutBackslashes = (written: string): string =>
  written.includes('\\') ? written.replace(/\\([/*])/g, '$1') : written

export function newNode(text: string, origin: Node['origin'], index: number, isBracket: boolean): Node {
  return { label: withoutBackslashes(text), text, category: text, origin, index, isBracket, parent: null, children: [] }
}

export function adopt(parent: Node, children: Node[]): Node {
  for (const child of children) child.parent = parent
  parent.children = children
  return parent
}

function emptyNode(bracket: Bracket | string, index: number): Node {
  if (typeof bracket === 'string') return newNode(bracket, 'empty', index, false)
  const node = newNode(bracket.label, 'empty', index, true)
  node.category = splitLabel(bracket.label, bracket.label === '-NONE-').label
  return adopt(
    node,
    bracket.children.map((child) => emptyNode(child, index)),
  )
}

export function rootOf({ words, annotation }: Content<'constituency'>): Node {
  const childrenOf = childLister(annotation, words.length)
  const wrapper = newNode(annotation.wrapper ?? '', 'wrapper', WRAPPER, true)
  wrapper.category = 'ROOT'
  const brackets = annotation.nodes.map((own, index) => {
    const node = newNode(fullLabel(own), 'node', index, true)
    node.category = own.label
    return node
  })
  for (const parent of [wrapper, ...brackets]) {
    const children = childrenOf(parent.index).flatMap((child) => {
      if (child.kind === 'node') return brackets[child.index]
      if (child.kind === 'empty')
        return Array.from(scanBrackets(child.element.brackets, 'empty element'), ({ bracket }) =>
          emptyNode(bracket, parent.index),
        )
      return newNode(words[child.index], 'word', parent.index, false)
    })
    adopt(parent, children)
  }
  const [top] = wrapper.children
  if (annotation.wrapper !== null || wrapper.children.length !== 1 || !top.isBracket) return wrapper
  top.parent = null
  return top
}

/** Lists the nodes and all that is below them, in preorder. It does not recurse, as a tree may be deep. */
export function subtrees(tops: readonly Node[], isOpen: (node: Node) => boolean = () => true): Node[] {
  const found: Node[] = []
  const waiting = [...tops].reverse()
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    found.push(node)
    if (isOpen(node)) for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at])
  }
  return found
}
