import { expect, test } from 'vitest'
import { conllu } from '../support/conllu'
import { rewritten, written } from '../support/searches'

const BARN = conllu(`1 owls owl NOUN _ Number=Plur 2 nsubj _ Gloss=bird
2 sit sit VERB _ _ 0 root _ _
3 in in ADP _ _ 5 case _ _
4 old old ADJ _ Degree=Pos 5 amod _ _
5 barns barn NOUN _ Case=Loc|Number=Plur 2 obl:in@x _ Gloss=shed|SpaceAfter=No`)
const ENHANCED = conllu(`1 owls owl NOUN _ _ 2 nsubj 2:nsubj|3:nsubj _
2 sit sit VERB _ _ 0 root 0:root _
3 hoot hoot VERB _ _ 2 conj 2:conj _
3.1 do do AUX _ _ _ _ 3:aux _`)

/** The rows that differ from the original's, with spaces for tabs. */
function changedRows(text, pattern, commands, options = {}) {
  const { sentence, refusals } = rewritten(text, `pattern { ${pattern} }`, { commands, ...options })
  expect(refusals).toEqual([])
  const rows = written(sentence).split('\n')
  expect(rows).toHaveLength(text.split('\n').length)
  return rows.filter((row) => !text.split('\n').includes(row)).map((row) => row.replaceAll('\t', ' '))
}

test.each([
  [
    'X [lemma=sit]',
    'X.Tense = Pres; X.Mood = "Ind"; X.xpos = VBP',
    ['2 sit sit VERB VBP Mood=Ind|Tense=Pres 0 root _ _'],
  ],
  [
    'X [lemma=sit]',
    'X.Number__psor = Sing; X.Gloss = "sit down"',
    ['2 sit sit VERB _ Number[psor]=Sing 0 root _ Gloss=sit down'],
  ],
  ['X [lemma=sit]', 'X.__MISC__Case = Nom', ['2 sit sit VERB _ _ 0 root _ Case=Nom']],
  ['X [lemma=owl]', 'del_feat X.Number; del_feat X.Gloss; del_feat X.Case', ['1 owls owl NOUN _ _ 2 nsubj _ _']],
  [
    'V -[nsubj]-> S',
    'V.Number = S.Number; V.lemma = S.form[:-1] + "-" + V.form[1:2]',
    ['2 sit owl-i VERB _ Number=Plur 0 root _ _'],
  ],
  [
    'e: X -[1=obl]-> Y',
    'e.2 = loc; del_feat e.deep',
    ['5 barns barn NOUN _ Case=Loc|Number=Plur 2 obl:loc _ Gloss=shed|SpaceAfter=No'],
  ],
  ['e: X -[amod]-> Y; f: X -[case]-> Z', 'e.label = f.label', ['4 old old ADJ _ Degree=Pos 5 case _ _']],
  ['X [upos=ADJ]', 'X.deprel = "acl:x"', ['4 old old ADJ _ Degree=Pos 5 acl:x _ _']],
  [
    'X -[amod]-> Y; V -> X',
    'del_edge X -[amod]-> Y; add_edge V -[xcomp]-> Y',
    ['4 old old ADJ _ Degree=Pos 2 xcomp _ _'],
  ],
  [
    'e: V -[1=obl]-> N; f: N -[amod]-> A',
    'add_edge V -[1=advmod, 2=e.2]-> A; del_edge f',
    ['4 old old ADJ _ Degree=Pos 2 advmod:in _ _'],
  ],
  [
    'e: N -[amod]-> A; V -> N',
    'add_edge f: V -> A; f.label = e.label; del_edge e',
    ['4 old old ADJ _ Degree=Pos 2 amod _ _'],
  ],
  ['N [lemma=barn]; V -> N', 'shift_out N =[^case]=> V', ['4 old old ADJ _ Degree=Pos 2 amod _ _']],
  [
    'e: N -[case]-> P',
    'shift N ==> P; del_edge e; add_edge P -[comp:obj]-> N',
    [
      '3 in in ADP _ _ 2 obl:in@x _ _',
      '4 old old ADJ _ Degree=Pos 3 amod _ _',
      '5 barns barn NOUN _ Case=Loc|Number=Plur 3 comp:obj _ Gloss=shed|SpaceAfter=No',
    ],
  ],
  [
    'e: V -[nsubj]-> S',
    'shift_in V ==> S; del_edge e; add_edge S -[acl]-> V',
    ['1 owls owl NOUN _ Number=Plur 0 root _ Gloss=bird', '2 sit sit VERB _ _ 1 acl _ _'],
  ],
  [
    'X [lemma=barn]; Y [lemma=owl]',
    'append_feats "/" X =[re"Gloss\\|Case"]=> Y',
    ['1 owls owl NOUN _ Case=Loc|Number=Plur 2 nsubj _ Gloss=bird/shed'],
  ],
  [
    'X [lemma=owl]; Y [lemma=old]',
    'Y.Gloss = y; prepend_feats X ==> Y',
    ['4 old old ADJ _ Degree=Pos|Number=Plur 5 amod _ Gloss=birdy'],
  ],
  ['X -[amod]-> Y', 'add_edge X -[amod]-> Y; del_edge X -[det]-> Y', []],
])('%s: %s', (pattern, commands, rows) => expect(changedRows(BARN, pattern, commands)).toEqual(rows))

