import { arcConstraintsOf, fixedTagsOf } from '../../../common/dependency/annotation'
import { BLANK, ROOT, tagsOf } from '../../../common/dependency/tree'
import { SMALLEST_RIVAL } from '../../../common/rivals'
import type { WordScores } from '../../../common/tree-kinds'
import { assessArcs, type ArcAssessment } from '../confidence/arc-assessment'
import { rivalsOfWord, scoreArcOffers, type ScoredArcs } from '../confidence/arc-rivals'
import { chanceOfGoldArc, chanceOfGoldHead } from '../confidence/slips'
import { once } from '../../../common/memo'
import { thresholdAt, UNTUNED } from '../fitting/tuned'
import type { DependencyModel } from '../dependency/model'
import { parseWords } from '../dependency/parse-words'
import { prepared } from './prepared'
import { emitMethods, N_BEST, type AnalysisInput, type JobContext } from './stages'

type Confidences = Pick<ScoredArcs, 'confidences' | 'ofHeads' | 'scale'>

function ofModelsTree(
  assessment: ArcAssessment,
  { tuning }: DependencyModel,
  posteriors: (number | null)[],
): Confidences {
  return {
    confidences: assessment.confidences('calibrated-label'),
    // Untuned and without posteriors, an arc's confidence is that of its label alone.
    ofHeads: tuning.calibrators.calibrated ? assessment.confidences('calibrated') : posteriors.map((own) => own ?? 1),
    scale: tuning.calibrators['calibrated-label'] ? 'calibrated' : 'model',
  }
}

function ofGoldTree(
  { isFixed, labelProbabilities }: ArcAssessment,
  heads: readonly (number | null)[],
  deprels: string[],
  posteriors: (number | null)[],
): Confidences {
  const ofLabels = labelProbabilities.map((own, index) => (deprels[index] === BLANK || heads[index] === null ? 1 : own))
  const confidences = heads.map((head, index) => {
    const probability = { head: posteriors[index] ?? 1, label: ofLabels[index] }
    return isFixed[index] ? 1 : chanceOfGoldArc(probability, head === ROOT, heads.length)
  })
  const ofHeads = confidences.map((ofArc, index) => chanceOfGoldHead(ofArc, ofLabels[index]))
  return { confidences, ofHeads, scale: 'gold' }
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
  const isGold = input.isGold && !predict && marginals !== undefined
  const posteriors = heads.map((head, index) =>
    marginals && head !== null ? marginals.of({ word: index + 1, head }) : null,
  )
  const scored: ScoredArcs = {
    ...(isGold ? ofGoldTree(assessment, heads, deprels, posteriors) : ofModelsTree(assessment, model, posteriors)),
    heads,
    deprels,
    labelled,
    labels: model.labels,
    marginals,
  }
  // The tagger's own view, which is what says something about a tag that came with the file.
  const unaided = once(() => sentence.tag())
  const words = labelled.map(({ probabilities }, index): WordScores => {
    const isOpen = index >= annotation.validated && (annotation.words[index].predicted?.includes('upos') ?? false)
    const tags = (isOpen ? predicted : unaided())[index].uposChoices
    return {
      head: posteriors[index],
      label: probabilities && assessment.labelProbabilities[index],
      confusion: probabilities && assessment.confidences('confusion')[index],
      upos: isOpen ? (tags.find(([upos]) => upos === tagged[index].upos)?.[1] ?? 0) : 1,
      ...rivalsOfWord(scored, index),
      tags: tags.filter(([, probability]) => probability > SMALLEST_RIVAL).sort((a, b) => b[1] - a[1]),
    }
  })
  emit({
    stage: 'posteriors',
    entropy: marginals?.entropy?.(),
    confidences: scored.confidences,
    threshold: thresholdAt(isGold ? UNTUNED : model.tuning, input.corrections),
    words,
    backoff: distribution.backoff,
  })
  if (until === 'posteriors') return

  if (marginals && distribution.kBest) {
    const offers = distribution.kBest(N_BEST).map(({ tree, score }) => {
      // A linear model takes some milliseconds over the probabilities of a tree's labels, and an edit must not wait.
      checkpoint()
      const isShown = tree.every((head, index) => head === heads[index])
      return {
        heads: tree,
        labelled: isShown ? labelled : sentence.withTags(tagged).label(tree, parsed.constraints, true),
        probability: Math.exp(score - marginals.logTotal),
      }
    })
    const scores = scoreArcOffers(scored, offers)
    const trees = offers.map((offer, rank) => ({
      arcs: offer.heads.map((head, index) => ({ head, deprel: offer.labelled[index].deprel })),
      probability: offer.probability,
      ...scores[rank],
    }))
    emit({ stage: 'nBest', trees })
  }
  if (until === 'methods') emitMethods(model.methods, assessment, emit)
}
