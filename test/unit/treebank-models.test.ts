import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { Cancelled } from '../../common/errors'
import { treesure } from '../support/cli'
import { builtIn, treesOf } from '../support/models'
import { english, fixture, hasShared, shared } from '../support/paths'
import { startServices, testFile, testFolder } from '../support/services'

const METHODS = 'posterior,nbest,wkb,delta,kdfix,kdfix-delta,calibrated'
const SENTENCE = 'The owl saw the mouse .\n'
const parsed = (model, ...more) =>
  treesure(['parse', '--model', model, '--input', 'tokens', '--output', 'json', ...more], SENTENCE).json()[0]

describe.each(['latent', 'lexicalized', 'reranker'])('%s', (kind) => {
  test('trains, and answers every method under constraints', () => {
    const model = join(testFolder(), 'm.model')
    const { status, err } = treesure([
      'train',
      kind,
      '--train',
      fixture('tiny.ptb'),
      '--dev',
      fixture('tiny.ptb'),
      '--out',
      model,
    ])
    expect(status, err).toBe(0)
    expect(/Oracle F1.* 50: \d/.test(err)).toBe(kind === 'reranker')
    const pin = { label: 'ZZ', start: 1, end: 3 }
    const result = parsed(
      model,
      '--confidence',
      METHODS,
      '--n-best',
      '3',
      '--constraints',
      testFile('c', JSON.stringify({ require: [pin] })),
    )
    expect(result.constituents).toContainEqual(
      expect.objectContaining({ ...pin, confidence: expect.objectContaining({ posterior: 1, kdfix: 1 }) }),
    )
    for (const { confidence } of result.constituents)
      expect(Object.values(confidence).filter(Number.isFinite)).toHaveLength(7)
  })

  test('a stored model of version 1 gives what it gave', () => {
    const { tree, logProb, logSentenceProb } = parsed(fixture(`${kind}-v1.model`))
    expect([tree, logProb.toFixed(3), logSentenceProb.toFixed(3)].join(' ')).toMatchSnapshot()
  })
})

describe('function tags', () => {
  test('are predicted unless they are turned off', () => {
    expect(parsed('english-constituency').tree).toContain('(NP-SBJ (DT The)')
    expect(parsed('english-constituency').constituents[1]).toMatchObject({ label: 'NP', suffix: '-SBJ' })
    expect(parsed('english-constituency', '--no-function-tags').tree).toContain('(NP (DT The)')
  })

  test('do not hold their node in a reparse, as the user’s own do', async () => {
    const { call, open, edit } = startServices()
    await call('project.paste', { into: 'new', text: 'They saw the bird during the storm .', layout: 'tokens' })
    const first = await open(0)
    const { nodes } = first.sentence.annotation
    expect(nodes.filter(({ guessed }) => guessed).map(({ suffix }) => suffix)).toEqual(['-SBJ', '-TMP'])
    const node = nodes.findIndex(({ suffix }) => suffix === '-TMP')
    expect(first.posteriors[node]).toBeLessThan(1)
    const typed = await edit(first, { type: 'relabel', node, label: 'NP-ADV' })
    await call('project.configure', { functionTags: false })
    const released = await edit(typed, { type: 'release' })
    expect(released.sentence.annotation.nodes.flatMap(({ suffix }) => suffix ?? [])).toEqual(['-ADV'])
  })

  test('stay out of a treebank that has none', async () => {
    const { workbench, open, edit, exported } = startServices()
    await workbench.openPaths([testFile('bare.ptb', '(S (NP (NNS Owls)) (VP (VBP sleep)))\n')], 'new')
    await edit(await open(0), { type: 'reparse' })
    expect(await exported()).toContain('(NP (')
  })
})

describe('head rules', () => {
  const tree =
    '( (S (NP-SBJ (NNS Owls) (CC and) (NNS bats)) (VP (VBP hunt) (NP (-NONE- *)) (PP-TMP (IN at) (NP (NN night)))) (. .)))\n'
  const arcs = (conllu) =>
    conllu
      .split('\n')
      .filter((line) => /^\d/.test(line))
      .map((line) => line.split('\t').slice(6, 8).join(' '))
  const penn = ['4 dep:sbj', '1 dep', '1 dep', '0 root', '4 dep:tmp', '5 dep', '4 punct']

  test('turn brackets into dependencies, and can be replaced', () => {
    expect(arcs(treesure(['convert', '-', '--to', 'conllu'], tree).out)).toEqual(penn)
    const rules = testFile('last.txt', 'punctuation .\n* right\n')
    expect(arcs(treesure(['convert', '-', '--to', 'conllu', '--head-rules', rules], tree).out).map(parseFloat)).toEqual(
      [3, 3, 6, 6, 6, 0, 6],
    )
    expect(
      treesure(['convert', '-', '--to', 'conllu', '--head-rules', testFile('bad.txt', '\nNP up NN\n')], tree).err,
    ).toMatch(/bad.txt:2: expected “left” or “right”/)
  })

  test('convert a project on export', async () => {
    const { workbench, call } = startServices()
    await workbench.openPaths([testFile('t.ptb', tree)], 'new')
    expect(arcs(Buffer.from((await call('project.export', { to: 'conllu' })).base64, 'base64').toString())).toEqual(
      penn,
    )
  })
})

describe.skipIf(!hasShared)('on real treebanks', () => {
  test('three hundred trees give a usable model', () => {
    const firstOf = (name, count) =>
      testFile(name, readFileSync(english(name), 'utf8').split('\n').slice(0, count).join('\n'))
    const [model, dev] = [join(testFolder(), 'm.model'), firstOf('dev.ptb', 100)]
    treesure(['train', 'latent', '--train', firstOf('train-masc.ptb', 300), '--out', model])
    const trees = treesure(['parse', dev, '--input', 'brackets', '--model', model]).out
    expect(treesure(['evaluate', dev, '-', '--json'], trees).json()[0].f1).toBeGreaterThan(70)
  })

  test('a sentence of 376 words gets a tree within 1 GB, and can be cancelled', () => {
    const { words } = treesOf(shared('data/constituency/craft/train.ptb')).find(
      (sentence) => sentence.words.length === 376,
    )
    const model = builtIn('english-constituency.model')
    let checks = 0
    const cancel = () => {
      if (++checks > 1000) throw new Cancelled()
    }
    expect(() => model.prepareNow(words).parse(NO_CONSTRAINTS, cancel)).toThrow(Cancelled)
    expect(
      model
        .prepareNow(words)
        .parse(NO_CONSTRAINTS)
        .best()
        .tree.filter(({ isTag }) => isTag),
    ).toHaveLength(376)
    expect(process.resourceUsage().maxRSS).toBeLessThan(1024 * 1024)
  })
})
