import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { NO_ARC_CONSTRAINTS } from '../../common/dependency/constraints'
import { NO_TAGS } from '../../common/dependency/tree'
import { confidencesBy } from '../../main/engine/confidence/methods'
import { ArcScores } from '../../main/engine/dependency/graph/arc-scores'
import { graphDistribution } from '../../main/engine/dependency/graph/distribution'
import { punctuationRule } from '../../main/engine/dependency/valid/punctuation'
import { isUniversalScheme, keepingUniversalRules } from '../../main/engine/dependency/valid/universal'
import { Random } from '../../main/engine/fitting/random'
import { withEnhancedFollowing } from '../../main/treebank/editing/enhanced'
import { readConllu } from '../../main/treebank/formats/conllu'
import { labelFaults } from '../../main/treebank/validation/label-rules'
import { treesure } from '../support/cli'
import { allTrees, obeys, randomHeads } from '../support/graphs'
import { fixture } from '../support/paths'

const LENGTH = 5
const each = (value) => fc.array(value, { minLength: LENGTH, maxLength: LENGTH })

test('the k best are those of enumeration whose punctuation is valid, and posteriors and Delta are over all trees', () => {
  const cases = fc.tuple(fc.nat(), each(fc.boolean()), randomHeads(LENGTH), fc.subarray([1, 2, 3, 4, 5]))
  let repaired = 0
  const property = fc.property(fc.noBias(cases), ([seed, isPunctuation, pinnedHeads, pinned]) => {
    const random = new Random(seed)
    const scores = ArcScores.of(LENGTH, () => 3 * random.gaussian())
    const constraints = { require: pinned.map((word) => ({ word, head: pinnedHeads[word - 1] })), forbid: [] }
    const isValid = (heads) => {
      const above = (id) => (id === 0 ? [] : [id, ...above(heads[id - 1])])
      const isBetween = (id, a, b) => (id - a) * (id - b) < 0
      const isFault = (mark, head, word, its) => {
        const isFree = (...ids) => ids.some((id) => !pinned.includes(id))
        if (its === mark && !isPunctuation[word - 1] && isFree(mark, word)) return true
        const leaves = isBetween(word, mark, head) && !isBetween(its, mark, head) && its !== mark
        if (leaves && !above(word).includes(head) && isFree(mark, ...above(word))) return true
        const isOutside = ![word, its].includes(head) && !isBetween(head, word, its)
        const spans = its !== 0 && isBetween(mark, word, its) && isOutside
        return spans && !above(mark).includes(its) && isFree(word, ...above(mark))
      }
      return !heads.some(
        (head, at) =>
          isPunctuation[at] && head !== 0 && heads.some((its, other) => isFault(at + 1, head, other + 1, its)),
      )
    }
    const all = allTrees(LENGTH)
      .filter((heads) => obeys(heads, constraints))
      .sort((a, b) => scores.total(b) - scores.total(a))
    const wanted = all.filter(isValid)
    const [ruled, plain] = [isPunctuation, undefined].map((isPunctuation) =>
      graphDistribution(scores, constraints, { projective: false, isPunctuation, checkpoint() {}, noise: null }),
    )
    // The pins win where they leave no valid tree.
    if (wanted.length === 0) return void expect(all).toContainEqual(ruled.best().tree)
    expect(ruled.best().tree).toEqual(wanted[0])
    expect(ruled.kBest(8).map(({ tree }) => tree)).toEqual(wanted.slice(0, 8))
    const arcs = wanted[0].map((head, at) => ({ word: at + 1, head }))
    for (const method of ['posterior', 'delta'])
      expect(confidencesBy(ruled, arcs, {})(method)).toEqual(confidencesBy(plain, arcs, {})(method))
    const next = wanted.find((heads) => heads[0] !== wanted[0][0])
    if (next) expect(ruled.bestWithout(arcs[0]).tree).toEqual(next)
    repaired += Number(wanted[0] !== all[0])
  })
  fc.assert(property, { numRuns: 300 })
  expect(repaired).toBeGreaterThan(50)
})

