/** Whole processes, load time included. A peer is a shell command in which `{}` stands for the input file. */
import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readConllu } from '../../main/treebank/formats/conllu'
import { treesure } from '../support/cli'
import { treesOf } from '../support/models'
import { CLI, english, ud } from '../support/paths'
import { quantile } from './timing'

function seconds(command, args) {
  const start = performance.now()
  const { status, stderr, stdout } = spawnSync(command, args, { shell: !args, encoding: 'utf8', maxBuffer: 1 << 30 })
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`)
  return { time: (performance.now() - start) / 1000, out: stdout }
}

const ours = (...args) => seconds(process.execPath, [CLI, ...args])

function against(work, { time }, peer, input, words, target) {
  const own = `${Math.round(words / time).toLocaleString('en')} words/s`
  if (!peer) return { row: [work, `${own}; no peer was given`, target] }
  const theirs = seconds(peer.replaceAll('{}', `"${input}"`))
  const measured = `${(theirs.time / time).toFixed(1)} times (${own} against ${Math.round(words / theirs.time).toLocaleString('en')})`
  return { row: [work, measured, target], out: theirs.out }
}

function saved(folder, name, text) {
  writeFileSync(join(folder, name), text)
  return join(folder, name)
}

/** English EWT's test set so many times over, with only the lines of words, which every peer reads. */
function ewtTestSet(folder, times) {
  const text = readFileSync(ud('en_ewt/test.conllu'), 'utf8')
    .replace(/^(#|\d+[-.]).*\n/gm, '')
    .repeat(times)
  return {
    input: saved(folder, 'ewt.conllu', text),
    words: readConllu(text, 'ewt').reduce((sum, { words }) => sum + words.length, 0),
  }
}

export function dependencyBatches(folder, { udpipe, malt, transition }) {
  const { input, words } = ewtTestSet(folder, 4)
  const parse = (...more) => ours('parse', input, '--input', 'conllu', ...more)
  const ratio = (a, b) => `${(a.time / b.time).toFixed(1)} times`
  const posteriors = parse('--output', 'json')
  const rows = [
    against(
      'Tag and parse 100,000 words with posteriors, against UDPipe 1',
      posteriors,
      udpipe,
      input,
      words,
      '5 times',
    ).row,
  ]

  const model = transition ?? join(folder, 'transition.model')
  if (!transition) ours('train', 'transition', '--train', ud('en_ewt/train.conllu'), '--out', model)
  rows.push(
    against(
      'The transition parser with gold tags, against MaltParser',
      parse('--gold-tags', '--model', model),
      malt,
      input,
      words,
      '3 times',
    ).row,
  )

  const plain = parse()
  return [
    ...rows,
    [
      'KD-Fix with K=50, against a plain parse',
      ratio(parse('--output', 'json', '--confidence', 'kdfix'), plain),
      'At most 8 times',
    ],
    [
      'Delta for all arcs, against a plain parse',
      ratio(parse('--output', 'json', '--confidence', 'delta'), plain),
      'At most 2 times',
    ],
    [
      'Dependency parsing on two threads, against one',
      ratio(posteriors, parse('--output', 'json', '--threads', '2')),
      '1.8 times',
    ],
  ]
}

/** The MASC test split, with posteriors. */
function againstBerkeley(folder, berkeley, model, target) {
  const gold = english('test.ptb')
  const trees = treesOf(gold)
  const input = saved(
    folder,
    'test.txt',
    trees
      .map(
        ({ words, spellings }) =>
          `${(spellings ?? words).join(' ').replaceAll('(', '-LRB-').replaceAll(')', '-RRB-')}\n`,
      )
      .join(''),
  )
  const words = trees.reduce((sum, tree) => sum + tree.words.length, 0)
  const parse = (...more) => ours('parse', input, '--input', 'tokens', '--output', 'json', '--model', model, ...more)
  const f1 = (text) => treesure(['evaluate', gold, '-', '--json'], text).json()[0].f1.toFixed(1)
  const one = parse()
  const { row, out } = against(
    `\`${model}\` with posteriors, against the Berkeley parser`,
    one,
    berkeley,
    input,
    words,
    target,
  )
  const own = f1(
    one.out
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).tree)
      .join('\n'),
  )
  row[1] += `, at F1 ${own}${out ? ` against ${f1(out)}` : ''}`
  return { row, one, parse }
}

export function constituencyBatches(folder, { berkeley }) {
  const { row, one, parse } = againstBerkeley(folder, berkeley, 'english-constituency', '10 times, at higher F1')
  const train = (threads) =>
    ours(
      'train',
      'latent',
      '--train',
      english('train-masc.ptb'),
      english('train-gum.ptb'),
      '--threads',
      threads,
      '--out',
      join(folder, 'latent.model'),
    )
  return [
    row,
    [
      'Constituency parsing on two threads, against one',
      `${(one.time / parse('--threads', '2').time).toFixed(1)} times`,
      '1.8 times',
    ],
    [
      'Latent training on two threads, against one',
      `${(train('1').time / train('2').time).toFixed(1)} times`,
      '1.8 times',
    ],
  ]
}

/** With one thread, Treesure and its encoder's process wait for each other, so they use one core between them. */
export function neuralBatches(folder, { udpipe, berkeley }) {
  const { input, words } = ewtTestSet(folder, 1)
  const arcs = ours('parse', input, '--input', 'conllu', '--output', 'json', '--model', 'english-neural-dependency')
  return [
    against('`english-neural-dependency` with posteriors, against UDPipe 1', arcs, udpipe, input, words, '1 time').row,
    againstBerkeley(folder, berkeley, 'english-neural-constituency', '10 times').row,
  ]
}

export function oneSentence(folder) {
  const input = saved(folder, 'one.txt', 'The keeper watched the ship.\n')
  return ['english-constituency', 'english-dependency'].map((model) => {
    const times = Array.from({ length: 5 }, () => ours('parse', input, '--model', model).time)
    return [`\`parse\` on one sentence, ${model}`, `${quantile(times, 0.5).toFixed(2)} s`, '0.5 s']
  })
}
