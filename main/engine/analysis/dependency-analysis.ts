import { arcConstraintsOf, fixedTagsOf } from '../../../common/dependency/annotation'
import { BLANK, ROOT, tagsOf } from '../../../common/dependency/tree'
import type { Likely, WordScores } from '../../../common/tree-kinds'
import { assessArcs } from '../confidence/arc-assessment'
import { chanceOfGoldArc } from '../confidence/slips'
import { once } from '../../../common/memo'
import { thresholdAt, UNTUNED } from '../fitting/tuned'
import type { DependencyModel } from '../dependency/model'
import { parseWords } from '../dependency/parse-words'
import { prepared } from './prepared'
import { emitMethods, N_BEST, SMALLEST_RIVAL, type AnalysisInput, type JobContext } from './stages'

function likeliest<Value>(list: Likely<Value>[]): Likely<Value>[] {
  return list.filter(([, probability]) => probability > SMALLEST_RIVAL).sort((a, b) => b[1] - a[1])
}

export async function analyseDependencies(
  model: DependencyModel,
  input: AnalysisInput<'dependency'>,
  { checkpoint, emit }: JobContext<'dependency'>,
): Promise<void> {
  const { words: forms, annotation, predict, until } = input
  const sentence = await prepared(model, forms)
  const predicted = sentence.tag(fixedTagsOf(annotation))
  const parsed = parseWords(sentence, {
    given: annotation.words.map((shown, index) => ({
      ...predicted[index],
      // A tree is scored with the tags that it shows, except where it shows none.
      ...(!predict && shown.upos !== BLANK && tagsOf(shown)),
      // Tags that came with the file are given, as gold tags are, and have no confidence of the tagger's.
      ...(!shown.predicted && { confidence: undefined }),
    })),
    heads: predict ? undefined : annotation.words.map(({ head }) => head),
    constraints: arcConstraintsOf(annotation),
    withProbabilities: until !== 'tree',
    checkpoint,
  })
  const { words: tagged, heads, labelled, distribution } = parsed
  const deprels = (predict ? labelled : annotation.words).map(({ deprel }) => deprel)
  if (predict)
    emit({
      stage: 'tree',
      prediction: tagged.map((word, index) => ({ ...tagsOf(word), head: heads[index], deprel: deprels[index] })),
    })
  if (until === 'tree') return

  const assessment = assessArcs(model, { ...parsed, deprels }, model.tuning, input.overrides)
  const marginals = distribution.marginals?.()
  const headsByWord = forms.map((): Likely<number>[] => [])
  for (const { part, probability } of marginals?.above(SMALLEST_RIVAL) ?? [])
    headsByWord[part.word - 1].push([part.head, probability])
  // The tagger's own view, which is what says something about a tag that came with the file.
  const unaided = once(() => sentence.tag())
  const words = heads.map((head, index): WordScores => {
    const { probabilities } = labelled[index]
    const isOpen = index >= annotation.validated && (annotation.words[index].predicted?.includes('upos') ?? false)
    const tags = (isOpen ? predicted : unaided())[index].uposChoices
    return {
      head: marginals && head !== null ? marginals.of({ word: index + 1, head }) : null,
      label: probabilities && assessment.labelProbabilities[index],
      confusion: probabilities && assessment.confidences('confusion')[index],
      upos: isOpen ? (tags.find(([upos]) => upos === tagged[index].upos)?.[1] ?? 0) : 1,
      heads: likeliest(headsByWord[index]),
      labels: likeliest(model.labels.map((name, label) => [name, probabilities?.[label] ?? 0])),
      tags: likeliest(tags),
    }
  })
  const isGold = input.isGold && !predict && marginals !== undefined
  const ofGold = ({ head, label }: WordScores, index: number): number => {
    const probability = { head: head ?? 1, label: deprels[index] === BLANK ? 1 : (label ?? 1) }
    return assessment.isFixed[index] ? 1 : chanceOfGoldArc(probability, heads[index] === ROOT, forms.length)
  }
  emit({
    stage: 'posteriors',
    entropy: marginals?.entropy?.(),
    confidences: isGold ? words.map(ofGold) : assessment.confidences('calibrated-label'),
    threshold: thresholdAt(isGold ? UNTUNED : model.tuning, input.corrections),
    words,
    backoff: distribution.backoff,
  })
  if (until === 'posteriors') return

  if (marginals && distribution.kBest) {
    const trees = distribution.kBest(N_BEST).map(({ tree, score }) => {
      const own = parsed.labelsOf(tree)
      return {
        arcs: tree.map((head, index) => ({ head, deprel: own[index] })),
        probability: Math.exp(score - marginals.logTotal),
      }
    })
    emit({ stage: 'nBest', trees })
  }
  if (until === 'methods') emitMethods(model.methods, assessment, emit)
}
