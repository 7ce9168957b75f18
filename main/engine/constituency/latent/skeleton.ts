/**
 * The unsplit grammar that latent grammars refine. Rules are binarised to the left with one helper for each phrase:
 * NP → DT JJ NN gives NP → @NP NN and @NP → DT JJ. Each tree has exactly one derivation.
 */
import { z } from 'zod'
import { bare, childLister, WRAPPER, type Child, type Constituent } from '../../../../common/constituency/tree'
import { UserError } from '../../../../common/errors'
import { longList, natural } from '../../../../common/schemas'
import { lexiconForm } from '../pcfg/word-classes'

/** Whatever else its nodes carry, such as function tags and empty elements, is ignored. */
export interface PlainTree {
  words: readonly string[]
  nodes: readonly Constituent[]
}

/** Symbols are numbered phrases first, then their helpers, then tags, and last the missing child of a unary rule. */
export const skeletonSchema = z
  .object({
    /** The first of each is '': the root, and the tag of an untagged word. */
    phrases: z.array(z.string()).min(1),
    tags: z.array(z.string()).min(1),
    /** Parent, left, right and count for each rule. A unary rule has only a right child. */
    rules: z.instanceof(Int32Array),
    /** The chains of unary rules in the treebank, as symbols from the top down. */
    chains: z.array(z.array(natural).min(2)),
    /** [word, [tag symbol, count] for each of its tags] */
    lexicon: longList<[string, [number, number][]]>(
      (entry) =>
        typeof entry[0] === 'string' &&
        Array.isArray(entry[1]) &&
        entry[1].length > 0 &&
        entry[1].every((own) => Number.isInteger(own?.[0]) && typeof own[1] === 'number' && own[1] > 0),
    ),
  })
  .refine(({ phrases, tags, rules, chains, lexicon }) => {
    const [firstTag, size] = [2 * phrases.length, 2 * phrases.length + tags.length]
    const limits = [firstTag, size + 1, size, Infinity]
    return (
      rules.length % 4 === 0 &&
      rules.every((value, at) => value >= 0 && value < limits[at % 4]) &&
      chains.every((chain) => chain.every((symbol) => symbol < size)) &&
      lexicon.length > 0 &&
      lexicon.every((entry) => entry[1].every((own) => own[0] >= firstTag && own[0] < size))
    )
  }, 'a rule names a symbol that the model lacks')
export type StoredSkeleton = z.infer<typeof skeletonSchema>

export interface Rule {
  parent: number
  left: number
  right: number
  count: number
}

export const ROOT = 0

export class Symbols {
  readonly firstTag: number
  readonly size: number
  /** Stands for a child that a rule lacks. */
  readonly none: number
  private readonly numbers: [Map<string, number>, Map<string, number>]

  constructor(
    readonly phrases: string[],
    readonly tags: string[],
  ) {
    this.firstTag = 2 * phrases.length
    this.size = this.none = this.firstTag + tags.length
    this.numbers = [
      new Map(phrases.map((label, index) => [label, index])),
      new Map(tags.map((label, index) => [label, this.firstTag + index])),
    ]
  }

  numberOf(label: string, isTag: boolean): number | undefined {
    return this.numbers[Number(isTag)].get(label)
  }

  /** '' for one that the user does not see. */
  labelOf(symbol: number): string {
    return this.isTag(symbol) ? this.tags[symbol - this.firstTag] : (this.phrases[symbol] ?? '')
  }

  isTag(symbol: number): boolean {
    return symbol >= this.firstTag
  }

  isHelper(symbol: number): boolean {
    return symbol >= this.phrases.length && symbol < this.firstTag
  }

  /** The helper that binarises a phrase's rules. Given a helper, it gives that helper. */
  helperOf(symbol: number): number {
    return this.phrases.length + (symbol % this.phrases.length)
  }

  /** The same symbol in another numbering, if that has it. */
  translate(symbol: number, into: Symbols): number | undefined {
    if (symbol === this.none) return into.none
    if (!this.isHelper(symbol)) return into.numberOf(this.labelOf(symbol), this.isTag(symbol))
    const phrase = this.translate(symbol - this.phrases.length, into)
    return phrase === undefined ? undefined : into.helperOf(phrase)
  }

  ruleKey(parent: number, left: number, right: number): number {
    return (parent * (this.size + 1) + left) * (this.size + 1) + right
  }

