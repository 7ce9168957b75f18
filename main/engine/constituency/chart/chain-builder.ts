/**
 * Builds a span's chain graph as the product of the grammar's unary rules with the automaton of chain-rule.ts. A node
 * is a symbol met in a state of the automaton, so every path through the graph obeys the constraints. When the grammar
 * has no tree that obeys them, *back-off* adds steps that the grammar lacks.
 */
import { ChainGraph, type ChainNode } from './chain-graph'
import { DEAD_STATE, isFinalState, nextState, START_STATE, type ChainRule } from './chain-rule'
import type { ChartGrammar, UnaryRule } from './chart-grammar'

/** The weight of one step outside the grammar: low enough that a tree takes as few of them as it can. */
export const BACKOFF_WEIGHT = 1e-7

export interface ChainKind {
  rule: ChainRule
  /** Null unless backing off, which depends on where the span is. */
  backoff: { isWord: boolean; isSentence: boolean } | null
}

const HIDDEN: ChainNode = { label: null, isTag: false, symbol: -1 }
const CACHED_GRAPHS = 300
const caches = new WeakMap<ChartGrammar, Map<string, ChainGraph>>()

export function chainGraphFor(grammar: ChartGrammar, kind: ChainKind): ChainGraph {
  const cache = caches.get(grammar) ?? new Map<string, ChainGraph>()
  caches.set(grammar, cache)
  const key = JSON.stringify(kind)
  const graph = cache.get(key) ?? new ChainBuilder(grammar, kind).build()
  // A map keeps insertion order, so its first key is the least recently used.
  cache.delete(key)
  cache.set(key, graph)
  if (cache.size > CACHED_GRAPHS) cache.delete(cache.keys().next().value as string)
  return graph
}

/**
 * Back-off adds steps of weight `BACKOFF_WEIGHT`, only on spans where the user demands a node and at the root:
 * - any node may stand where the grammar expects another;
 * - a demanded phrase, or the root, may have any row of nodes as its children;
 * - a label that the grammar lacks is a node with the children of any symbol.
 * The tree of just the demanded nodes and some tags is always among the results, so some tree always exists.
 */
class ChainBuilder {
  private readonly nodes: ChainNode[] = []
  private readonly edges: UnaryRule[] = []
  private readonly sources: UnaryRule[] = []
  private readonly items = new Map<number, number>()
  private readonly visible: { symbol: number; isTag: boolean; prior: number }[] = []
  private readonly rule: ChainRule
  private readonly backoff: ChainKind['backoff']
  /**
   * Whether back-off may put a demanded node in the place of any symbol. The first nodes are then hidden entry points.
   */
  private readonly allowsStandIns: boolean

  constructor(
    private readonly grammar: ChartGrammar,
    { rule, backoff }: ChainKind,
  ) {
    this.rule = rule
    this.backoff = backoff
    this.allowsStandIns = backoff !== null && rule.top.length + rule.required.length > 0
    const total = grammar.symbols.reduce((sum, { label, frequency }) => sum + (label === null ? 0 : frequency), 0)
    grammar.symbols.forEach(({ label, isTag, frequency }, symbol) => {
      if (label !== null && (backoff?.isWord || !isTag)) this.visible.push({ symbol, isTag, prior: frequency / total })
    })
  }

  build(): ChainGraph {
    const { grammar } = this
    for (let symbol = 0; symbol < grammar.size; symbol++) this.nodes.push(HIDDEN)
    for (let symbol = 0; symbol < grammar.size; symbol++) {
      const item = this.item(START_STATE, symbol)
      if (this.allowsStandIns) this.addEdge(symbol, item, 1)
    }
    if (this.allowsStandIns) {
      for (const { symbol } of this.visible) this.addEdge(symbol, this.item(START_STATE, grammar.piece), BACKOFF_WEIGHT)
    }
    return new ChainGraph(this.nodes, this.edges, this.sources)
  }

  /** The node for a symbol met in a state of the automaton, or null if the constraints rule it out there. */
  private item(state: number, symbol: number): number | null {
    const { grammar, rule } = this
    const key = state * grammar.size + symbol
    const known = this.items.get(key)
    if (known !== undefined) return known
    const { label, isTag } = grammar.symbols[symbol]
    const next = label === null ? state : nextState(rule, state, label, isTag)
    if (next === DEAD_STATE || (isTag && !isFinalState(rule, next))) return null

    const node = state === START_STATE && !this.allowsStandIns ? symbol : this.nodes.length
    this.nodes[node] = { label, isTag, symbol }
    this.items.set(key, node)
    this.addSource(node, next, symbol, 1)
    for (const { child, weight } of grammar.unaryByParent[symbol]) this.addEdge(node, this.item(next, child), weight)
    if (this.backoff && !isTag) this.addBackoff(node, symbol, state, next)
    return node
  }

  private addBackoff(node: number, symbol: number, state: number, next: number): void {
    if (symbol === this.grammar.piece) this.addAnyNode(node, state)
    else if (next !== state) this.addAnyChildren(node, next, BACKOFF_WEIGHT)
    else if (!this.backoff?.isSentence) return
    // Squared, so that a root with one labelled node over the pieces is preferred.
    else if (symbol === this.grammar.goal) this.addAnyChildren(node, next, BACKOFF_WEIGHT ** 2)
    else if (this.nodes[node].label !== null) this.addSource(node, next, this.grammar.pieces, BACKOFF_WEIGHT)
  }

  private addAnyChildren(node: number, state: number, weight: number): void {
    this.addSource(node, state, this.grammar.pieces, weight)
    this.addEdge(node, this.item(state, this.grammar.piece), weight)
  }

  private addAnyNode(piece: number, state: number): void {
    for (const { symbol, prior } of this.visible) this.addEdge(piece, this.item(state, symbol), prior)
    if (state === START_STATE) this.addSource(piece, state, this.grammar.bareWord, BACKOFF_WEIGHT ** 2)
    for (const { label, isTag } of this.unknownLabels()) {
      const next = nextState(this.rule, state, label, isTag)
      if (next === DEAD_STATE || next === state) continue
      const node = this.nodes.push({ label, isTag, symbol: -1 }) - 1
      this.addEdge(piece, node, 1)
      for (const like of this.visible) if (like.isTag === isTag) this.addSource(node, next, like.symbol, like.prior)
      if (isTag) this.addSource(node, next, this.grammar.bareWord, BACKOFF_WEIGHT)
      else this.addAnyChildren(node, next, BACKOFF_WEIGHT)
    }
  }

  private unknownLabels(): { label: string; isTag: boolean }[] {
    const unknown = new Map<string, { label: string; isTag: boolean }>()
    for (const { label, isTag } of [...this.rule.top, ...this.rule.required]) {
      const kinds = isTag !== undefined ? [isTag] : this.backoff?.isWord ? [true, false] : [false]
      if (kinds.some((kind) => this.grammar.labels(kind).has(label))) continue
      for (const kind of kinds) unknown.set(`${kind} ${label}`, { label, isTag: kind })
    }
    return [...unknown.values()]
  }

  private addEdge(parent: number, child: number | null, weight: number): void {
    if (child !== null) this.edges.push({ parent, child, weight })
  }

  /** A chain may end only where the automaton has seen all that it asks for. */
  private addSource(parent: number, state: number, symbol: number, weight: number): void {
    if (isFinalState(this.rule, state)) this.sources.push({ parent, child: symbol, weight })
  }
}