test('punctuation may cross an arc that it does not make non-projective', () =>
  expect(punctuationRule([0, 0, 0, 0, 0, 1].map(Boolean), []).allows([2, 3, 0, 5, 2, 3])).toBe(true))

test('where the search gives up, the best trees still have valid punctuation, and are in order', () => {
  const random = new Random(1)
  const isPunctuation = Array.from({ length: 120 }, (_, at) => at % 4 === 3)
  const scores = ArcScores.of(isPunctuation.length, () => random.gaussian())
  const options = { projective: false, isPunctuation, checkpoint() {}, noise: null }
  const { best, kBest } = graphDistribution(scores, NO_ARC_CONSTRAINTS, options)
  const list = kBest(4)
  expect(list[0]).toEqual(best())
  expect(list.map(({ score }) => score)).toEqual(list.map(({ score }) => score).sort((a, b) => b - a))
  expect(list.map(({ tree }) => punctuationRule(isPunctuation, []).allows(tree))).toEqual([true, true, true, true])
})

describe('labels', () => {
  const LABELS = ['root', 'nsubj', 'obj', 'obl', 'det', 'conj']
  /** A labeller that gives these weights to the labels, and honours pins. */
  const labelled = (tags, heads, weights, constraints = NO_ARC_CONSTRAINTS) => {
    const words = tags.map((upos) => ({ form: 'w', ...NO_TAGS, upos }))
    const label = () =>
      weights.map((probabilities, at) => ({
        deprel:
          constraints.require.find(({ word }) => word === at + 1)?.deprel ??
          LABELS[probabilities.indexOf(Math.max(...probabilities))],
        probabilities,
      }))
    const arcs = keepingUniversalRules({ label }, words, LABELS).label(heads, constraints, true)
    return { words, deprels: arcs.map(({ deprel }) => deprel) }
  }

  test('are the best of enumeration, less what their faults cost', () => {
    const cases = fc.tuple(
      fc.nat(),
      fc.array(fc.constantFrom('NOUN', 'VERB', 'DET'), { minLength: 4, maxLength: 4 }),
      randomHeads(4),
    )
    const labellings = [0, 1, 2, 3].reduce(
      (lists) => lists.flatMap((list) => LABELS.map((name) => [...list, name])),
      [[]],
    )
    const property = fc.property(fc.noBias(cases), ([seed, tags, heads]) => {
      const random = new Random(seed)
      const weights = heads.map(() => LABELS.map(() => Math.exp(-25 * random.next())))
      const { words, deprels } = labelled(tags, heads, weights)
      const worth = (names) => {
        const faults = new Set(labelFaults(words, heads, names).map(({ rule, word }) => `${rule} ${word}`))
        const cost = [...faults].reduce((sum, fault) => sum + (/^(root|subject|object)/.test(fault) ? 1000 : 12), 0)
        return names.reduce((sum, name, at) => sum + Math.log(weights[at][LABELS.indexOf(name)]), -cost)
      }
      expect(worth(deprels)).toBeCloseTo(Math.max(...labellings.map(worth)), 9)
    })
    fc.assert(property, { numRuns: 60 })
  })

  test('give way to pins and bans', () => {
    const weights = [
      [1, 0, 0, 0, 0, 0],
      [0, 0.04, 0.9, 0.06, 0, 0],
      [0, 0.1, 0.7, 0.2, 0, 0],
    ]
    const under = (require, forbid = []) =>
      labelled(['VERB', 'NOUN', 'NOUN'], [0, 1, 1], weights, { require, forbid }).deprels.join(' ')
    const arc = (word, deprel) => ({ word, head: 1, deprel })
    expect(under([])).toBe('root obj obl')
    expect(under([], [arc(3, 'obl')])).toBe('root obj nsubj')
    expect(under([arc(3, 'obj')])).toBe('root obl obj')
    expect(under([arc(2, 'obj'), arc(3, 'obj')])).toBe('root obj obj')
  })

  test('are mended however many faults there are', () => {
    const heads = [0, ...Array(200).fill(1)]
    const weights = heads.map((head, at) => (head === 0 ? [1, 0, 0, 0, 0, 0] : [0, 0.2, 0.7 + at / 1e4, 0.1, 0, 0]))
    const { words, deprels } = labelled(Array(heads.length).fill('VERB'), heads, weights)
    expect(labelFaults(words, heads, deprels)).toEqual([])
  })

  test('of other schemes are left alone', () => {
    const ud = 'root nsubj nsubj:pass obj obl det case amod advmod conj cc punct'.split(' ')
    expect([ud, [...ud, 'quarry']].map(isUniversalScheme)).toEqual([true, true])
    const others = ['root subj comp:obj mod det punct', 'root nsubj dobj nsubjpass neg det case punct', 'SB OA NK']
    expect(others.map((labels) => isUniversalScheme(labels.split(' ')))).toEqual([false, false, false])
  })
})

