import { cellAt, cellCount, type ChartPlan } from './chart-plan'

const BLOCK_LENGTH = 1 << 15

/** A cell's nodes that have a derivation, ascending, and their values: entries `from` up to `to` of a shared block. */
export interface SparseCell {
  nodes: Int32Array
  values: Float64Array
  from: number
  to: number
}

/** A left child's values over the spans from one start: `data[origin + end]`, for ends from `first` to `last`. */
export interface LeftRow {
  symbol: number
  data: Float64Array
  origin: number
  /** The same for the outside values, if they were asked for. */
  outsideOrigin: number
  first: number
  last: number
}

/**
 * The chart's values, laid out so that the sum or maximum over split points reads two runs of memory.
 *
 * Cells are filled by ascending end, and within one end by descending start. All right children of a cell then share
 * its end, so only that one column is held densely. Left children get a row when they first have a value.
 * Cells and rows are cut from large blocks, because allocating a typed array costs more than filling it.
 */
export class ChartStorage {
  readonly rows: LeftRow[][]
  /** `column[symbol * stride + start]`, for starts from `firstStart[symbol]` to `lastStart[symbol]`. */
  readonly column: Float64Array
  readonly stride: number
  readonly firstStart: Int32Array
  readonly lastStart: Int32Array

  private readonly cells: (SparseCell | undefined)[]
  /** By start and symbol, the row's place in `rows[start]` plus 1. */
  private readonly rowNumbers: Int32Array
  private lastCell: SparseCell = { nodes: new Int32Array(0), values: new Float64Array(0), from: 0, to: 0 }
  private rowBlock = new Float64Array(0)
  private rowBlockUsed = 0

  constructor(
    private readonly plan: ChartPlan,
    /** The value of a node without a derivation. */
    private readonly zero: number,
    private readonly withOutside: boolean,
  ) {
    const { length, grammar } = plan
    this.stride = length + 1
    this.cells = new Array<SparseCell | undefined>(cellCount(length))
    this.rows = Array.from({ length }, () => [])
    this.rowNumbers = new Int32Array(length * grammar.size)
    this.column = new Float64Array(grammar.size * this.stride).fill(zero)
    this.firstStart = new Int32Array(grammar.size).fill(length)
    this.lastStart = new Int32Array(grammar.size).fill(-1)
  }

  cell(start: number, end: number): SparseCell | undefined {
    return this.cells[cellAt(start, end)]
  }

  valueOf(start: number, end: number, node: number): number {
    const cell = this.cell(start, end)
    if (!cell) return this.zero
    let low = cell.from
    let high = cell.to - 1
    while (low < high) {
      const middle = (low + high) >> 1
      if (cell.nodes[middle] < node) low = middle + 1
      else high = middle
    }
    return cell.nodes[low] === node ? cell.values[low] : this.zero
  }

  clearColumn(): void {
    this.column.fill(this.zero)
    this.firstStart.fill(this.plan.length)
    this.lastStart.fill(-1)
  }

  /** Brings back the column of a finished chart. */
  loadColumn(end: number): void {
    this.clearColumn()
    for (let start = end - 1; start >= 0; start--) {
      const cell = this.cell(start, end)
      if (cell) this.addToColumn(start, cell)
    }
  }

  store(start: number, end: number, dense: Float64Array, nodeCount: number): void {
    let { nodes, values, to } = this.lastCell
    if (to + nodeCount > nodes.length) {
      nodes = new Int32Array(BLOCK_LENGTH + nodeCount)
      values = new Float64Array(nodes.length)
      to = 0
    }
    const from = to
    const zero = this.zero
    for (let node = 0; node < nodeCount; node++) {
      // Written whether it is live or not: the processor cannot predict that branch.
      nodes[to] = node
      values[to] = dense[node]
      to += Number(dense[node] !== zero)
    }
    const cell = (this.lastCell = { nodes, values, from, to })
    if (to === from) return
    this.cells[cellAt(start, end)] = cell
    this.addToColumn(start, cell)
    if (end < this.plan.length) this.addToRows(start, end, cell)
  }

  private addToColumn(start: number, { nodes, values, from, to }: SparseCell): void {
    const { column, stride, firstStart, lastStart } = this
    for (let index = from; index < to && nodes[index] < lastStart.length; index++) {
      const symbol = nodes[index]
      column[symbol * stride + start] = values[index]
      firstStart[symbol] = start
      if (lastStart[symbol] < 0) lastStart[symbol] = start
    }
  }

  private addToRows(start: number, end: number, { nodes, values, from, to }: SparseCell): void {
    const { pairsFrom, size } = this.plan.grammar
    const rows = this.rows[start]
    for (let index = from; index < to && nodes[index] < size; index++) {
      const symbol = nodes[index]
      if (pairsFrom[symbol] === pairsFrom[symbol + 1]) continue
      const row = rows[(this.rowNumbers[start * size + symbol] ||= rows.push(this.newRow(end, symbol))) - 1]
      row.data[row.origin + end] = values[index]
      row.last = end
    }
  }

  private newRow(first: number, symbol: number): LeftRow {
    const width = this.plan.grammar.symbols[symbol].isTag ? 1 : this.plan.length - first
    const needed = this.withOutside ? 2 * width : width
    if (this.rowBlockUsed + needed > this.rowBlock.length) {
      this.rowBlock = new Float64Array(BLOCK_LENGTH + needed).fill(this.zero)
      this.rowBlockUsed = 0
    }
    const origin = this.rowBlockUsed - first
    this.rowBlockUsed += needed
    return { symbol, data: this.rowBlock, origin, outsideOrigin: origin + width, first, last: first }
  }
}
