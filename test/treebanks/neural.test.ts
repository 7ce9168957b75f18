/** Holds the neural English models to the figures in docs/neural.md, on the whole test sets. */
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { samePart } from '../../common/constituency/tree'
import { Ranking } from '../../main/engine/tuning/error-detection'
import { readConllu } from '../../main/treebank/formats/conllu'
import { correctionsOnDev } from '../support/annotator'
import { treesure } from '../support/cli'
import { treesOf } from '../support/models'
import { english, hasShared, ud } from '../support/paths'
import { testFile } from '../support/services'

const [PHRASES, ARCS] = ['english-neural-constituency', 'english-neural-dependency']
const parse = (model, file, ...options) => treesure(['parse', file, '--model', model, ...options])
const scores = (gold, parsed) => treesure(['evaluate', gold, '-', '--json'], parsed).json()[0]
const expectNear = (name, measured, published, margin) =>
  expect.soft(Math.abs(measured - published), `${name} is ${measured}`).toBeLessThanOrEqual(margin)

function expectSeparation(ranking, { tenth, rocArea }) {
  expectNear('the share of errors in the least sure tenth', 100 * ranking.foundInTop(0.1).found, tenth, 1.5)
  expectNear('ROC area', ranking.rocArea(), rocArea, 0.005)
  expectNear('expected over real errors', ranking.expectedErrors() / ranking.errors, 1, 0.1)
}

describe.skipIf(!hasShared)('the neural English models', { timeout: 600_000 }, () => {
  test('on EWT from gold words: LAS, and how well the doubts find errors', () => {
    const file = ud('en_ewt/test.conllu')
    const gold = readConllu(readFileSync(file, 'utf8'), file).flatMap(({ words }) => words)
    const options = ['--input', 'conllu', '--output', 'json', '--confidence', 'calibrated,calibrated-label']
    const words = parse(ARCS, file, ...options)
      .json()
      .flatMap((sentence) => sentence.words)
    const wrongBy = (labelOf) =>
      words.map(({ head, deprel }, at) => head !== gold[at].head || labelOf(deprel) !== labelOf(gold[at].deprel))
    const ranked = (method, isWrong) =>
      new Ranking(
        words.map(({ confidence }) => confidence[method]),
        isWrong,
      )
    const errors = wrongBy((deprel) => deprel.split(':')[0]).filter(Boolean).length
    expectNear('LAS', 100 * (1 - errors / gold.length), 92.15, 0.3)
    const [wrongHeads, wrongArcs] = [wrongBy(() => ''), wrongBy(String)]
    expectSeparation(ranked('calibrated', wrongHeads), { tenth: 65.7, rocArea: 0.922 })
    expectNear('coverage', 100 * ranked('calibrated-label', wrongArcs).coverageAt(0.99), 71.7, 3)
  })

  test('on EWT from raw text: LAS, and valid UD', () => {
    const parsed = parse(ARCS, ud('en_ewt/test.txt')).out
    expectNear('LAS', scores(ud('en_ewt/test.conllu'), parsed).LAS.f1, 90.3, 0.3)

    const { out, err } = treesure(['validate', testFile('parsed.conllu', parsed), '--level', '3'])
    const blankLines = parsed.split('\n').flatMap((line, at) => (line === '' ? [at + 1] : []))
    const sentenceAt = ([, line]) => blankLines.findIndex((end) => end >= Number(line))
    const rejected = new Set([...(out + err).matchAll(/conllu:(\d+): (?!warning)/g)].map(sentenceAt))
    console.log(`Rejected as UD: ${rejected.size} of ${blankLines.length - 1} sentences`)
    expect(rejected.size / blankLines.length).toBeLessThanOrEqual(0.02)
  })

  test('on MASC: F1, and how well the doubts find wrong phrases', () => {
    const file = english('test.ptb')
    const parsed = parse(PHRASES, file, '--input', 'brackets', '--output', 'json', '--confidence', 'calibrated').json()
    expectNear('F1', scores(file, parsed.map(({ tree }) => tree).join('\n')).f1, 90.7, 0.3)

    const phrases = treesOf(file).flatMap(({ tree }, at) =>
      parsed[at].constituents
        .filter(({ isTag }) => !isTag)
        .map((node) => ({ ...node, isWrong: !tree.nodes.some((own) => samePart(own, node)) })),
    )
    const ranking = new Ranking(
      phrases.map(({ confidence }) => confidence.calibrated),
      phrases.map(({ isWrong }) => isWrong),
    )
    expectSeparation(ranking, { tenth: 51.9, rocArea: 0.899 })
  })

  test('a simulated annotator reaches every gold tree of MASC’s dev set', async () =>
    expectNear('the number of corrections', await correctionsOnDev(PHRASES), 1763, 30))
})
