/**
 * Whether Annotate's yes-or-no question saves actions. A simulated annotator answers as long as there is a question, by
 * the commands that the window sends. Otherwise it corrects the first wrong part, as in interactive parsing.
 */
import { runCommand } from '../../../common/constituency/commands'
import { commonPrefixLength, samePart, type Constituent, type TreeNode } from '../../../common/constituency/tree'
import type { WordAnnotation } from '../../../common/dependency/annotation'
import { runArcCommand } from '../../../common/dependency/commands'
import type { Arc } from '../../../common/dependency/tree'
import { memoised } from '../../../common/memo'
import { arcQuestion, nodeQuestion, QUESTION_REACH } from '../../../common/splitting-question'
import type { TreeKind } from '../../../common/tree-kinds'
import { ratio } from '../../engine/tuning/error-detection'
import type { Findings, Setup } from './setup'
import { isGoldArc, shownArcs, shownPhrases, type Shown, type ShownSentence } from './shown'

/** How far from one half a question's chance may be. With 0 none is asked. */
const REACHES = [0, 0.1, QUESTION_REACH, 0.4]

interface Effort {
  yes: number
  no: number
  corrections: number
}

/** One action, and the annotation that it leaves for the parser. Null once the tree is right. */
type Step<Kind extends TreeKind> = (
  shown: Shown<Kind>,
  reach: number,
) => { action: keyof Effort; annotation: Shown<Kind>['annotation'] } | null

function phraseStep({ words, gold }: ShownSentence<'constituency', Constituent>): Step<'constituency'> {
  return ({ annotation, scores }, reach) => {
    const right = commonPrefixLength(annotation.nodes, gold)
    if (right === gold.length) return null
    const question = nodeQuestion(annotation, scores, reach)
    if (question) {
      const action = gold.some((node) => samePart(node, annotation.nodes[question.part])) ? 'yes' : 'no'
      return { action, annotation: runCommand(annotation, question[action], words).annotation }
    }
    const pins = annotation.nodes.filter(({ pinned }) => pinned)
    const stillPinned = gold
      .slice(right + 1)
      .filter((node) => pins.some((pin) => samePart(pin, node)))
      .map((node): TreeNode => ({ ...node, pinned: true }))
    const nodes = [...gold.slice(0, right + 1), ...stillPinned]
    return { action: 'corrections', annotation: { ...annotation, nodes, validated: right + 1 } }
  }
}

function arcStep({ words: forms, gold }: ShownSentence<'dependency', Arc>): Step<'dependency'> {
  return ({ annotation, scores }, reach) => {
    const wrong = annotation.words.findIndex(
      ({ head, deprel }, at) => !isGoldArc(gold, { word: at + 1, head: head as number, deprel }),
    )
    if (wrong < 0) return null
    const question = arcQuestion(annotation, scores, reach)
    if (question) {
      const action = isGoldArc(gold, question.arc) ? 'yes' : 'no'
      return { action, annotation: runArcCommand(annotation, question[action], forms).annotation }
    }
    const words = annotation.words.map((word, at): WordAnnotation =>
      at > wrong ? word : { ...word, head: gold[at].head, deprel: gold[at].deprel ?? word.deprel, pinned: 'arc' },
    )
    return { action: 'corrections', annotation: { ...annotation, words } }
  }
}

async function simulate<Kind extends TreeKind, Part>(
  sentences: Iterable<ShownSentence<Kind, Part>>,
  stepOf: (sentence: ShownSentence<Kind, Part>) => Step<Kind>,
): Promise<Effort[][]> {
  const bySentence: Effort[][] = []
  for (const sentence of sentences) {
    const step = stepOf(sentence)
    // The reaches often lead through the same annotations.
    const reparse = memoised((annotation) => sentence.reparse(JSON.parse(annotation), 'posteriors'))
    const efforts = REACHES.map((): Effort => ({ yes: 0, no: 0, corrections: 0 }))
    for (const [place, reach] of REACHES.entries()) {
      for (let annotation = sentence.blank; ;) {
        const next = step(await reparse(JSON.stringify(annotation)), reach)
        if (!next) break
        efforts[place][next.action]++
        annotation = next.annotation
      }
    }
    bySentence.push(efforts)
  }
  return bySentence
}

export async function questions(setup: Setup): Promise<Findings> {
  const bySentence = await (setup.trees === 'dependency'
    ? simulate(shownArcs(setup, 'Answering'), arcStep)
    : simulate(shownPhrases(setup, 'Answering'), phraseStep))
  const total = (place: number, action: keyof Effort): number =>
    bySentence.reduce((sum, efforts) => sum + efforts[place][action], 0)
  const unasked = total(0, 'corrections')
  const rows = REACHES.map((reach, place) => {
    const [yes, no, corrections] = [total(place, 'yes'), total(place, 'no'), total(place, 'corrections')]
    const range = `${Math.round(50 - 100 * reach)} to ${Math.round(50 + 100 * reach)}%`
    return {
      asked: reach === 0 ? 'Never' : reach === QUESTION_REACH ? `${range}, as in Annotate` : range,
      sentences: bySentence.length,
      yes,
      no,
      corrections,
      actions: yes + no + corrections,
      saving: 100 * ratio(unasked - yes - no - corrections, unasked),
      price: corrections < unasked ? (yes + no) / (unasked - corrections) : null,
    }
  })
  return {
    tables: [
      {
        id: 'effort',
        title: 'Actions of a simulated annotator',
        note: 'An answer and a correction each count as one action, and the annotator stops as soon as the tree is right. Questions pay if a correction costs more answers than the last column has.',
        columns: {
          asked: 'Asked at a chance of',
          sentences: 'Sentences',
          yes: 'Yes',
          no: 'No',
          corrections: 'Corrections',
          actions: 'Actions',
          saving: 'Saving %',
          price: 'Answers for a correction saved',
        },
        rows,
      },
    ],
    plots: [],
    errors: [],
  }
}
