/** The linear models: a tokenizer, a tagger, a graph or a transition parser, and a label classifier. */
import { z } from 'zod'
import { haveSameTags, type TaggedWord } from '../../../common/dependency/tree'
import { lastOnly, once } from '../../../common/memo'
import { METHOD_NAMES, type MethodName } from '../../../common/methods'
import { preparingAtOnce } from '../../../common/preparing'
import { tuningSchema, UNTUNED, type Tuning } from '../fitting/tuned'
import { changesSchema } from '../fitting/weights'
import { trainedSegmenter, segmenterSchema } from '../text/cutting/segmenter'
import { Tagger, taggerLayerSchema, taggerSchema } from '../text/tagger'
import { graphParser, graphSchema } from './graph/graph-parser'
import type { HeadParser } from './head-parser'
import { Labeller, labellerSchema, labelLayerSchema } from './labels/labeller'
import type { DependencyModel, DependencySentence, TaggedSentence } from './model'
import { transitionParser, transitionSchema } from './transition/transition-parser'
import { isUniversalScheme, keepingUniversalRules } from './valid/universal'
import { WordAtoms } from './word-atoms'

const pipelineSchema = z.object({
  segmenter: segmenterSchema,
  tagger: taggerSchema,
  labeller: labellerSchema,
  tuning: tuningSchema.optional(),
  adaptation: z.object({ tagger: taggerLayerSchema, labeller: labelLayerSchema, heads: changesSchema }).optional(),
})
export const mstSchema = pipelineSchema.extend({ graph: graphSchema })
export const transitionModelSchema = pipelineSchema.extend({ transition: transitionSchema })

export type StoredPipeline = z.infer<typeof pipelineSchema>
export type StoredMst = z.infer<typeof mstSchema>
export type StoredTransitionModel = z.infer<typeof transitionModelSchema>

export interface LinearParts {
  segmenter: DependencyModel['segmenter']
  tagger(): Tagger
  parser: HeadParser
  labeller: Labeller
  methods: readonly MethodName[]
  tuning: Tuning
}

export function linearModel(stored: StoredMst | StoredTransitionModel): DependencyModel {
  const { adaptation, tuning = UNTUNED } = stored
  const tagger = Tagger.load(stored.tagger, adaptation?.tagger)
  const labeller = new Labeller(stored.labeller, adaptation?.labeller)
  const shared = { segmenter: once(() => trainedSegmenter(stored.segmenter)), tagger: () => tagger, labeller, tuning }
  return 'graph' in stored
    ? modelOfParts({ ...shared, parser: graphParser(stored.graph, adaptation?.heads), methods: METHOD_NAMES })
    : modelOfParts({
        ...shared,
        parser: transitionParser(stored.transition, labeller, adaptation?.heads),
        methods: ['confusion', 'calibrated', 'calibrated-label'],
      })
}

export function modelOfParts({ segmenter, tagger, parser, labeller, methods, tuning }: LinearParts): DependencyModel {
  const isUniversal = isUniversalScheme(labeller.names)
  const read = (words: readonly TaggedWord[]): TaggedSentence => {
    const atoms = new WordAtoms(words)
    const own: TaggedSentence = {
      heads: parser(words, atoms),
      label: (...request) => labeller.label(atoms, ...request),
    }
    return isUniversal ? keepingUniversalRules(own, words, labeller.names) : own
  }
  /** The scores of the last tags are kept, so a correction to an arc only decodes again. */
  const prepare = (forms: readonly string[]): DependencySentence => ({
    tag: (fixed) => tagger().tag(forms, fixed),
    withTags: lastOnly(read, haveSameTags),
  })
  return {
    trees: 'dependency',
    methods,
    tuning,
    labels: labeller.names,
    tagValues: (field) => tagger().values(field),
    knows: (form) => tagger().knows(form),
    segmenter,
    ...preparingAtOnce(prepare),
  }
}
