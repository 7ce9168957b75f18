/** The multilingual model, and heads over its encoder. */
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { once } from '../../common/memo'
import { languageOf } from '../../main/engine/analysis/language'
import { calibrate, rescaled, sigmoid } from '../../main/engine/fitting/calibration'
import { fitShares } from '../../main/engine/fitting/mixture'
import { Random } from '../../main/engine/fitting/random'
import { readModelFile, writeModelFile } from '../../main/engine/models/model-file'
import { treesure } from '../support/cli'
import { testLaws } from '../support/laws'
import { twoThreads } from '../support/law-subjects'
import { madeUpArcs, madeUpPhrases } from '../support/made-up-language'
import { builtIn, modelFrom } from '../support/models'
import { fixture, ROOT } from '../support/paths'
import { testFile, testFolder } from '../support/services'
import { modelSource } from '../../main/services/models/model-files'
import { trainFromScratch } from '../../main/engine/models/learning'
import { kindNamed } from '../../main/engine/models/registry'
import { readConllu } from '../../main/treebank/formats/conllu'

const MODEL = 'multilingual-dependency'
const model = once(() => builtIn(`${MODEL}.model`))
const parse = (text, ...more) => treesure(['parse', '--model', MODEL, '--output', 'json', ...more], text)
const column = ({ words }, field) => words.map((word) => word[field]).join(' ')

afterEach(() => vi.unstubAllEnvs())

test('it takes at most 80 MB and no file over 50, and its encoder is the one that users’ models name', () => {
  const folder = join(ROOT, 'resources/models')
  const sizes = readdirSync(folder, { recursive: true })
    .filter((name) => /^multilingual[-\\/]/.test(name))
    .map((name) => statSync(join(folder, name)).size)
  expect(sizes).toHaveLength(4)
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(80e6)
  expect(Math.max(...sizes)).toBeLessThanOrEqual(50e6)
  expect(JSON.parse(readFileSync(join(folder, 'multilingual/encoder.json'), 'utf8')).id).toBe('62c6cf3f2098a564')
})

test.each([
  ['cy', 'Mae’r ci yn cysgu yn yr ardd ac mae hi wedi mynd i’r siop.'],
  ['de', 'Der Wärter geht am Abend zum Leuchtturm.'],
  ['en', 'The keeper walks to the lighthouse in the evening.'],
  ['es', 'El farero va al faro por la tarde con su perro.'],
  ['fa', 'نگهبان هر شب به فانوس دریایی می‌رود.'],
  ['ja', '灯台守は毎晩灯台へ行きます。'],
  ['ko', '등대지기는 매일 밤 등대로 간다.'],
  ['pt', 'O faroleiro vai ao farol à noite com o seu cão.'],
  ['ru', 'Смотритель каждый вечер идёт на маяк, и это его работа.'],
  ['zh', '看守人每天晚上都去灯塔。'],
  ['el', 'Ο φύλακας πηγαίνει στον φάρο κάθε βράδυ.'],
  [
    'hu',
    'Az őr minden este elmegy a világítótoronyhoz, és reggelig ott marad, mert a hajóknak szükségük van a fényre.',
  ],
  ['uk', 'Доглядач щовечора йде до маяка і залишається там до ранку, тому що кораблям потрібне світло.'],
  ['und', '12 + 30'],
])('%s is the language of %s', async (code, text) => expect(await languageOf(model(), text)).toBe(code))