  /** Builds a tree's derivation from the bottom up. */
  derive<Node extends { symbol: number }>(
    { words, nodes }: PlainTree,
    leaf: (tag: number, word: string) => Node,
    join: (parent: number, left: Node | null, right: Node) => Node,
  ): Node {
    const childrenOf = childLister({ wrapper: null, nodes: nodes.map(bare), empties: [] }, words.length)
    const visit = (child: Child): Node => {
      if (child.kind !== 'node') return leaf(this.firstTag, words[child.index])
      const { label, isTag, start } = nodes[child.index]
      const symbol = this.numberOf(label, isTag) as number
      return isTag ? leaf(symbol, words[start]) : expand(symbol, child.index)
    }
    const expand = (symbol: number, index: number): Node => {
      const children = childrenOf(index)
      let built = visit(children[0])
      for (let next = 1; next < children.length; next++)
        built = join(next === children.length - 1 ? symbol : this.helperOf(symbol), built, visit(children[next]))
      return children.length > 1 ? built : join(symbol, null, built)
    }
    return expand(ROOT, WRAPPER)
  }
}

export function rulesOf({ rules }: StoredSkeleton): Rule[] {
  return Array.from({ length: rules.length / 4 }, (_, rule) => {
    const [parent, left, right, count] = rules.subarray(4 * rule, 4 * rule + 4)
    return { parent, left, right, count }
  })
}

/**
 * Counts the rules, chains and words of the trees. Everything is sorted, so the model keeps no trace of the order of
 * the text. With `earlier`, the counts are added to that skeleton's, and each new tree counts `weight` times.
 */
export function countSkeleton(
  trees: readonly PlainTree[],
  earlier?: { skeleton: StoredSkeleton; weight: number },
): StoredSkeleton {
  if (trees.length === 0) throw new UserError('the training files hold no tree with words')
  const { skeleton = { phrases: [''], tags: [''], rules: new Int32Array(0), chains: [], lexicon: [] }, weight = 1 } =
    earlier ?? {}
  const labels = [new Set(skeleton.phrases), new Set(skeleton.tags)]
  for (const { nodes } of trees) for (const { label, isTag } of nodes) labels[Number(isTag)].add(label)
  const symbols = new Symbols([...labels[0]].sort(), [...labels[1]].sort())

  const before = new Symbols(skeleton.phrases, skeleton.tags)
  const now = (symbol: number): number => before.translate(symbol, symbols) as number
  const rules = new Map<number, Rule>()
  for (const { count, ...shape } of rulesOf(skeleton)) {
    const [parent, left, right] = [shape.parent, shape.left, shape.right].map(now)
    rules.set(symbols.ruleKey(parent, left, right), { parent, left, right, count })
  }
  const chains = new Map(skeleton.chains.map((chain) => [chain.map(now).join(), chain.map(now)]))
  const lexicon = new Map(
    skeleton.lexicon.map(([word, tags]) => [word, new Map(tags.map(([tag, count]) => [now(tag), count]))]),
  )
  for (const tree of trees) {
    symbols.derive(
      tree,
      (symbol, word) => {
        const tags = lexicon.get(lexiconForm(word)) ?? new Map<number, number>()
        lexicon.set(lexiconForm(word), tags.set(symbol, (tags.get(symbol) ?? 0) + weight))
        return { symbol, chain: [symbol] }
      },
      (parent, leftNode, { symbol: right, chain: below }) => {
        const left = leftNode?.symbol ?? symbols.none
        const rule = rules.get(symbols.ruleKey(parent, left, right)) ?? { parent, left, right, count: 0 }
        rules.set(symbols.ruleKey(parent, left, right), rule)
        rule.count += weight
        const chain = leftNode || parent === ROOT ? [parent] : [parent, ...below]
        for (let end = 2; end <= chain.length; end++) chains.set(chain.slice(0, end).join(), chain.slice(0, end))
        return { symbol: parent, chain }
      },
    )
  }
  const sorted = <Key, Value>(map: Map<Key, Value>): [Key, Value][] => [...map].sort(([a], [b]) => (a < b ? -1 : 1))
  return {
    phrases: symbols.phrases,
    tags: symbols.tags,
    rules: Int32Array.from(sorted(rules).flatMap(([, { parent, left, right, count }]) => [parent, left, right, count])),
    chains: sorted(chains).map(([, chain]) => chain),
    lexicon: sorted(lexicon).map(([word, tags]) => [word, sorted(tags)]),
  }
}

/** How often each symbol occurs. */
export function symbolCounts(skeleton: StoredSkeleton): Float64Array {
  const counts = new Float64Array(2 * skeleton.phrases.length + skeleton.tags.length + 1)
  for (const { parent, count } of rulesOf(skeleton)) counts[parent] += count
  skeleton.lexicon.forEach((entry) => entry[1].forEach((own) => (counts[own[0]] += own[1])))
  return counts
}
