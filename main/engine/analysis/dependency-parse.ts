/** One sentence of `treesure parse` with a dependency model. The result's fields are the command line's JSON. */
import { fixedTags, openFields } from '../../../common/dependency/annotation'
import type { ArcConstraints } from '../../../common/dependency/constraints'
import type { Attachment, TaggedWord } from '../../../common/dependency/tree'
import type { Checkpoint } from '../../../common/distribution'
import { UserError } from '../../../common/errors'
import { assessArcs } from '../confidence/arc-assessment'
import { needed } from '../confidence/methods'
import type { SentenceScores } from '../confidence/sentence-scores'
import type { DependencyModel, DependencySentence } from '../dependency/model'
import { parseWords } from '../dependency/parse-words'
import type { TaggerResult } from '../text/tagger'
import { tabulate, type ByMethod, type ParseDetails } from './parse-options'

export interface DependencyInput {
  words: (TaggedWord & Attachment)[]
  constraints: ArcConstraints
  /** What is taken from the input as it is. */
  keep: 'words' | 'tags' | 'tree'
  projective: boolean
  /** Null for the tree alone. */
  details: ParseDetails | null
}

export interface ParsedArcs {
  words: ({ id: number } & TaggedWord &
    Attachment & { confidence?: ByMethod<number>; tagConfidence?: TaggerResult['confidence'] })[]
  score?: number
  sentenceScores?: ByMethod<SentenceScores>
  nBest?: { heads: number[]; score: number }[]
  backoff?: string
}

/** Throws a `UserError` that says why, if there is no tree. */
export function parseDependencies(
  model: DependencyModel,
  sentence: DependencySentence,
  input: DependencyInput,
  checkpoint: Checkpoint,
): ParsedArcs {
  const { keep, constraints, projective, details } = input
  const kept = keep === 'tree' ? input.words : null
  if (kept?.some(({ head }) => head === null)) throw new UserError('the sentence has no whole tree to keep')
  const isTagged = input.words.every((word) => openFields(word).length === 0)
  const parsed = parseWords(sentence, {
    ...(keep !== 'words' &&
      (isTagged ? { given: input.words } : { fixed: input.words.map((word) => fixedTags(word, openFields(word))) })),
    heads: kept?.map(({ head }) => head),
    withProbabilities:
      details?.methods.some((method) => method === 'confusion' || method.startsWith('calibrated')) ?? false,
    constraints,
    projective,
    checkpoint,
  })
  const { distribution } = parsed
  const deprels = (kept ?? parsed.labelled).map(({ deprel }) => deprel)
  const words = (kept ?? parsed.words).map(({ form, lemma, upos, xpos, feats }, index) => {
    return { id: index + 1, form, lemma, upos, xpos, feats, head: parsed.heads[index], deprel: deprels[index] }
  })
  const backoff = distribution.backoff ?? undefined
  if (!details) return { words, backoff }

  const table = tabulate(details, assessArcs(model, { ...parsed, deprels }, model.tuning, details.settings).confidences)
  const list = details.nBest > 0 ? needed(distribution.kBest, 'list of best trees')(details.nBest) : undefined
  return {
    words: words.map((word, index) =>
      Object.assign(word, { confidence: table.confidenceOf(index), tagConfidence: parsed.words[index].confidence }),
    ),
    score: distribution.kBest && !kept ? distribution.best().score : undefined,
    sentenceScores: table.sentenceScores,
    nBest: list?.map(({ tree, score }) => ({ heads: tree, score })),
    backoff,
  }
}
