/**
 * All that TypeScript sees of the kernels. For each export here, scripts/build-kernels.js writes a counterpart into
 * ../compiled.ts: a signature for a function, a layout for a class, and the value of a constant or an enum.
 */
export { AdamLayer, adamStep } from './adam'
export { Chain, Chart, fillCell, Rule } from './coarse-chart'
export { Bottom, Candidate, finishForest, readCell, Reader } from './coarse-forest'
export { Board, dismiss, serve, spread, Task } from './crew'
export { decodeBlock } from './decode'
export { addFloats, BLOCK_COLUMNS, BLOCK_ROWS, multiply, rectifiedSum, transpose } from './dense'
export { hashTemplates, sumArcPairs, sumNeighbours } from './features'
export { inside, outside, Pass } from './passes'
export { RowSlot, SparseEntry, sumRows } from './rows'
export {
  backThroughLinks,
  backThroughSplits,
  cellPosterior,
  joinSplits,
  linkTops,
  SpanDerivatives,
  SpanTables,
} from './span-chart'
export { BACKOFF, Forest, IDENTITY, POSITION_BITS, prune } from './symbol-forest'
export { Training } from './training'
