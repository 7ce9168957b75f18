import { bare, childLister, WRAPPER, type Child, type Tree } from '../../../../common/constituency/tree'
import { UserError } from '../../../../common/errors'
import type { PcfgCounts, PcfgSettings } from './counts'
import { lexiconForm } from './word-classes'

/**
 * Counts rules after Markovisation (Klein and Manning 2003) and right-factored binarisation, in NLTK's manner:
 * with h = 1 and v = 2, NP → DT JJ NN under S gives NP^S → DT NP^S|JJ and NP^S|JJ → JJ NN.
 * Each tree has exactly one derivation, so the best derivations are the best trees.
 */
export class PcfgTrainer {
  private readonly symbolNumbers = new Map<string, number>()
  private readonly symbols: PcfgCounts['symbols'] = []
  private readonly rules = new Map<string, number>()
  private readonly lexicon = new Map<string, Map<number, number>>()
  private readonly start = this.symbol('start', null, false)

  constructor(private readonly settings: PcfgSettings) {}

  add(words: readonly string[], tree: Tree): void {
    if (words.length === 0) return
    const { horizontal, vertical, tagParents } = this.settings
    const nodes = tree.nodes.filter((node) => node.label !== '').map(bare)
    const childrenOf = childLister({ wrapper: null, nodes, empties: [] }, words.length)
    const labelOf = (child: Child): string => (child.kind === 'node' ? nodes[child.index].label : '')

    /** `ancestors` has the nearest first. */
    const visit = (child: Child, ancestors: string[]): number => {
      if (child.kind !== 'node') return this.countWord(this.symbol('untagged', null, true), words[child.index])
      const { label, isTag, start } = nodes[child.index]
      if (isTag)
        return this.countWord(this.symbol(`tag ${label} ${tagParents ? ancestors[0] : ''}`, label, true), words[start])
      const lineage = [label, ...ancestors]
      const name = `phrase ${lineage.slice(0, vertical).join(' ')}`
      return expand(this.symbol(name, label, false), name, child.index, lineage.slice(0, vertical))
    }

    const expand = (symbol: number, name: string, index: number, lineage: string[]): number => {
      const children = childrenOf(index)
      const symbols = children.map((child) => visit(child, lineage))
      let parent = symbol
      for (let next = 1; next < children.length - 1; next++) {
        const remembered = children.slice(next, horizontal === null ? undefined : next + horizontal).map(labelOf)
        const helper = this.symbol(`${name}\n${remembered.join(' ')}`, null, false)
        this.countRule(parent, symbols[next - 1], helper)
        parent = helper
      }
      this.countRule(parent, ...symbols.slice(-2))
      return symbol
    }

    expand(this.start, 'start', WRAPPER, ['ROOT'])
  }

  /** Rules and words are sorted, so the model keeps no trace of the order of the text. */
  counts(): PcfgCounts {
    if (this.lexicon.size === 0) throw new UserError('the training files hold no tree with words')
    const byKey = <Value>(map: Map<string, Value>): [string, Value][] => [...map].sort(([a], [b]) => (a < b ? -1 : 1))
    const rules = byKey(this.rules).map(([key, count]) => [...key.split(' ').map(Number), count])
    return {
      settings: this.settings,
      symbols: this.symbols,
      unary: rules.filter((rule) => rule.length === 3) as PcfgCounts['unary'],
      binary: rules.filter((rule) => rule.length === 4) as PcfgCounts['binary'],
      lexicon: byKey(this.lexicon).map(([word, tags]) => [word, [...tags]]),
    }
  }

  private symbol(name: string, label: string | null, isTag: boolean): number {
    const symbol = this.symbolNumbers.get(name) ?? this.symbols.push([label, isTag]) - 1
    this.symbolNumbers.set(name, symbol)
    return symbol
  }

  private countRule(...symbols: number[]): void {
    const key = symbols.join(' ')
    this.rules.set(key, (this.rules.get(key) ?? 0) + 1)
  }

  private countWord(tag: number, word: string): number {
    const form = lexiconForm(word)
    const tags = this.lexicon.get(form) ?? new Map<number, number>()
    this.lexicon.set(form, tags.set(tag, (tags.get(tag) ?? 0) + 1))
    return tag
  }
}
