import { expect, test } from 'vitest'
import { hitsIn } from '../support/searches'

const ARCS = `# sent_id = doc/1.a
# text = With them, don’t go {far}
${[
  '1 With with ADP _ _ 2 case _ _',
  '2 them they PRON _ Number[psor]=Plur 6 obl _ Gloss=those|SpaceAfter=No',
  '3 , , PUNCT _ _ 2 punct _ _',
  '4-5 don’t _ _ _ _ _ _ _ _',
  '4 do do AUX _ _ 6 aux _ _',
  '5 not not PART _ _ 6 advmod _ _',
  '6 go go VERB _ _ 0 root _ _',
  '7 {far} % ADV _ _ 6 advmod _ _',
]
  .join('\n')
  .replaceAll(' ', '\t')}\n\n`
const TREE = "( (S (NP (NNP Mr.) (NNP Owl)) (, ,) (VP (VBZ does) (RB n't) (VB hoot)) (. !)) (ID TALE,1.2))\n"

test.each([
  [ARCS, 'With them', '1–2 “With them”'],
  [ARCS, '  them ,\n do ', '2–4 “them , do”'],
  [ARCS, 'them, don’t go', '2–6 “them, don’t go”'],
  [ARCS, 'don’t', '4–5 “don’t”'],
  [ARCS, 'do not', '4–5 “do not”'],
  [ARCS, '"donot"', ''],
  [ARCS, 'With the', ''],
  [ARCS, 'with', '1 “With”'],
  [ARCS, 'pattern', ''],
  [ARCS, 'doc/1.a', 'id doc/1.a'],
  [ARCS, 'doc/1', ''],
  [ARCS, 'Gloss=those', '2 “them”'],
  [ARCS, 'Number[psor]=Plur', '2 “them”'],
  [ARCS, '%', '7 “{far}”'],
  [ARCS, '"go {far}"', '6–7 “go {far}”'],
  [TREE, 'Mr. Owl', '1–2 “Mr. Owl”'],
  [TREE, "Owl, doesn't hoot!", "2–7 “Owl, doesn't hoot!”"],
  [TREE, '"does n\'t"', "4–5 “does n't”"],
  [TREE, 'TALE,1.2', 'id TALE,1.2'],
  [TREE, 'Owl hoot', ''],
  [TREE, 'hoot', 'VB 5–6 “hoot”'],
  [TREE, ',', ', 2–3 “,”'],
  [TREE, 'VBZ . RB', 'VBZ 3–4 “does”'],
])('plain text, case %#', (text, pattern, notes) =>
  expect(
    hitsIn(text, pattern)
      .map(({ note }) => note)
      .join('; '),
    pattern,
  ).toBe(notes),
)

test.each([
  ['NP <', 'column 5'],
  ['NP < (DT', 'column 9'],
  ['VBD $+', 'column 7'],
  ['/^N', 'column'],
  ['pattern { X [] }', 'this is a Grew request'],
])('a slip in Tregex is not taken for plain text: %s', (pattern, message) =>
  expect(() => hitsIn(TREE, pattern)).toThrow(message),
)

test('a phrase has no one word to change', () =>
  expect(hitsIn(ARCS, 'With them', { replacement: { field: 'upos', value: 'X' } })).toMatchObject([
    { refusal: 'this is more than one word' },
  ]))
