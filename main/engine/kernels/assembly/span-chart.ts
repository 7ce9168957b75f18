/**
 * The inner loops of the span CRF, whose tables constituency/span/inside.ts explains. All values are doubles. A *run* has
 * one for each parent, and there is an even number of parents.
 */

@unmanaged
export class SpanTables {
  /** The length of a run, in bytes. */
  runBytes!: usize
  children: i32 = 0
  /** For each place, a run for each child. */
  firstLinks!: usize
  middleLinks!: usize
  lastLinks!: usize
  /** By cell: one scale, and one run of each table. */
  scales!: usize
  firsts!: usize
  middles!: usize
  rows!: usize
  wholes!: usize
  /** By child, for the cell at hand. */
  tops!: usize
}

/** The derivatives of the log total by the values of `SpanTables`. Those by wholes and tops are for the cell at hand. */
@unmanaged
export class SpanDerivatives {
  firsts!: usize
  middles!: usize
  rows!: usize
  wholes!: usize
  tops!: usize
}

function cellAt(start: i32, end: i32): usize {
  return (((end * (end - 1)) >> 1) + start) as usize
}

function doubleAt(array: usize, index: usize): f64 {
  return load<f64>(array + (index << 3))
}

function splitScale(tables: SpanTables, start: i32, split: i32, end: i32): f64 {
  return doubleAt(tables.scales, cellAt(start, split)) + doubleAt(tables.scales, cellAt(split, end))
}

/** Scales are logs of powers of two, so this exponential is exact. `Math.exp` has a table, which a workspace overwrites. */
function factorFor(logRatio: f64): f64 {
  return reinterpret<f64>((min(max(nearest(logRatio / Math.LN2) + 1023, 0), 2046) as i64) << 52)
}

function gathered(total: v128, value: v128, isViterbi: bool): v128 {
  return isViterbi ? f64x2.pmax(total, value) : f64x2.add(total, value)
}

function gather(at: usize, value: v128, isViterbi: bool): void {
  v128.store(at, gathered(v128.load(at), value, isViterbi))
}

/** Fills a cell's wholes, and its rows of two or more children. Gives the scale that they are on. */
export function joinSplits(tables: SpanTables, start: i32, end: i32, isViterbi: bool): f64 {
  const bytes = tables.runBytes
  let scale: f64 = -Infinity
  for (let split = start + 1; split < end; split++) scale = max(scale, splitScale(tables, start, split, end))
  const wholes = tables.wholes + cellAt(start, end) * bytes
  const rows = tables.rows + cellAt(start, end) * bytes
  for (let split = start + 1; split < end; split++) {
    const own = splitScale(tables, start, split, end)
    if (own === -Infinity) continue
    const factor = f64x2.splat(factorFor(own - scale))
    const firsts = tables.firsts + cellAt(start, split) * bytes
    const middles = tables.middles + cellAt(start, split) * bytes
    const rests = tables.rows + cellAt(split, end) * bytes
    for (let at: usize = 0; at < bytes; at += 16) {
      const rest = f64x2.mul(factor, v128.load(rests + at))
      gather(wholes + at, f64x2.mul(v128.load(firsts + at), rest), isViterbi)
      gather(rows + at, f64x2.mul(v128.load(middles + at), rest), isViterbi)
    }
  }
  return scale
}

