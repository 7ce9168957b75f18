import { floatAt, intAt, setInt } from './vectors'

/** See constituency/latent/symbol-forest.ts. `FOREST_FIELDS` in ../workspace.ts lists these in the same order. */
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

/** In place: keeps the edges above the threshold, and each reached node's best. Gives the number of nodes left. */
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
