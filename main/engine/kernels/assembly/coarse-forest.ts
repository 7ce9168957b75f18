/**
 * Reads a pruned forest off a filled coarse chart, from the widest span down. The root starts with a *mass* of 1. Each
 * node drops the edges whose posterior would be under the threshold, apart from its best, and shares its mass among the
 * others in proportion to their inside values. So a mass is a posterior in the pruned forest, and only nodes that
 * survive are visited.
 *
 * A parent is read before its children have node numbers, so its edges first hold the addresses where those numbers
 * will be. To save two tables of the chart's size, a top's number overwrites its mass, and a bottom's number overwrites
 * its inside value. The chart must therefore be filled again before it is read again.
 */
import { bottomsOf, cellAt, chainAt, Chart, HELPER_PRIOR, ruleAt, scaleSplits, sumPairs, topsOf } from './coarse-chart'
import { BACKOFF, Forest, POSITION_BITS } from './symbol-forest'
import { addFloat, clear, dot, floatAt, intAt, setFloat, setInt } from './vectors'

/** The state of one reading of a chart. */
@unmanaged
export class Reader {
  nodeCount: i32 = 0
  edgeCount: i32 = 0
  /** The most edges and nodes that `draft` can hold. Further ones are counted but not kept. */
  capacity: i32 = 0
  threshold: f32 = 0
  /** The distance in bytes from a top in the chart to its mass, and later to its node number. */
  topToMass: i32 = 0
  /** The forest so far. Parents come before children here, and a child is given as the address of its number. */
  draft: Forest = changetype<Forest>(0)
  /** For the cell at hand: a `Bottom` for each symbol, and the array of `Candidate`s that they have found. */
  bottoms!: usize
  found!: usize
  foundCount: i32 = 0
}

/** A binary edge of the cell at hand, before it enters the forest. */
@unmanaged
export class Candidate {
  rule: i32 = 0
  /** The addresses of its children among the chart's tops. */
  leftTop!: usize
  rightTop!: usize
  penalty: f32 = 0
  inside: f32 = 0
  /** The one found before it for the same parent, or 0. */
  previous!: usize
}

/** A symbol at the bottom of the cell at hand, with the edges that it has so far. */
@unmanaged
export class Bottom {
  mass: f32 = 0
  /** The inside value above which an edge passes the threshold. */
  bar: f32 = 0
  /** The inside value that the next edge must beat: that of the best edge so far, until one passes `bar`. */
  least: f32 = 0
  /** The summed inside values of the edges kept, and the address of the last of them. */
  kept: f32 = 0
  last!: usize
}

function bottomAt(reader: Reader, symbol: i32): Bottom {
  return changetype<Bottom>(reader.bottoms + (symbol as usize) * offsetof<Bottom>())
}

/**
 * Adds an edge to a bottom. Until one passes the bar, each replaces the one before, so the best edge always survives.
 */
function offer(reader: Reader, bottom: Bottom, rule: i32, left: usize, right: usize, penalty: f32, inside: f32): void {
  const replaces = bottom.last != 0 && bottom.least < bottom.bar
  if (!replaces && reader.foundCount == reader.capacity) return
  const edge = changetype<Candidate>(
    replaces ? bottom.last : reader.found + (reader.foundCount++ as usize) * offsetof<Candidate>(),
  )
  edge.rule = rule
  edge.leftTop = left
  edge.rightTop = right
  edge.penalty = penalty
  edge.inside = inside
  if (!replaces) edge.previous = bottom.last
  bottom.last = changetype<usize>(edge)
  bottom.kept = replaces ? inside : bottom.kept + inside
  bottom.least = min(bottom.bar, inside)
}

function offerPhraseRules(chart: Chart, reader: Reader, lefts: usize, splits: i32): void {
  sumPairs(chart, lefts, splits)
  const rules = chart.rules
  const pairs = chart.pairs
  const rowBytes = chart.rowBytes
  for (let parent = 0; parent < 2 * chart.phrases; parent++) {
    const bottom = bottomAt(reader, parent)
    if (bottom.mass == 0) continue
    const last = intAt(chart.firstByParent, parent + 1)
    for (let index = intAt(chart.firstByParent, parent); index < last; index++) {
      const rule = ruleAt(rules, index)
      if (rule.weight * floatAt(pairs + (rule.left as usize) * rowBytes, rule.right) <= bottom.least) continue
      let left = lefts + ((rule.left as usize) << 2)
      let scaledRight = chart.scaledRights + ((rule.right as usize) << 2)
      for (let split = 0; split < splits; split++, left += chart.cellBytes, scaledRight += rowBytes) {
        const inside = rule.weight * load<f32>(left) * load<f32>(scaledRight)
        if (inside > bottom.least)
          offer(reader, bottom, rule.number, left, (intAt(chart.rights, split) + 4 * rule.right) as usize, 1, inside)
      }
    }
  }
}

