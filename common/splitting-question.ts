/**
 * The yes-or-no question that best splits the likely trees. An answer tells most when yes and no are equally likely, so
 * the question is about the part on screen whose chance is nearest one half.
 *
 * After a no, nothing more is asked about that word or span. To go through its other values one by one would take
 * longer than to correct it.
 */
import { stateOf, type Annotation } from './constituency/annotation'
import { sameSpan } from './constituency/tree'
import type { DependencyAnnotation } from './dependency/annotation'
import { BLANK, type Arc } from './dependency/tree'
import type { TreeKind, TreeKinds } from './tree-kinds'

export interface SplittingQuestion<Kind extends TreeKind = TreeKind> {
  /** The index of the node or word that it is about. */
  part: number
  /** Of a yes. */
  chance: number
  /** Each fixes or bans what was asked, and no more. */
  yes: TreeKinds[Kind]['command']
  no: TreeKinds[Kind]['command']
}

/** With a label it asks about head and label, and without one about the head alone. */
export interface ArcQuestion extends SplittingQuestion<'dependency'> {
  arc: Arc
}

type Scores<Kind extends TreeKind> = TreeKinds[Kind]['details'] & { confidences: number[] }

/** No question is asked whose chance is further than this from one half. */
export const QUESTION_REACH = 0.25

function mostEven<Question extends { chance: number }>(questions: Question[], reach: number): Question | null {
  const distance = ({ chance }: Question): number => Math.abs(chance - 0.5)
  return questions.reduce<Question | null>(
    (best, question) => (distance(question) < (best ? distance(best) : reach) ? question : best),
    null,
  )
}

export function nodeQuestion(
  annotation: Annotation,
  { confidences, posteriors }: Scores<'constituency'>,
  reach = QUESTION_REACH,
): SplittingQuestion<'constituency'> | null {
  const questions = annotation.nodes.flatMap((span, node): SplittingQuestion<'constituency'>[] => {
    if (stateOf(annotation, node) !== 'open' || annotation.banned.some((part) => sameSpan(part, span))) return []
    // Where every tree has the node, a no would leave none.
    if (posteriors[node] === 1) return []
    const [yes, no] = [true, false].map((isRight) => ({ type: 'answer', node, isRight }) as const)
    return [{ part: node, chance: confidences[node], yes, no }]
  })
  return annotation.accepted ? null : mostEven(questions, reach)
}

export function arcQuestion(
  annotation: DependencyAnnotation,
  { confidences, words: scores }: Scores<'dependency'>,
  reach = QUESTION_REACH,
): ArcQuestion | null {
  const { words, validated, banned } = annotation
  const questions = words.flatMap(({ head, deprel, pinned }, part): ArcQuestion[] => {
    if (head === null || pinned === 'arc' || part < validated || banned.some(({ word }) => word === part + 1)) return []
    const { headConfidence, head: posterior, label } = scores[part]
    // A no to head and label rules out only that label, which helps little if it is the head that is wrong.
    const isAboutHead = 1 - headConfidence > headConfidence - confidences[part]
    const arc = { word: part + 1, head, ...(!isAboutHead && { deprel }) }
    const hasRival = isAboutHead ? posterior !== 1 && words.length > 1 : label !== 1 && deprel !== BLANK
    if (!hasRival) return []
    const [yes, no] = [true, false].map((isRight) => ({ type: 'answer', arc, isRight }) as const)
    return [{ part, arc, chance: isAboutHead ? headConfidence : confidences[part], yes, no }]
  })
  return annotation.accepted ? null : mostEven(questions, reach)
}