describe('enhanced arcs', () => {
  const sentenceOf = (rows) =>
    readConllu(
      `${rows
        .map((row) => row.split(' '))
        .map(([id, head, deprel, deps]) => [id, 'w', ...'____', head, deprel, deps, '_'].join('\t'))
        .join('\n')}\n\n`,
      'f',
    )[0]
  const ROWS = [
    '1 2 nsubj 2:nsubj|5:nsubj',
    '2 0 root 0:root',
    '3 4 case 4:case',
    '4 2 obl 2:obl:in',
    '5 2 conj 2:conj',
  ]
  const after = (changes, rows = ROWS) => {
    const sentence = sentenceOf(rows)
    const tree = sentence.words.map((word, at) => ({ ...word, ...changes[at + 1] }))
    return withEnhancedFollowing(sentence, tree)
      .lines.map((line) => line.split('\t')[8])
      .join(' ')
  }

  test.each([
    ['nothing', {}, '2:nsubj|5:nsubj 0:root 4:case 2:obl:in 2:conj'],
    [
      'an arc whose marker still applies',
      { 4: { head: 1, deprel: 'nmod' } },
      '2:nsubj|5:nsubj 0:root 4:case 1:nmod:in 2:conj',
    ],
    ['an arc whose marker does not', { 4: { deprel: 'obj' } }, '2:nsubj|5:nsubj 0:root 4:case 2:obj 2:conj'],
    ['the marker itself', { 3: { head: 2, deprel: 'advmod' } }, '2:nsubj|5:nsubj 0:root 2:advmod 2:obl 2:conj'],
    ['the head of a further arc', { 5: { deprel: 'parataxis' } }, '2:nsubj 0:root 4:case 2:obl:in 2:parataxis'],
    ['all, to no tree', Object.fromEntries([1, 2, 3, 4, 5].map((id) => [id, { head: null }])), '_ _ _ _ _'],
  ])('follow a change of %s', (_, changes, expected) => expect(after(changes)).toBe(expected))

  test('keep their empty nodes, and every word within reach of the root', () => {
    const rows = ['1 0 root 0:root', '2 3 nsubj 3:nsubj', '2.1 _ _ 3:conj', '3 1 conj 2.1:obj']
    expect(after({ 2: { head: 1 } }, rows)).toBe('0:root 1:nsubj 3:conj 1:conj|2.1:obj')
  })

  test('are passed on by parse as its tree has them', () => {
    const wrong = readFileSync(fixture('tiny.conllu'), 'utf8').replace(/\t2\tobj\t[^\t]*/, '\t1\tamod\t1:amod')
    const parse = (...more) =>
      treesure(['parse', '--input', 'conllu', '--model', fixture('mst-v1.model'), ...more], wrong).out
    expect(parse()).toContain('\t2\tobj\t2:obj\t')
    expect(parse('--keep-trees')).toContain('\t1\tamod\t1:amod\t')
  })
})
