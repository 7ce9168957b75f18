import { partKey, type Constituent } from '../../../../common/constituency/tree'

/** A tree's wrong nodes less its right ones: its wrong and missing nodes, but for a constant. A gold node matches once. */
export function errorCounter(
  gold: readonly Constituent[],
  tagWeight: number,
): (tree: readonly Constituent[]) => number {
  const keys = gold.map(partKey)
  return (tree) => {
    const unmatched = new Map<string, number>()
    for (const key of keys) unmatched.set(key, (unmatched.get(key) ?? 0) + 1)
    return tree.reduce((sum, node) => {
      const left = unmatched.get(partKey(node)) ?? 0
      unmatched.set(partKey(node), left - 1)
      return sum + (node.isTag ? tagWeight : 1) * (left > 0 ? -1 : 1)
    }, 0)
  }
}
