import { UserError } from '../../common/errors'
import type { TreeKind } from '../../common/tree-kinds'
import type { ModelDescription } from '../../common/views'
import { DEFAULT_METHOD_SETTINGS } from '../engine/confidence/methods'
import type { Model, ModelSource } from '../engine/models/registry'
import { analyseConstituents } from '../engine/analysis/constituency-analysis'
import { parseConstituents } from '../engine/analysis/constituency-parse'
import { analyseDependencies } from '../engine/analysis/dependency-analysis'
import { parseDependencies } from '../engine/analysis/dependency-parse'
import type { Jobs } from './jobs'
import { modelOf } from './loaded-models'

function forTrees<Kind extends TreeKind>(kind: Kind, source: ModelSource | null): Extract<Model, { trees: Kind }> {
  const model = source && modelOf(source)
  if (model?.trees !== kind) throw new UserError(`this needs a model that gives ${kind} trees`)
  return model as Extract<Model, { trees: Kind }>
}

function describe(model: Model): ModelDescription {
  const labels =
    model.trees === 'constituency'
      ? { phrases: model.phraseLabels, tags: model.tagLabels }
      : {
          deprel: [...model.labeller.names].sort(),
          upos: model.tagger.values('upos'),
          xpos: model.tagger.values('xpos'),
          feats: model.tagger.values('feats'),
        }
  return {
    methods: [...model.methods],
    labels,
    deviation: model.tuning.settings.deviation ?? DEFAULT_METHOD_SETTINGS.deviation,
  }
}

export const JOBS: Jobs<'describe' | 'segment' | 'parseConstituents' | 'parseDependencies' | 'parseMany' | 'analyse'> =
  {
    describe: (source) => describe(modelOf(source as ModelSource)),
    segment(model, { text, byLine }) {
      const { segmenter } = forTrees('dependency', model)
      return byLine
        ? text
            .split(/[\r\n]+/)
            .map((line) => segmenter.tokens(line))
            .filter(({ length }) => length > 0)
        : segmenter.sentences(text)
    },
    parseConstituents: (model, input, { checkpoint }) =>
      parseConstituents(forTrees('constituency', model), input, checkpoint),
    parseDependencies: (model, input, { checkpoint }) =>
      parseDependencies(forTrees('dependency', model), input, checkpoint),
    parseMany: (model, { name, inputs }, context) =>
      JSON.stringify((JSON.parse(inputs) as never[]).map((input) => JOBS[name](model, input, context))),
    analyse(model, { annotation, ...input }, context) {
      if ('nodes' in annotation) analyseConstituents(forTrees('constituency', model), { ...input, annotation }, context)
      else analyseDependencies(forTrees('dependency', model), { ...input, annotation }, context)
    },
  }
