/** All that the services need to know about a kind of tree. */
import type { ZodType } from 'zod'
import type { Outcome } from '../../../common/annotation-state'
import type { Content } from '../../../common/content'
import type { TreeKind, TreeKinds } from '../../../common/tree-kinds'
import type { SentenceSheet } from '../../../common/views'
import type { GoldTrees } from '../../engine/models/learning'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { WordRewrite } from '../../treebank/editing/conllu-rewrites'
import type { LabelSet } from '../../treebank/validation/label-set'

export interface KindRules<Kind extends TreeKind, Annotation = TreeKinds[Kind]['annotation']> {
  format: 'brackets' | 'conllu'
  extension: string
  commandSchema: ZodType<TreeKinds[Kind]['command']>
  run(before: Annotation, command: TreeKinds[Kind]['command'], words: string[]): Outcome<Annotation>
  validate(annotation: Annotation, count: number, words: string[]): Annotation
  withPrediction(annotation: Annotation, prediction: TreeKinds[Kind]['prediction']): Annotation
  /** An untouched prediction, as it was before the model saw it. */
  withoutPrediction(annotation: Annotation): Annotation
  /** No tree yet. A dependency annotation takes its tags from `tagged`, if that is given. */
  blank(words: string[], tagged: Annotation | null): Annotation
  rewrite(content: Content<Kind>, command: WordRewrite): Content<Kind>
  /** `newId` gives the second half's id, from the whole's. */
  split(content: Content<Kind>, word: number, newId: (id: string) => string): [Content<Kind>, Content<Kind>]
  merge(first: Content<Kind>, second: Content<Kind>): Content<Kind>
  withRaw(content: Content<Kind>, raw: string): Content<Kind>
  sheet(content: Content<Kind>, labels: LabelSet): Omit<SentenceSheet, 'opinion'>
  /** As a trainer takes them. */
  gold(contents: Content<Kind>[]): GoldTrees
  /** Gives a function that writes the project's sentences in turn. */
  writer(project: Project): (sentence: StoredSentence<Kind>) => string
  /** What must stand between two files' trees. */
  separator: string
}
