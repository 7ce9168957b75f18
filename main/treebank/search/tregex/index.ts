/** A subset of Tregex (Levy and Andrew 2006). docs/search.md lists it. */
import type { HeadFinder } from '../../../../common/constituency/heads'
import { splitLabel } from '../../../../common/constituency/labels'
import { childLister, fullLabel, WRAPPER } from '../../../../common/constituency/tree'
import type { Content } from '../../../../common/content'
import { LIMITS } from '../../../../common/limits'
import { scanBrackets, type Bracket } from '../../formats/bracket-syntax'
import { unescapeWord } from '../../formats/escapes'
import type { Binding, Query } from '../query'
import { Scanner } from '../scanner'

/** A node as Tregex sees it. Words and empty elements are nodes too, and spans count the leaves of both. */
interface Node {
  label: string
  category: string
  /** Its index among the annotation's nodes. A word or an empty element has the index of the node that holds it. */
  index: number
  start: number
  end: number
  parent: Node | null
  children: Node[]
}

type Matcher = (node: Node, all: Node[], bound: Binding) => Generator<Binding>
type Relation = (node: Node, all: Node[], heads: HeadFinder) => (Node | null | undefined)[]

const along =
  (step: (node: Node, heads: HeadFinder) => Node | null | undefined): Relation =>
  (node, _, heads) => {
    const path: Node[] = []
    for (let next = step(node, heads); next; next = step(next, heads)) path.push(next)
    return path
  }
function below(node: Node): Node[] {
  const found: Node[] = []
  for (const waiting = [...node.children].reverse(); waiting.length > 0;)
    waiting.push(...[...found[found.push(waiting.pop() as Node) - 1].children].reverse())
  return found
}
const sisters = (node: Node, from: number, to?: number): Node[] => {
  const all = node.parent?.children ?? []
  return all.slice(
    Math.max(0, all.indexOf(node) + from),
    to === undefined ? undefined : Math.max(0, all.indexOf(node) + to),
  )
}
const headOf = ({ category, children }: Node, heads: HeadFinder): Node | undefined =>
  children.length > 0
    ? children[
        heads.headChild(
          category,
          children.map((child) => ({ label: child.category })),
        )
      ]
    : undefined

const DOWNWARD: Record<string, Relation> = {
  '<': ({ children }) => children,
  '<<': below,
  '<,': ({ children }) => [children[0]],
  '<-': ({ children }) => [children.at(-1)],
  '<:': ({ children }) => (children.length === 1 ? children : []),
  '<<,': along(({ children }) => children[0]),
  '<<-': along(({ children }) => children.at(-1)),
  '<#': (node, _, heads) => [headOf(node, heads)],
  '<<#': along(headOf),
}
const SIDEWAYS: Record<string, Relation> = {
  $: (node) => sisters(node, -Infinity).filter((other) => other !== node),
  '$+': (node) => sisters(node, 1, 2),
  '$-': (node) => sisters(node, -1, 0),
  '$++': (node) => sisters(node, 1),
  '$--': (node) => sisters(node, -Infinity, 0),
  '.': (node, all) => all.filter(({ start }) => start === node.end),
  ',': (node, all) => all.filter(({ end }) => end === node.start),
  '..': (node, all) => all.filter(({ start }) => start >= node.end),
  ',,': (node, all) => all.filter(({ end }) => end <= node.start),
}
const SYNONYMS: Record<string, string> = { '$.': '$+', '$,': '$-', '$..': '$++', '$,,': '$--' }
const RELATION = /[<>]-?[1-9]\d*|(?:<<|>>)[,#-]?|[<>][,:#-]?|\$(?:\+\+|--|\.\.|,,|[-+.,])?|\.\.?|,,?/

function relationOf(written: string): Relation {
  const place = Number(written.slice(1))
  const down: Relation | undefined = place
    ? ({ children }) => [children.at(place > 0 ? place - 1 : place)]
    : DOWNWARD[written.replaceAll('>', '<')]
  if (!down) return SIDEWAYS[SYNONYMS[written] ?? written]
  if (written[0] === '<') return down
  return (node, all, heads) =>
    (along(({ parent }) => parent)(node, all, heads) as Node[]).filter((above) =>
      down(above, all, heads).includes(node),
    )
}

class TregexReader {
  readonly names: string[] = ['match']
  readonly terms: string[][] = []
  /** How many negations enclose what is being read. A match does not need the terms or bind the names inside one. */
  private negations = 0
  private depth = 0

  constructor(
    private readonly scanner: Scanner,
    private readonly heads: HeadFinder,
  ) {}

  pattern(): Matcher {
    return both(this.node(), this.alternatives())
  }

  private node(): Matcher {
    const { scanner } = this
    if (++this.depth > LIMITS.patternDepth)
      scanner.fail(`the pattern has more than the limit of ${LIMITS.patternDepth} nodes`)
    if (scanner.take(/\(/)) {
      const inner = this.pattern()
      scanner.expect(/\)/, 'a relation or )')
      return inner
    }
    const isNegated = scanner.take(/!/) !== null
    const field = scanner.take(/@/) ? 'category' : 'label'
    const [plain, patterns]: [string[], RegExp[]] = [[], []]
    do {
      const slashed = scanner.take(/\/((?:[^/\\]|\\.)*)\/(i?)/)
      const quoted = slashed ? null : scanner.take(/"([^"]*)"/)
      if (slashed) patterns.push(scanner.regex(slashed[1], slashed[2]))
      else if (!quoted && scanner.take(/__(?![^\s()=\]])/)) patterns.push(/(?:)/)
      else
        plain.push(
          quoted?.[1] ??
            scanner.expect(/[^\s()[\]/|@!&=<>$.,"][^\s()[\]/|@!&=<>"]*/, 'a label, a word, __ or /an expression/')[0],
        )
    } while (scanner.take(/\|(?!\s*[!<>$.,[])/))
    // The index leaves out empty elements and function tags, so only plain lower-case words are used as terms.
    if (!isNegated && this.negations === 0 && patterns.length === 0 && plain.every((term) => /^\p{Ll}+$/u.test(term)))
      this.terms.push(plain)
    const name = scanner.take(/=([\p{L}_][\p{L}\p{N}_]*)/u)?.[1]
    if (name && this.negations === 0) this.names.push(name)
    const words = plain.map(unescapeWord)
    return function* (node, _, bound) {
      const value = node[field]
      const fits =
        (node.children.length > 0 ? plain : words).includes(value) || patterns.some((pattern) => pattern.test(value))
      if (fits !== isNegated) yield name ? new Map(bound).set(name, node.index) : bound
    }
  }

  private alternatives(): Matcher {
    const known = this.terms.length
    const options = [this.relations()]
    while (this.scanner.take(/\|/)) options.push(this.relations())
    if (options.length > 1) this.terms.length = known
    return function* (node, all, bound) {
      for (const option of options) yield* option(node, all, bound)
    }
  }

  private relations(): Matcher {
    const { scanner, heads } = this
    let matcher: Matcher = function* (_node, _all, bound) {
      yield bound
    }
    for (;;) {
      scanner.take(/&/)
      const isNegated = scanner.take(/!/) !== null
      const written = scanner.take(/\[/)?.[0] ?? scanner.take(RELATION)?.[0]
      if (!written) return isNegated ? scanner.fail('expected a relation') : matcher
      this.negations += Number(isNegated)
      if (written === '[' && ++this.depth > LIMITS.patternDepth)
        scanner.fail(`the pattern has more than the limit of ${LIMITS.patternDepth} nodes`)
      const inner = written === '[' ? this.alternatives() : this.node()
      if (written === '[') scanner.expect(/\]/, 'a relation or ]')
      this.negations -= Number(isNegated)
      const related: Relation = written === '[' ? (node) => [node] : relationOf(written)
      const found: Matcher = function* (node, all, bound) {
        for (const other of related(node, all, heads)) if (other) yield* inner(other, all, bound)
      }
      const notFound: Matcher = function* (node, all, bound) {
        if (found(node, all, bound).next().done) yield bound
      }
      matcher = both(matcher, isNegated ? notFound : found)
    }
  }
}

