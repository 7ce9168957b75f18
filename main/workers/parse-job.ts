/** One sentence of `treesure parse`. The result's fields are the command line's JSON. */
import { isUnconstrained, NO_CONSTRAINTS, type Constraints } from '../../common/constituency/constraints'
import type { Constituent } from '../../common/constituency/tree'
import type { Checkpoint } from '../../common/distribution'
import { UserError } from '../../common/errors'
import { marginalsOf, METHODS, type MethodName } from '../confidence/methods'
import { likeliestParts, relabel, stackParts, type Decoder } from '../constituency/decoders'
import type { ConstituencyModel, TreeDistribution } from '../constituency/model'
import { writeBrackets } from '../formats/brackets'

export interface ParseOptions {
  decoder: Decoder
  nodeCost: number
  /** Null for the tree alone, which saves the inside and outside passes. */
  details: { methods: MethodName[]; nBest: number } | null
}

export const BEST_TREE_ONLY: ParseOptions = { decoder: 'viterbi', nodeCost: 0, details: null }

export interface ParseInput {
  words: string[]
  constraints: Constraints
}

export interface ParsedSentence {
  tokens: string[]
  tree: string
  /** Null for a tree that was decoded from posteriors and that the grammar cannot derive. */
  logProb?: number | null
  logSentenceProb?: number | null
  logConstrainedProb?: number
  constituents: (Constituent & { confidence?: Partial<Record<MethodName, number>> })[]
  nBest?: { tree: string; score: number }[]
  backoff?: string
}

export type ParseResult = ParsedSentence | { tokens: string[]; error: string }

export function parseSentence(
  model: ConstituencyModel,
  input: ParseInput,
  options: ParseOptions,
  checkpoint: Checkpoint,
): ParseResult {
  try {
    return describe(model, input, options, checkpoint)
  } catch (error) {
    if (error instanceof UserError) return { tokens: input.words, error: error.message }
    throw error
  }
}

function describe(
  model: ConstituencyModel,
  input: ParseInput,
  options: ParseOptions,
  checkpoint: Checkpoint,
): ParsedSentence {
  const { words, constraints } = input
  const distribution = model.parse(words, constraints, checkpoint)
  const nodes = decode(model, input, distribution, options)
  const written = (tree: Constituent[]): string =>
    writeBrackets({ words, tree: { wrapper: model.wrapper, nodes: tree, empties: [] } })
  const backoff = distribution.backoff ?? undefined
  if (!options.details) return { tokens: words, tree: written(nodes), constituents: nodes, backoff }

  const { methods, nBest } = options.details
  if (nBest > 0 && !distribution.kBest) throw new UserError('this model gives no list of best trees')
  const confidences = methods.map((method) => METHODS[method](distribution, nodes))
  const logProb = options.decoder === 'viterbi' ? distribution.best().score : model.score(words, nodes)
  const { logTotal } = marginalsOf(distribution)
  return {
    tokens: words,
    tree: written(nodes),
    logProb: Number.isFinite(logProb) ? logProb : null,
    ...(isUnconstrained(constraints)
      ? { logSentenceProb: logTotal }
      : { logSentenceProb: logSentenceProb(model, words, checkpoint), logConstrainedProb: logTotal }),
    constituents: nodes.map((node, index) => ({
      ...node,
      confidence: Object.fromEntries(methods.map((method, row) => [method, confidences[row][index]])),
    })),
    nBest:
      nBest > 0 ? distribution.kBest?.(nBest).map(({ tree, score }) => ({ tree: written(tree), score })) : undefined,
    backoff,
  }
}

function decode(
  model: ConstituencyModel,
  input: ParseInput,
  distribution: TreeDistribution,
  options: ParseOptions,
): Constituent[] {
  const { words, constraints } = input
  if (options.decoder === 'viterbi') return distribution.best().tree
  const marginals = marginalsOf(distribution)
  if (options.decoder === 'relabel') return relabel(distribution.best().tree, marginals)
  return stackParts(model, words, constraints, likeliestParts(marginals, words.length, options.nodeCost))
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
