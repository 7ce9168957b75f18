import { newDependencyAnnotation, withArcPrediction } from '../../../common/dependency/annotation'
import { runArcCommand, validateWords } from '../../../common/dependency/commands'
import { arcCommandSchema } from '../../../common/dependency/schemas'
import { BLANK, NO_TAGS } from '../../../common/dependency/tree'
import { mergeConllu, rewriteConllu, splitConllu } from '../../treebank/editing/conllu-rewrites'
import type { KindRules } from './kind-rules'
import { conlluOf, conlluSheet, conlluWriter, withRawConllu } from './stored-conllu'

export const DEPENDENCY_RULES: KindRules<'dependency'> = {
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
}
