/** One slip barely moves a model, and a convention that ten trees keep to is taken up. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { once } from '../../common/memo'
import { learnRound, trainFromScratch } from '../../main/engine/models/learning'
import { heldOutOf } from '../../main/engine/models/learning-plan'
import { modelOfFile } from '../../main/engine/models/loading'
import { readModelFile } from '../../main/engine/models/model-file'
import { kindNamed } from '../../main/engine/models/registry'
import { trialOf } from '../../main/engine/tuning/accuracy'
import { readConllu } from '../../main/treebank/formats/conllu'
import { treesOf } from '../support/models'
import { hasShared, ROOT, shared, ud } from '../support/paths'

const ofMiddlingLength = (sentences) => sentences.filter(({ words }) => words.length >= 8 && words.length <= 22)
const withWords = (sentence, change) => ({
  ...sentence,
  words: sentence.words.map((word, at) => ({ ...word, ...change(word, at, sentence.words) })),
})
const withNodes = (sentence, change) => ({
  ...sentence,
  tree: { ...sentence.tree, nodes: sentence.tree.nodes.map((node, at) => ({ ...node, ...change(node, at) })) },
})

const builtIn = (name) => readModelFile(readFileSync(join(ROOT, 'resources/models', `${name}.model`)), name)
function trained(kind) {
  const sentences = ofMiddlingLength(readConllu(readFileSync(ud('en_ewt/test.conllu'), 'utf8'), 'test')).slice(0, 500)
  return trainFromScratch({ trees: 'dependency', sentences }, { seed: 1, onProgress() {} }, { kind: kindNamed(kind) })
}

const ARCS = {
  trees: 'dependency',
  dev: once(() => ofMiddlingLength(readConllu(readFileSync(ud('en_ewt/dev.conllu'), 'utf8'), 'dev'))),
  labelsOf: ({ words }) => words.map(({ deprel }) => deprel),
  label: 'amod',
  conventions: ['nmod', 'attribute'],
  relabelled: (sentence, label) => withWords(sentence, ({ deprel }) => deprel === 'amod' && { deprel: label }),
  slipped(sentence) {
    const place = sentence.words.findIndex(({ deprel }) => deprel === 'amod')
    const root = sentence.words.findIndex(({ head }) => head === 0) + 1
    return withWords(sentence, (_, at) => at === place && { deprel: 'nmod', head: root })
  },
}
const PHRASES = {
  trees: 'constituency',
  dev: once(() => ofMiddlingLength(treesOf(shared('data/constituency/english/dev.ptb')))),
  labelsOf: ({ tree }) => tree.nodes.map(({ label }) => label),
  label: 'PP',
  conventions: ['PREP'],
  inSomeUses: (sentence, to) =>
    withNodes(sentence, ({ label, start }) => label === 'PP' && sentence.words[start] === 'of' && { label: to }),
  relabelled: (sentence, to) => withNodes(sentence, ({ label }) => label === 'PP' && { label: to }),
  slipped(sentence) {
    const place = sentence.tree.nodes.findIndex(({ label }) => label === 'PP')
    return withNodes(sentence, (_, at) => at === place && { label: 'ADVP' })
  },
}

describe.skipIf(!hasShared).each([
  ['english-dependency', builtIn, ARCS],
  ['english-neural-dependency', builtIn, ARCS],
  // A small model is unsure of many arcs, so it takes more sentences to tell a drift from chance.
  ['transition', trained, { ...ARCS, conventions: [], judged: 200 }],
  ['english-constituency', builtIn, PHRASES],
  ['english-neural-constituency', builtIn, PHRASES],
])('%s', { timeout: 200_000 }, (name, fileOf, sort) => {
  const { trees, dev, labelsOf, label, conventions, relabelled, slipped, inSomeUses, judged = 30 } = sort
  const file = once(async () => fileOf(name))
  const chosen = once(async () => modelOfFile(await file()))
  const withLabel = once(() => dev().filter((sentence) => labelsOf(sentence).includes(label)))
  const others = () => withLabel().slice(40, 40 + judged)

  async function after(accepted) {
    const heldOut = heldOutOf(accepted)
    const round = {
      way: 'adapt',
      gold: { trees, sentences: accepted.filter((tree) => !heldOut.includes(tree)) },
      heldOut,
    }
    return modelOfFile(
      await file(),
      await learnRound(await file(), await chosen(), round, { seed: 1, onProgress() {} }),
    )
  }
  /** Of the gold parts with the label: the share that the model finds, and its mean confidence with 0 for those that it misses. */
  async function found(model, sentences, wanted) {
    let [right, sureness] = [0, 0]
    for (const gold of sentences) {
      const attempt = (await trialOf(model, gold)).first()
      const chances = attempt
        .assess(model.tuning)
        .confidences(trees === 'dependency' ? 'calibrated-label' : 'calibrated')
      attempt.parts.forEach((part, at) => {
        if (!part.isRight || !part.hasRightLabel || !new RegExp(`^${wanted} |–${wanted}→`).test(part.name)) return
        right++
        sureness += chances[at]
      })
    }
    const all = sentences.flatMap(labelsOf).filter((own) => own === wanted).length
    return { share: right / all, sureness: sureness / all }
  }
  const before = once(async () => found(await chosen(), others(), label))

  test.each([0, 1])('barely moves for the slip in tree %i', async (at) => {
    const { share, sureness } = await found(await after([slipped(withLabel()[at])]), others(), label)
    expect(share).toBeGreaterThan((await before()).share - 0.03)
    expect(sureness).toBeGreaterThan((await before()).sureness - 0.03)
  })

  test.each(conventions)(`takes up %s for ${label} from ten trees`, async (wanted) => {
    const [accepted, rest] = [withLabel().slice(0, 10), others()].map((some) =>
      some.map((gold) => relabelled(gold, wanted)),
    )
    const { share } = await found(await after(accepted), rest, wanted)
    expect(share).toBeGreaterThan(0.75 * (await before()).share)
  })

  if (inSomeUses)
    test(`takes up a new label for only some uses of ${label} from ten trees`, async () => {
      const all = withLabel().map((gold) => inSomeUses(gold, 'OF'))
      const withNew = all.filter((gold) => labelsOf(gold).includes('OF'))
      const [model, rest] = [await after(withNew.slice(0, 10)), withNew.slice(10, 30)]
      expect((await found(model, rest, 'OF')).share).toBeGreaterThan(0.7)
      expect((await found(model, all.slice(-20), label)).share).toBeGreaterThan(0.7)
    })
})
