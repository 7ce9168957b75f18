import type { Constraints } from '../../../../common/constituency/constraints'
import { preorder, sameSpan, type Part, type Span } from '../../../../common/constituency/tree'
import type { Checkpoint } from '../../../../common/distribution'
import { BACKOFF_WEIGHT, chainGraphFor } from './chain-builder'
import type { ChainGraph } from './chain-graph'
import { FREE_CHAIN, type ChainRule, type LabelPattern } from './chain-rule'
import type { ChartGrammar, Emission } from './chart-grammar'

/** One sentence under one set of constraints: all that a pass over the chart needs to know. */
export interface ChartPlan {
  grammar: ChartGrammar
  length: number
  emissions: Emission[][]
  /** By `cellAt`. Null for a span that no tree may use. */
  graphs: (ChainGraph | null)[]
  /** The most nodes in any of the graphs. */
  nodeCapacity: number
  checkpoint: Checkpoint
}

export const cellAt = (start: number, end: number): number => (end * (end - 1)) / 2 + start
export const cellCount = (length: number): number => (length * (length + 1)) / 2

const NO_NODES: ChainRule = { ...FREE_CHAIN, closed: true }

export function planChart(
  grammar: ChartGrammar,
  emissions: Emission[][],
  constraints: Constraints,
  options: { backoff: boolean; checkpoint: Checkpoint },
): ChartPlan {
  const length = emissions.length
  const graphs = mapCells(length, constraints, (rule, place) =>
    chainGraphFor(grammar, { rule, backoff: options.backoff ? place : null }),
  )
  return {
    grammar,
    length,
    emissions: options.backoff ? emissions.map((seen) => withEveryTag(grammar, seen)) : emissions,
    graphs,
    nodeCapacity: graphs.reduce((most, graph) => Math.max(most, graph?.nodes.length ?? 0), grammar.size),
    checkpoint: options.checkpoint,
  }
}

/**
 * What the constraints allow in each cell, by `cellAt`. A span that crosses a demanded node is null, so that not even a
 * helper can use it. A binary tree in which no span crosses a given span must contain that span. So it only remains to
 * say which nodes each span may show, which `allowedBy` does from the span's `ChainRule`.
 */
export function mapCells<Allowed>(
  length: number,
  constraints: Constraints,
  allowedBy: (rule: ChainRule, place: { isWord: boolean; isSentence: boolean }) => Allowed,
): (Allowed | null)[] {
  const crossed = crossedCells([...constraints.prefix, ...constraints.require], length)
  const rules = chainRules(constraints)
  const last = constraints.prefix.at(-1)
  const cells: (Allowed | null)[] = []
  const plain: Allowed[] = []
  for (let end = 1; end <= length; end++) {
    for (let start = 0; start < end; start++) {
      const place = { isWord: end - start === 1, isSentence: end - start === length }
      const rule = rules.get(cellAt(start, end))
      if (crossed[cellAt(start, end)]) cells.push(null)
      else if (rule) cells.push(allowedBy(rule, place))
      else {
        const isClosed = isSettled({ start, end }, last)
        const variant = Number(isClosed) + 2 * Number(place.isWord) + 4 * Number(place.isSentence)
        cells.push((plain[variant] ??= allowedBy(isClosed ? NO_NODES : FREE_CHAIN, place)))
      }
    }
  }
  return cells
}

/** Whether any further node over the span would come before the end of the validated prefix. */
function isSettled(span: Span, last: Part | undefined): boolean {
  return last !== undefined && !sameSpan(span, last) && preorder({ ...span, label: '' }, last) < 0
}

function crossedCells(demanded: Span[], length: number): Uint8Array {
  const crossed = new Uint8Array(cellCount(length))
  for (const { start, end } of demanded) {
    for (let inner = start + 1; inner < end; inner++) {
      crossed.fill(1, cellAt(0, inner), cellAt(start, inner))
      for (let beyond = end + 1; beyond <= length; beyond++) crossed[cellAt(inner, beyond)] = 1
    }
  }
  return crossed
}

function chainRules({ prefix, require, forbid, stacked = false }: Constraints): Map<number, ChainRule> {
  const rules = new Map<number, ChainRule>()
  const add = (parts: Part[], list: (rule: ChainRule) => LabelPattern[]): void => {
    for (const part of parts) {
      const cell = cellAt(part.start, part.end)
      const closed = isSettled(part, prefix.at(-1))
      const rule = rules.get(cell) ?? { top: [], closed, required: [], stacked, forbidden: [] }
      rules.set(cell, rule)
      list(rule).push({ label: part.label, isTag: part.isTag })
    }
  }
  add(prefix, (rule) => rule.top)
  add(require, (rule) => rule.required)
  add(forbid, (rule) => rule.forbidden)
  return rules
}

/** For back-off: lets a word also take the tags that the lexicon does not give it, at a penalty, or no tag at all. */
function withEveryTag(grammar: ChartGrammar, seen: Emission[]): Emission[] {
  const weights = new Map(seen.map(({ symbol, weight }) => [symbol, weight]))
  const likeliest = Math.max(...weights.values(), seen.length > 0 ? 0 : 1)
  return grammar.symbols.flatMap(({ label, isTag }, symbol) => {
    if (symbol === grammar.bareWord) return [{ symbol, weight: likeliest }]
    const weight = weights.get(symbol) ?? (isTag && label !== null ? likeliest * BACKOFF_WEIGHT : 0)
    return weight > 0 ? [{ symbol, weight }] : []
  })
}
