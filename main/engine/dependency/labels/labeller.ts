/** The label classifier. It labels the arcs of any tree, and gives each arc a distribution over labels. */
import { z } from 'zod'
import { NO_ARC_CONSTRAINTS, type ArcConstraints } from '../../../../common/dependency/constraints'
import { BLANK, ROOT } from '../../../../common/dependency/tree'
import { UserError } from '../../../../common/errors'
import { sigmoid } from '../../fitting/calibration'
import { LogisticTrainer, placeOfLargest, softmax } from '../../fitting/logistic'
import { forEachEpoch, type Training } from '../../fitting/random'
import { rowsSchema, SparseRows } from '../../fitting/sparse-rows'
import type { LabelledArc } from '../model'
import { labelsAfter } from '../training-tree'
import { FIELD, type WordAtoms } from '../word-atoms'
import { LABEL_FEATURES, LabelContext } from './features'
import { trainPairwiseSvms, type SvmExample } from './pairwise-svm'
import { couple } from './probabilities'

/** Pairs are numbered in 16 bits. */
const MOST_LABELS = 360
const HELD_OUT_EVERY = 5

export const labellerSchema = z.object({
  /** Commonest first. A label is offered only where it was seen: on the root, elsewhere, or both. */
  labels: z.array(z.object({ name: z.string(), onRoot: z.boolean(), elsewhere: z.boolean() })).min(1),
  rows: rowsSchema,
  slopes: z.instanceof(Float32Array),
  offsets: z.instanceof(Float32Array),
})
export type StoredLabeller = z.infer<typeof labellerSchema>

/** Over a stored labeller: further labels, and a logistic model whose scores add to its log probabilities. */
export const labelLayerSchema = z.object({
  labels: z.array(z.string()),
  rows: rowsSchema,
  /** How much of the floor under each label's probability it keeps. */
  floor: z.number().optional(),
})
export type LabelLayer = z.infer<typeof labelLayerSchema>

const LAYER = { rate: 0.2, smallestWeight: 0.02, leastProbability: 0.003 }

export interface LabelExample {
  /** The first has the gold tags. */
  versions: WordAtoms[]
  heads: readonly number[]
  labels: readonly string[]
}

export function trainLabeller(sentences: readonly LabelExample[], training: Training): StoredLabeller {
  const seen = new Map<string, StoredLabeller['labels'][number] & { count: number }>()
  const taught = new Set(
    labelsAfter(
      [],
      sentences.flatMap(({ labels }) => labels),
    ),
  )
  for (const { heads, labels } of sentences) {
    labels.forEach((name, index) => {
      if (!taught.has(name)) return
      const entry = seen.get(name) ?? { name, onRoot: false, elsewhere: false, count: 0 }
      seen.set(name, entry)
      entry[heads[index] === ROOT ? 'onRoot' : 'elsewhere'] = true
      entry.count++
    })
  }
  if (seen.size > MOST_LABELS)
    throw new UserError(`the treebank has ${seen.size} labels, and the limit is ${MOST_LABELS}`)
  const labels = [...seen.values()]
    .sort((a, b) => b.count - a.count)
    .map(({ name, onRoot, elsewhere }) => ({ name, onRoot, elsewhere }))
  const numbers = new Map(labels.map(({ name }, label) => [name, label]))

  const features = new Int32Array(LABEL_FEATURES)
  const examples: SvmExample[] = []
  sentences.forEach(({ versions, heads, labels: names }, sentence) => {
    for (const atoms of versions) {
      const context = new LabelContext(atoms, heads)
      const isMistagged = (word: number): boolean => atoms.get(word, FIELD.role) !== versions[0].get(word, FIELD.role)
      names.forEach((name, index) => {
        if (!taught.has(name)) return
        // Predicted tags add an example only where they would mislead.
        if (atoms !== versions[0] && !isMistagged(index + 1) && !isMistagged(heads[index])) return
        const own = features.slice(0, context.extract(index + 1, features))
        examples.push({
          features: own,
          label: numbers.get(name) as number,
          isHeldOut: sentence % HELD_OUT_EVERY === HELD_OUT_EVERY - 1,
        })
      })
    }
  })
  return { labels, ...trainPairwiseSvms(examples, labels.length, training) }
}

export class Labeller {
  readonly names: string[]
  private readonly scorer: SparseRows
  private readonly features = new Int32Array(LABEL_FEATURES)
  private readonly decisions: Float32Array
  /** The candidates where nothing is banned: elsewhere, and on the root. */
  private readonly usual: number[][]
  private readonly layer: SparseRows | null
  private readonly leastProbability: number

  constructor(
    private readonly stored: StoredLabeller,
    layer?: LabelLayer,
  ) {
    this.names = [...stored.labels.map(({ name }) => name), ...(layer?.labels ?? [])]
    this.scorer = new SparseRows(stored.rows)
    this.layer = layer ? new SparseRows(layer.rows) : null
    this.leastProbability = LAYER.leastProbability * (layer?.floor ?? 1)
    this.decisions = new Float32Array(stored.slopes.length)
    this.usual = [false, true].map((isRoot) => this.candidates(isRoot, []))
  }