function both(first: Matcher, second: Matcher): Matcher {
  return function* (node, all, bound) {
    for (const binding of first(node, all, bound)) yield* second(node, all, binding)
  }
}

/** Lists the sentence's nodes in preorder. */
function nodesOf({ words, annotation }: Content<'constituency'>): Node[] {
  const childrenOf = childLister(annotation, words.length)
  const all: Node[] = []
  let leaves = 0
  const add = (
    label: string,
    category: string,
    index: number,
    parent: Node | null,
    fill?: (node: Node) => void,
  ): void => {
    const node: Node = { label, category, index, start: leaves, end: 0, parent, children: [] }
    all.push(node)
    parent?.children.push(node)
    if (fill) fill(node)
    else leaves++
    node.end = leaves
  }
  const addEmpty = (bracket: Bracket | string, parent: Node): void =>
    typeof bracket === 'string'
      ? add(bracket, bracket, parent.index, parent)
      : add(bracket.label, splitLabel(bracket.label, bracket.label === '-NONE-').label, parent.index, parent, (node) =>
          bracket.children.forEach((child) => addEmpty(child, node)),
        )
  const addChildren = (parent: Node): void => {
    for (const child of childrenOf(parent.index)) {
      if (child.kind === 'word') add(words[child.index], words[child.index], parent.index, parent)
      else if (child.kind === 'node')
        add(
          fullLabel(annotation.nodes[child.index]),
          annotation.nodes[child.index].label,
          child.index,
          parent,
          addChildren,
        )
      else for (const { bracket } of scanBrackets(child.element.brackets, 'empty element')) addEmpty(bracket, parent)
    }
  }
  add(annotation.wrapper || 'ROOT', 'ROOT', WRAPPER, null, addChildren)
  return all
}

/** The pattern's first node goes by the name `match`. */
export function tregexQuery(text: string, heads: HeadFinder): Query<'constituency'> {
  const scanner = new Scanner(text)
  const reader = new TregexReader(scanner, heads)
  const matcher = reader.pattern()
  if (!scanner.isDone) scanner.fail('expected a relation')
  return {
    names: reader.names,
    terms: reader.terms,
    *matches(sentence) {
      const all = nodesOf(sentence)
      for (const node of all) {
        for (const binding of matcher(node, all, new Map([['match', node.index]]))) {
          yield binding
          // Without names, all of a node's matches look alike.
          if (reader.names.length === 1) break
        }
      }
    },
  }
}