test.each([
  ['de', 'Er geht zum Turm. Dort schläft er.', 'Er geht zu dem Turm . ‖ Dort schläft er .'],
  ['es', 'Vino del faro.', 'Vino de el faro .'],
  ['he', 'הילדים הלכו לבית.', 'ה ילדים הלכו ל בית .'],
  ['it', 'Il cane dorme nella barca.', 'Il cane dorme in la barca .'],
  ['zh', '我们在北京学习。今天下雨。', '我们 在 北京 学习 。 ‖ 今天 下雨 。'],
  ['zh', '我们在北京学习.今天下雨. 他来了.', '我们 在 北京 学习 . ‖ 今天 下雨 . ‖ 他 来 了 .'],
  ['ja', '雨が降る。猫は寝る。', '雨 が 降る 。 ‖ 猫 は 寝る 。'],
  ['ar', 'من هو؟ هذا جديد. انتهى العمل.', 'من هو ؟ ‖ هذا جديد . ‖ انتهى العمل .'],
  ['th', 'แมวกินปลา', 'แมว กิน ปลา'],
])('in %s it cuts %s', (code, text, wanted) => {
  const sentences = model().languages.speaking(code).segmenter().sentences(text)
  expect(sentences.map((tokens) => tokens.flatMap(({ words }) => words).join(' ')).join(' ‖ ')).toBe(wanted)
})

describe('parse', () => {
  test('tells the language, and gives multiword tokens, tags, lemmas and arcs, the same on two threads', () => {
    const text = 'Le gardien parle aux pêcheurs. Ils sont dans le port.'
    const [one, two] = ['1', '2'].map((threads) => parse(text, '--threads', threads))
    const [first] = one.json()
    expect([one.err, two.out]).toEqual(['stdin is read as French (fr); --language chooses another\n', one.out])
    expect(column(first, 'lemma')).toBe('le gardien parler à le pêcheur .')
    expect(column(first, 'upos')).toBe('DET NOUN VERB ADP DET NOUN PUNCT')
    expect(column(first, 'head')).toBe('2 3 0 6 6 3 3')
    expect(first.words[5].feats).toContain('Number=Plur')
  })

  test('invents no lemma in a language that it was not taught, and still finds the tree', () => {
    const { json, err } = parse('Ο φύλακας βλέπει το πλοίο.', '--language', 'ell')
    expect(err).toContain('not taught Greek')
    expect([column(json()[0], 'lemma'), column(json()[0], 'head')]).toEqual(['_ _ _ _ _ _', '2 3 0 5 3 3'])
  })

  test.each([
    [['--model', MODEL, '--language', 'French'], 'is no language code'],
    [['--language', 'fr'], 'english-constituency has only one language'],
  ])('refuses %j', (options, message) =>
    expect(treesure(['parse', ...options], 'Oui.')).toMatchObject({
      status: 1,
      out: '',
      err: expect.stringContaining(message),
    }),
  )

  test('is in the library too', async () => {
    const { asyncDependencyParser } = createRequire(import.meta.url)(join(ROOT, 'out/main/library.cjs'))
    const parser = asyncDependencyParser(MODEL, { language: 'de' })
    const [words] = parser.tokenize('Er geht zum Turm.')
    expect(column(await parser.parse(words), 'lemma')).toBe('er gehen zu der Turm .')
  })
})

