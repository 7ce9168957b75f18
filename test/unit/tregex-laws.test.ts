import fc from 'fast-check'
import { expect, test } from 'vitest'
import { UserError } from '../../common/errors'
import { scanBrackets } from '../../main/treebank/formats/bracket-syntax'
import { tregexQuery } from '../../main/treebank/search/tregex'
import { Matcher } from '../../main/treebank/search/tregex/matcher'
import { rootOf, subtrees } from '../../main/treebank/search/tregex/nodes'
import { readPattern } from '../../main/treebank/search/tregex/pattern'
import { tsurgeon } from '../../main/treebank/search/tregex/surgery'
import { FIRST_CHILD_HEADS, randomBrackets, RELATIONS, sentenceOf } from '../support/tregex'

/** Lists a tree's nodes in preorder, each with its address (the places that lead to it) and its span of leaves. */
function addressed(brackets) {
  const all = []
  let leaves = 0
  const visit = (bracket, path, fromRight) => {
    const { label = bracket, children = [] } = bracket
    const node = { label, path, fromRight, start: leaves, isLeaf: children.length === 0 }
    all.push(node)
    children.forEach((child, at) => visit(child, [...path, at + 1], [...fromRight, children.length - at]))
    node.end = node.isLeaf ? ++leaves : leaves
  }
  visit([...scanBrackets(brackets, 'tree')][0].bracket, [], [])
  return all
}

const isAbove = (a, b) => a.path.length < b.path.length && a.path.every((place, at) => b.path[at] === place)
const isParent = (a, b) => isAbove(a, b) && b.path.length === a.path.length + 1
const areSisters = (a, b) =>
  a !== b && a.path.length > 0 && `${a.path.slice(0, -1)}` === `${b.path.slice(0, -1)}` && b.path.length > 0
const onEdge = (side) => (a, b) => isAbove(a, b) && b[side].slice(a.path.length).every((place) => place === 1)
const asChild = (side, place) => (a, b) => isParent(a, b) && b[side].at(-1) === place
const asLeaf = (offset) => (a, b) =>
  b.isLeaf && (a === b || isAbove(a, b)) && b.start === (offset < 0 ? a.end : a.start) + offset
const isLink = ({ label }) => /^[AT]/.test(label)
const reaches = (a, b, all) =>
  a.end === b.start || all.some((via) => via.start === a.end && isLink(via) && reaches(via, b, all))

/** Each row has the symbols of a relation, those of its reverse, and its definition. */
const DEFINITIONS = [
  ['<', '>', isParent],
  ['<<', '>>', isAbove],
  ['<<<', '', (a, b) => isAbove(a, b) && b.isLeaf],
  ['<, <1 <#', '>, >1 >#', asChild('path', 1)],
  ['<2', '>2', asChild('path', 2)],
  ['<- <`', '>- >`', asChild('fromRight', 1)],
  ['<-2', '>-2', asChild('fromRight', 2)],
  ['<:', '>:', (a, b) => asChild('path', 1)(a, b) && asChild('fromRight', 1)(a, b)],
  ['<<, <<#', '>>, >>#', onEdge('path')],
  ['<<- <<`', '>>- >>`', onEdge('fromRight')],
  ['<<:', '>>:', (a, b) => onEdge('path')(a, b) && onEdge('fromRight')(a, b)],
  ['<<<1', '', asLeaf(0)],
  ['<<<2', '', asLeaf(1)],
  ['<<<-1', '', asLeaf(-1)],
  ['$', '', areSisters],
  ['$+ $.', '$- $,', (a, b) => areSisters(a, b) && a.end === b.start],
  ['$++ $..', '$-- $,,', (a, b) => areSisters(a, b) && a.end <= b.start],
  ['.', ',', (a, b) => a.end === b.start],
  ['..', ',,', (a, b) => a.end <= b.start],
  ['==', '', (a, b) => a === b],
  ['<=', '', (a, b) => a === b || isParent(a, b)],
  [':', '', () => true],
  [
    '<+/^[AT]/',
    '>+/^[AT]/',
    (a, b, all) => isAbove(a, b) && all.every((via) => !isAbove(a, via) || !isAbove(via, b) || isLink(via)),
  ],
  ['.+/^[AT]/', ',+/^[AT]/', reaches],
].flatMap(([forward, backward, holds]) => [
  ...forward.split(' ').map((symbol) => [symbol, holds]),
  ...backward
    .split(' ')
    .filter(Boolean)
    .map((symbol) => [symbol, (a, b, all) => holds(b, a, all)]),
])

/** Gives each match as the places in preorder of its first node and its named ones. */
function placesOf(pattern, brackets) {
  const root = rootOf(sentenceOf(brackets))
  const all = subtrees([root])
  const matches = new Matcher(readPattern(pattern), FIRST_CHILD_HEADS).matches(root)
  return Array.from(matches, ({ top, nodes }) => `${[top, ...nodes.values()].map((node) => all.indexOf(node))}`).sort()
}