/** Links the tops into a cell's firsts, middles and rows, and brings its largest value near 1. Gives the divisor's log. */
export function linkTops(tables: SpanTables, cell: usize, isViterbi: bool): f64 {
  const bytes = tables.runBytes
  const firsts = tables.firsts + cell * bytes
  const middles = tables.middles + cell * bytes
  const rows = tables.rows + cell * bytes
  const firstLinks = tables.firstLinks
  const middleLinks = tables.middleLinks
  const lastLinks = tables.lastLinks
  // A wider span has no tags among its tops.
  let end = tables.tops + ((tables.children as usize) << 3)
  while (end > tables.tops && load<f64>(end - 8) === 0) end -= 8
  for (let at: usize = 0; at < bytes; at += 16) {
    let first = f64x2.splat(0)
    let middle = first
    let last = v128.load(rows + at)
    for (let child = tables.tops, link = at; child < end; child += 8, link += bytes) {
      const top = v128.load64_splat(child)
      first = gathered(first, f64x2.mul(top, v128.load(firstLinks + link)), isViterbi)
      middle = gathered(middle, f64x2.mul(top, v128.load(middleLinks + link)), isViterbi)
      last = gathered(last, f64x2.mul(top, v128.load(lastLinks + link)), isViterbi)
    }
    v128.store(firsts + at, first)
    v128.store(middles + at, middle)
    v128.store(rows + at, last)
  }

  let largest: f64 = 0
  for (let at: usize = 0; at < bytes; at += 8) largest = max(largest, max(load<f64>(firsts + at), load<f64>(rows + at)))
  if (largest === 0) return -Infinity
  const logDivisor = (((reinterpret<i64>(largest) >> 52) - 1023) as f64) * Math.LN2
  const factor = factorFor(-logDivisor)
  scaleRun(firsts, bytes, factor)
  scaleRun(middles, bytes, factor)
  scaleRun(rows, bytes, factor)
  scaleRun(tables.wholes + cell * bytes, bytes, factor)
  return logDivisor
}

function scaleRun(run: usize, bytes: usize, factor: f64): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(run + at, f64x2.mul(v128.load(run + at), f64x2.splat(factor)))
}

function dotRuns(a: usize, b: usize, bytes: usize): f64 {
  let sum = f64x2.splat(0)
  for (let at: usize = 0; at < bytes; at += 16) sum = f64x2.add(sum, f64x2.mul(v128.load(a + at), v128.load(b + at)))
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)
}

/** The probability that a tree uses the cell, as a child or as a row. */
export function cellPosterior(tables: SpanTables, by: SpanDerivatives, cell: usize): f64 {
  const bytes = tables.runBytes
  const at = cell * bytes
  return (
    dotRuns(tables.firsts + at, by.firsts + at, bytes) +
    dotRuns(tables.middles + at, by.middles + at, bytes) +
    dotRuns(tables.rows + at, by.rows + at, bytes)
  )
}

/** The derivative of `linkTops`. */
export function backThroughLinks(tables: SpanTables, by: SpanDerivatives, cell: usize): void {
  const bytes = tables.runBytes
  for (let child: usize = 0; child < (tables.children as usize); child++) {
    let sum: f64 = 0
    if (doubleAt(tables.tops, child) > 0)
      sum =
        dotRuns(by.firsts + cell * bytes, tables.firstLinks + child * bytes, bytes) +
        dotRuns(by.middles + cell * bytes, tables.middleLinks + child * bytes, bytes) +
        dotRuns(by.rows + cell * bytes, tables.lastLinks + child * bytes, bytes)
    store<f64>(by.tops + (child << 3), sum)
  }
}

/** The derivative of `joinSplits`. */
export function backThroughSplits(tables: SpanTables, by: SpanDerivatives, start: i32, end: i32): void {
  const bytes = tables.runBytes
  const byRows = by.rows + cellAt(start, end) * bytes
  for (let split = start + 1; split < end; split++) {
    const own = splitScale(tables, start, split, end)
    if (own === -Infinity) continue
    const factor = f64x2.splat(factorFor(own - doubleAt(tables.scales, cellAt(start, end))))
    const left = cellAt(start, split) * bytes
    const right = cellAt(split, end) * bytes
    for (let at: usize = 0; at < bytes; at += 16) {
      const whole = f64x2.mul(factor, v128.load(by.wholes + at))
      const row = f64x2.mul(factor, v128.load(byRows + at))
      const rest = v128.load(tables.rows + right + at)
      gather(by.firsts + left + at, f64x2.mul(whole, rest), false)
      gather(by.middles + left + at, f64x2.mul(row, rest), false)
      const asWhole = f64x2.mul(whole, v128.load(tables.firsts + left + at))
      gather(by.rows + right + at, f64x2.add(asWhole, f64x2.mul(row, v128.load(tables.middles + left + at))), false)
    }
  }
}
