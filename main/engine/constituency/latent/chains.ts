/**
 * All the nodes over one span are one step of a derivation: a *chain*, from the symbol that a wider span sees down to
 * the one that a binary rule or the word provides. Constraints choose among chains, and back-off adds some.
 */
import { BACKOFF, IDENTITY } from '../../kernels/compiled'
import { BACKOFF_WEIGHT } from '../chart/chain-builder'
import { demandedNodes, isFinalState, stateAfter, type ChainRule, type ShownNode } from '../chart/chain-rule'
import type { RuleShape } from './blocks'
import { ROOT, rulesOf, symbolCounts, type StoredSkeleton, type Symbols } from './skeleton'

export interface Chain {
  top: number
  bottom: number
  shown: ShownNode[]
  /** Its place in `Chains.shapes`, or IDENTITY for a chain of one symbol, or BACKOFF for one that the grammar lacks. */
  rule: number
  /** What the rule's weights are multiplied by: 1 unless backing off. */
  penalty: number
  /** Its probability under the unsplit grammar, times the penalty. */
  weight: number
}

/** Sorted by their top symbols, as the kernels need them. */
export interface ChainList {
  chains: Chain[]
}

export interface CellKind {
  rule: ChainRule
  isWord: boolean
  isSentence: boolean
  backoff: boolean
}

const CACHED_KINDS = 1000

export class Chains {
  /** The skeleton's rules, then one for each chain of two or more unary rules. */
  readonly shapes: RuleShape[]
  /** For those added rules: the unary rule at the top, and the rule for the rest. */
  readonly compositions: [first: number, rest: number][] = []
  /** By symbol: its share of the visible nodes. */
  readonly priors: Float64Array
  private readonly known = new Map<string, Chain>()
  private readonly cache = new Map<string, ChainList>()

  constructor(
    skeleton: StoredSkeleton,
    private readonly symbols: Symbols,
  ) {
    const rules = rulesOf(skeleton)
    const counts = symbolCounts(skeleton)
    const visible = counts.map((count, symbol) => (symbol < symbols.size && symbols.labelOf(symbol) ? count : 0))
    const total = visible.reduce((sum, count) => sum + count, 1)
    this.priors = visible.map((count, symbol) => (symbol === symbols.firstTag ? BACKOFF_WEIGHT : count / total))
    this.shapes = [...rules]

    const unary = new Map(rules.map(({ parent, left, right }, rule) => [symbols.ruleKey(parent, left, right), rule]))
    const add = (path: number[]): Chain | undefined => {
      let chain = this.known.get(path.join())
      if (chain) return chain
      const [top, bottom] = [path[0], path[path.length - 1]]
      chain = { top, bottom, shown: this.shownOf(path), rule: IDENTITY, penalty: 1, weight: 1 }
      if (path.length > 1) {
        const first = unary.get(symbols.ruleKey(top, symbols.none, path[1]))
        const rest = first === undefined ? undefined : add(path.slice(1))
        if (first === undefined || !rest) return undefined
        chain.weight = (rest.weight * rules[first].count) / counts[top]
        chain.rule =
          path.length === 2 ? first : this.shapes.push({ parent: top, left: symbols.none, right: bottom }) - 1
        if (path.length > 2) this.compositions.push([first, rest.rule])
      }
      this.known.set(path.join(), chain)
      return chain
    }
    const paths = [...Array.from({ length: symbols.size }, (_, symbol) => [symbol]), ...skeleton.chains]
    for (const path of paths) add(path)
    for (const path of paths) add([ROOT, ...path])
  }

  allowed(kind: CellKind): ChainList {
    const key = JSON.stringify(kind)
    let list = this.cache.get(key)
    if (!list) {
      const chains = this.select(kind).sort((a, b) => a.top - b.top)
      if (this.cache.size > CACHED_KINDS) this.cache.clear()
      this.cache.set(key, (list = { chains }))
    }
    return list
  }

  private select(kind: CellKind): Chain[] {
    const { symbols } = this
    const fits = ({ bottom, shown }: Chain): boolean =>
      symbols.isTag(bottom) === kind.isWord && isFinalState(kind.rule, stateAfter(kind.rule, shown))
    const known = [...this.known.values()].filter(fits)
    const [rooted, unrooted] = [true, false].map((isRooted) => known.filter(({ top }) => (top === ROOT) === isRooted))
    if (!kind.backoff) return kind.isSentence ? rooted : unrooted

    const keyOf = ({ bottom, shown }: Chain): string => JSON.stringify([bottom, shown])
    const beyond = (own: Chain[], more: Chain[]): Chain[] => {
      const keys = new Set(own.map(keyOf))
      return [...own, ...more.filter((chain) => !keys.has(keyOf(chain)))]
    }
    const all = beyond(unrooted, this.demandedChains(kind).filter(fits))
    if (!kind.isSentence) return all
    const underRoot = all
      .filter(({ top }) => !symbols.isHelper(top))
      .map((chain) => backingOff({ ...chain, top: ROOT }, chain.weight * BACKOFF_WEIGHT * this.priors[chain.top]))
    // A root with one labelled node over the pieces is preferred.
    const bare = (chain: Chain): Chain =>
      chain.bottom === ROOT ? { ...chain, penalty: BACKOFF_WEIGHT, weight: BACKOFF_WEIGHT } : chain
    return beyond(rooted.map(bare), underRoot)
  }

  /**
   * The chains that back-off offers: the demanded nodes alone, or with one more symbol under them. A label that the
   * grammar lacks behaves as any one symbol of its kind, both towards its parent and towards its children.
   */
  private demandedChains({ rule, isWord }: CellKind): Chain[] {
    const { symbols, priors } = this
    const ofKind = (isTag: boolean): number[] =>
      [...priors.keys()].filter((symbol) => priors[symbol] > 0 && symbols.isTag(symbol) === isTag)
    return demandedNodes(rule, isWord).flatMap((shown) => {
      const own = shown.map(({ label, isTag }) => symbols.numberOf(label, isTag))
      const standIns = [false, true].map((isTag) =>
        shown.some((node, at) => node.isTag === isTag && own[at] === undefined) ? ofKind(isTag) : [-1],
      )
      const endings = shown[shown.length - 1].isTag
        ? [[]]
        : [...(isWord ? [] : [[]]), ...ofKind(isWord).map((symbol) => [symbol])]
      return standIns[0].flatMap((phrase) =>
        standIns[1].flatMap((tag) =>
          endings.map((ending: number[]) => {
            const path = [...own.map((symbol, at) => symbol ?? (shown[at].isTag ? tag : phrase)), ...ending]
            const likeness = (priors[phrase] ?? 1) * (priors[tag] ?? 1)
            const [top, bottom] = [path[0], path[path.length - 1]]
            const chain = { top, bottom, shown: [...shown, ...this.shownOf(ending)] }
            const like = this.known.get(path.join())
            return like
              ? { ...like, ...chain, penalty: likeness, weight: likeness * like.weight }
              : backingOff(chain, likeness * BACKOFF_WEIGHT * (ending.length > 0 ? priors[bottom] : 1))
          }),
        ),
      )
    })
  }

  private shownOf(path: number[]): ShownNode[] {
    const { symbols } = this
    return path.flatMap((symbol) =>
      symbols.labelOf(symbol) ? [{ label: symbols.labelOf(symbol), isTag: symbols.isTag(symbol) }] : [],
    )
  }
}

function backingOff(chain: Pick<Chain, 'top' | 'bottom' | 'shown'>, weight: number): Chain {
  return { ...chain, rule: BACKOFF, penalty: weight, weight }
}
