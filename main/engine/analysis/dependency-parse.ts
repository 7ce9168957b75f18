/** One sentence of `treesure parse` with a dependency model. The result's fields are the command line's JSON. */
import { fixedTags, openFields } from '../../../common/dependency/annotation'
import type { ArcConstraints } from '../../../common/dependency/constraints'
import type { Attachment, TaggedWord, Tags } from '../../../common/dependency/tree'
import type { Checkpoint } from '../../../common/distribution'
import { UserError } from '../../../common/errors'
import { checkLength } from '../../../common/limits'
import { assessArcs } from '../confidence/arc-assessment'
import { needed } from '../confidence/methods'
import type { SentenceScores } from '../confidence/sentence-scores'
import type { DependencyModel } from '../dependency/model'
import { WordAtoms } from '../dependency/word-atoms'
import type { TaggerResult } from '../text/tagger'
import { orFailure, tabulate, type ByMethod, type Failed, type ParseDetails } from './parse-options'

export interface DependencyInput {
  words: (TaggedWord & Attachment)[]
  constraints: ArcConstraints
  /** What is taken from the input as it is. */
  keep: 'words' | 'tags' | 'tree'
  projective: boolean
  /** Null for the tree alone. */
  details: ParseDetails | null
}

export interface ParsedWords {
  words: ({ id: number } & TaggedWord &
    Attachment & { confidence?: ByMethod<number>; tagConfidence?: TaggerResult['confidence'] })[]
  score?: number
  sentenceScores?: ByMethod<SentenceScores>
  nBest?: { heads: number[]; score: number }[]
  backoff?: string
}

export function parseDependencies(
  model: DependencyModel,
  input: DependencyInput,
  checkpoint: Checkpoint,
): ParsedWords | Failed {
  const forms = input.words.map(({ form }) => form)
  return orFailure(forms, () => {
    const { keep, constraints, details } = input
    checkLength(forms)
    if (keep === 'tree' && input.words.some(({ head }) => head === null))
      throw new UserError('the sentence has no whole tree to keep')
    const fixed = (): Partial<Tags>[] =>
      keep === 'words' ? [] : input.words.map((word) => fixedTags(word, openFields(word)))
    const isTagged = keep !== 'words' && input.words.every((word) => openFields(word).length === 0)
    const predicted = isTagged ? null : model.tagger.tag(forms, fixed())
    const tagged = predicted ?? input.words

    const distribution = model.parse(tagged, constraints, { projective: input.projective, checkpoint })
    const heads = keep === 'tree' ? input.words.map(({ head }) => head as number) : distribution.best().tree
    const needsLabels =
      details?.methods.some((method) => method === 'confusion' || method.startsWith('calibrated')) ?? false
    const labels = model.labeller.label(new WordAtoms(tagged), heads, constraints, needsLabels)
    const words = forms.map((form, index) => {
      const { lemma, upos, xpos, feats } = (keep === 'tree' ? input.words : tagged)[index]
      return {
        id: index + 1,
        form,
        lemma,
        upos,
        xpos,
        feats,
        head: heads[index],
        deprel: (keep === 'tree' ? input.words : labels)[index].deprel,
      }
    })
    const backoff = distribution.backoff ?? undefined
    if (!details) return { words, backoff }

    const subject = {
      words: tagged,
      heads,
      deprels: words.map(({ deprel }) => deprel),
      labelled: labels,
      constraints,
      distribution,
    }
    const table = tabulate(details, assessArcs(model, subject, model.tuning, details.settings).confidences)
    const list = details.nBest > 0 ? needed(distribution.kBest, 'list of best trees')(details.nBest) : undefined
    return {
      words: words.map((word, index) =>
        Object.assign(word, { confidence: table.confidenceOf(index), tagConfidence: predicted?.[index].confidence }),
      ),
      score: distribution.kBest && keep !== 'tree' ? distribution.best().score : undefined,
      sentenceScores: table.sentenceScores,
      nBest: list?.map(({ tree, score }) => ({ heads: tree, score })),
      backoff,
    }
  })
}