test.each([
  ['e: X -[1=conj]-> Y', 'e.1 = parataxis', ['3 hoot hoot VERB _ _ 2 parataxis 2:parataxis _']],
  ['X [lemma=hoot]; e: X -[E:nsubj]-> Y', 'e.2 = xsubj', ['1 owls owl NOUN _ _ 2 nsubj 2:nsubj|3:nsubj:xsubj _']],
  ['X [lemma=hoot]; e: X -[E:nsubj]-> Y', 'del_edge e', ['1 owls owl NOUN _ _ 2 nsubj 2:nsubj _']],
  [
    'X [lemma=do]; Y [lemma=sit]',
    'add_edge Y -[E:aux]-> X; X.Tense = Pres',
    ['3.1 do do AUX _ Tense=Pres _ _ 2:aux|3:aux _'],
  ],
  [
    'e: X -[conj]-> Y',
    'shift_in X ==> Y; del_edge e; add_edge Y -[advcl]-> X',
    ['2 sit sit VERB _ _ 3 advcl 3:advcl _', '3 hoot hoot VERB _ _ 0 root 0:root _'],
  ],
  ['e: X -[nsubj]-> Y; f: Z -[E:nsubj]-> Y', 'e.1 = obj; f.1 = iobj', ['1 owls owl NOUN _ _ 2 obj 2:obj|3:iobj _']],
  ['X -[1=conj]-> Y', 'Y.lemma = Y.lemma + s', ['3 hoot hoots VERB _ _ 2 conj 2:conj _']],
])('with enhanced arcs, %s: %s', (pattern, commands, rows) =>
  expect(changedRows(ENHANCED, pattern, commands)).toEqual(rows),
)

test('a feature goes where the project has it', () =>
  expect(changedRows(BARN, 'X [lemma=sit]', 'X.Binyan = Paal', { features: ['Binyan'] })).toEqual([
    '2 sit sit VERB _ Binyan=Paal 0 root _ _',
  ]))

test('a rule runs once at each place that still matches, and says what it did', () => {
  const rule =
    'rule r { pattern { X -> Y; X [upos=NOUN] } without { X [Seen] } commands { X.Seen = Y.form; Y.upos = X } }'
  expect(rewritten(BARN, rule).titles).toEqual(['3 “in”: upos ADP → X; 5 “barns”: MISC + Seen=in'])
})

test.each([
  ['e: X -[amod]-> Y', 'del_edge e', 'the result would be no tree: word 4 has no head'],
  ['X -[amod]-> Y', 'add_edge X -[det]-> Y', '4 “old” would have two arcs, amod from 5 “barns” and det from 5 “barns”'],
  [
    'e: V -> N; N -[amod]-> A',
    'del_edge e; add_edge A -[dep]-> N',
    'the result would be no tree: the heads of words 4, 5 form a cycle',
  ],
  [
    'R -[root]-> V; e: V -[nsubj]-> S',
    'del_edge e; add_edge R -[root]-> S',
    'the result would be no tree: words 1 and 2 are all roots',
  ],
  ['R -[root]-> V', 'add_edge V -[dep]-> R', 'the anchor cannot have a head'],
  ['R -[root]-> V', 'R.upos = X', 'the anchor is no word, and cannot have upos'],
  ['e: X -[amod]-> Y', 'del_edge e; add_edge Y -[dep]-> Y', '4 “old” would be its own head'],
  ['e: X -[amod]-> Y', 'del_feat e.1', 'an arc would have no label'],
  ['e: X -[amod]-> Y', 'e.label = "a b"', 'the label “a b” would hold a space or a bar'],
  ['X -[amod]-> Y', 'X.Tense = Y.Tense', '4 “old” has no Tense'],
  ['X [lemma=sit]', 'X.Case = "a|b"', 'Case of 2 “sit” cannot be “a|b”'],
  ['X [lemma=sit]', 'X.lemma = X.form[5:]', 'lemma of 2 “sit” cannot be “”'],
])('a hit is refused with its cause, %s: %s', (pattern, commands, cause) => {
  const { sentence, refusals } = rewritten(BARN, `pattern { ${pattern} }`, { commands })
  expect([written(sentence), refusals]).toEqual([BARN, [cause]])
})

test('moving words cuts no node off from the enhanced graph', () => {
  const rule =
    'pattern { e: X -[conj]-> Y; S [lemma=owl]; f: Y -[E:aux]-> Z } commands { del_edge e; del_edge f; add_edge S -[acl]-> Y }'
  expect(rewritten(ENHANCED, rule).refusals).toEqual(['3.1 “do” would be cut off from the root of the enhanced graph'])
})

test('an empty node gets no basic arc', () =>
  expect(rewritten(ENHANCED, 'pattern { e: X -[E:aux]-> Y } commands { del_feat e.enhanced }').refusals).toEqual([
    'an empty node can only have enhanced arcs',
  ]))

test.each([
  ['del_node X', 'commands:1: column 1: del_node is refused'],
  ['add_node N :> X', 'add_node is refused'],
  ['unorder X', 'unorder is refused'],
  ['X.a = b;\ninsert X :< Y', 'commands:2: column 1: insert is refused'],
  ['X.form = "a"', 'form cannot be set, as a replacement never changes a word'],
  ['del_feat X.textform', 'textform cannot be set'],
  ['e.length = 2', 'length cannot be set'],
  ['Z.Case = Nom', 'the pattern has no Z'],
  ['X.Case = lex.case', 'the pattern has no lex'],
  ['del_edge X', 'X is a word'],
  ['add_edge X -> Y', 'expected -[ and a label'],
  ['add_edge e: X -> Y', 'the name e is taken'],
  ['relabel e', 'expected X.feature = …'],
  ['commands { }', 'expected a command'],
])('a command is refused: %s', (commands, message) =>
  expect(() => rewritten(BARN, 'pattern { e: X -> Y }', { commands })).toThrow(message),
)