function offerTagRules(chart: Chart, reader: Reader, firsts: usize, lefts: usize, split: i32, isWordLeft: bool): void {
  const leftTops = lefts + (split as usize) * chart.cellBytes
  const rightTops = intAt(chart.rights, split) as usize
  const factor = floatAt(chart.factors, split)
  const rules = chart.rules
  for (let tag = 2 * chart.phrases; tag < chart.size; tag++) {
    if (floatAt(isWordLeft ? leftTops : rightTops, tag) == 0) continue
    for (let index = intAt(firsts, tag), last = intAt(firsts, tag + 1); index < last; index++) {
      const rule = ruleAt(rules, index)
      const left = leftTops + ((rule.left as usize) << 2)
      const right = rightTops + ((rule.right as usize) << 2)
      const inside = factor * rule.weight * load<f32>(left) * load<f32>(right)
      const bottom = bottomAt(reader, rule.parent)
      if (inside > bottom.least) offer(reader, bottom, rule.number, left, right, 1, inside)
    }
  }
}

function offerBackoff(chart: Chart, reader: Reader, lefts: usize, splits: i32): void {
  for (let parent = 0; parent < 2 * chart.phrases; parent++) {
    const bottom = bottomAt(reader, parent)
    const helper = chart.phrases + (parent % chart.phrases)
    for (let split = 0; bottom.mass > 0 && split < splits; split++) {
      const rightTops = intAt(chart.rights, split) as usize
      const anyRight = dot(chart.priors, rightTops, chart.cellBytes)
      for (let leftSymbol = 0; leftSymbol < chart.size; leftSymbol++) {
        const left = lefts + (split as usize) * chart.cellBytes + ((leftSymbol as usize) << 2)
        const weight = chart.backoff * (leftSymbol == helper ? HELPER_PRIOR : floatAt(chart.priors, leftSymbol))
        const above = weight * floatAt(chart.factors, split) * load<f32>(left)
        for (let rightSymbol = 0; above * anyRight > bottom.least && rightSymbol < chart.size; rightSymbol++) {
          const prior = floatAt(chart.priors, rightSymbol)
          const right = rightTops + ((rightSymbol as usize) << 2)
          const inside = above * prior * load<f32>(right)
          if (inside > bottom.least) offer(reader, bottom, BACKOFF, left, right, weight * prior, inside)
        }
      }
    }
  }
}

function addEdge(reader: Reader, rule: i32, left: usize, right: usize, penalty: f32, chain: i32): void {
  const edge = reader.edgeCount++
  if (edge >= reader.capacity) return
  const draft = reader.draft
  setInt(draft.rules, edge, rule)
  setInt(draft.lefts, edge, left as i32)
  setInt(draft.rights, edge, right as i32)
  setFloat(draft.edgeWeights, edge, penalty)
  setInt(draft.chains, edge, chain)
}

/** Starts a node, to which the edges added next belong, and gives its number. */
function addNode(reader: Reader, symbol: i32, start: i32, end: i32): i32 {
  const node = min(reader.nodeCount++, reader.capacity - 1)
  setInt(reader.draft.symbols, node, symbol)
  setInt(reader.draft.spans, node, (start << POSITION_BITS) | end)
  setInt(reader.draft.firstEdges, node, reader.edgeCount)
  return node
}

