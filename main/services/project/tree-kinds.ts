/** All that the services need to know about a kind of tree. */
import type { ZodType } from 'zod'
import type { Outcome } from '../../../common/annotation-state'
import { newAnnotation, withPrediction } from '../../../common/constituency/annotation'
import { runCommand, validateUpTo } from '../../../common/constituency/commands'
import { commandSchema } from '../../../common/constituency/schemas'
import type { Content } from '../../../common/content'
import { newDependencyAnnotation, withArcPrediction } from '../../../common/dependency/annotation'
import { runArcCommand, validateWords } from '../../../common/dependency/commands'
import { arcCommandSchema } from '../../../common/dependency/schemas'
import { BLANK, NO_TAGS } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import { describeIssue } from '../../../common/schemas'
import type { TreeKind, TreeKinds } from '../../../common/tree-kinds'
import type { SentenceSheet } from '../../../common/views'
import { mergeBrackets, rewriteBrackets, splitBrackets } from '../../treebank/editing/bracket-rewrites'
import { mergeConllu, rewriteConllu, splitConllu, type WordRewrite } from '../../treebank/editing/conllu-rewrites'
import type { GoldTrees } from '../../engine/models/learning'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { LabelSet } from '../../treebank/validation/label-set'
import { bracketSheet, bracketsOf, checkWritable, withRawBrackets } from './stored-brackets'
import { conlluOf, conlluSheet, conlluWriter, withRawConllu } from './stored-conllu'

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

const RULES: { [Kind in TreeKind]: KindRules<Kind> } = {
  constituency: {
    format: 'brackets',
    extension: '.ptb',
    commandSchema,
    run(before, command, words) {
      const outcome = runCommand(before, command, words)
      checkWritable(words, outcome.annotation)
      return outcome
    },
    validate: validateUpTo,
    withPrediction,
    withoutPrediction: () => newAnnotation(null),
    blank: () => newAnnotation(null),
    rewrite: rewriteBrackets,
    split: splitBrackets,
    merge: mergeBrackets,
    withRaw: withRawBrackets,
    sheet: bracketSheet,
    gold: (contents) => ({
      trees: 'constituency',
      sentences: contents.map(({ words, annotation }) => ({ words, tree: annotation })),
    }),
    writer: () => bracketsOf,
    separator: '\n',
  },
  dependency: {
    format: 'conllu',
    extension: '.conllu',
    commandSchema: arcCommandSchema,
    run: runArcCommand,
    validate: validateWords,
    withPrediction: withArcPrediction,
    withoutPrediction: (annotation) => ({
      ...annotation,
      words: annotation.words.map((word) => ({
        ...word,
        ...Object.fromEntries(word.predicted?.map((field) => [field, BLANK]) ?? []),
        head: null,
        deprel: BLANK,
      })),
    }),
    blank: (words, tagged) =>
      newDependencyAnnotation(
        words.map((_, index) => ({ ...(tagged?.words[index] ?? NO_TAGS), head: null, deprel: BLANK })),
      ),
    rewrite: rewriteConllu,
    split: splitConllu,
    merge: mergeConllu,
    withRaw: withRawConllu,
    sheet: conlluSheet,
    gold: (contents) => ({ trees: 'dependency', sentences: contents.map(conlluOf) }),
    writer: conlluWriter,
    separator: '\n\n',
  },
}

export const rulesFor = (trees: TreeKind): KindRules<TreeKind> => RULES[trees] as KindRules<TreeKind>

/** A project holds one kind of tree, so its rules fit all of its sentences. */
export const rulesOf = (project: Project): KindRules<TreeKind> => rulesFor(project.property('trees'))

export function checkedCommand<Command>(schema: ZodType<Command>, command: { type: string }): Command {
  const checked = schema.safeParse(command)
  if (!checked.success) throw new UserError(`Refused ${command.type}: ${describeIssue(checked.error)}`)
  return checked.data
}
