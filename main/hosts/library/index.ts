/** What `import … from 'treesure'` gives. api.d.ts is its promise. */
import { resolve } from 'node:path'
import type { ZodType } from 'zod'
import { BLANK, NO_TAGS } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import { checkLength } from '../../../common/limits'
import type { Preparing } from '../../../common/preparing'
import { describeIssue } from '../../../common/schemas'
import type { TreeKind } from '../../../common/tree-kinds'
import { DEFAULT_NODE_COST } from '../../engine/constituency/decoders'
import { arcConstraintsSchema, spanConstraintsSchema } from '../../treebank/formats/constraints-file'
import { splitLines } from '../../treebank/formats/encoding'
import { loadModel } from '../../engine/models/loading'
import type { Model } from '../../engine/models/kind'
import { DEFAULT_MODELS } from '../../engine/models/built-in'
import { locate } from '../../services/files/locations'
import { readModel } from '../../services/models/model-files'
import { readSentences } from '../../engine/text/sentences'
import { parseConstituents } from '../../engine/analysis/constituency-parse'
import { parseDependencies } from '../../engine/analysis/dependency-parse'
import { checkDetails, type ParseDetails } from '../../engine/analysis/parse-options'
import type * as Api from './api'

function load<Kind extends TreeKind>(trees: Kind, name = DEFAULT_MODELS[trees]): Model<Kind> {
  const model = loadModel(readModel({ name, normalise: false }, locate(resolve(__dirname, '..', '..'))))
  if (model.trees !== trees) throw new UserError(`${name} gives ${model.trees} trees`)
  return model as Model<Kind>
}

function detailsOf(
  { methods: offered }: Model,
  { confidence: methods = offered.slice(0, 1), nBest = 0 }: Api.ParseOptions<unknown>,
): ParseDetails {
  return checkDetails({ methods, nBest, worstK: 3, settings: {} }, offered, 'this model')
}

function constraintsOf<Constraints>(
  schema: ZodType<Constraints>,
  { require, forbid }: Api.ParseOptions<unknown>,
): Constraints {
  const checked = schema.safeParse({ require, forbid })
  if (!checked.success) throw new UserError(describeIssue(checked.error))
  return checked.data
}

function preparedBy<Sentence>({ prepareNow }: Preparing<Sentence>, words: readonly string[]): Sentence {
  checkLength(words)
  if (!prepareNow) throw new UserError('this model cannot parse synchronously')
  return prepareNow(words)
}

export const constituencyParser: typeof Api.constituencyParser = (name) => {
  const model = load('constituency', name)
  return {
    methods: model.methods,
    tokenize: (text) => readSentences(splitLines(text), 'text').map(({ words }) => words),
    parse(words, options = {}) {
      const input = {
        words: [...words],
        constraints: constraintsOf(spanConstraintsSchema, options),
        details: detailsOf(model, options),
      }
      const usual = { decoder: 'viterbi', nodeCost: DEFAULT_NODE_COST, functionTags: true } as const
      return parseConstituents(model, preparedBy(model, input.words), { ...input, ...usual }, () => {})
    },
  }
}

export const dependencyParser: typeof Api.dependencyParser = (name) => {
  const model = load('dependency', name)
  return {
    methods: model.methods,
    tokenize: (text) =>
      model
        .segmenter()
        .sentences(text)
        .map((tokens) => tokens.flatMap(({ words }) => words)),
    parse(forms, options = {}) {
      const words = forms.map((form) => ({ form, ...NO_TAGS, head: null, deprel: BLANK }))
      const input = {
        words,
        constraints: constraintsOf(arcConstraintsSchema, options),
        details: detailsOf(model, options),
      }
      return parseDependencies(
        model,
        preparedBy(model, forms),
        { ...input, keep: 'words', projective: false },
        () => {},
      )
    },
  }
}