/** Makes a node of each top that has mass, and passes the mass down its chains, which must be sorted by top symbol. */
function readTops(chart: Chart, reader: Reader, start: i32, end: i32, chains: usize, chainCount: i32): void {
  const cell = cellAt(chart, start, end)
  const masses = (topsOf(chart, cell) as i32) + reader.topToMass
  const bottoms = bottomsOf(chart, cell)
  for (let first = 0, last = 0; first < chainCount; first = last) {
    const symbol = chainAt(chains, first).top
    while (last < chainCount && chainAt(chains, last).top == symbol) last++
    const mass = floatAt(masses, symbol)
    if (mass == 0) continue
    let total: f32 = 0
    let best: f32 = 0
    for (let index = first; index < last; index++) {
      const inside = chainAt(chains, index).weight * floatAt(bottoms, chainAt(chains, index).bottom)
      total += inside
      best = max(best, inside)
    }
    setInt(masses, symbol, addNode(reader, symbol, start, end))
    const bar = min(best, (reader.threshold / mass) * total)
    for (let index = first; index < last; index++) {
      const chain = chainAt(chains, index)
      const inside = chain.weight * floatAt(bottoms, chain.bottom)
      if (inside == 0 || inside < bar) continue
      bottomAt(reader, chain.bottom).mass += max(mass * (inside / total), f32.MIN_NORMAL_VALUE)
      addEdge(reader, chain.rule, 0, bottoms + ((chain.bottom as usize) << 2), chain.penalty, index)
    }
  }
}

/** Wider spans must have been read first. */
export function readCell(chart: Chart, reader: Reader, start: i32, end: i32, chains: usize, chainCount: i32): void {
  const cell = cellAt(chart, start, end)
  const bottoms = bottomsOf(chart, cell)
  const splits = end - start - 1
  if (dot(topsOf(chart, cell), (topsOf(chart, cell) as i32) + reader.topToMass, chart.cellBytes) == 0) return
  clear(reader.bottoms, (chart.size as usize) * offsetof<Bottom>())
  readTops(chart, reader, start, end, chains, chainCount)
  if (splits > 0) {
    for (let symbol = 0; symbol < 2 * chart.phrases; symbol++) {
      const bottom = bottomAt(reader, symbol)
      if (bottom.mass == 0) bottom.least = f32.MAX_VALUE
      else bottom.bar = (reader.threshold / bottom.mass) * floatAt(bottoms, symbol)
    }
    const lefts = topsOf(chart, cell - splits)
    reader.foundCount = 0
    scaleSplits(chart, start, end)
    offerPhraseRules(chart, reader, lefts, splits)
    offerTagRules(chart, reader, chart.firstByLeft, lefts, 0, true)
    offerTagRules(chart, reader, chart.firstByRight, lefts, splits - 1, false)
    if (chart.backoff > 0) offerBackoff(chart, reader, lefts, splits)
  }
  for (let symbol = 0; symbol < chart.size; symbol++) {
    const bottom = bottomAt(reader, symbol)
    if (bottom.mass == 0) continue
    setInt(bottoms, symbol, addNode(reader, symbol, start, end))
    for (let at = bottom.last; at != 0; at = changetype<Candidate>(at).previous) {
      const edge = changetype<Candidate>(at)
      const left = (edge.leftTop as i32) + reader.topToMass
      const right = (edge.rightTop as i32) + reader.topToMass
      // The floor keeps mass times top from underflowing, which would make this function skip the child's cell.
      const mass = max<f32>(bottom.mass * (edge.inside / bottom.kept), 1e-20)
      addFloat(left, 0, mass)
      addFloat(right, 0, mass)
      addEdge(reader, edge.rule, left, right, edge.penalty, -1)
    }
  }
}

/** Copies the draft in reverse, so that children come before parents, and turns its addresses into node numbers. */
export function finishForest(reader: Reader, into: Forest): void {
  const from = reader.draft
  const nodes = reader.nodeCount
  const edges = reader.edgeCount
  for (let node = 0; node < nodes; node++) {
    setInt(into.symbols, nodes - node, intAt(from.symbols, node))
    setInt(into.spans, nodes - node, intAt(from.spans, node))
    setInt(into.firstEdges, nodes - node + 1, edges - intAt(from.firstEdges, node))
  }
  for (let edge = 0, to = edges - 1; edge < edges; edge++, to--) {
    const left = intAt(from.lefts, edge)
    setInt(into.lefts, to, left == 0 ? 0 : nodes - load<i32>(left))
    setInt(into.rights, to, nodes - load<i32>(intAt(from.rights, edge)))
    setInt(into.rules, to, intAt(from.rules, edge))
    setInt(into.edgeWeights, to, intAt(from.edgeWeights, edge))
    setInt(into.chains, to, intAt(from.chains, edge))
  }
}
