import { FOREST, POSITION_BITS } from '../../kernels/compiled'
import type { Workspace } from '../../kernels/workspace'

/**
 * The derivations of one sentence that are still in the running, over unsplit symbols. A span has *bottom* nodes, whose
 * edges are binary rules, and *top* nodes, whose edges are chains. Children come before parents, node 0 stands for a
 * missing child, and the root is last. A node's edges of one rule lie together.
 */
export interface SymbolForest {
  /** By node. A span is its start times 2¹⁶ plus its end. */
  symbols: Int32Array
  spans: Int32Array
  firstEdges: Int32Array
  /**
   * By edge. Its weight multiplies its rule's. `chains` has its chain's place in the cell's list, or -1 for a binary
   * edge.
   */
  rules: Int32Array
  lefts: Int32Array
  rights: Int32Array
  edgeWeights: Float32Array
  chains: Int32Array
}

export const startOf = (span: number): number => span >> POSITION_BITS
export const endOf = (span: number): number => span & ((1 << POSITION_BITS) - 1)

/** Room for a forest in the workspace. The arrays are not cleared. */
export function reserveForest(space: Workspace, nodes: number, edges: number): SymbolForest {
  const ints = (length: number): Int32Array => space.uncleared(Int32Array, length)
  return {
    ...{ symbols: ints(nodes), spans: ints(nodes), firstEdges: ints(nodes + 1) },
    ...{ rules: ints(edges), lefts: ints(edges), rights: ints(edges), chains: ints(edges) },
    edgeWeights: space.uncleared(Float32Array, edges),
  }
}

/** Views of its first nodes, or a copy of them that outlives the workspace. */
export function firstNodes(forest: SymbolForest, nodes: number, how: 'subarray' | 'slice'): SymbolForest {
  const edges = forest.firstEdges[nodes]
  return {
    symbols: forest.symbols[how](0, nodes),
    spans: forest.spans[how](0, nodes),
    firstEdges: forest.firstEdges[how](0, nodes + 1),
    rules: forest.rules[how](0, edges),
    lefts: forest.lefts[how](0, edges),
    rights: forest.rights[how](0, edges),
    edgeWeights: forest.edgeWeights[how](0, edges),
    chains: forest.chains[how](0, edges),
  }
}

/**
 * Drops the edges whose posterior is under the threshold, apart from each node's best. It overwrites the forest given.
 */
export function pruned(
  space: Workspace,
  forest: SymbolForest,
  posteriors: Float32Array,
  threshold: number,
): SymbolForest {
  const { length } = forest.symbols
  const address = space.struct(FOREST, forest)
  return firstNodes(
    forest,
    space.kernels.prune(address, length, posteriors.byteOffset, threshold, space.reserve(4 * length)),
    'subarray',
  )
}
