import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { treebankPcfg } from '../../main/engine/constituency/pcfg/treebank-pcfg'
import { writeGrammar } from '../../main/engine/constituency/grammar/grammar-text'
import { countsOf, modelFrom, treesOf } from '../support/models'
import { english } from '../support/paths'

const ROUNDS = 100

/**
 * The h=0, v=1 treebank grammar as text that both sides load. It lists only the words of the sentences, because NLTK
 * tries every rule on every span, and a full lexicon would flatter us. One more word takes each tag's remaining mass.
 */
function grammarFor(sentences) {
  const treebank = ['train-masc.ptb', 'train-gum.ptb'].flatMap((name) => treesOf(english(name)))
  const { rules, emissions } = treebankPcfg(countsOf(treebank, { horizontal: 0, vertical: 1 }))
  const rule = (parent, children, probability) => ({ parent: `N${parent}`, children, probability })
  const symbols = (...numbers) => numbers.map((number) => ({ symbol: `N${number}` }))
  const listed = rules.symbols.map(() => 0)
  const lexical = [...new Set(sentences.flat())].flatMap((word) =>
    emissions(word).map(({ symbol, weight }) => ((listed[symbol] += weight), rule(symbol, [{ word }], weight))),
  )
  return writeGrammar({
    start: `N${rules.start}`,
    rules: [
      ...rules.unary.map(({ parent, child, weight }) => rule(parent, symbols(child), weight)),
      ...rules.binary.map(({ parent, left, right, weight }) => rule(parent, symbols(left, right), weight)),
      ...lexical,
      ...rules.symbols.flatMap(({ isTag }, tag) => (isTag ? [rule(tag, [{ word: '<other>' }], 1 - listed[tag])] : [])),
    ],
  })
}

export function viterbiAgainstNltk(python) {
  const all = treesOf(english('test.ptb')).map(({ words }) => words)
  const sentences = [18, 19, 20].map((length) => all.find((words) => words.length === length))
  const grammar = grammarFor(sentences)
  const model = modelFrom(grammar)
  const start = performance.now()
  let scores
  for (let round = 0; round < ROUNDS; round++)
    scores = sentences.map((words) => model.parse(words, NO_CONSTRAINTS).best().score)
  const ours = (performance.now() - start) / ROUNDS / sentences.length

  const script = join(import.meta.dirname, 'nltk_viterbi.py')
  const peer = spawnSync(`${python} "${script}"`, {
    shell: true,
    input: JSON.stringify({ grammar, sentences }),
    encoding: 'utf8',
  })
  const work = 'Exact Viterbi at 18 to 20 words, against NLTK'
  if (peer.status !== 0)
    return [[work, `${ours.toFixed(1)} ms; NLTK did not run: ${peer.stderr.trim().split('\n').at(-1)}`, '5,000 times']]
  const results = JSON.parse(peer.stdout)
  results.forEach(({ logProb }, index) => {
    if (Math.abs(logProb - scores[index]) > 1e-6)
      throw new Error(`NLTK finds ${logProb} where we find ${scores[index]}`)
  })
  const theirs = (results.reduce((sum, { seconds }) => sum + seconds, 0) * 1000) / sentences.length
  return [
    [
      work,
      `${Math.round(theirs / ours).toLocaleString('en')} times (${ours.toFixed(1)} ms against ${(theirs / 1000).toFixed(1)} s)`,
      '5,000 times',
    ],
  ]
}
