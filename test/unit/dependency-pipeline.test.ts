import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { treeFault } from '../../common/dependency/tree'
import { Cancelled } from '../../common/errors'
import { parseWords } from '../../main/engine/dependency/parse-words'
import { trainMstModel } from '../../main/engine/dependency/train'
import { readConllu } from '../../main/treebank/formats/conllu'
import { newConllu, wholeTokens } from '../../main/treebank/formats/conllu-writing'
import { Random } from '../../main/engine/fitting/random'
import { lemmatiser, trainLemmatiser } from '../../main/engine/text/lemmatiser'
import { trainedSegmenter } from '../../main/engine/text/cutting/segmenter'
import { trainSegmenter } from '../../main/engine/text/cutting/segmenter-training'
import { treesure } from '../support/cli'
import { allTrees, obeys, randomConstraints } from '../support/graphs'
import { builtIn, modelFrom } from '../support/models'
import { fixture } from '../support/paths'
import { testFile, testFolder } from '../support/services'

const TINY = fixture('tiny.conllu')
const tiny = readFileSync(TINY, 'utf8')
const training = () => ({ random: new Random(1), report() {} })
const PARSE = ['parse', '--model', 'english-dependency']

describe.each(['mst', 'transition'])('%s', (kind) => {
  test('one command trains the whole way from text to labelled trees, crossing arcs included, the same for a seed', () => {
    const data = testFile('train.conllu', tiny.repeat(15))
    const [model, again] = ['a', 'b'].map((name) => {
      const out = join(testFolder(), name)
      expect(treesure(['train', kind, '--train', data, '--dev', TINY, '--out', out, '--seed', '3']).err).toMatch(
        /Tagger…[^]*from 60 sentences/,
      )
      return out
    })
    expect(readFileSync(model).equals(readFileSync(again))).toBe(true)
    const text = treesure(['convert', TINY, '--to', 'text']).out.replaceAll('\n', ' ')
    expect(treesure(['parse', '--model', model], text).out).toBe(tiny.replaceAll('tiny-', ''))
  })

  test('a model of format version 1 parses, and obeys any constraints that some tree can', () => {
    const model = modelFrom(readFileSync(fixture(`${kind}-v1.model`)))
    const sentence = model.prepareNow('The keeper saw owls .'.split(' '))
    const parse = (constraints) => parseWords(sentence, { constraints }).heads
    expect(parse({ require: [], forbid: [] })).toEqual([2, 3, 0, 3, 3])
    const property = fc.property(randomConstraints(5), (constraints) => {
      if (!allTrees(5).some((heads) => obeys(heads, constraints)))
        return void expect(() => parse(constraints)).toThrow(/pin/)
      expect([treeFault(parse(constraints)), obeys(parse(constraints), constraints)]).toEqual([null, true])
    })
    fc.assert(property, { numRuns: 500 })
  })
})

test('training reports its progress and can be cancelled', () => {
  const steps = new Set()
  const onProgress = (step, share) => {
    steps.add(step)
    if (step === 'Graph parser' && share > 0.5) throw new Cancelled()
  }
  expect(() => trainMstModel(readConllu(tiny, 'f'), { seed: 1, onProgress })).toThrow(Cancelled)
  expect([...steps]).toEqual(['Tokenizer', 'Tagger', 'Label classifier', 'Graph parser'])
})

test('a script without spaces is cut into words, from a treebank that never says SpaceAfter=No', () => {
  const sentences = ['我們 喜歡 貓頭鷹 。', '貓頭鷹 看見 老鼠 。', '老鼠 喜歡 我們 。'].map((text) =>
    newConllu(wholeTokens(text.split(' ')), 1),
  )
  const segmenter = trainedSegmenter(trainSegmenter(Array(20).fill(sentences).flat(), training()))
  const cut = segmenter
    .sentences('我們看見老鼠。貓頭鷹喜歡我們。')
    .map((tokens) => tokens.map(({ form }) => form).join(' '))
  expect(cut).toEqual(['我們 看見 老鼠 。', '貓頭鷹 喜歡 我們 。'])
})

test('the trained tokenizer loses no character, and its words and spaces add up to the text', () => {
  const segmenter = builtIn('english-dependency.model').segmenter()
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom(...'aIn\'t’s.-/ \n\t\u2028"(9,é🌳İ'), maxLength: 50, size: 'max' }),
      (text) => {
        const tokens = segmenter.sentences(text).flat()
        expect(
          tokens
            .map(({ form, spaceAfter }) => form + (spaceAfter ? ' ' : ''))
            .join('')
            .trim(),
        ).toBe(text.replace(/\s+/g, ' ').trim())
        for (const word of tokens.flatMap(({ words }) => words)) expect(word).toMatch(/^\S+$/)
      },
    ),
    { numRuns: 500 },
  )
})

test('lemmas generalise by ending, and exceptions stay exceptions', () => {
  const noun = (form, lemma = '') => ({ form, lemma, upos: 'NOUN', xpos: 'NNS', feats: '_' })
  const lemmaOf = lemmatiser(
    trainLemmatiser(
      [
        ['owls', 'owl'],
        ['Boats', 'boat'],
        ['cities', 'city'],
        ['parties', 'party'],
        ['people', 'person'],
      ].map(([form, lemma]) => noun(form, lemma)),
    ),
  )
  expect(['Lamps', 'duties', 'people'].map((form) => lemmaOf(noun(form)))).toEqual(['lamp', 'duty', 'person'])
})

