import { expect, test } from 'vitest'
import { tregexQuery } from '../../main/treebank/search/tregex'
import { FIRST_CHILD_HEADS, sentenceOf } from '../support/tregex'

const isFound = (expression, word) =>
  [...tregexQuery(`X < ${expression}`, FIRST_CHILD_HEADS).matches(sentenceOf(`(X ${word})`))].length > 0

test.each([
  ['/(?i)^owl$/', 'OWL', 'owls'],
  ['/^(?i:o)wl/', 'Owl', 'OWL'],
  ['/(?i)o(?-i)wl/', 'Owl', 'OWl'],
  ['/(?i)^[^a-c]/', 'D', 'B'],
  ['/(?i)é/', 'é', 'É'],
  ['/(?iu)[à-é]/', 'É', 'Ê'],
  ['/é/i', 'É', 'E'],
  ['/(?x) a b # no more/', 'ab', 'a'],
  ['/\\p{Alpha}/', 'a', 'é'],
  ['/^\\p{Punct}$/', '$', '«'],
  ['/\\p{IsGreek}\\pL\\P{Lu}/', 'αaa', 'αaA'],
  ['/\\p{Script=Greek}/', 'α', 'a'],
  ['/\\s|\\h\\h/', '\u00a0\u00a0', 'a\u00a0b'],
  ['/[a-z&&[^aeiou]]/', 'b', 'e'],
  ['/^[^a[b]]/', 'c', 'b'],
  ['/^[]\\w-]$/', ']', '+'],
  ['/^\\Q*T*\\E-/', '*T*-1', 'T-1'],
  ['/^\\Qa.\\E+$/', 'a..', 'a.a.'],
  ['/\\Aa\\z/', 'a', 'Aaz'],
  ['/\\bl/', 'a-l', 'él'],
  ['/^a++[ab]/', 'aab', 'aa'],
  ['/^(?>a|ab)(c)\\1/', 'acc', 'abcc'],
  ['/(?<v>[aeiou])\\k<v>/', 'see', 'sea'],
  ['/(?<=[ab]{2})c(?!d)/', 'abc', 'abcd'],
  ['/^\\x41\\u0042\\0103\\x{1F989}.$/', 'ABC🦉🦉', 'ABC🦉'],
  ['/^\\-\\_{2}\\p{L}}$/', '-__é}', '-_é}'],
])('%s finds %s and not %s', (expression, yes, no) => {
  expect([isFound(expression, yes), isFound(expression, no)]).toEqual([true, false])
})

test.each([
  ['/\\p{InGreek}/', 'column 2: \\p{InGreek} is not supported'],
  ['/a\\X/', 'column 3: \\X is not supported'],
  ['/\\G/', '\\G is not supported'],
  ['/\\N{DIGIT ONE}/', '\\N is not supported'],
  ['/(?U)\\w/', 'the flag (?U) is not supported'],
  ['/(a)?\\1/', 'a group that may not have matched'],
  ['/(?i)(a)\\1/', 'where case is ignored'],
  ['/(?<=a++)b/', 'in a lookbehind'],
  ['/*T*/', 'column 2: this repetition is malformed, or has nothing to repeat'],
  ['/a{2,1}/', 'counts backwards'],
  ['/[z-a]/', 'runs backwards'],
  ['/[a/', 'this [ is not closed'],
  ['/a)/', 'column 3: this ) closes no group'],
])('%s is refused', (expression, cause) => {
  expect(() => tregexQuery(expression, FIRST_CHILD_HEADS)).toThrow(cause)
})

test('an expression that is too deep or too large is refused', () => {
  expect(() => tregexQuery(`/${'('.repeat(3000)}/`, FIRST_CHILD_HEADS)).toThrow('limit of 200')
  expect(() => tregexQuery(`/${'$'.repeat(9900)}/`, FIRST_CHILD_HEADS)).toThrow('the expression is too large')
})
