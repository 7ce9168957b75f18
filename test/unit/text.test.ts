import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readSentences } from '../../main/engine/text/cutting/sentences'

const split = (text, layout = 'text') => readSentences(text.split('\n'), layout).map(({ words }) => words.join(' '))

test.each([
  ["I can't, and she won’t; we cannot.", "I ca n't , and she wo n’t ; we can not ."],
  ["The keeper's dogs' bowls weren't hers.", "The keeper 's dogs ' bowls were n't hers ."],
  ['A well-known co-founder sent an e-mail.', 'A well - known co-founder sent an e-mail .'],
  ['It cost $4,500.50 (up 3.5%) at 10:30 on 9/11.', 'It cost $ 4,500.50 ( up 3.5 % ) at 10:30 on 9/11 .'],
  ['Dr. J. R. Oak of the U.S. Navy saw Fig. 2, e.g. here.', 'Dr. J. R. Oak of the U.S. Navy saw Fig. 2 , e.g. here .'],
  ['“Wait... no--stop!” she said.', '“ Wait ... no -- stop ! ” she said .'],
  ['See https://example.org/a?b=1, or ask me@example.org.', 'See https://example.org/a?b=1 , or ask me@example.org .'],
  ["They're gonna need input/output in the '90s.", "They 're gon na need input / output in the '90s ."],
  ['Bring it :)', 'Bring it :)'],
])('%s', (text, tokens) => {
  expect(split(text)).toEqual([tokens])
})

test.each([
  ['Rain fell.\u2028Nobody left.', ['Rain fell .', 'Nobody left .']],
  ['He said "Go." "Why?" she asked.', ['He said " Go . "', '" Why ? " she asked .']],
  ['We met Mr.\nOak in the U.S. He was late.', ['We met Mr. Oak in the U.S.', 'He was late .']],
  ['A Title\n\n1. First do this. then that', ['A Title', '1 . First do this .', 'then that']],
  ['No. It was I. Go home.', ['No .', 'It was I .', 'Go home .']],
])('sentences of %j', (text, sentences) => {
  expect(split(text)).toEqual(sentences)
})

test('one sentence a line, tokenised or not', () => {
  expect(split("Don't go. Stay\n\nhere", 'lines')).toEqual(["Do n't go . Stay", 'here'])
  expect(split(" Don't  go.\t\n", 'tokens')).toEqual(["Don't go."])
})

test('no character is lost, added or changed, and no word holds a blank', () => {
  const text = fc.string({
    unit: fc.constantFrom(...'aAn\'t’.-/ \n\u2028\u00a0"(9,é🌳@:!'),
    maxLength: 60,
    size: 'max',
  })
  fc.assert(
    fc.property(text, (raw) => {
      const sentences = readSentences(raw.split('\n'), 'text')
      expect(sentences.flatMap(({ words }) => words).join('')).toBe(raw.replace(/\s/g, ''))
      expect(sentences.flatMap(({ words }) => words)).not.toContain('')
    }),
    { numRuns: 2000 },
  )
})
