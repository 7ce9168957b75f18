/**
 * The chances of a word's other heads and labels, on the scale of its arc's confidence.
 *
 * Either the arc is right, or only its label is wrong, or its head is. The other labels share the second of these
 * chances, and the other heads the third, each in proportion to the model's own probabilities. So all sum to at most 1.
 */
import { BLANK, ROOT, type Arc } from '../../../common/dependency/tree'
import type { Marginals } from '../../../common/distribution'
import { isWorthListing } from '../../../common/rivals'
import type { Likely, OfferScores, WordScores } from '../../../common/tree-kinds'
import type { LabelledArc } from '../dependency/model'
import { chanceOfShare, type Scale } from './scale'
import { chancesOfTrees, type Variant } from './tree-chances'

export interface ScoredArcs {
  /** These lists are by word. */
  heads: readonly (number | null)[]
  deprels: readonly string[]
  labelled: readonly LabelledArc[]
  /** The chance that head and label are both right, and that the head is. */
  confidences: number[]
  ofHeads: number[]
  /** The model's labels. */
  labels: readonly string[]
  marginals: Marginals<Arc> | undefined
  scale: Scale
}

/** Each possible value's probability by the model, and its chance. */
interface Choices {
  probabilities: ArrayLike<number>
  chances: number[]
}

/**
 * The two confidences are fitted apart, and for one arc in ten they leave the label no doubt at all. So the model's own
 * division of the doubt has this much say. It lies between the built-in English models' best on EWT dev.
 */
const MODELS_SAY = 0.2

/** The chance that the head is right and the label is not. The last two are the model's own probabilities. */
function doubtOfLabel(confidence: number, ofHead: number, posterior: number, ofLabel: number): number {
  const fitted = Math.max(0, ofHead - confidence)
  const ownDoubt = 1 - posterior * ofLabel
  if (ownDoubt <= 0) return fitted
  return (1 - MODELS_SAY) * fitted + (MODELS_SAY * (1 - confidence) * posterior * (1 - ofLabel)) / ownDoubt
}

/** Gives the value at `own` its chance, and shares the doubt among the others. `own` is -1 if the word has none of them. */
function sharedOut(
  probabilities: ArrayLike<number>,
  own: number,
  chance: number,
  doubt: number,
  scale: Scale,
): Choices {
  let others = 0
  for (let value = 0; value < probabilities.length; value++) if (value !== own) others += probabilities[value]
  const ratio = (probability: number): number => (others > 0 ? probability / others : 0)
  const chances: number[] = []
  for (let value = 0; value < probabilities.length; value++)
    chances.push(value === own ? chance : chanceOfShare(doubt * ratio(probabilities[value]), scale))
  return { probabilities, chances }
}

function choicesOf(tree: ScoredArcs, index: number): { ofHead: number; heads: Choices; labels: Choices } {
  const { marginals, scale } = tree
  const [head, confidence] = [tree.heads[index], tree.confidences[index]]
  const posteriors: number[] = []
  for (let other = ROOT; marginals && other <= tree.heads.length; other++)
    posteriors.push(marginals.of({ word: index + 1, head: other }))
  if (head === null)
    return { ofHead: 0, heads: sharedOut(posteriors, -1, 0, 1, scale), labels: { probabilities: [], chances: [] } }

  const probabilities = tree.labelled[index].probabilities ?? []
  const label = tree.labels.indexOf(tree.deprels[index])
  const doubt = doubtOfLabel(confidence, tree.ofHeads[index], posteriors[head] ?? 1, probabilities[label] ?? 0)
  const ofHead = Math.min(1, confidence + doubt)
  // A word without a label has nothing that the labels would have to replace.
  const ofLabels = tree.deprels[index] === BLANK ? ofHead : doubt
  return {
    ofHead,
    heads: sharedOut(posteriors, head, ofHead, 1 - ofHead, scale),
    labels: sharedOut(probabilities, label, confidence, ofLabels, scale),
  }
}

function worthListing<Value>({ probabilities, chances }: Choices, valueAt: (place: number) => Value): Likely<Value>[] {
  const list: Likely<Value>[] = []
  chances.forEach(
    (chance, place) => isWorthListing(probabilities[place], chance) && list.push([valueAt(place), chance]),
  )
  return list.sort((a, b) => b[1] - a[1])
}

export function rivalsOfWord(tree: ScoredArcs, index: number): Pick<WordScores, 'headConfidence' | 'heads' | 'labels'> {
  const { ofHead, heads, labels } = choicesOf(tree, index)
  return {
    headConfidence: ofHead,
    heads: worthListing(heads, (head) => head),
    labels: worthListing(labels, (label) => tree.labels[label]),
  }
}

/** A word that keeps its head keeps its label too, as it does when the tree is picked. */
export function scoreArcOffers(
  tree: ScoredArcs,
  offers: { heads: number[]; labelled: LabelledArc[]; probability: number }[],
): OfferScores[] {
  const confidences = offers.map(({ heads, labelled }) =>
    heads.map((head, index) => {
      if (head === tree.heads[index]) return tree.confidences[index]
      const { deprel, probabilities } = labelled[index]
      return choicesOf(tree, index).heads.chances[head] * (probabilities?.[tree.labels.indexOf(deprel)] ?? 1)
    }),
  )
  const variants = offers.map(({ heads, probability }, rank): Variant => {
    const moved = [...heads.keys()].filter((index) => heads[index] !== tree.heads[index])
    const changes = new Map(moved.map((index) => [`${index} ${heads[index]}`, confidences[rank][index]]))
    const kept = confidences[rank].filter((_, index) => !moved.includes(index))
    return { probability, kept, changes: moved.length > 0 ? changes : null }
  })
  return chancesOfTrees(tree.confidences, variants).map((chance, rank) => ({ chance, confidences: confidences[rank] }))
}
