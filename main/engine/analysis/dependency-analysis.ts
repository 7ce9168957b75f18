import { arcConstraintsOf, fixedTagsOf } from '../../../common/dependency/annotation'
import { BLANK, tagsOf } from '../../../common/dependency/tree'
import { checkLength } from '../../../common/limits'
import type { Likely, WordScores } from '../../../common/tree-kinds'
import { assessArcs } from '../confidence/arc-assessment'
import { once } from '../../../common/memo'
import { thresholdAt } from '../fitting/tuned'
import type { DependencyModel } from '../dependency/model'
import { WordAtoms } from '../dependency/word-atoms'
import { emitMethods, N_BEST, SMALLEST_RIVAL, type AnalysisInput, type JobContext } from './stages'

function likeliest<Value>(list: Likely<Value>[]): Likely<Value>[] {
  return list.filter(([, probability]) => probability > SMALLEST_RIVAL).sort((a, b) => b[1] - a[1])
}

export function analyseDependencies(
  model: DependencyModel,
  input: AnalysisInput<'dependency'>,
  { checkpoint, emit }: JobContext<'dependency'>,
): void {
  const { words: forms, annotation, predict, until } = input
  checkLength(forms)
  const constraints = arcConstraintsOf(annotation)
  const predicted = model.tagger.tag(forms, fixedTagsOf(annotation))
  // A tree is scored with the tags that it shows, except where it shows none.
  const tagged = predicted.map((word, index) =>
    predict || annotation.words[index].upos === BLANK ? word : { ...word, ...tagsOf(annotation.words[index]) },
  )
  const atoms = new WordAtoms(tagged)
  const distribution = model.parse(tagged, constraints, { projective: false, checkpoint })
  const heads = predict ? distribution.best().tree : annotation.words.map(({ head }) => head)
  const labels = model.labeller.label(atoms, heads, constraints, until !== 'tree')
  if (predict)
    emit({
      stage: 'tree',
      prediction: tagged.map((word, index) => ({ ...tagsOf(word), head: heads[index], deprel: labels[index].deprel })),
    })
  if (until === 'tree') return

  const deprels = (predict ? labels : annotation.words).map(({ deprel }) => deprel)
  // Tags that came with the file are given, as gold tags are, and have no confidence of the tagger's.
  const subjects = tagged.map((word, index) =>
    annotation.words[index].predicted ? word : { ...word, confidence: undefined },
  )
  const assessment = assessArcs(
    model,
    { words: subjects, heads, deprels, labelled: labels, constraints, distribution },
    model.tuning,
    input.overrides,
  )
  const { names } = model.labeller
  const marginals = distribution.marginals?.()
  const headsByWord = forms.map((): Likely<number>[] => [])
  for (const { part, probability } of marginals?.above(SMALLEST_RIVAL) ?? [])
    headsByWord[part.word - 1].push([part.head, probability])
  // The tagger's own view, which is what says something about a tag that came with the file.
  const unaided = once(() => model.tagger.tag(forms))
  const words = heads.map((head, index): WordScores => {
    const { probabilities } = labels[index]
    const isOpen = index >= annotation.validated && (annotation.words[index].predicted?.includes('upos') ?? false)
    const tags = (isOpen ? predicted : unaided())[index].uposChoices
    return {
      head: marginals && head !== null ? marginals.of({ word: index + 1, head }) : null,
      label: probabilities && assessment.labelProbabilities[index],
      confusion: probabilities && assessment.confidences('confusion')[index],
      upos: isOpen ? (tags.find(([upos]) => upos === tagged[index].upos)?.[1] ?? 0) : 1,
      heads: likeliest(headsByWord[index]),
      labels: likeliest(names.map((name, label) => [name, probabilities?.[label] ?? 0])),
      tags: likeliest(tags),
    }
  })
  const lettered = forms.filter((form) => /\p{L}/u.test(form))
  const isForeign =
    lettered.length >= 5 && lettered.filter((form) => model.tagger.knows(form)).length < lettered.length / 4
  emit({
    stage: 'posteriors',
    isForeign,
    entropy: marginals?.entropy?.(),
    confidences: assessment.confidences('calibrated-label'),
    threshold: thresholdAt(model.tuning, input.corrections),
    words,
    backoff: distribution.backoff,
  })
  if (until === 'posteriors') return

  if (marginals && distribution.kBest) {
    const trees = distribution.kBest(N_BEST).map(({ tree, score }) => {
      const own = model.labeller.label(atoms, tree, constraints, false)
      return {
        arcs: tree.map((head, index) => ({ head, deprel: own[index].deprel })),
        probability: Math.exp(score - marginals.logTotal),
      }
    })
    emit({ stage: 'nBest', trees })
  }
  if (until === 'methods') emitMethods(model.methods, assessment, emit)
}
