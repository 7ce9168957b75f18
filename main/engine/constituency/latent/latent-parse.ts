/**
 * A sentence parsed by latent grammars. The most probable tree is intractable, so the best is the one with the greatest product of
 * its rules' posteriors: max-rule-product (Petrov and Klein 2007), over all grammars of a product (Petrov 2010).
 * A tree's score is still its exact log probability, summed over subsymbols and averaged over the grammars.
 */
import { isSameTree, type Constituent } from '../../../../common/constituency/tree'
import type { Marginals, Scored } from '../../../../common/distribution'
import { once } from '../../../../common/memo'
import { mean } from '../../fitting/mean'
import { hashText, mix } from '../../fitting/hashing'
import { cellAt } from '../chart/chart-plan'
import type { Derivation } from '../forest/derivations'
import { Forest, type ForestEdge, type Vertex } from '../forest/forest'
import type { LatentChart, LatentParser, Step } from './latent-parser'
import { endOf, startOf } from './symbol-forest'

const NOTHING: Constituent[] = []

export interface LatentEdge extends ForestEdge {
  /** In the chart's forest. A tag's node has no edge there, and -1 here. */
  node: number
  index: number
  start: number
  /** The mean over the grammars. */
  posterior: number
}

export interface RankedTree extends Scored<Constituent[]> {
  ruleProduct: number
  byGrammar: number[]
}

export class LatentParse {
  readonly vertices: LatentEdge[][]
  readonly forest: Forest

  constructor(
    private readonly parser: LatentParser,
    readonly chart: LatentChart,
    words: readonly string[],
  ) {
    const { forest, cells, posteriors } = chart
    const { firstEdges, lefts, rights, rules, chains, spans, symbols } = forest
    this.vertices = Array.from(symbols, (symbol, node) => {
      const [start, end] = [startOf(spans[node]), endOf(spans[node])]
      if (firstEdges[node] === firstEdges[node + 1]) {
        const rule = node === 0 ? null : mix(hashText(words[start]), symbol)
        return [{ logWeight: 0, children: [], shows: NOTHING, rule, node, index: -1, start, posterior: 0 }]
      }
      const edges: LatentEdge[] = []
      for (let index = firstEdges[node]; index < firstEdges[node + 1]; index++) {
        let [sum, product] = [0, 1]
        for (const own of posteriors) {
          sum += own[index]
          product *= Math.max(own[index], 1e-9)
        }
        const shown = chains[index] < 0 ? null : cells[cellAt(start, end)]?.chains[chains[index]].shown
        edges.push({
          logWeight: Math.log(product) / posteriors.length,
          children: lefts[index] > 0 ? [lefts[index], rights[index]] : [rights[index]],
          shows: shown?.length ? shown.map(({ label, isTag }) => ({ label, start, end, isTag })) : NOTHING,
          rule: rules[index] < 0 ? null : rules[index],
          node,
          index,
          start,
          posterior: sum / posteriors.length,
        })
      }
      return edges
    })
    this.forest = new Forest(this.vertices as Vertex[])
  }

  readonly marginals = once((): Marginals<Constituent> =>
    this.forest.marginals(mean(this.chart.logTotals), (edge) => (edge as LatentEdge).posterior),
  )

  /**
   * Max-rule-product charges one other attachment for every edge that it changes, so its runners-up are trivial. Here an
   * edge has its share of its node instead, which brings a tree's score near its probability (Matsuzaki et al. 2005).
   */
  private readonly variational = once(() => {
    const shared = this.vertices.map((edges) => {
      const total = edges.reduce((sum, { posterior }) => sum + posterior, 0)
      return edges.map(({ children, shows, rule, node, index, start, posterior }) => {
        const logWeight = edges.length > 1 ? Math.log((posterior + 1e-30) / (total + 1e-30)) : 0
        return { logWeight, children, shows, rule, node, index, start, posterior }
      })
    })
    return new Forest(shared)
  })

  /** The max-rule-product tree, then the likeliest others. They are scored as one forest, in which they share subtrees. */
  ranked(k: number): RankedTree[] {
    const steps: Step[] = []
    /** By step, from 1. */
    const products = [0]
    const listed = (forest: Forest, count: number): { tree: Constituent[]; root: number }[] => {
      const copies = new Map<Derivation<ForestEdge>, number>()
      const copy = (derivation: Derivation<ForestEdge>): number => {
        const known = copies.get(derivation)
        if (known !== undefined) return known
        const { node, index } = derivation.edge as LatentEdge
        const [right = 0, left = 0] = forest.derivations.childrenOf(derivation).map(copy).reverse()
        const own = index < 0 ? 0 : this.vertices[node][index - this.chart.forest.firstEdges[node]].logWeight
        products.push(own + products[left] + products[right])
        copies.set(derivation, steps.push({ node, edge: index, left, right }))
        return steps.length
      }
      return forest.derivations.best(count).map(({ tree, derivation }) => ({ tree, root: copy(derivation) }))
    }
    const [first] = listed(this.forest, 1)
    const others = k > 1 ? listed(this.variational(), k).filter(({ tree }) => !isSameTree(tree, first.tree)) : []
    const best = [first, ...others].slice(0, k)
    const sums = this.parser.scoreSteps(
      this.chart,
      steps,
      best.map(({ root }) => root),
    )
    return best.map(({ tree, root }, rank) => {
      const byGrammar = sums.map((scores) => scores[rank])
      return { tree, score: mean(byGrammar), ruleProduct: products[root], byGrammar }
    })
  }
}
