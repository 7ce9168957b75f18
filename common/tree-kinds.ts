/** The two kinds of tree, and the types that go with each. */
import type { Rival } from './constituency/alternatives'
import type { Annotation, Prediction } from './constituency/annotation'
import type { Command } from './constituency/commands'
import type { Constituent } from './constituency/tree'
import type { DependencyAnnotation, DependencyPrediction } from './dependency/annotation'
import type { ArcCommand } from './dependency/commands'

/** A value and its probability. Lists of them have the likeliest first. */
export type Likely<Value> = [value: Value, probability: number]

/** What a model makes of one word of a dependency tree. */
export interface WordScores {
  /** The posterior of its head, or null from a model that has none. */
  head: number | null
  /** The probability of its label, given the tree's heads, and the label classifier's confusion. */
  label: number | null
  confusion: number | null
  upos: number
  /** The chance that its head is right, whatever the label. It is on the scale of the confidences, as the next two are. */
  headConfidence: number
  /** By head, the chance that it is right. By label, the chance that it and the present head both are. */
  heads: Likely<number>[]
  labels: Likely<string>[]
  /** The tagger's own probabilities, as `upos` is. */
  tags: Likely<string>[]
}

/** One of the n best on the scale of the confidences: the chance that all of it is right, and that each part is. */
export interface OfferScores {
  chance: number
  confidences: number[]
}

export interface TreeKinds {
  constituency: {
    annotation: Annotation
    command: Command
    prediction: Prediction
    /** What comes with the confidences. */
    details: { posteriors: number[]; rivals: Rival[] }
    /** One of the n best. */
    offer: OfferScores & { nodes: Constituent[] }
  }
  dependency: {
    annotation: DependencyAnnotation
    command: ArcCommand
    prediction: DependencyPrediction
    details: { words: WordScores[] }
    offer: OfferScores & { arcs: { head: number; deprel: string }[] }
  }
}

export type TreeKind = keyof TreeKinds
export type AnyAnnotation = TreeKinds[TreeKind]['annotation']

export function hasTree(annotation: AnyAnnotation): boolean {
  return 'nodes' in annotation ? annotation.nodes.length > 0 : annotation.words.some(({ head }) => head !== null)
}
