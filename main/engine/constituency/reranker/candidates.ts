/** A sentence's best trees under the base model, with all that the reranker weighs. */
import type { Phrase } from '../../../../common/constituency/heads'
import type { Constituent } from '../../../../common/constituency/tree'
import { HashIndex } from '../../fitting/hashing'
import type { LatentParse, RankedTree } from '../latent/latent-parse'
import type { LexicalizedModel } from '../lexicalized/lexicalized-model'
import { TreeFeatures } from './features'
import { sharedPhrases } from './shared-phrases'

export const LIST_LENGTH = 50

/** The names of a candidate's `measures`. Their order is part of the stored model. */
export const MEASURES = [
  'log probability',
  'rule product',
  'lexicalised log probability',
  'expected right phrases',
  'expected right tags',
  'log confidence of phrases',
  'log confidence of tags',
  'least log probability',
] as const

export interface Candidate extends RankedTree {
  measures: number[]
  top: Phrase
}

export interface CandidateList {
  candidates: Candidate[]
  /** The hashes of the features in which the candidates differ. */
  features: Int32Array
  /** By candidate: pairs of a place in `features` and how many more times it has that feature than the first candidate. */
  differences: Int32Array[]
}

export function measuredCandidates(
  words: readonly string[],
  parse: LatentParse,
  lexicalized: LexicalizedModel,
  count = LIST_LENGTH,
): Candidate[] {
  const scorer = lexicalized.scorerFor(words)
  const marginals = parse.marginals()
  // The trees share their nodes.
  const posteriors = new Map<Constituent, [posterior: number, log: number]>()
  const list = parse.ranked(count)
  const tops = sharedPhrases(
    list.map(({ tree }) => tree),
    words.length,
    lexicalized.heads,
  )
  return list.map(({ tree, score, ruleProduct, byGrammar }, rank) => {
    const sums = [0, 0, 0, 0]
    for (const node of tree) {
      let known = posteriors.get(node)
      if (!known) posteriors.set(node, (known = [marginals.of(node), Math.log(marginals.of(node) + 1e-3)]))
      sums[Number(node.isTag)] += known[0]
      sums[2 + Number(node.isTag)] += known[1]
    }
    const measures = [score, ruleProduct, scorer.tree(tops[rank]), ...sums, Math.min(...byGrammar)]
    return { tree, score, ruleProduct, byGrammar, measures, top: tops[rank] }
  })
}

export function withFeatures(
  words: readonly string[],
  candidates: Candidate[],
  heads: LexicalizedModel['heads'],
): CandidateList {
  const extractor = new TreeFeatures(words, heads)
  const seen = new HashIndex()
  const counts = candidates.map(({ top }) => {
    const own: number[] = []
    extractor.extract(top, (feature) => own.push(seen.add(feature)))
    return own
  })
  const [hashes, balance, varying] = [seen.hashes(), new Int32Array(seen.size), new HashIndex()]
  const differences = counts.map((own) => {
    const pairs: number[] = []
    for (const feature of own) balance[feature]++
    for (const feature of counts[0]) balance[feature]--
    for (const feature of [...own, ...counts[0]]) {
      if (balance[feature] !== 0) pairs.push(varying.add(hashes[feature]), balance[feature])
      balance[feature] = 0
    }
    return Int32Array.from(pairs)
  })
  return { candidates, features: varying.hashes(), differences }
}
