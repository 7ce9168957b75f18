/** In CoNLL-U a blank is missing annotation, and never a value to learn. */
import { describe, expect, test } from 'vitest'
import { checkedSettings } from '../../common/model-kinds'
import { parseWords } from '../../main/engine/dependency/parse-words'
import { kindNamed } from '../../main/engine/models/registry'
import { tagTargets } from '../../main/engine/text/tag-targets'
import { readConllu } from '../../main/treebank/formats/conllu'
import { conllu } from '../support/conllu'
import { STAND_IN } from '../support/neural'

const WHOLE = '1 cats cat NOUN NNS Number=Plur 2 nsubj _ _\n2 sleep sleep VERB VBP Tense=Pres 0 root _ _'
const COLUMNS = { lemma: 2, upos: 3, xpos: 4, feats: 5, deprel: 7 }
const without = (field) =>
  WHOLE.split('\n')
    .map((line) => line.split(' ').with(COLUMNS[field], '_').join(' '))
    .join('\n')
const sentencesOf = (texts) => readConllu(texts.map(conllu).join(''), 'made')

describe.each([
  ['mst', {}],
  ['transition', {}],
  ['biaffine', { encoder: STAND_IN.name, epochs: 60 }],
])('%s', (name, settings) => {
  const kind = kindNamed(name)
  async function parsedAfter(texts, forms = ['cats', 'sleep']) {
    const data = { files: [sentencesOf(texts)], dev: [] }
    const stored = await kind.train(data, { ...checkedSettings(kind, {}), ...settings }, { seed: 1, onProgress() {} })
    const sentence = await kind.load(stored).prepare(forms)
    const { words, labelled } = parseWords(sentence, { constraints: { require: [], forbid: [] } })
    return words.map((word, at) => ({ ...word, deprel: labelled[at].deprel }))
  }
  const CATS = { lemma: 'cat', upos: 'NOUN', xpos: 'NNS', feats: 'Number=Plur', deprel: 'nsubj' }

  test.each(Object.keys(COLUMNS))('learns nothing from a blank %s', async (field) => {
    expect((await parsedAfter([WHOLE, without(field), without(field)]))[0]).toMatchObject(CATS)
  })

  test.each(Object.keys(COLUMNS))('leaves %s blank if it is so throughout', async (field) => {
    expect((await parsedAfter(Array(3).fill(without(field))))[0]).toMatchObject({ ...CATS, [field]: '_' })
  })

  test('learns the tags of sentences that have no heads', async () => {
    const tagged = '1 very very ADV _ _ _ _ _ _\n2 good good ADJ _ _ _ _ _ _'
    const words = await parsedAfter([WHOLE, ...Array(20).fill(tagged)], ['very', 'good'])
    expect(words.map(({ upos }) => upos)).toEqual(['ADV', 'ADJ'])
  })
})

test('a word may have no features, where its sentence has some or its part of speech often has none', () => {
  const texts = [`${WHOLE}\n3 well well ADV RB _ 2 advmod _ _`, '1 well well ADV RB _ 0 root _ _', without('feats')]
  const { tags, targets } = tagTargets(sentencesOf(texts).map(({ words }) => words))
  const features = targets.map((sentence) => sentence.map((right) => right.map((tag) => tags[tag][2]).join()))
  expect(features).toEqual([['Number=Plur', 'Tense=Pres', '_'], ['_'], ['Number=Plur', 'Tense=Pres']])
})
