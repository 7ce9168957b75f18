/** The neural models as users meet them: on the command line, in the library, and through the window's contract. */
import { cpSync, readdirSync, readFileSync, renameSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { METHOD_NAMES } from '../../common/methods'
import { readModelFile } from '../../main/engine/models/model-file'
import { treesure } from '../support/cli'
import { fixture, ROOT } from '../support/paths'
import { startServices, testFile, testFolder } from '../support/services'

const [PHRASES, ARCS] = ['english-neural-constituency', 'english-neural-dependency']
const SENTENCE = 'She saw the owl with a telescope .'
const parse = (model, text, ...more) =>
  treesure(['parse', '--model', model, '--input', 'tokens', '--output', 'json', ...more], text)
const arcsIn = ({ words }) => words.map(({ head, deprel }) => `${head} ${deprel}`)
const upload = (name) => ({ name, base64: readFileSync(fixture(name)).toString('base64') })

afterEach(() => vi.unstubAllEnvs())

test('the encoder and both models take at most 50 MB, and the encoder is the one that users’ models name', () => {
  const folder = join(ROOT, 'resources/models')
  const files = readdirSync(folder, { recursive: true }).filter((name) => /^english(-neural|[\\/])/.test(name))
  expect(files).toHaveLength(5)
  expect(files.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0)).toBeLessThanOrEqual(50e6)
  // A better encoder needs a new name, or the models that were trained over this one would no longer open.
  expect(JSON.parse(readFileSync(join(folder, 'english/encoder.json'), 'utf8')).id).toBe('a45d1dd8f0fbf941')
})

describe('parse', () => {
  test('gives dependencies with every method, and takes pins of labels that the model has never seen', () => {
    const constraints = testFile('c.jsonl', '\n{"require": [{"word": 7, "head": 4, "deprel": "gadget"}]}\n')
    const options = ['--confidence', METHOD_NAMES.join(), '--n-best', '3', '--constraints', constraints]
    const [free, pinned] = parse(ARCS, `${SENTENCE}\n${SENTENCE}\n`, ...options).json()
    expect(free.words[1]).toMatchObject({ lemma: 'see', upos: 'VERB', xpos: 'VBD', head: 0, deprel: 'root' })
    expect(free.words[1].feats).toContain('Tense=Past')
    expect(Object.keys(free.words[6].confidence)).toEqual(METHOD_NAMES)
    expect(free.nBest[0].heads).toEqual(free.words.map(({ head }) => head))
    expect(arcsIn(pinned).slice(3, 7)).toEqual(['2 obj', '7 case', '7 det', '4 gadget'])
    expect(pinned.words[6].confidence).toMatchObject({ posterior: 1, 'calibrated-label': 1 })
  })

  test('gives phrases with function tags and no joint probability, and refuses surprisal', () => {
    const [{ tree, logProb }] = parse(PHRASES, SENTENCE).json()
    expect([tree.slice(0, 41), logProb]).toEqual(['(ROOT (S (NP-SBJ (PRP She)) (VP (VBD saw)', undefined])
    expect(parse(PHRASES, SENTENCE, '--surprisal').err).toContain('gives no surprisal')
  })

  test('reads Penn’s escapes as the brackets that they stand for', () => {
    const [plain, escaped] = parse(PHRASES, 'Owls ( not bats ) hunt .\nOwls -LRB- not bats -RRB- hunt .\n').json()
    expect(escaped.constituents).toEqual(plain.constituents)
  })

  test('takes 500 words, which are far more pieces than the encoder has positions', () => {
    const clause = 'the zookeepers photographed unremarkable kookaburras near Woolloomooloo , and ;'
    const text = Array(50).fill(clause).join(' ')
    const [{ words }] = parse(ARCS, text).json()
    // The encoder can mix up identical clauses within one window, but none may take its head from a far one.
    const reaches = words.filter(({ form }) => form === 'kookaburras').map(({ id, head }) => Math.abs(id - head))
    expect(Math.max(...reaches)).toBeLessThan(60)
    expect(reaches.filter((reach) => reach === 2).length).toBeGreaterThan(30)
    expect(
      parse(PHRASES, text)
        .json()[0]
        .constituents.filter(({ isTag }) => isTag),
    ).toHaveLength(500)
  })

  test('gives the same bytes on two threads', () => {
    const sample = join(ROOT, 'resources/samples/Sample.txt')
    const [one, two] = ['1', '2'].map((threads) =>
      treesure(['parse', sample, '--model', ARCS, '--output', 'json', '--threads', threads]),
    )
    expect([one.json().length > 3, two.out]).toEqual([true, one.out])
  })

  test.each([
    ['biaffine', 'Owls hunt mice.', '3\tmice\tmouse\tNOUN\tNNS\tNumber=Plur\t2\tobj\t'],
    ['span', 'The owl saw a mouse.', '(DT The) (NN owl)) (VP (VBD saw) (NP (DT a) (NN mouse)))'],
  ])('reads a %s model of the first version', (kind, text, part) => {
    vi.stubEnv('TREESURE_ENCODERS', fixture(''))
    expect(treesure(['parse', '--model', fixture(`${kind}-v1.model`)], text).out).toContain(part)
  })
})

