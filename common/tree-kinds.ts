/** The two kinds of tree, and the types that go with each. */
import type { Annotation, Prediction } from './constituency/annotation'
import type { Command } from './constituency/commands'
import type { Constituent } from './constituency/tree'
import type { DependencyAnnotation, DependencyPrediction } from './dependency/annotation'
import type { ArcCommand } from './dependency/commands'
import type { Weighted } from './distribution'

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
  heads: Likely<number>[]
  labels: Likely<string>[]
  tags: Likely<string>[]
}

export interface TreeKinds {
  constituency: {
    annotation: Annotation
    command: Command
    prediction: Prediction
    /** What comes with the confidences. */
    details: { posteriors: number[]; rivals: Weighted<Constituent>[] }
    /** One of the n best. */
    offer: { nodes: Constituent[] }
  }
  dependency: {
    annotation: DependencyAnnotation
    command: ArcCommand
    prediction: DependencyPrediction
    details: { words: WordScores[] }
    offer: { arcs: { head: number; deprel: string }[] }
  }
}

export type TreeKind = keyof TreeKinds
export type AnyAnnotation = TreeKinds[TreeKind]['annotation']

export function hasTree(annotation: AnyAnnotation): boolean {
  return 'nodes' in annotation ? annotation.nodes.length > 0 : annotation.words.some(({ head }) => head !== null)
}