test('every relation gives just the pairs that its definition does', () => {
  expect(DEFINITIONS.map(([symbol]) => symbol)).toEqual(expect.arrayContaining(RELATIONS))
  const property = (brackets) => {
    const all = addressed(brackets)
    for (const [symbol, holds] of DEFINITIONS) {
      const pairs = all.flatMap((a, first) =>
        all.flatMap((b, second) => (holds(a, b, all) ? `${first},${second}` : [])),
      )
      expect(placesOf(`__ ${symbol} __=b`, brackets).join(' '), symbol).toBe(pairs.sort().join(' '))
    }
  }
  fc.assert(fc.property(randomBrackets, property), { numRuns: 40 })
})

test('matches multiply under “and”, add up under “or”, and count once under “not” and “optional”', () => {
  const relation = fc.constantFrom(...DEFINITIONS)
  const property = (brackets, [one, holdsOne], [two, holdsTwo]) => {
    const all = addressed(brackets)
    const count = (holds, a, weight = (b) => Number(isLink(b))) =>
      all.reduce((sum, b) => sum + (holds(a, b, all) ? weight(b) : 0), 0)
    const [first, second] = [one, two].map((symbol) => `${symbol} /^[AT]/`)
    for (const [pattern, countAt] of [
      [`__ ${first} ${second}`, (a) => count(holdsOne, a) * count(holdsTwo, a)],
      [`__ ${first} | ${second}`, (a) => count(holdsOne, a) + count(holdsTwo, a)],
      [`__ ${first} !${second}`, (a) => count(holdsOne, a) * Number(!count(holdsTwo, a))],
      [`__ ${first} ?${second}`, (a) => count(holdsOne, a)],
      [`__ ${one} (__ ${second})`, (a) => count(holdsOne, a, (b) => count(holdsTwo, b))],
      [`__=a ${one} (__ ${two} =a)`, (a) => count(holdsOne, a, (b) => Number(holdsTwo(b, a, all)))],
    ])
      expect(placesOf(pattern, brackets).length, pattern).toBe(all.reduce((sum, a) => sum + countAt(a), 0))
  }
  fc.assert(fc.property(randomBrackets, relation, relation, property), { numRuns: 100 })
})

const PIECES = [...'()[]{}<>|"\\/#*+?-_,;.:=!$^&%@~`019aQ\t\n ', '', '__proto__', 'constructor', '99999999999', '🦉']

/** A few stretches of the sample are replaced, by a telling piece or by another stretch. */
function mangled(sample) {
  const place = fc.noBias(fc.nat(sample.length))
  const piece = fc.oneof(
    fc.constantFrom(...PIECES),
    place.map((at) => sample.slice(at, at + 5)),
  )
  return fc
    .array(fc.tuple(place, fc.nat(4), piece), { minLength: 1, maxLength: 3 })
    .map((changes) =>
      changes.reduce((text, [at, length, own]) => text.slice(0, at) + own + text.slice(at + length), sample),
    )
}

const SENTENCE = sentenceOf('( (S (NP-1 (DT a) (NN b)) (VP (V c) (NP (-NONE- *-1)))))')
const search = (pattern) => [...tregexQuery(pattern, FIRST_CHILD_HEADS).matches(SENTENCE)]
const change = (script) => tsurgeon('VP=v $ /(.)P/#1%x=n < NP=e ?< X=o', script, FIRST_CHILD_HEADS).apply(SENTENCE)

test.each([
  ['@NP=a <... { DT ; (NN $- __=b) } ?$+ ~a ![<2 "x" | >+(!S) _ROOT_] : /-(\\d)/#1%i <- =b | PRP$', search],
  ['/^(?i:[a-z&&[^\\p{Lu}]]++|\\Q*\\E{1,2}?)(?<n>.)\\k<n>(?<!\\x41|\\b)(?>\\1)$/#1%x', search],
  ['relabel v /(V)P/$1={n}%{x}/ % a\nif not exists o [insert (A=t (-NONE- \\*)) >-1 v] [coindex t n]', change],
  ['adjoin (A B=b@) v\ncreateSubtree C n\nmoveprune e $- n\nreplace e (-NONE- 0)\nexcise b b', change],
])('mangled, %s gives a result or a refusal', (sample, read) => {
  read(sample)
  const property = (text) => {
    try {
      read(text)
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      expect(error.message).toMatch(/^((pattern|script):\d+: column \d+: |the script (would|seems) )/)
    }
  }
  fc.assert(fc.property(mangled(sample), property), { numRuns: Number(process.env.FUZZ ?? 300) })
})