  adapt(sentences: readonly LabelExample[], epochs: number, training: Training): LabelLayer {
    const names = labelsAfter(
      this.names,
      sentences.flatMap(({ labels }) => labels),
    )
    const examples = sentences.flatMap(({ versions: [atoms], heads, labels }) => {
      const context = new LabelContext(atoms, heads)
      return this.label(atoms, heads, NO_ARC_CONSTRAINTS, true).map(({ probabilities }, index) => ({
        features: this.features.slice(0, context.extract(index + 1, this.features)),
        below: probabilities as Float64Array,
        gold: names.indexOf(labels[index]),
      }))
    })
    const [trainer, scores] = [new LogisticTrainer(names.length, LAYER.rate), new Float32Array(names.length)]
    forEachEpoch(examples, epochs, training, ({ features, below, gold }) => {
      if (gold < 0) return
      trainer.score(features, features.length, scores)
      for (let label = 0; label < scores.length; label++)
        scores[label] += Math.log((below[label] ?? 0) + LAYER.leastProbability)
      softmax(scores)
      for (let label = 0; label < scores.length; label++) scores[label] = Number(label === gold) - scores[label]
      trainer.update(features, features.length, scores)
    })
    return { labels: names.slice(this.names.length), rows: trainer.freeze(LAYER.smallestWeight) }
  }

  label(
    atoms: WordAtoms,
    heads: readonly (number | null)[],
    { require, forbid }: ArcConstraints,
    withProbabilities: boolean,
  ): LabelledArc[] {
    const context = new LabelContext(atoms, heads)
    const { names } = this
    return heads.map((head, index) => {
      if (head === null) return { deprel: BLANK, probabilities: null }
      const here = (arc: { word: number; head: number }): boolean => arc.word === index + 1 && arc.head === head
      const pinned = require.find((arc) => here(arc) && arc.deprel !== undefined)?.deprel
      if (pinned !== undefined)
        return {
          deprel: pinned,
          probabilities: withProbabilities ? Float64Array.from(names, (name) => Number(name === pinned)) : null,
        }

      const banned = forbid.filter(here).map(({ deprel }) => deprel)
      const candidates = banned.length > 0 ? this.candidates(head === ROOT, banned) : this.usual[Number(head === ROOT)]
      if (candidates.length === 0) throw new UserError(`every label is banned for word ${index + 1}`)
      const count = context.extract(index + 1, this.features)
      this.scorer.score(this.features, count, this.decisions)
      if (this.layer) {
        const scores = new Float32Array(names.length)
        this.layer.score(this.features, count, scores)
        this.distribution(candidates).forEach((below, label) => {
          const isOffered =
            label < this.stored.labels.length ? candidates.includes(label) : !banned.includes(names[label])
          scores[label] += isOffered ? Math.log(below + this.leastProbability) : -Infinity
        })
        return { deprel: names[softmax(scores)], probabilities: withProbabilities ? Float64Array.from(scores) : null }
      }

      // A label that wins all its pairs is the answer. Only without one does the choice need the coupling.
      const champion = candidates.reduce((best, label) => (this.logit(best, label) >= 0 ? best : label))
      const winsAll = candidates.every((label) => label === champion || this.logit(champion, label) >= 0)
      const probabilities = withProbabilities || !winsAll ? this.distribution(candidates) : null
      const best = winsAll || !probabilities ? champion : placeOfLargest(probabilities)
      return { deprel: names[best], probabilities: withProbabilities ? probabilities : null }
    })
  }

  private candidates(isRoot: boolean, banned: (string | undefined)[]): number[] {
    const open = [...this.stored.labels.keys()].filter((label) => !banned.includes(this.names[label]))
    const usual = open.filter((label) => this.stored.labels[label][isRoot ? 'onRoot' : 'elsewhere'])
    return usual.length > 0 ? usual : open
  }

  /** The log odds of one label against another. */
  private logit(label: number, other: number): number {
    if (label > other) return -this.logit(other, label)
    const pair = label * this.stored.labels.length - (label * (label + 1)) / 2 + other - label - 1
    return this.stored.slopes[pair] * this.decisions[pair] + this.stored.offsets[pair]
  }

  private distribution(candidates: number[]): Float64Array {
    const count = candidates.length
    const pairwise = new Float64Array(count * count)
    for (let first = 0; first < count; first++) {
      for (let second = first + 1; second < count; second++) {
        const probability = sigmoid(this.logit(candidates[first], candidates[second]))
        pairwise[first * count + second] = probability
        pairwise[second * count + first] = 1 - probability
      }
    }
    const probabilities = new Float64Array(this.names.length)
    couple(pairwise, count).forEach((probability, index) => (probabilities[candidates[index]] = probability))
    return probabilities
  }
}
