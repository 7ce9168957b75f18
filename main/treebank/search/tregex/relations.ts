/**
 * Each relation lists the nodes that stand in it to a given one. They come in Tregex's order, as that decides which
 * match an optional relation or a script takes.
 */
import type { HeadFinder } from '../../../../common/constituency/heads'
import { subtrees, type Node } from './nodes'

export type Relation = (node: Node, heads: HeadFinder) => readonly Node[]
export type NodeTest = (node: Node) => boolean
type Step = (node: Node, heads: HeadFinder) => Node | null | undefined

const once =
  (step: Step): Relation =>
  (node, heads) => {
    const next = step(node, heads)
    return next ? [next] : []
  }

const repeatedly =
  (step: Step): Relation =>
  (node, heads) => {
    const path: Node[] = []
    for (let next = step(node, heads); next; next = step(next, heads)) path.push(next)
    return path
  }

/** Steps to the parent if the given step leads from there back to the node. */
const upwards =
  (step: Step): Step =>
  (node, heads) =>
    node.parent && step(node.parent, heads) === node ? node.parent : null

/** Places count from 1, or from -1 at the right. */
const nth = (nodes: readonly Node[], place: number): Node | undefined => nodes.at(place > 0 ? place - 1 : place)
const childAt =
  (place: number): Step =>
  ({ children }) =>
    nth(children, place)
const [firstChild, lastChild] = [childAt(1), childAt(-1)]
const onlyChild: Step = ({ children }) => (children.length === 1 ? children[0] : null)
const headChild: Step = ({ category, children }, heads) => {
  const labels = children.map((child) => ({ label: child.category }))
  return labels.length > 0 ? children[heads.headChild(category, labels)] : null
}

const leftSisters = (node: Node): Node[] => node.parent?.children.slice(0, node.parent.children.indexOf(node)) ?? []
const rightSisters = (node: Node): Node[] => node.parent?.children.slice(node.parent.children.indexOf(node) + 1) ?? []
const sisterAt = (node: Node, offset: number): Node | undefined =>
  node.parent?.children[node.parent.children.indexOf(node) + offset]
const leavesOf = (tops: Node[]): Node[] => subtrees(tops).filter(({ children }) => children.length === 0)

function pathFromRoot(node: Node): Node[] {
  const path: Node[] = []
  for (let next: Node | null = node; next; next = next.parent) path.push(next)
  return path.reverse()
}

/** Lists, from the top down, the nodes that touch this one on its right (1) or its left (-1). */
function touching(node: Node, side: 1 | -1): Node[] {
  let next: Node | undefined
  for (let from: Node | null = node; from && !next; from = from.parent) next = sisterAt(from, side)
  const found: Node[] = []
  for (; next; next = nth(next.children, side)) found.push(next)
  return found
}

const RELATIONS: [symbols: string, relation: Relation][] = [
  ['<', ({ children }) => children],
  ['>', once(({ parent }) => parent)],
  ['<<', ({ children }) => subtrees(children)],
  ['>>', repeatedly(({ parent }) => parent)],
  ['<<<', ({ children }) => leavesOf(children)],
  ['<,', once(firstChild)],
  ['>,', once(upwards(firstChild))],
  ['<- <`', once(lastChild)],
  ['>- >`', once(upwards(lastChild))],
  ['<:', once(onlyChild)],
  ['>:', once(upwards(onlyChild))],
  ['<#', once(headChild)],
  ['>#', once(upwards(headChild))],
  ['<<,', repeatedly(firstChild)],
  ['>>,', repeatedly(upwards(firstChild))],
  ['<<- <<`', repeatedly(lastChild)],
  ['>>- >>`', repeatedly(upwards(lastChild))],
  ['<<:', repeatedly(onlyChild)],
  ['>>:', repeatedly(upwards(onlyChild))],
  ['<<#', repeatedly(headChild)],
  ['>>#', repeatedly(upwards(headChild))],
  ['$', (node) => node.parent?.children.filter((other) => other !== node) ?? []],
  ['$+ $.', once((node) => sisterAt(node, 1))],
  ['$- $,', once((node) => sisterAt(node, -1))],
  ['$++ $..', (node) => rightSisters(node).reverse()],
  ['$-- $,,', leftSisters],
  ['.', (node) => touching(node, 1)],
  [',', (node) => touching(node, -1)],
  ['..', (node) => subtrees(pathFromRoot(node).flatMap(rightSisters))],
  [',,', (node) => subtrees(pathFromRoot(node).flatMap((above) => leftSisters(above).reverse()))],
  ['==', (node) => [node]],
  ['<=', (node) => [node, ...node.children]],
  [':', (node) => subtrees([pathFromRoot(node)[0]])],
]

export const PLAIN_RELATIONS: ReadonlyMap<string, Relation> = new Map(
  RELATIONS.flatMap(([symbols, relation]) => symbols.split(' ').map((symbol) => [symbol, relation] as const)),
)

export const NUMBERED_RELATIONS: Record<string, (place: number) => Relation> = {
  '<': (place) => once(childAt(place)),
  '>': (place) => once(upwards(childAt(place))),
  '<<<': (place) => once((node) => nth(leavesOf([node]), place)),
}

function chainAbove(node: Node, isLink: NodeTest): Node[] {
  const path: Node[] = []
  for (let next = node.parent; next; next = isLink(next) ? next.parent : null) path.push(next)
  return path
}

function chainBeside(node: Node, side: 1 | -1, isLink: NodeTest): Node[] {
  const found = new Set<Node>()
  const waiting = touching(node, side).reverse()
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (found.has(next)) continue
    found.add(next)
    if (isLink(next)) waiting.push(...touching(next, side).reverse())
  }
  return [...found].reverse()
}

/** These pass through any number of nodes that fit a description. */
export const CHAIN_RELATIONS: Record<string, (isLink: NodeTest) => Relation> = {
  '<+': (isLink) => (node) => subtrees(node.children, isLink),
  '>+': (isLink) => (node) => chainAbove(node, isLink),
  '.+': (isLink) => (node) => chainBeside(node, 1, isLink),
  ',+': (isLink) => (node) => chainBeside(node, -1, isLink),
}
