/**
 * Compares Tregex and Tsurgeon with Stanford's own, match by match and tree by tree. The arguments are a command that
 * starts Java with Stanford CoreNLP on its class path: `npx tsx test/peers/tregex.ts java -cp stanford-corenlp.jar`.
 */
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { UserError } from '../../common/errors'
import { readBrackets, writeBrackets } from '../../main/treebank/formats/brackets'
import { Matcher } from '../../main/treebank/search/tregex/matcher'
import { rootOf, subtrees } from '../../main/treebank/search/tregex/nodes'
import { readPattern } from '../../main/treebank/search/tregex/pattern'
import { tsurgeon } from '../../main/treebank/search/tregex/surgery'
import { shared } from '../support/paths'
import { FIRST_CHILD_HEADS, randomPatterns, sentenceOf } from '../support/tregex'

const MOST_MATCHES = 500
const SEED = Number(process.env.SEED ?? 1)
const FILES = ['constituency/english/dev.ptb', 'constituency/english/train-gum.ptb', 'constituency/craft/dev.ptb']
const DESCRIPTIONS = ['__', '@NP', 'NP', 'VP', '@S|SBAR', '/^N/', '/^V/', '!@NP', 'DT|IN', '-NONE-', '/^[a-z]/', '!/P/']

const [program, ...options] = process.argv.slice(2)
if (!program) throw new Error('Give the command that starts Java with Stanford CoreNLP on its class path.')

