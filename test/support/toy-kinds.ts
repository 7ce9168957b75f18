/**
 * Two kinds of model that the product has never heard of. Each has to wait before it can parse, as an encoder would, and
 * leaves unanswered all that a model may.
 */
import { setImmediate } from 'node:timers/promises'
import { z } from 'zod'
import { NO_TAGS } from '../../common/dependency/tree'
import { countsSchema, DEFAULT_SETTINGS } from '../../main/engine/constituency/pcfg/counts'
import { PcfgModel } from '../../main/engine/constituency/pcfg/pcfg-model'
import { treebankPcfg } from '../../main/engine/constituency/pcfg/treebank-pcfg'
import { ArcScores } from '../../main/engine/dependency/graph/arc-scores'
import { graphDistribution } from '../../main/engine/dependency/graph/distribution'
import { tuningSchema, UNTUNED } from '../../main/engine/fitting/tuned'
import { countPcfg } from '../../main/engine/models/constituency-training'
import { registerKind } from '../../main/engine/models/registry'
import { tuneConstituency, tuneDependency } from '../../main/engine/tuning/trials'
import { wholeTokens } from '../../main/treebank/formats/conllu-writing'

const EFFORT = { words: { settings: 200, calibration: 500, steps: 50 }, deviations: [] }

/** The words of each sentence that a toy model has been asked to prepare. */
export const preparations = []

function waiting(prepare) {
  return {
    prepareNow: null,
    async prepare(words) {
      preparations.push(words.join(' '))
      await setImmediate()
      return prepare(words)
    },
  }
}

const arcEvent = (words, word, head) => `arc ${words[word - 1].upos} ${words[head - 1]?.upos} ${head < word}`
const labelEvent = (words, word, head, label) => `label ${label} ${arcEvent(words, word, head)}`

function counted(sentences, weight, earlier = { counts: {}, tags: [], labels: [] }) {
  const counts = { ...earlier.counts }
  for (const { words } of sentences)
    words.forEach(({ form, upos, head, deprel }, at) => {
      for (const event of [
        `tag ${form} ${upos}`,
        arcEvent(words, at + 1, head),
        labelEvent(words, at + 1, head, deprel),
      ])
        counts[event] = (counts[event] ?? 0) + weight
    })
  const values = (known, field) => [
    ...new Set([...known, ...sentences.flatMap(({ words }) => words.map((word) => word[field]))]),
  ]
  return { counts, tags: values(earlier.tags, 'upos'), labels: values(earlier.labels, 'deprel') }
}

function countingModel({ counts, tags, labels, smoothing, tuning = UNTUNED }) {
  const weightOf = (event) => (counts[event] ?? 0) + smoothing / 10
  const shares = (weights) => weights.map((weight) => weight / weights.reduce((a, b) => a + b))
  const tagOf = (form, given) => {
    const chances = shares(tags.map((upos) => weightOf(`tag ${form} ${upos}`)))
    const uposChoices = tags.map((upos, at) => [upos, chances[at]]).sort((a, b) => b[1] - a[1])
    const confidence = { upos: given?.upos ? 1 : uposChoices[0][1], xpos: 1, feats: 1 }
    return { form, ...NO_TAGS, upos: uposChoices[0][0], ...given, confidence, uposChoices }
  }
  const labelOf = (words, word, head, { require, forbid }) => {
    const named = (arcs) =>
      arcs.filter((arc) => arc.word === word && arc.head === head).flatMap(({ deprel }) => deprel ?? [])
    const [pinned] = named(require)
    if (pinned) return { deprel: pinned, probabilities: Float64Array.from(labels, (name) => Number(name === pinned)) }
    const chances = shares(
      labels.map((name) => (named(forbid).includes(name) ? 0 : weightOf(labelEvent(words, word, head, name)))),
    )
    return { deprel: labels[chances.indexOf(Math.max(...chances))], probabilities: Float64Array.from(chances) }
  }
  const tokens = (text) => wholeTokens(text.split(/\s+/).filter(Boolean))
  return {
    trees: 'dependency',
    methods: ['posterior', 'nbest', 'wkb', 'delta', 'confusion', 'calibrated', 'calibrated-label'],
    tuning,
    labels,
    tagValues: (field) => (field === 'upos' ? tags.toSorted() : []),
    knows: (form) => tags.some((upos) => `tag ${form} ${upos}` in counts),
    segmenter: () => ({ tokens, sentences: (text) => [tokens(text)] }),
    ...waiting((forms) => ({
      tag: (fixed) => forms.map((form, at) => tagOf(form, fixed?.[at])),
      withTags(words) {
        // The second term keeps any two trees from tying.
        const score = (word, head) =>
          Math.log(weightOf(arcEvent(words, word, head))) + Math.sin(word * 31 + head ** 2) / 1000
        return {
          heads: (constraints, options) =>
            graphDistribution(ArcScores.of(words.length, score), constraints, { ...options, noise: null }),
          label: (heads, constraints) => heads.map((head, at) => labelOf(words, at + 1, head, constraints)),
        }
      },
    })),
  }
}

export const toyArcs = {
  name: 'toy-arcs',
  trees: 'dependency',
  summary: 'counts of tags, arcs and labels',
  options: [
    {
      name: 'smoothingTenths',
      label: 'Smoothing',
      help: 'added to each count',
      type: 'integer',
      least: 1,
      most: 9,
      default: 1,
    },
  ],
  schema: z.object({
    counts: z.record(z.string(), z.number()),
    tags: z.array(z.string()),
    labels: z.array(z.string()),
    smoothing: z.number(),
    tuning: tuningSchema.optional(),
  }),
  load: countingModel,
  async train({ files, dev }, { smoothingTenths }, context) {
    const stored = { ...counted(files.flat(), 1), smoothing: smoothingTenths }
    return dev ? { ...stored, tuning: await tuneDependency(countingModel(stored), dev, EFFORT, context) } : stored
  },
  adapt: async (stored, sentences) => counted(sentences, 100, stored),
}

function posteriorsOnly(counts) {
  const grammar = new PcfgModel(treebankPcfg(counts))
  const { trees, tuning, wrapper, phraseLabels, tagLabels } = grammar
  return {
    ...{ trees, tuning, wrapper, phraseLabels, tagLabels },
    methods: ['posterior', 'calibrated'],
    prefixParser: null,
    ...waiting((words) => ({
      parse: (...request) => ({
        ...grammar.parse(words, ...request),
        kBest: null,
        margins: null,
        perturbed: null,
        bestWithout: null,
      }),
      logJoint: null,
      withFunctionTags: null,
    })),
  }
}

export const toyPhrases = {
  name: 'toy-phrases',
  trees: 'constituency',
  summary: 'a grammar that tells only its best tree and its posteriors',
  options: [],
  schema: countsSchema,
  load: posteriorsOnly,
  async train({ files, dev }, _, context) {
    const counts = countPcfg(files.flat(), DEFAULT_SETTINGS)
    return dev ? { ...counts, tuning: await tuneConstituency(posteriorsOnly(counts), dev, EFFORT, context) } : counts
  },
}

/** Gives a function that takes them out again. */
export function registerToys() {
  const undo = [toyArcs, toyPhrases].map(registerKind)
  return () => undo.forEach((unregister) => unregister())
}
