/** What `import … from 'treesure'` gives. api.d.ts is its promise. */
import { resolve } from 'node:path'
import type { ZodType } from 'zod'
import { BLANK, NO_TAGS } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import { languageCode } from '../../../common/language'
import { checkLength } from '../../../common/limits'
import type { Preparing } from '../../../common/preparing'
import { describeIssue } from '../../../common/schemas'
import type { TreeKind } from '../../../common/tree-kinds'
import { DEFAULT_NODE_COST } from '../../engine/constituency/decoders'
import { arcConstraintsSchema, spanConstraintsSchema } from '../../treebank/formats/constraints-file'
import { splitLines } from '../../treebank/formats/encoding'
import { loadModel } from '../../engine/models/loading'
import type { Model } from '../../engine/models/kind'
import { BEST_MODELS, DEFAULT_MODELS } from '../../engine/models/built-in'
import { locate } from '../../services/files/locations'
import { encoderService } from '../../services/models/encoders'
import { readModel } from '../../services/models/model-files'
import { readSentences } from '../../engine/text/cutting/sentences'
import { languageDetector } from '../../engine/text/language-detection'
import { parseConstituents } from '../../engine/analysis/constituency-parse'
import { parseDependencies } from '../../engine/analysis/dependency-parse'
import { checkDetails, type ParseDetails } from '../../engine/analysis/parse-options'
import { prepared } from '../../engine/analysis/prepared'
import type { ConstituencySentence } from '../../engine/constituency/model'
import type { DependencySentence } from '../../engine/dependency/model'
import { useEncoders } from '../../engine/neural/encoder'
import type * as Api from './api'

const locations = locate(resolve(__dirname, '..', '..'))
useEncoders(encoderService(locations))

function load<Kind extends TreeKind>(trees: Kind, name: string): Model<Kind> {
  const model = loadModel(readModel({ name, normalise: false }, locations))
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

/** A parser up to the point where the sentence is prepared, which may or may not be waited for. */
interface Steps<Sentence, Part, Parse> extends Omit<Api.Parser<Part, Parse>, 'parse'> {
  model: Preparing<Sentence>
  parse(sentence: Sentence, words: readonly string[], options: Api.ParseOptions<Part>): Parse
}

function constituencySteps(name: string): Steps<ConstituencySentence, Api.Span, Api.ConstituencyParse> {
  const model = load('constituency', name)
  return {
    model,
    methods: model.methods,
    tokenize: (text) => readSentences(splitLines(text), 'text').map(({ words }) => words),
    parse(sentence, words, options) {
      const input = {
        words: [...words],
        constraints: constraintsOf(spanConstraintsSchema, options),
        details: detailsOf(model, options),
      }
      const usual = { decoder: 'viterbi', nodeCost: DEFAULT_NODE_COST, functionTags: true } as const
      return parseConstituents(model, sentence, { ...input, ...usual }, () => {})
    },
  }
}

/** Without a language, a model of several asks each text and each sentence which it is in. */
function readerOf(model: Model<'dependency'>, given: string | undefined): (text: string) => Model<'dependency'> {
  const { languages } = model
  if (!languages && given !== undefined) throw new UserError('this model has only one language')
  if (!languages) return () => model
  const [language, detect] = [given && languageCode(given), languageDetector(languages.taught)]
  return (text) => languages.speaking(language || detect(text))
}

function dependencySteps(name: string, language?: string): Steps<DependencySentence, Api.Arc, Api.DependencyParse> {
  const model = load('dependency', name)
  const readerFor = readerOf(model, language)
  return {
    model: { prepareNow: model.prepareNow, prepare: (forms) => readerFor(forms.join(' ')).prepare(forms) },
    methods: model.methods,
    tokenize: (text) =>
      readerFor(text)
        .segmenter()
        .sentences(text)
        .map((tokens) => tokens.flatMap(({ words }) => words)),
    parse(sentence, forms, options) {
      const input = {
        words: forms.map((form) => ({ form, ...NO_TAGS, head: null, deprel: BLANK })),
        constraints: constraintsOf(arcConstraintsSchema, options),
        details: detailsOf(model, options),
      }
      return parseDependencies(model, sentence, { ...input, keep: 'words', projective: false }, () => {})
    },
  }
}

function synchronous<Sentence, Part, Parse>({
  model,
  parse,
  ...rest
}: Steps<Sentence, Part, Parse>): Api.Parser<Part, Parse> {
  const { prepareNow } = model
  if (!prepareNow)
    throw new UserError(
      'this model waits for its encoder, so it needs asyncConstituencyParser or asyncDependencyParser',
    )
  return {
    ...rest,
    parse(words, options = {}) {
      checkLength(words)
      return parse(prepareNow(words), words, options)
    },
  }
}

function asynchronous<Sentence, Part, Parse>({
  model,
  parse,
  ...rest
}: Steps<Sentence, Part, Parse>): Api.AsyncParser<Part, Parse> {
  return {
    ...rest,
    async parse([...words], options = {}) {
      return parse(await prepared(model, words), words, options)
    },
  }
}

export const constituencyParser: typeof Api.constituencyParser = (name = DEFAULT_MODELS.constituency) =>
  synchronous(constituencySteps(name))

export const dependencyParser: typeof Api.dependencyParser = (name = DEFAULT_MODELS.dependency) =>
  synchronous(dependencySteps(name))

export const asyncConstituencyParser: typeof Api.asyncConstituencyParser = (name = BEST_MODELS.constituency) =>
  asynchronous(constituencySteps(name))

export const asyncDependencyParser: typeof Api.asyncDependencyParser = (
  name = BEST_MODELS.dependency,
  { language } = {},
) => asynchronous(dependencySteps(name, language))