const ownFile = (name) =>
  readFileSync(join(import.meta.dirname, name), 'utf8')
    .replace(/^#.*/, '')
    .trim()

/** Takes trees at even steps through each file. They are written anew, as the peer would not unescape `-LSB-`. */
function sample(count, mostWords) {
  return FILES.flatMap((file) => {
    const all = [...readBrackets(readFileSync(shared(`data/${file}`), 'utf8'), file)]
    const fitting = all.filter(({ words }) => words.length <= mostWords)
    const taken = Array.from({ length: count }, (_, at) => fitting[Math.floor((at * fitting.length) / count)])
    return taken.map(({ words, tree }) => writeBrackets({ words, tree }))
  })
}

function ask(trees, questions) {
  const input = [...trees.map((tree) => ['tree', tree]), ...questions]
    .map((fields) => `${fields.join('\t')}\n`)
    .join('')
  const command = [...options, join(import.meta.dirname, 'TregexAnswers.java')]
  const output = execFileSync(program, command, {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
    timeout: 300_000,
    stdio: 'pipe',
  })
  return output.split('\n').map((line) => line.split('\t'))
}

function report(question, tree, ours, theirs) {
  process.exitCode = 1
  console.log(`${question}\n  on     ${tree}\n  ours   ${ours.slice(0, 600)}\n  theirs ${theirs.slice(0, 600)}`)
}

function matchesOf(matcher, root) {
  const places = new Map(subtrees([root]).map((node, place) => [node, place]))
  const found = []
  for (const { top, nodes } of matcher.matches(root)) {
    const named = [...nodes.keys()].sort().map((name) => `${name}=${places.get(nodes.get(name))}`)
    if (found.push([places.get(top), ...named].join(',')) === MOST_MATCHES) break
  }
  return found
}

function comparePatterns(title, patterns, trees) {
  const answers = ask(
    trees,
    patterns.map((pattern) => ['match', pattern]),
  )
  const roots = trees.map((tree) => rootOf(sentenceOf(tree)))
  const tally = { patterns: patterns.length, trees: trees.length, alike: 0, withMatches: 0, matches: 0 }
  patterns.forEach((pattern, index) => {
    const matcher = new Matcher(readPattern(pattern), FIRST_CHILD_HEADS)
    const ours = roots.map((root) => matchesOf(matcher, root))
    const at = ours.findIndex((found, tree) => found.join(' ') !== answers[index][tree])
    if (at >= 0) return report(pattern, trees[at], ours[at].join(' '), answers[index][at])
    tally.alike++
    tally.withMatches += Number(ours.flat().length > 0)
    tally.matches += ours.flat().length
  })
  console.log(title, tally)
}

/** Gives the result as the peer writes it, or else the refusal. */
function resultOf(surgery, sentence) {
  try {
    const result = surgery.apply(sentence)
    const [read] = readBrackets(sentence.source.text, 'tree')
    return result ? `${result.changes} ${writeBrackets({ ...read, tree: result.annotation })}` : ''
  } catch (error) {
    if (error instanceof UserError) return error
    throw error
  }
}

/** A refusal is right if the peer fails or never ends, or leaves no tree, other words or fewer tags. */
function isRightlyRefused({ message }, theirs, { words, annotation }) {
  if (theirs === 'failed' || theirs === 'endless') return true
  if (theirs === '' || /never (to )?end/.test(message)) return false
  if (!theirs.includes('(')) return true
  const result = sentenceOf(theirs.replace(/^\d+ /, ''))
  const tagCount = ({ nodes }) => nodes.filter(({ isTag }) => isTag).length
  return result.words.join(' ') !== words.join(' ') || tagCount(result.annotation) < tagCount(annotation)
}

function compareScripts(title, scripts, trees) {
  const answers = ask(
    trees,
    scripts.map((lines) => ['change', ...lines]),
  )
  const sentences = trees.map(sentenceOf)
  const tally = { scripts: scripts.length, trees: trees.length, alike: 0, changed: 0, refused: 0 }
  scripts.forEach(([pattern, ...lines], index) => {
    const surgery = tsurgeon(pattern, lines.join('\n'), FIRST_CHILD_HEADS)
    for (const [at, sentence] of sentences.entries()) {
      const [ours, theirs] = [resultOf(surgery, sentence), answers[index][at]]
      const isRefused = ours instanceof UserError
      if (isRefused ? !isRightlyRefused(ours, theirs, sentence) : ours.replace(/\\([/*])/g, '$1') !== theirs)
        return report([pattern, ...lines].join(' ⏎ '), trees[at], String(ours), theirs)
      if (ours) tally[isRefused ? 'refused' : 'changed']++
    }
    tally.alike++
  })
  console.log(title, tally)
}

const drawn = (arbitrary, numRuns) => fc.sample(fc.noBias(arbitrary), { seed: SEED, numRuns })

const OPERATIONS = [
  ...['relabel @ X', 'relabel @ /P/Q/', 'delete @', 'prune @', 'excise @ @', 'coindex @ @', 'replace @ @'],
  ...['$+', '$-', '>1', '>-1', '>2'].flatMap((at) => [
    `move @ ${at} @`,
    `moveprune @ ${at} @`,
    `insert (E (-NONE- *)) ${at} @`,
  ]),
  ...['createSubtree X @ @', 'createSubtree X @', 'adjoin (X Y&) @', 'adjoinF (X Y&) @', 'adjoinH (X Y&) @'],
]
/** Each script first relabels the node that its pattern starts from, so that most come to an end. */
const randomScripts = fc
  .tuple(
    fc.constantFrom('NP', 'VP', 'PP', 'S'),
    fc.constantFrom('<', '>', '<<', '$+', '$-', '<-', '<,', '<:', '.', ','),
    fc.constantFrom('/^[A-Z]+P/', '@S', '(__=b <: -NONE-)', '/^(IN|DT|VB)/'),
    fc.constantFrom(...OPERATIONS),
    fc.constantFrom('ab', 'ba'),
  )
  .filter(([, relation, , operation, order]) => {
    // Here `excise` needs its first node to be above its second, and `replace` copies before it removes.
    const upper = { '<': 'a', '>': 'b' }[relation[0]]
    if (operation.startsWith('excise')) return upper === order[0]
    return !operation.startsWith('replace') || upper !== order[1]
  })
  .map(([top, relation, other, operation, order]) => {
    const names = [...order]
    const line = operation.replace(/@/g, () => names.shift()).replace('&', '@')
    return [`${top}=a ${relation} ${other.includes('=') ? other : `${other}=b`}`, 'relabel a DONE', line]
  })

const [trees, shortTrees] = [sample(200, Infinity), sample(15, 15)]
const scripts = ownFile('tregex-scripts.txt').split('\n\n')
comparePatterns('Written patterns', ownFile('tregex-patterns.txt').split('\n'), trees)
comparePatterns('Random patterns', drawn(randomPatterns(DESCRIPTIONS), 2000), shortTrees)
compareScripts(
  'Written scripts',
  scripts.map((script) => script.split('\n')),
  sample(60, Infinity),
)
compareScripts('Random scripts', drawn(randomScripts, 500), shortTrees)
