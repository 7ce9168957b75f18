/** What `import … from 'treesure'` gives. api.d.ts is its promise. */
import { resolve } from 'node:path'
import type { ZodType } from 'zod'
import { BLANK, NO_TAGS } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import { describeIssue } from '../../../common/schemas'
import type { TreeKind } from '../../../common/tree-kinds'
import { DEFAULT_NODE_COST } from '../../engine/constituency/decoders'
import { arcConstraintsSchema, spanConstraintsSchema } from '../../treebank/formats/constraints-file'
import { splitLines } from '../../treebank/formats/encoding'
import { loadModel, type Model } from '../../engine/models/registry'
import { DEFAULT_MODELS } from '../../engine/models/built-in'
import { locate } from '../../services/files/locations'
import { readModel } from '../../services/models/model-files'
import { readSentences } from '../../engine/text/sentences'
import { parseConstituents } from '../../engine/analysis/constituency-parse'
import { parseDependencies } from '../../engine/analysis/dependency-parse'
import { checkDetails, type Failed, type ParseDetails } from '../../engine/analysis/parse-options'
import type * as Api from './api'

function load<Kind extends TreeKind>(trees: Kind, name = DEFAULT_MODELS[trees]): Extract<Model, { trees: Kind }> {
  const model = loadModel(readModel({ name, normalise: false }, locate(resolve(__dirname, '..', '..'))))
  if (model.trees !== trees) throw new UserError(`${name} gives ${model.trees} trees`)
  return model as Extract<Model, { trees: Kind }>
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

function orThrow<Result extends object>(result: Result | Failed): Result {
  if ('error' in result) throw new UserError(result.error)
  return result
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
      return orThrow(
        parseConstituents(
          model,
          { ...input, decoder: 'viterbi', nodeCost: DEFAULT_NODE_COST, functionTags: true },
          () => {},
        ),
      )
    },
  }
}

export const dependencyParser: typeof Api.dependencyParser = (name) => {
  const model = load('dependency', name)
  return {
    methods: model.methods,
    tokenize: (text) => model.segmenter.sentences(text).map((tokens) => tokens.flatMap(({ words }) => words)),
    parse(forms, options = {}) {
      const words = forms.map((form) => ({ form, ...NO_TAGS, head: null, deprel: BLANK }))
      const input = {
        words,
        constraints: constraintsOf(arcConstraintsSchema, options),
        details: detailsOf(model, options),
      }
      return orThrow(parseDependencies(model, { ...input, keep: 'words', projective: false }, () => {}))
    },
  }
}
