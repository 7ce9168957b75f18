/** A treebank as the kernels read it: the derivations of all trees in a row, with node 0 for a missing child. */
import { lexiconForm } from '../pcfg/word-classes'
import type { RuleShape } from './blocks'
import type { Profiles } from './profiles'
import { rulesOf, type PlainTree, type StoredSkeleton, type Symbols } from './skeleton'

export interface TreebankForest {
  /** The skeleton's rules, then one for each tag with a word or a class of rare words. */
  shapes: RuleShape[]
  /** By node. */
  symbols: number[]
  rules: number[]
  lefts: number[]
  rights: number[]
  treeStarts: number[]
  /** Each word's node, and its row among the profiles. */
  leaves: { node: number; row: number }[]
}

export function treebankForest(
  trees: readonly PlainTree[],
  skeleton: StoredSkeleton,
  symbols: Symbols,
  profiles: Profiles,
  trainedAs: (row: number) => number,
): TreebankForest {
  const { none } = symbols
  const shapes: RuleShape[] = rulesOf(skeleton)
  const ruleOf = new Map(shapes.map(({ parent, left, right }, rule) => [symbols.ruleKey(parent, left, right), rule]))
  const ruleOfRow = new Map<number, number>()
  const forest: TreebankForest = {
    shapes,
    symbols: [none],
    rules: [0],
    lefts: [0],
    rights: [0],
    treeStarts: [1],
    leaves: [],
  }
  const add = (symbol: number, rule: number, left: number, right: number): { symbol: number; node: number } => {
    forest.rules.push(rule)
    forest.lefts.push(left)
    forest.rights.push(right)
    return { symbol, node: forest.symbols.push(symbol) - 1 }
  }
  for (const tree of trees) {
    symbols.derive(
      tree,
      (tag, word) => {
        const row = profiles.rowOf(lexiconForm(word), tag)
        const trained = trainedAs(row)
        if (!ruleOfRow.has(trained)) ruleOfRow.set(trained, shapes.push({ parent: tag, left: none, right: none }) - 1)
        forest.leaves.push({ node: forest.symbols.length, row })
        return add(tag, ruleOfRow.get(trained) as number, 0, 0)
      },
      (parent, left, right) =>
        add(
          parent,
          ruleOf.get(symbols.ruleKey(parent, left?.symbol ?? none, right.symbol)) as number,
          left?.node ?? 0,
          right.node,
        ),
    )
    forest.treeStarts.push(forest.symbols.length)
  }
  return forest
}
