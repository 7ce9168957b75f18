/** One sentence of `treesure parse` with a constituency model. The result's fields are the command line's JSON. */
import { isUnconstrained, NO_CONSTRAINTS, type Constraints } from '../../../common/constituency/constraints'
import { bare, type Constituent } from '../../../common/constituency/tree'
import type { Checkpoint } from '../../../common/distribution'
import { UserError } from '../../../common/errors'
import { marginalsOf, needed } from '../confidence/methods'
import { assessNodes } from '../confidence/node-assessment'
import type { SentenceScores } from '../confidence/sentence-scores'
import { likeliestParts, relabel, stackParts, type Decoder } from '../constituency/decoders'
import type { ConstituencyModel, TreeDistribution } from '../constituency/model'
import { writeBrackets, type BracketedSentence } from '../../treebank/formats/brackets'
import { orFailure, tabulate, type ByMethod, type Failed, type ParseDetails } from './parse-options'

export interface ConstituencyInput {
  words: string[]
  constraints: Constraints
  decoder: Decoder
  nodeCost: number
  functionTags: boolean
  surprisal?: boolean
  /** Null for the tree alone, which saves the inside and outside passes. */
  details: ParseDetails | null
  /** A tree to score as it is, in place of the parser's own. */
  kept?: BracketedSentence
}

export interface ParsedSentence {
  tokens: string[]
  tree: string
  /** Null for a tree that was kept or decoded from posteriors, and that the grammar cannot derive. */
  logProb?: number | null
  logSentenceProb?: number | null
  logConstrainedProb?: number
  constituents: (Constituent & { suffix?: string; confidence?: ByMethod<number> })[]
  sentenceScores?: ByMethod<SentenceScores>
  nBest?: { tree: string; score: number }[]
  /** In bits, for each word and then for the end. Null from a word on that cannot come there. */
  surprisal?: (number | null)[]
  backoff?: string
}

export function parseConstituents(
  model: ConstituencyModel,
  input: ConstituencyInput,
  checkpoint: Checkpoint,
): ParsedSentence | Failed {
  const { words, constraints, details, kept } = input
  return orFailure(words, () => {
    const distribution = model.parse(words, constraints, checkpoint)
    const nodes = kept?.tree.nodes.map(bare) ?? decode(model, input, distribution)
    const tagged = (tree: Constituent[]): Constituent[] =>
      (input.functionTags && model.withFunctionTags?.(words, tree)) || tree
    const written = (tree: Constituent[]): string =>
      writeBrackets({ words, tree: { wrapper: model.wrapper, nodes: tree, empties: [] } })
    const constituents = kept ? nodes : tagged(nodes)
    const tree = kept ? writeBrackets(kept) : written(constituents)
    const backoff = distribution.backoff ?? undefined
    if (!details) return { tokens: words, tree, constituents, backoff }

    const table = tabulate(
      details,
      assessNodes(distribution, nodes, constraints, model.tuning, details.settings).confidences,
    )
    // A reranker weighs a tree against its rivals, which constraints change.
    const isOwnScore = nodes === distribution.best().tree && (isUnconstrained(constraints) || backoff)
    const logProb = isOwnScore ? distribution.best().score : model.score(words, nodes)
    const { logTotal } = marginalsOf(distribution)
    const list = details.nBest > 0 ? needed(distribution.kBest, 'list of best trees')(details.nBest) : undefined
    return {
      tokens: words,
      tree,
      logProb: Number.isFinite(logProb) ? logProb : null,
      ...(isUnconstrained(constraints)
        ? { logSentenceProb: logTotal }
        : { logSentenceProb: logSentenceProb(model, words, checkpoint), logConstrainedProb: logTotal }),
      constituents: constituents.map((node, index) => ({ ...node, confidence: table.confidenceOf(index) })),
      sentenceScores: table.sentenceScores,
      nBest: list?.map((entry) => ({ tree: written(tagged(entry.tree)), score: entry.score })),
      surprisal: input.surprisal
        ? model
            .prefixParser()
            .surprisals(words, checkpoint)
            .map((bits) => (Number.isFinite(bits) ? bits : null))
        : undefined,
      backoff,
    }
  })
}

function decode(model: ConstituencyModel, input: ConstituencyInput, distribution: TreeDistribution): Constituent[] {
  const { words, constraints, decoder, nodeCost } = input
  if (decoder === 'viterbi') return distribution.best().tree
  const marginals = marginalsOf(distribution)
  if (decoder === 'relabel') return relabel(distribution.best().tree, marginals)
  return stackParts(model, words, constraints, likeliestParts(marginals, words.length, nodeCost))
}

/** Null where only back-off around the constraints gave the sentence a tree. */
function logSentenceProb(model: ConstituencyModel, words: string[], checkpoint: Checkpoint): number | null {
  try {
    return marginalsOf(model.parse(words, NO_CONSTRAINTS, checkpoint)).logTotal
  } catch (error) {
    if (error instanceof UserError) return null
    throw error
  }
}
