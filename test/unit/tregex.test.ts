import { describe, expect, test } from 'vitest'
import { newAnnotation } from '../../common/constituency/annotation'
import { UserError } from '../../common/errors'
import { tregexQuery } from '../../main/treebank/search/tregex'
import { Matcher } from '../../main/treebank/search/tregex/matcher'
import { rootOf } from '../../main/treebank/search/tregex/nodes'
import { readPattern } from '../../main/treebank/search/tregex/pattern'
import { FIRST_CHILD_HEADS, sentenceOf } from '../support/tregex'

const OWL = `( (S (NP-SBJ-1 (PRP$ Her) (JJ well-fed) (NN owl))
  (VP (VBD saw) (NP (NP (CD 2) (NNS mice)) (CC and) (NP (NNP U.S.) (NNS voles))) (S (NP-SBJ (-NONE- *-1)) (C (-NONE- 0))))
  (. ?)))`

/** Gives each match as the labels of its first node and its named ones. */
function found(pattern, brackets = OWL) {
  const matches = new Matcher(readPattern(pattern), FIRST_CHILD_HEADS).matches(rootOf(sentenceOf(brackets)))
  return Array.from(matches, ({ top, nodes }) =>
    [top, ...nodes.values()].map(({ label }) => label || '()').join(':'),
  ).join(' ')
}

test.each([
  ['NP < NP', 'NP NP'],
  ['_ROOT_', '()'],
  ['ROOT < S', '()'],
  ['@NP !> NP', 'NP-SBJ-1 NP NP-SBJ'],
  ['!@NP|VP|S < (__ < __)', '() () () C'],
  ['@well', 'well-fed'],
  ['@-NONE- < @*', '-NONE-'],
  ['NP <... { CD=a ; NNS }', 'NP:CD'],
  ['NP <... {NP;CC}', ''],
  ['NP <... {NP;CC;(NP < NNP=a)}', 'NP:NNP'],
  ['VP <+(@NP) NNS', 'VP VP'],
  ['VP <+(!NP) /^N/=a', 'VP:NP VP:NP-SBJ'],
  ['NNS >+/^N/ VP', 'NNS NNS'],
  ['VBD .+[NP|CC] NNP', 'VBD'],
  ['CC ,+(NNS) CD', 'CC'],
  ['@NP <, __=a <- =a', 'NP-SBJ:-NONE-'],
  ['__=a $ ~a', 'NP:NP NP:NP'],
  ['NP-SBJ=a ,, @~a=b', 'NP-SBJ:NP-SBJ:NP-SBJ-1 NP-SBJ:NP-SBJ:NP NP-SBJ:NP-SBJ:NP NP-SBJ:NP-SBJ:NP'],
  ['NP=a $ !~a', 'NP:NP NP:NP NP:NP NP:NP'],
  ['NNS=a : (NNS !== =a)', 'NNS:NNS NNS:NNS'],
  ['/^NP.*-(\\d)$/#1%i .. /^\\*-(\\d)/#1%i=t', 'NP-SBJ-1:*-1'],
  ['/^(N)/#1%a < /^(.)/#1%a=b !> VP', 'NP-SBJ-1:NN NP:NNS NP:NNP NP:NNS'],
  ['NP ?< NNS=a', 'NP NP:NNS NP:NNS'],
  ['VP ?< __=a', 'VP:VBD'],
  ['VP ?[< VBD=a | < S=a]', 'VP:VBD VP:S'],
  ['NP < CC | < CD < NNS', 'NP NP'],
  ['NP (< CC | < CD) & < NNS', 'NP'],
  ['NP ![< CC | < CD]', 'NP'],
  ['NP ![!< CC]', 'NP'],
  ['VP !< (NP=a < (NP > =a))', ''],
  ['CC | NN < owl | JJ', 'JJ NN CC'],
  ['NP < CC|/^CD/', 'NP NP'],
  ['(NP < CC | CD)', 'NP NP'],
  ['VP\n\t< VBD', 'VP'],
])('%s', (pattern, expected) => expect(found(pattern)).toBe(expected))

