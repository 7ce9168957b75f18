import { arcConstraintsOf, fixedTagsOf } from '../../common/dependency/annotation'
import { BLANK, ROOT, tagsOf } from '../../common/dependency/tree'
import { checkLength } from '../../common/limits'
import type { Likely, WordScores } from '../../common/tree-kinds'
import { confidencesBy, type DistributionMethod } from '../confidence/methods'
import { confusionOf } from '../dependency/labels/probabilities'
import type { DependencyModel } from '../dependency/model'
import { WordAtoms } from '../dependency/word-atoms'
import { N_BEST, SMALLEST_RIVAL, type AnalysisInput, type JobContext } from './stages'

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

  const { names } = model.labeller
  const marginals = distribution.marginals?.()
  const headsByWord = forms.map((): Likely<number>[] => [])
  for (const { part, probability } of marginals?.above(SMALLEST_RIVAL) ?? [])
    headsByWord[part.word - 1].push([part.head, probability])
  // The tagger's own view, which is what says something about a tag that came with the file.
  const unaided = model.tagger.tag(forms)
  const words = heads.map((head, index): WordScores => {
    const { probabilities } = labels[index]
    const { deprel } = (predict ? labels : annotation.words)[index]
    const isPinned = constraints.require.some((arc) => arc.word === index + 1 && arc.deprel !== undefined)
    const isOpen = index >= annotation.validated && (annotation.words[index].predicted?.includes('upos') ?? false)
    const tags = (isOpen ? predicted : unaided)[index].uposChoices
    return {
      head: marginals && head !== null ? marginals.of({ word: index + 1, head }) : null,
      label: isPinned ? 1 : probabilities && (probabilities[names.indexOf(deprel)] ?? 0),
      confusion: probabilities && confusionOf(probabilities),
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
    confidences: words.map(({ head, label }) => (head ?? 1) * (label ?? 0)),
    words,
    backoff: distribution.backoff,
  })
  if (until === 'posteriors' || !marginals || !distribution.kBest) return

  const trees = distribution.kBest(N_BEST).map(({ tree, score }) => {
    const own = model.labeller.label(atoms, tree, constraints, false)
    return {
      arcs: tree.map((head, index) => ({ head, deprel: own[index].deprel })),
      probability: Math.exp(score - marginals.logTotal),
    }
  })
  emit({ stage: 'nBest', trees })

  const byMethod = confidencesBy(
    distribution,
    heads.map((head, index) => ({ word: index + 1, head: head ?? ROOT })),
    model.settings,
  )
  const stages: DistributionMethod[][] = [['nbest', 'wkb'], ['delta'], ['kdfix', 'kdfix-delta']]
  for (const methods of stages)
    emit({ stage: 'methods', values: Object.fromEntries(methods.map((method) => [method, byMethod(method)])) })
}