test('parse writes the documented JSON with every method', () => {
  const methods = [
    'posterior',
    'nbest',
    'wkb',
    'delta',
    'kdfix',
    'kdfix-delta',
    'confusion',
    'calibrated',
    'calibrated-label',
  ]
  const args = [...PARSE, '--output', 'json', '--n-best', '3', '--confidence', methods.join()]
  const text = 'Book the flight.\u2028Nobody left.'
  const result = treesure(args, text)
  const [flight, nobody] = result.json()
  expect(nobody.words.map(({ form }) => form)).toEqual(['Nobody', 'left', '.'])
  expect(flight.words[2]).toMatchObject({
    id: 3,
    form: 'flight',
    lemma: 'flight',
    upos: 'NOUN',
    head: 1,
    deprel: 'obj',
    tagConfidence: { upos: expect.closeTo(1, 1) },
  })
  expect([Object.keys(flight.words[0].confidence), Object.keys(flight.sentenceScores)]).toEqual([methods, methods])
  expect(flight.nBest).toHaveLength(3)
  expect(flight.nBest[0]).toEqual({ heads: [0, 3, 1, 1], score: flight.score })
  expect(Math.min(...flight.words.map(({ confidence }) => confidence.delta))).toBeCloseTo(
    flight.score - flight.nBest[1].score,
    9,
  )
  expect(treesure([...args, '--threads', '2'], text).out).toBe(result.out)
})

test('constraints fix heads and labels, and a conflict is that sentence’s error', () => {
  const lines = [
    { require: [{ word: 2, head: 1, deprel: 'mine' }], forbid: [{ word: 3, head: 1, deprel: 'obj' }] },
    {
      require: [
        { word: 1, head: 0 },
        { word: 2, head: 0 },
      ],
    },
  ]
  const file = testFile('c', lines.map((line) => JSON.stringify(line)).join('\n'))
  const [fixed, conflict] = treesure(
    [...PARSE, '--input', 'tokens', '--output', 'json', '--constraints', file],
    'Book the flight\n'.repeat(2),
  ).json()
  expect(fixed.words[1]).toMatchObject({ head: 1, deprel: 'mine', confidence: { posterior: 1 } })
  expect(fixed.words[2].deprel).not.toBe('obj')
  expect(conflict).toEqual({
    tokens: ['Book', 'the', 'flight'],
    error: 'pinned root → 1 “Book” and pinned root → 2 “the” make two roots',
  })
})

test('CoNLL-U input keeps its words and comments, its tags if asked, and its trees if asked', () => {
  const run = (...args) => treesure(['parse', '--input', 'conllu', ...args], tiny).out
  const blanked = tiny.replace(/^(\d+\t[^\t]+)(\t[^\t]+){6}/gm, `$1${'\t_'.repeat(6)}`)
  expect(run()).toBe(treesure(['parse', '--input', 'conllu'], blanked).out)
  expect(run('--gold-tags', '--decoder', 'eisner')).toBe(tiny.replace('2\tnmod', '3\tobl'))
  expect(run('--keep-trees')).toBe(tiny)
  const letter = JSON.parse(run('--keep-trees', '--output', 'json', '--confidence', 'delta,confusion').split('\n')[2])
  expect(letter.words[4]).toMatchObject({ head: 2, deprel: 'nmod' })
  expect(letter.words[4].confidence.delta).toBeLessThan(0)
})

test('a long text without blank lines is streamed whole', () => {
  const parsed = readConllu(treesure(PARSE, 'The keeper watched\nthe ship. '.repeat(1500)).out, 'f')
  expect(new Set(parsed.map(({ words }) => words.length))).toEqual(new Set([6]))
  expect(parsed).toHaveLength(1500)
})

test('dependency trees convert, and files join in one export', () => {
  expect(treesure(['convert', TINY, '--to', 'conllu']).out).toBe(tiny)
  expect(treesure(['convert', TINY, '--to', 'latex']).out).toContain('\\depedge{2}{1}{nsubj}\n\\deproot{2}{root}')
  expect(treesure(['convert', TINY, '--to', 'svg']).out).toMatch(/^<svg [^]*>n&#39;t<\/text>[^]*>advmod<\/text>/)
  const project = join(testFolder(), 'p.treesure')
  treesure(['import', project, testFile('a', tiny.trimEnd()), testFile('b.txt', 'Rain fell.')])
  const exported = treesure(['export', project, '--to', 'conllu']).out
  expect(exported.slice(0, tiny.length)).toBe(tiny)
  expect(exported.slice(tiny.length)).toMatch(/^# sent_id = 5\n# text = Rain fell\.\n1\tRain\t.*\t2\tnsubj/)
})

test('what a model cannot do is said before any work', () => {
  const out = join(testFolder(), 'm')
  const failures = [
    [
      ['parse', '--model', fixture('transition-v1.model'), '--output', 'json', '--confidence', 'delta'],
      /cannot give delta; its methods are confusion/,
    ],
    [[...PARSE, '--output', 'brackets'], /written as conllu or json/],
    [
      ['parse', '--model', testFile('cut', readFileSync(fixture('mst-v1.model')).subarray(0, -99))],
      /cut:2: the model is damaged/,
    ],
    [['train', 'mst', '--train', fixture('tiny.ptb'), '--out', out], /tiny.ptb:1: mst is trained on dependency trees/],
    [['train', 'mst', '--train', TINY, '--out', join(out, 'nowhere')], /no such file or folder/],
  ]
  for (const [args, message] of failures)
    expect(treesure(args, 'Hi')).toMatchObject({ status: 1, out: '', err: expect.stringMatching(message) })
  expect(existsSync(out)).toBe(false)
})