describe('spacing', () => {
  test.each([
    ['VBD$+NP', 'VBD $+ NP'],
    ['JJ.NN', 'JJ . NN'],
    ['NN,,JJ', 'NN ,, JJ'],
    ['JJ$NN', 'JJ $ NN'],
    ['JJ$ NN', 'JJ $ NN'],
    ['NP<2CC', 'NP <2 CC'],
    ['NP < 2 CC', 'NP <2 CC'],
    ['NP < -1 NNS', 'NP <- NNS'],
    ['NP<-NNS', 'NP <- NNS'],
    ['NP?<CD=a!<CC', 'NP ?< CD = a ! < CC'],
    ['NP<CC|<CD', 'NP < CC | < CD'],
    ['VP:CC', 'VP : CC'],
    ['JJ=a$(NN$=a)', 'JJ=a $ (NN $ =a)'],
    ['PRP$ < Her', '"PRP$" < Her'],
    ['PRP$ $+ JJ', '"PRP$" $+ JJ'],
    ['PRP$ !< his', '"PRP$" !< his'],
    ['@NP < PRP$|DT=a', '@NP < "PRP$"=a'],
    ['@NP < PRP$=a', '@NP < "PRP$"=a'],
    ['(NNP < U.S.)', 'NNP < "U.S."'],
    ['-NONE- < 0', '-NONE- < "0"'],
    ['CD < 2 $ NNS', 'CD < "2" $ NNS'],
    ['CD < 2 !< 3', 'CD < "2"'],
    ['CD < 2=a', 'CD < "2"=a'],
    ['CD < 2|3', 'CD < "2"'],
    ['__ < ?', '__ < "?"'],
  ])('%s is %s', (pattern, plain) => {
    expect(found(plain)).not.toBe('')
    expect(found(pattern)).toBe(found(plain))
  })
})

describe('escaped words', () => {
  const TREE = '(S (-LRB- -LRB-) (A -LSB-) (B [) (C 1\\/2) (D a␣b) (E ") (F 1,000) (G 2nd))'
  test.each([
    ['/^-LRB-$/ < /^-LRB-$/', '-LRB-'],
    ['-LRB- < -LRB-', '-LRB-'],
    ['__ < "("', '-LRB-'],
    ['__ < /^\\($/', '-LRB-'],
    ['__ < -LSB-', 'A B'],
    ['__ < /^\\[$/', 'A B'],
    ['!S < /^-L.B-$/', '-LRB- A B'],
    ['__ < /^\\W$/', '-LRB- A B E'],
    ['!S < /[A-Z]/', ''],
    ['__ < /^1\\\\/', 'C'],
    ['__ < /^1\\/2$/', 'C'],
    ['__ < "1/2"', 'C'],
    ['__ < "a b"', 'D'],
    ['__ < /a b/', 'D'],
    ['(__ < ") . (F !< ")', 'E'],
    ['__ < 1,000|2nd', 'F G'],
    ['__ < 2nd', 'G'],
  ])('%s', (pattern, expected) => expect(found(pattern, TREE)).toBe(expected))
})

test('the root is the file’s outermost bracket', () => {
  expect(['(S (N a))', '(TOP (S (N a)))'].map((tree) => found('_ROOT_', tree))).toEqual(['S', 'TOP'])
  expect(found('@ROOT', '(TOP (S (N a)))')).toBe('TOP')
})

test('a query binds each name to a node of the annotation, once for each match', () => {
  const query = tregexQuery('VP <<< /s$|\\*/=leaf ?< PP=p !< X=x', FIRST_CHILD_HEADS)
  const sentence = sentenceOf(OWL)
  expect(query.names).toEqual(['match', 'leaf', 'p'])
  expect(Array.from(query.matches(sentence), (binding) => Object.fromEntries(binding))).toEqual([
    { match: 5, leaf: 14 },
    { match: 5, leaf: 5 },
  ])
  const unparsed = { words: ['a', 'b'], annotation: newAnnotation(null), source: null }
  expect([...tregexQuery('a . b', FIRST_CHILD_HEADS).matches(unparsed)]).toEqual([new Map([['match', -1]])])
})

test.each([
  ['NP <', 'pattern:1: column 5: expected a label, a word, __ or /an expression/, at the end'],
  ['NP\n  VP', 'pattern:2: column 3: expected a relation, at “VP”'],
  ['VBD$+', 'column 6: expected a label'],
  ['NP < a#b', 'needs "quotation marks"'],
  ['NP<-NONE-', 'the - is read as part of <-'],
  ['NP < ?DT', 'expected a relation'],
  ['NP=2', 'column 4: a name cannot start with a digit'],
  ['NP < =a', 'column 7: no node before this one is named a'],
  ['NP !< DT=a $ ~a', 'no node before this one is named a'],
  ['NP=a < DT=a', 'column 11: two nodes are named a'],
  ['NP <0 DT', 'places count from 1'],
  ['NP <<2 DT', '<< takes no number'],
  ['CD <2', 'to find the number, put a space before it'],
  ['NP !?< DT', 'both negated and optional'],
  ['NP <+ DT', 'as in <+(VP)'],
  ['NP <+(VP < V) DT', 'can only be of a label'],
  ['NP <... { DT < a }', 'a child with relations needs ( )'],
  ['NP [< DT', 'expected a relation or ]'],
  ['NP < DT &', 'expected a relation'],
  ['/(a)/#2%x', 'the expression has no group 2'],
  ['NP < /a', 'expected a / to end this expression'],
  ['NP ' + '!'.repeat(210), 'limit of 200'],
])('%s is refused', (pattern, cause) => {
  expect(() => readPattern(pattern)).toThrow(UserError)
  expect(() => readPattern(pattern)).toThrow(cause)
})
