import { floatAt, intAt, setInt } from './vectors'

/** In place of a rule's number on an edge: the node has its right child's values, as in a chain of one symbol. */
export const IDENTITY = -1
/** In place of a rule's number on an edge: a step that the grammar lacks, which treats the parent's subsymbols alike. */
export const BACKOFF = -2
/** A span is one integer, with its end in this many low bits and its start above them. */
export const POSITION_BITS = 16

/** The addresses of the arrays of a `SymbolForest`, which constituency/latent/symbol-forest.ts describes. */
@unmanaged
export class Forest {
  symbols!: usize
  spans!: usize
  firstEdges!: usize
  rules!: usize
  lefts!: usize
  rights!: usize
  edgeWeights!: usize
  chains!: usize
}

/**
 * Prunes a forest in place, and gives the number of nodes left. A node that the root still reaches keeps the edges
 * whose posterior reaches the threshold, and its best edge in any case. `numbers` is room for an integer for each node.
 */
export function prune(forest: Forest, size: i32, posteriors: usize, threshold: f32, numbers: usize): i32 {
  const firstEdges = forest.firstEdges
  const lefts = forest.lefts
  const rights = forest.rights
  memory.fill(numbers, 0, (size as usize) << 2)
  setInt(numbers, size - 1, 1)
  for (let node = size - 1; node > 0; node--) {
    if (intAt(numbers, node) == 0) continue
    const last = intAt(firstEdges, node + 1)
    let best: f32 = 0
    for (let edge = intAt(firstEdges, node); edge < last; edge++) best = max(best, floatAt(posteriors, edge))
    for (let edge = intAt(firstEdges, node); edge < last; edge++) {
      if (floatAt(posteriors, edge) < min(best, threshold)) setInt(rights, edge, -1)
      else {
        setInt(numbers, intAt(lefts, edge), 1)
        setInt(numbers, intAt(rights, edge), 1)
      }
    }
  }

  setInt(numbers, 0, 0)
  let nodes = 1
  let edges = 0
  for (let node = 1, first = 0; node < size; node++) {
    const last = intAt(firstEdges, node + 1)
    if (intAt(numbers, node) != 0) {
      for (let edge = first; edge < last; edge++) {
        if (intAt(rights, edge) < 0) continue
        setInt(forest.rules, edges, intAt(forest.rules, edge))
        setInt(forest.edgeWeights, edges, intAt(forest.edgeWeights, edge))
        setInt(forest.chains, edges, intAt(forest.chains, edge))
        setInt(lefts, edges, intAt(numbers, intAt(lefts, edge)))
        setInt(rights, edges++, intAt(numbers, intAt(rights, edge)))
      }
      setInt(forest.symbols, nodes, intAt(forest.symbols, node))
      setInt(forest.spans, nodes, intAt(forest.spans, node))
      setInt(numbers, node, nodes++)
      setInt(firstEdges, nodes, edges)
    }
    first = last
  }
  return nodes
}
