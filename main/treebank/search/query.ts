import type { Content } from '../../../common/content'
import type { TreeKind } from '../../../common/tree-kinds'

/** A match: for each name, the index of its word or node. A bare word of a constituency tree has the index of its tag, or -1. */
export type Binding = Map<string, number>

export interface Query<Kind extends TreeKind = TreeKind> {
  /** The names in the pattern. By default a hit is shown at the first, and a replacement changes that one. */
  names: string[]
  /** A sentence that matches has a term from each of these lists. */
  terms: string[][]
  matches(sentence: Content<Kind>): Iterable<Binding>
}
