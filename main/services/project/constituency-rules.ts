import { newAnnotation, withPrediction } from '../../../common/constituency/annotation'
import { runCommand, validateUpTo } from '../../../common/constituency/commands'
import { commandSchema } from '../../../common/constituency/schemas'
import { mergeBrackets, rewriteBrackets, splitBrackets } from '../../treebank/editing/bracket-rewrites'
import type { KindRules } from './kind-rules'
import { bracketSheet, bracketsOf, checkWritable, withRawBrackets } from './stored-brackets'

export const CONSTITUENCY_RULES: KindRules<'constituency'> = {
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
}