describe('train', () => {
  function trained(kind, files, ...more) {
    const out = join(testFolder(), 'm.model')
    const { err } = treesure(['train', kind, '--train', ...files, '--out', out, ...more])
    return { err, out, content: () => readModelFile(readFileSync(out), out).content }
  }

  test('biaffine takes the encoder for the words, and keeps only the treebank’s own tags and labels', () => {
    const { content, err } = trained('biaffine', [testFile('t.conllu', madeUpArcs(30))])
    expect(content()).toMatchObject({
      encoder: 'multilingual',
      labels: ['actor', 'main', 'patient', 'quality'],
      lemmas: [],
    })
    expect([content().tags.map(([upos]) => upos), err]).toEqual([
      ['A', 'N', 'V'],
      expect.stringContaining('Beside the linear model'),
    ])
    expect(trained('biaffine', [fixture('tiny.conllu')], '--epochs', '1').content().encoder).toBe('english')
  })

  test('span parses with latent grammars where they beat its heads', () => {
    const { out, err } = trained(
      'span',
      [testFile('t.ptb', madeUpPhrases(60))],
      '--epochs',
      '1',
      '--encoder',
      fixture('tiny-encoder'),
    )
    expect(err).toContain('so the model parses with the grammars')
    expect(treesure(['parse', '--model', out, '--input', 'tokens'], 'jolmu zuxxako woqna').out).toContain(
      '(CLAUSE (ACTOR (N jolmu)) (PATIENT (N zuxxako)) (MAIN (V woqna)))',
    )
  })

  test('--by-language takes each file’s language from its name', () => {
    const files = [
      testFile('qaa_own.conllu', madeUpArcs(10)),
      testFile('en_own.conllu', readFileSync(fixture('tiny.conllu'))),
    ]
    const options = ['--by-language', '--encoder', fixture('tiny-encoder')]
    expect(
      trained('biaffine', files, ...options)
        .content()
        .languages.map(({ code }) => code),
    ).toEqual(['qaa', 'en'])
    expect(trained('biaffine', [fixture('tiny.conllu')], ...options).err).toContain(
      'tiny.conllu:1: its name or its folder’s must start',
    )
  })

  test('a user’s own encoder that is named like the built-in one is still found', () => {
    const { content } = readModelFile(readFileSync(fixture('biaffine-v1.model')), 'old')
    const [folder, file] = [
      testFolder(),
      testFile('m.model', writeModelFile({ kind: 'biaffine', content: { ...content, encoder: 'multilingual' } })),
    ]
    cpSync(fixture('tiny-encoder'), join(folder, 'multilingual'), { recursive: true })
    vi.stubEnv('TREESURE_ENCODERS', folder)
    expect(treesure(['parse', '--model', file], 'Owls hunt mice.').out).toContain('\t2\tobj\t')
  })
})

describe('heads with a linear partner', () => {
  const threads = twoThreads()
  const subject = once(async () => {
    const sentences = readConllu(madeUpArcs(12, 3), 'made up')
    const file = await trainFromScratch(
      { trees: 'dependency', sentences },
      { seed: 1, onProgress() {} },
      { kind: kindNamed('biaffine'), dev: sentences },
    )
    expect(file.content.partner).toBeDefined()
    const bytes = writeModelFile(file)
    return { source: modelSource('partnered', bytes, false), unsaved: modelFrom(bytes), sentences, runner: threads() }
  })
  testLaws(subject, { runs: 25 })
})

test('two scorers get the shares that no others near them beat', () => {
  const scores = fc.array(fc.double({ min: -4, max: 4, noNaN: true }), { minLength: 3, maxLength: 3 })
  const choice = fc.record({ first: scores, second: scores, right: fc.constantFrom([0], [0], [1], [0, 2]) })
  const lossOf = (choices, a, b) =>
    choices.reduce(
      (loss, { first, second, right }) => {
        const total = (some) => some.reduce((sum, at) => sum + Math.exp(a * first[at] + b * second[at]), 0)
        return loss - Math.log(total(right) / total([0, 1, 2]))
      },
      2.5 * ((a - 0.6) ** 2 + (b - 0.3) ** 2),
    )
  fc.assert(
    fc.property(fc.array(choice, { maxLength: 6 }), (choices) => {
      const [a, b] = fitShares(choices)
      fc.pre(a > 0.1 && b > 0)
      for (const da of [-0.05, 0, 0.05])
        for (const db of [-0.05, 0, 0.05])
          expect(lossOf(choices, a, b)).toBeLessThan(lossOf(choices, a + da, b + db) + 1e-3)
    }),
  )
})

test('a calibration that has drifted is scaled back to the truth', () => {
  const random = new Random(1)
  const observations = Array.from({ length: 5000 }, () => ({ numbers: [random.gaussian()], categories: [] }))
  const isRight = observations.map(({ numbers: [value] }) => random.next() < sigmoid(value - 0.5))
  const drifted = { bias: 1, weights: [2], categories: [] }
  const { bias, weights } = rescaled(drifted, calibrate(drifted, observations), isRight)
  expect([Math.abs(bias + 0.5) < 0.1, Math.abs(weights[0] - 1) < 0.1]).toEqual([true, true])
})