describe('train', () => {
  const train = (kind, ...more) => {
    const [out, file] = [join(testFolder(), 'm.model'), fixture(kind === 'span' ? 'tiny.ptb' : 'tiny.conllu')]
    return { ...treesure(['train', kind, '--train', file, '--out', out, ...more]), model: out }
  }

  test('takes an encoder’s folder, which can be found again after it has moved', () => {
    const [folder, elsewhere] = [join(testFolder(), 'own'), testFolder()]
    cpSync(fixture('tiny-encoder'), folder, { recursive: true })
    const { model } = train('biaffine', '--encoder', folder, '--epochs', '40')
    const parsed = () => parse(model, 'Owls hunt mice .')
    expect(arcsIn(parsed().json()[0])).toEqual(['2 nsubj', '0 root', '2 obj', '2 punct'])
    renameSync(folder, join(elsewhere, 'own'))
    expect(parsed()).toMatchObject({ status: 1, out: '', err: expect.stringContaining(`${folder}: no such encoder`) })
    vi.stubEnv('TREESURE_ENCODERS', elsewhere)
    expect(parsed().status).toBe(0)
  })

  test('goes on from a built-in model without forgetting it', () => {
    const { model } = train('span', '--from', PHRASES, '--epochs', '2')
    expect(parse(model, 'Did he leave ?').json()[0].tree).toContain('(SQ (VBD Did)')
  })

  test.each([
    [['--from', 'english-dependency'], 'english-dependency:1: this is no biaffine model to start from'],
    [['--from', ARCS, '--encoder', fixture('tiny-encoder')], `${ARCS}:2: this model was not trained over the encoder`],
    [['--epochs', '0'], 'epochs can be 0 only with a model to start from'],
    [['--encoder', 'klingon'], 'klingon: no such encoder; the built-in encoders are english'],
  ])('refuses %j', (options, message) =>
    expect(train('biaffine', ...options)).toMatchObject({ status: 1, err: expect.stringContaining(message) }),
  )
})

test('the library’s asynchronous parsers take any model, and its synchronous ones refuse these', async () => {
  const library = createRequire(import.meta.url)(join(ROOT, 'out/main/library.cjs'))
  const words = SENTENCE.split(' ')
  const require = [{ label: 'NP', start: 2, end: 7 }]
  expect((await library.asyncConstituencyParser().parse(words, { require })).constituents).toContainEqual(
    expect.objectContaining({ ...require[0], confidence: { posterior: 1 } }),
  )
  expect(await library.asyncConstituencyParser('atis').parse(['book', 'the', 'flight'])).toEqual(
    library.constituencyParser('atis').parse(['book', 'the', 'flight']),
  )
  await expect(library.asyncDependencyParser().parse([])).rejects.toThrow('the sentence has no words')
  expect(() => library.dependencyParser(ARCS)).toThrow('asyncDependencyParser')
})

describe('the workbench', () => {
  test('gives new projects the neural models, and scores an imported tree as it is', async () => {
    const { workbench, call, open } = startServices()
    await call('project.paste', { into: 'new', text: SENTENCE, layout: 'tokens' })
    expect(workbench.state().project.model).toBe(PHRASES)
    const slip = readFileSync(fixture('tiny.conllu'), 'utf8').replace('2\tobj', '1\tobj')
    await workbench.openPaths([testFile('t.conllu', slip)], 'new')
    expect(workbench.state().project.model).toBe(ARCS)
    const { sentence, confidences } = await open(0)
    expect(sentence.annotation.words[2].head).toBe(1)
    expect(confidences[2]).toBeLessThan(Math.min(0.3, confidences[0], confidences[3]))
  })

  test('leads back to the project that a text got when the linear model was the default', async () => {
    const [{ workbench }, file] = [startServices(), testFile('t.txt', 'Owls hunt.')]
    await workbench.openPaths([file], 'new', { name: 'english-constituency', normalise: false })
    await workbench.openPaths([file], 'new')
    expect(workbench.state()).toMatchObject({ recent: [{ name: 't' }], project: { model: 'english-constituency' } })
  })

  test('trains from a model of its library, takes no folder, and can be cancelled while it encodes', async () => {
    const { call, events } = startServices()
    const request = { kind: 'biaffine', title: 'm', files: [upload('tiny.conllu')], dev: null, seed: 1 }
    await expect(call('lab.train', { ...request, settings: { encoder: fixture('tiny-encoder') } })).rejects.toThrow(
      'encoder must be one of english',
    )
    const many = call('lab.train', { ...request, files: Array(300).fill(upload('tiny.conllu')) })
    await expect
      .poll(() => events.some(({ task }) => task?.step === 'Encoding'), { timeout: 30_000, interval: 5 })
      .toBe(true)
    await Promise.all([expect(many).rejects.toThrow('Cancelled'), call('lab.cancel')])

    const { name } = await call('lab.train', { ...request, from: ARCS, settings: { epochs: 1 } })
    expect(readModelFile(readFileSync(name), name).content.labels).toContain('acl:relcl')
  })
})
