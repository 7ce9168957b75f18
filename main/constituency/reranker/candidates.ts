/** A sentence's best trees under the base model, with all that the reranker weighs. */
import type { Constituent } from '../../../common/constituency/tree'
import { HashIndex } from '../../learning/hashing'
import type { LatentParse, RankedTree } from '../latent/latent-parse'
import type { LexicalizedModel } from '../lexicalized/lexicalized-model'
import { TreeFeatures } from './features'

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
  const posteriors = new Map<Constituent, number>()
  return parse.ranked(count).map((ranked) => {
    const sums = [0, 0, 0, 0]
    for (const node of ranked.tree) {
      const posterior = posteriors.get(node) ?? marginals.of(node)
      posteriors.set(node, posterior)
      sums[Number(node.isTag)] += posterior
      sums[2 + Number(node.isTag)] += Math.log(posterior + 1e-3)
    }
    const headDriven = scorer.tree(lexicalized.heads.phrasesOf(ranked.tree, words.length))
    return {
      ...ranked,
      measures: [ranked.score, ranked.ruleProduct, headDriven, ...sums, Math.min(...ranked.byGrammar)],
    }
  })
}

export function withFeatures(
  words: readonly string[],
  candidates: Candidate[],
  heads: LexicalizedModel['heads'],
): CandidateList {
  const extractor = new TreeFeatures(words, heads)
  const seen = new HashIndex()
  const counts = candidates.map(({ tree }) => {
    const own: number[] = []
    extractor.extract(heads.phrasesOf(tree, words.length), (feature) => own.push(seen.add(feature)))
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
