import { z } from 'zod'
import { findArcConflict, type ArcConstraints } from '../../../common/dependency/constraints'
import type { TaggedWord } from '../../../common/dependency/tree'
import { UserError } from '../../../common/errors'
import { checkLength } from '../../../common/limits'
import { METHOD_NAMES, type MethodName } from '../../../common/methods'
import { tuningSchema, UNTUNED, type Tuning } from '../fitting/tuned'
import { Segmenter, segmenterSchema } from '../text/segmenter'
import { Tagger, taggerSchema } from '../text/tagger'
import { adaptationSchema } from './adaptation'
import type { HeadDistribution } from './graph/distribution'
import { graphParser, graphSchema } from './graph/graph-parser'
import type { HeadOptions, HeadParser } from './head-parser'
import { Labeller, labellerSchema } from './labels/labeller'
import { transitionParser, transitionSchema } from './transition/transition-parser'

const pipelineSchema = z.object({
  segmenter: segmenterSchema,
  tagger: taggerSchema,
  labeller: labellerSchema,
  tuning: tuningSchema.optional(),
  adaptation: adaptationSchema.optional(),
})
export const mstSchema = pipelineSchema.extend({ graph: graphSchema })
export const transitionModelSchema = pipelineSchema.extend({ transition: transitionSchema })

export type StoredPipeline = z.infer<typeof pipelineSchema>
export type StoredMst = z.infer<typeof mstSchema>
export type StoredTransitionModel = z.infer<typeof transitionModelSchema>

/** The whole way from text to labelled trees. */
export class DependencyModel {
  readonly trees = 'dependency'
  readonly tagger: Tagger
  readonly labeller: Labeller
  /** The first is the default. */
  readonly methods: readonly MethodName[]
  readonly tuning: Tuning
  private readonly parser: HeadParser
  private loadedSegmenter?: Segmenter

  constructor(private readonly stored: StoredMst | StoredTransitionModel) {
    this.tagger = Tagger.load(stored.tagger, stored.adaptation?.tagger)
    this.labeller = new Labeller(stored.labeller, stored.adaptation?.labeller)
    this.tuning = stored.tuning ?? UNTUNED
    if ('graph' in stored) {
      this.parser = graphParser(stored.graph, stored.adaptation?.heads)
      this.methods = METHOD_NAMES
    } else {
      this.parser = transitionParser(stored.transition, this.labeller, stored.adaptation?.heads)
      this.methods = ['confusion', 'calibrated', 'calibrated-label']
    }
  }

  get segmenter(): Segmenter {
    return (this.loadedSegmenter ??= new Segmenter(this.stored.segmenter))
  }

  /** Throws a `UserError` that says why, if the constraints contradict each other. */
  parse(words: readonly TaggedWord[], constraints: ArcConstraints, options: HeadOptions): HeadDistribution {
    checkLength(words)
    const conflict = findArcConflict(
      constraints,
      words.map(({ form }) => form),
    )
    if (conflict) throw new UserError(conflict)
    return this.parser(words, constraints, options)
  }
}
