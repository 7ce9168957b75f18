/** What each command of an annotator makes of a tree, and of its pins and bans. */
import { describe, expect, test } from 'vitest'
import { constraintsOf, newAnnotation, stateOf, withPrediction } from '../../common/constituency/annotation'
import { runCommand } from '../../common/constituency/commands'
import { arcConstraintsOf, arcStateOf, fixedTagsOf, newDependencyAnnotation } from '../../common/dependency/annotation'
import { runArcCommand, validateWords } from '../../common/dependency/commands'
import { arcCommandSchema } from '../../common/dependency/schemas'
import { NO_TAGS } from '../../common/dependency/tree'
import { differences } from '../../common/differences'
import { hasTree } from '../../common/tree-kinds'
import { readBrackets, writeBrackets } from '../../main/treebank/formats/brackets'

const ACCEPT = { type: 'accept', accepted: true }
const REPARSE = { type: 'reparse' }
const RELEASE = { type: 'release' }
const validate = (count) => ({ type: 'validate', count })
const MARKS = { validated: '✓', pinned: '!', banned: '✗', kept: '+', open: '' }

describe('on constituents', () => {
  const WORDS = [...'abcd']
  const TREE = '(S (NP (D a) (N b)) (VP (V c) (N d)))'
  const TRACED = '(S (NP-SBJ (D a) (N b)) (VP (V c) (NP (-NONE- *T*)) (N d)))'
  const treeIn = (brackets) => [...readBrackets(brackets, 'tree')][0].tree
  const outcomeOf = (brackets, commands) =>
    commands.reduce(({ annotation }, command) => runCommand(annotation, command, WORDS), {
      annotation: newAnnotation(treeIn(brackets)),
    })
  const after = (brackets, ...commands) => outcomeOf(brackets, commands).annotation

  /** The tree with each node's state marked on its label, and then the bans. */
  function shown(annotation) {
    const nodes = annotation.nodes.map((node, index) => ({
      ...node,
      label: MARKS[stateOf(annotation, index)] + node.label,
    }))
    const bans = annotation.banned.map(({ label, start, end }) => ` ✗${label}${start}${end}`)
    return writeBrackets({ words: WORDS, tree: { ...annotation, nodes } }) + bans.join('')
  }

  const relabel = (node, label) => ({ type: 'relabel', node, label })
  const reshape = (node, start, end, label?) => ({ type: 'reshape', node, start, end, label })
  const insert = (label, start, end, more = {}) => ({ type: 'insert', label, start, end, isTag: false, ...more })
  const pin = (node, pinned = true) => ({ type: 'pin', node, pinned })
  const ban = (node) => ({ type: 'ban', node })
  const remove = (node) => ({ type: 'delete', node })
  const pick = (brackets) => ({ type: 'pick', nodes: treeIn(brackets).nodes })
  const empties = (node, ...places) => ({
    type: 'empties',
    node,
    empties: places.map((at) => ({ at, brackets: `(-NONE- *${at})` })),
  })

  test.each([
    [[pin(1), pin(4), pin(1, false)], '(S (NP (D a) (N b)) (!VP (V c) (N d)))'],
    [[pin(1), pin(4), ban(1), ban(1)], '(S (✗NP (D a) (N b)) (!VP (V c) (N d))) ✗NP02'],
    [[ban(1), ban(4), pin(1)], '(S (!NP (D a) (N b)) (✗VP (V c) (N d))) ✗VP24'],
    [
      [ban(1), ban(4), { type: 'unban', part: { label: 'VP', start: 2, end: 4 } }],
      '(S (✗NP (D a) (N b)) (VP (V c) (N d))) ✗NP02',
    ],
    [[ban(1), ban(4), validate(2)], '(✓S (✓NP (D a) (N b)) (✗VP (V c) (N d))) ✗VP24'],
    [[validate(7), validate(0)], TREE],
    [[validate(4), ban(1)], '(✓S (✗NP (!D a) (!N b)) (VP (V c) (N d))) ✗NP02'],
    [[validate(4), ban(1), validate(0)], '(S (✗NP (!D a) (!N b)) (VP (V c) (N d))) ✗NP02'],
    [[validate(2), ban(4)], '(✓S (✓NP (D a) (N b)) (✗VP (V c) (N d))) ✗VP24'],
    [[validate(3), remove(1)], '(✓S (!D a) (N b) (VP (V c) (N d))) ✗NP02'],
    [[validate(3), insert('X', 0, 1)], '(✓S (✓NP (!X (!D a)) (N b)) (VP (V c) (N d)))'],
    [[validate(2), pin(4), ban(5), RELEASE], TREE],
    [[ban(1), pin(4), pin(1)], '(S (!NP (D a) (N b)) (!VP (V c) (N d)))'],
    [[validate(1), insert('X', 1, 3)], '(✓S (NP (D a)) (!X (N b) (V c)) (VP (N d)))'],
    [[insert('X', 0, 2), reshape(1, 0, 3)], '(S (!NP (!X (D a) (N b)) (V c)) (VP (N d))) ✗NP02'],
    [[relabel(1, 'NP-SBJ')], '(S (!NP-SBJ (D a) (N b)) (VP (V c) (N d)))'],
    [[relabel(3, 'N-A')], '(S (NP (D a) (!N-A b)) (VP (V c) (N d))) ✗N12'],
    [[reshape(4, 1, 4, 'X')], '(S (NP (D a)) (!X (N b) (V c) (N d))) ✗VP24'],
    [[reshape(2, 0, 1, 'X')], '(S (NP (!X a) (N b)) (VP (V c) (N d))) ✗D01'],
    [[reshape(0, 1, 3)], '( (D a) (!S (NP (N b)) (VP (V c))) (N d)) ✗S04'],
    [[insert('X', 0, 2)], '(S (NP (!X (D a) (N b))) (VP (V c) (N d)))'],
    [[insert('NP', 0, 2), remove(1)], '(S (!NP (D a) (N b)) (VP (V c) (N d)))'],
    [[pick('(S (NP (D a) (N b) (V c)) (N d))')], '(S (!NP (D a) (N b) (V c)) (N d)) ✗NP02 ✗VP24'],
    [[empties(4, 4, 2)], '(S (NP (D a) (N b)) (VP (-NONE- *2) (V c) (N d) (-NONE- *4)))'],
  ])('%j', (commands, expected) => {
    expect(shown(after(TREE, ...commands))).toBe(expected)
  })

  test('an empty element that its node leaves behind stays under the node above', () => {
    const tree = '(S (X (-NONE- *) (D a) (N b)) (V c) (N d))'
    expect(shown(after(tree, reshape(1, 1, 2)))).toBe('(S (-NONE- *) (D a) (!X (N b)) (V c) (N d)) ✗X02')
  })

  test.each([
    [relabel(7, 'X'), /no longer in the tree/],
    [validate(8), /no longer in the tree/],
    [reshape(2, 0, 2), /A tag stays on its word/],
    [reshape(1, 2, 4), /keep at least one of its words/],
    [reshape(4, 2, 5), /past the edge/],
    [insert('X', -1, 2), /past the edge/],
    [insert('X', 2, 2), /at least one word/],
    [insert('X', 1, 2, { isTag: true }), /A word has one tag/],
    [remove(2), /not deleted/],
    [empties(2, 0), /not under a tag/],
    [empties(1, 3), /outside the node/],
    [empties(4, 1), /outside the node/],
    [empties(0, 1), /inside NP 0–2/],
    [empties(-1, 5), /outside the node/],
    [empties(-1, 2), /inside S 0–4/],
  ])('%j is refused', (command, message) => {
    expect(() => after(TREE, command)).toThrow(message)
  })

  test('a word without a tag can be given one, and a validated node gives way to nothing', () => {
    expect(shown(after('(S (D a) b c d)', insert('N', 1, 2, { isTag: true })))).toBe('(S (D a) (!N b) c d)')
    expect(shown(after('(S a b c d)', insert('N', 0, 1, { isTag: true })))).toBe('(S (!N a) b c d)')
    expect(() => after('(S a b c d)', insert('N', 1, 3, { isTag: true }))).toThrow(/a tag has one word/)
    expect(() => after(TREE, validate(2), insert('X', 1, 3))).toThrow(/would cross validated NP 0–2/)
  })

  test.each([
    [relabel(4, 'X'), true, 4],
    [relabel(4, 'VP-PRD'), false, 4],
    [insert('X', 2, 3), true, 5],
    [pin(1), true, 1],
    [remove(1), true, undefined],
    [pick(TREE), false, undefined],
    [empties(1, 0), false, undefined],
    [{ type: 'coindex', node: 1, holder: 4, place: 0 }, false, undefined],
  ])('%j ends acceptance, and invites a reparse: %s', (command, invitesReparse, corrected) => {
    const { annotation, ...rest } = outcomeOf(TRACED, [ACCEPT, command])
    expect(rest).toEqual({ invitesReparse, corrected, isConfirmation: command.type === 'pin' || undefined })
    expect(annotation).toMatchObject({ accepted: false, held: true })
  })

  test('accepting holds a tree until a reparse is asked for, and needs a tree', () => {
    expect(outcomeOf(TREE, [REPARSE, ACCEPT])).toMatchObject({
      annotation: { held: true, accepted: true },
      invitesReparse: false,
    })
    expect(after(TREE, ACCEPT, REPARSE)).toMatchObject({ held: false, accepted: false })
    expect(() => runCommand(newAnnotation(null), ACCEPT, WORDS)).toThrow(/no tree to accept/)
    expect(runCommand(newAnnotation(null), ACCEPT, []).annotation.accepted).toBe(true)
  })

  test.each([
    ['NP', '*T*', 'NP-1', '*T*-1'],
    ['NP-SBJ-12', '*-3', 'NP-SBJ-12', '*-12'],
    ['NP-SBJ=12', '*T*', 'NP-SBJ-13=12', '*T*-13'],
    ['NP-3=12', '*', 'NP-3=12', '*-3'],
    ['NP-3-SBJ', '*', 'NP-3-SBJ-4', '*-4'],
    ['NP', '*PRO*-14', 'NP-15', '*PRO*-15'],
  ])('coindexing %s with %s gives %s and %s', (label, trace, newLabel, newTrace) => {
    const tree = (top, leaf) => `(S (${top} a b) (VP (-NONE- 0) c (NP (-NONE- ${leaf})) d))`
    const coindex = (place) => after(tree(label, trace), { type: 'coindex', node: 1, holder: 2, place })
    expect(shown(coindex(1))).toBe(tree(newLabel, newTrace))
    for (const place of [0, 2]) expect(() => coindex(place)).toThrow(/Only a trace/)
  })

  test('empty elements outside the top node are edited, and outlast other edits', () => {
    const edited = after(
      `(ROOT ${TREE})`,
      empties(-1, 4),
      { type: 'coindex', node: 1, holder: -1, place: 0 },
      remove(4),
    )
    expect(shown(edited)).toBe('(ROOT (S (NP-1 (D a) (N b)) (V c) (N d)) (-NONE- *4-1)) ✗VP24')
  })

  test.each([
    ['(S a (X (-NONE- *) b c) d)', reshape(1, 2, 3), '(S a (-NONE- *) b (!X c) d) ✗X13'],
    ['(S (X a b (-NONE- *)) c d)', reshape(1, 0, 1), '(S (!X a) b (-NONE- *) c d) ✗X02'],
    ['(S a (X (-NONE- *) b c) d (-NONE- 0))', remove(1), '(S a (-NONE- *) b c d (-NONE- 0)) ✗X13'],
  ])('in %s, %j leaves each empty element between the same words', (tree, command, expected) => {
    expect(shown(after(tree, command))).toBe(expected)
  })

  test.each(['TOP', 'VROOT'])('the outer bracket %s is no node', (wrapper) => {
    expect(shown(after(`(${wrapper} (S a b c d))`, relabel(0, 'X')))).toBe(`(${wrapper} (!X a b c d)) ✗S04`)
  })

  test('a hyphen in a node’s own category is not taken for a function tag', () => {
    const annotation = { ...newAnnotation(null), nodes: [{ label: 'Wh-NP', start: 0, end: 4, isTag: false }] }
    expect(shown(runCommand(annotation, relabel(0, 'Wh-NP'), WORDS).annotation)).toBe('(!Wh-NP a b c d)')
  })

  describe('a reparse', () => {
    const reparsed = (annotation, brackets) => withPrediction(annotation, treeIn(brackets))

    test('must keep the nodes that carry the user’s annotation, but not a model’s function tags', () => {
      const annotation = after(TRACED, REPARSE)
      expect(constraintsOf(annotation).require.map(({ label }) => label)).toEqual(['NP', 'VP'])
      const guessed = reparsed(annotation, '(ROOT (S-TPC (NP-TMP (X a) (N b)) (VP (V c) (N d))))')
      expect(shown(guessed)).toBe('(S-TPC (+NP-SBJ (X a) (N b)) (+VP (V c) (NP (-NONE- *T*)) (N d)))')
      expect(shown(reparsed(guessed, TREE))).toBe('(S (+NP-SBJ (D a) (N b)) (+VP (V c) (NP (-NONE- *T*)) (N d)))')
    })

    test('keeps each of two like nodes, and a validated node’s function tag', () => {
      const twice = after('(NP-A (NP-B a b c d))', REPARSE)
      expect(shown(reparsed(twice, '(NP (X (NP a b c d)))'))).toBe('(+NP-A (X (+NP-B a b c d)))')
      const guessed = reparsed(newAnnotation(null), '(ROOT (S-A (NP-B a b) c d))')
      const validated = runCommand(guessed, validate(1), WORDS).annotation
      expect(shown(reparsed(validated, '(S-C (NP-D a b) c d)'))).toBe('(ROOT (✓S-A (NP-D a b) c d))')
    })

    test('hands the empty elements of a banned node to the node above', () => {
      const banned = after('(S a (X (Y b c (-NONE- *))) d)', ban(2))
      expect(shown(reparsed(banned, '(S a (Z b c) d)'))).toBe('(S a (Z b c (-NONE- *)) d) ✗Y13')
    })

    test('leaves an empty element at the edge of a node with that node, or with the outer bracket', () => {
      const tree = '(ROOT (S (NP a b c d) (-NONE- *)) (-NONE- 0))'
      expect(shown(reparsed(after(tree), '(S (X a b) (Y c d))'))).toBe(
        '(ROOT (S (X a b) (Y c d) (-NONE- *)) (-NONE- 0))',
      )
      expect(shown(reparsed(after(tree), '(S (X a b c d))'))).toBe('(ROOT (S (X a b c d) (-NONE- *)) (-NONE- 0))')
      const banned = after('(S (X (-NONE- *) a) b c d)', ban(1))
      expect(shown(reparsed(banned, '(S (D a) (Y b c d))'))).toBe('(S (-NONE- *) (D a) (Y b c d)) ✗X01')
    })

    test('is told of the validated nodes above a pin on their span', () => {
      const { prefix, require, stacked } = constraintsOf(after('(S a (X (Y b c (N d))))', pin(2), pin(3), validate(2)))
      const labels = (parts) => parts.map(({ label }) => label)
      expect([labels(prefix), labels(require), stacked]).toEqual([['S', 'X'], ['X', 'Y', 'N'], true])
    })
  })

  test('each difference from a second tree comes with the command that adopts it', () => {
    const theirs = after('(S (NP-SBJ (D a) (X (N b))) (V c) (A d))')
    expect(differences(WORDS, after(TREE), theirs).map(({ ours, theirs, command }) => [ours, theirs, command])).toEqual(
      [
        [1, 1, relabel(1, 'NP-SBJ')],
        [null, 3, insert('X', 1, 2)],
        [6, 6, relabel(6, 'A')],
        [4, null, remove(4)],
      ],
    )
  })
})

describe('on dependencies', () => {
  const FORMS = [...'abcd']
  const TREE = '2det 0top 2obj 3mod'
  const arcsIn = (text) =>
    text
      .split(' ')
      .map((arc) => (arc === '_' ? { head: null, deprel: '_' } : { head: Number(arc[0]), deprel: arc.slice(1) }))
  const outcomeOf = (text, commands) =>
    commands.reduce(({ annotation }, command) => runArcCommand(annotation, command, FORMS), {
      annotation: newDependencyAnnotation(arcsIn(text).map((arc) => ({ ...NO_TAGS, ...arc }))),
    })
  const after = (text, ...commands) => outcomeOf(text, commands).annotation

  /** Each word's state, head and label, and then the bans. A pin that leaves the label open has a `?`. */
  function shown(annotation) {
    const { require, forbid } = arcConstraintsOf(annotation)
    const arcs = annotation.words.map(({ head, deprel }, index) => {
      const isOpen = require.some((arc) => arc.word === index + 1 && !arc.deprel)
      return `${MARKS[arcStateOf(annotation, index)]}${head ?? ''}${deprel}${isOpen ? '?' : ''}`
    })
    return [...arcs, ...forbid.map(({ word, head }) => `✗${word}←${head}`)].join(' ')
  }

  const attach = (word, head, deprel?) => ({ type: 'attach', word, head, deprel })
  const label = (word, deprel) => ({ type: 'label', word, deprel })
  const tag = (word, field, value) => ({ type: 'tag', word, field, value })
  const pin = (word, pinned = true) => ({ type: 'pin', word, pinned })
  const ban = (word) => ({ type: 'ban', word })
  const pick = (text) => ({ type: 'pick', arcs: arcsIn(text) })

  test.each([
    [[attach(4, 2)], '2det 0top 2obj !2mod?'],
    [[attach(4, 2, 'obl')], '2det 0top 2obj !2obl'],
    [[attach(4, 3)], '2det 0top 2obj !3mod?'],
    [[pin(4), attach(4, 3)], '2det 0top 2obj !3mod'],
    [[attach(1, 0)], '!0top? 1dep 2obj 3mod'],
    [[attach(3, 4)], '2det 0top !4obj? 2obj'],
    [[pin(4), attach(2, 4)], '2det !4dep? 0top !3mod'],
    [[pin(1), pin(3), pin(1, false)], '2det 0top !2obj 3mod'],
    [[label(1, '_')], '!2_? 0top 2obj 3mod'],
    [[pin(1), ban(1), ban(4), ban(4)], '✗2det 0top 2obj ✗3mod ✗1←2 ✗4←3'],
    [[ban(1), ban(4), pin(1), pin(3)], '!2det 0top !2obj ✗3mod ✗4←3'],
    [[ban(1), ban(4), { type: 'unban', arc: { word: 4, head: 3 } }], '✗2det 0top 2obj 3mod ✗1←2'],
    [[ban(4), attach(4, 2)], '2det 0top 2obj !2mod? ✗4←3'],
    [[validate(3), ban(2)], '✓2det ✗0top !2obj 3mod ✗2←0'],
    [[validate(4), attach(3, 1)], '✓2det ✓0top !1obj? !3mod'],
    [[validate(1), attach(4, 2)], '✓2det 0top 2obj !2mod?'],
    [[validate(1), pin(3), ban(4), RELEASE], TREE],
    [[pick('4amod 0root 2obj 2obl')], '!4amod? 0top 2obj !2obl?'],
  ])('%j', (commands, expected) => {
    expect(shown(after(TREE, ...commands))).toBe(expected)
  })

  test('the words before a correction can be validated with it, and are not pinned when that is taken back', () => {
    expect(shown(validateWords(after(TREE), 2, FORMS))).toBe('✓2det ✓0top 2obj 3mod')
    expect(shown(after(TREE, validate(3), ban(3), validate(0)))).toBe('2det 0top ✗2obj 3mod ✗3←2')
  })

  test('only a lemma may hold a space', () => {
    const commands = [tag(1, 'lemma', 'a b'), tag(1, 'upos', 'A B'), tag(1, 'upos', 'AB')]
    expect(commands.map((command) => arcCommandSchema.safeParse(command).success)).toEqual([true, false, true])
  })

  test('a tree can be built from no arcs at all', () => {
    expect(shown(after('_ _ _ _', attach(2, 0), attach(1, 2)))).toBe('!2dep? !0root? _ _')
    expect(['_ _ _ _', '_ 0top _ _'].map((text) => hasTree(after(text)))).toEqual([false, true])
    expect([after('_ _ _ _').held, after('_ 0top _ _').held]).toEqual([false, true])
  })

  test.each([
    [TREE, attach(5, 1), /no word 5/],
    [TREE, attach(1, 5), /no word 5/],
    [TREE, attach(1, 1), /its own head/],
    [TREE, pick('2a 0b 2c'), /not a tree/],
    [TREE, pick('2a 0b 2c 5d'), /not a tree/],
    [TREE, pick('2a 0b 4c 3d'), /not a tree/],
    ['2a 0b _ 3c', label(3, 'x'), /Word 3 has no head/],
    ['2a 0b _ 3c', pin(3), /Word 3 has no head/],
    ['2a 0b _ 3c', validate(3), /Word 3 has no head/],
    ['_ 0b 2c 3d', ACCEPT, /word 1 has no head/],
    ['2a 0b 0c 3d', ACCEPT, /words 2 and 3 are all roots/],
    ['2a 0b 2c 4d', ACCEPT, /word 4 form a cycle/],
  ])('on %s, %j is refused', (text, command, message) => {
    expect(() => after(text, command)).toThrow(message)
  })

  test.each([
    [attach(4, 2), true, 3],
    [label(1, 'x'), true, 0],
    [tag(1, 'upos', 'X'), true, undefined],
    [pick(TREE), false, undefined],
  ])('%j ends acceptance, and invites a reparse: %s', (command, invitesReparse, corrected) => {
    const { annotation, ...rest } = outcomeOf(TREE, [ACCEPT, command])
    expect(rest).toEqual({ invitesReparse, corrected })
    expect(annotation).toMatchObject({ accepted: false, held: true })
  })

  test('accepting holds a tree until a reparse is asked for', () => {
    expect(after(TREE)).toMatchObject({ held: true, accepted: false })
    expect(outcomeOf(TREE, [REPARSE, ACCEPT])).toMatchObject({
      annotation: { held: true, accepted: true },
      invitesReparse: false,
    })
    expect(after(TREE, ACCEPT, REPARSE)).toMatchObject({ held: false, accepted: false })
  })

  test('the tagger may change only what neither the file nor the user has given', () => {
    const given = [{ upos: 'NOUN' }, { lemma: 'be' }].map((tags) => ({ ...NO_TAGS, ...tags, head: null, deprel: '_' }))
    expect(fixedTagsOf(newDependencyAnnotation(given))).toEqual([{ ...NO_TAGS, upos: 'NOUN' }, { lemma: 'be' }])
    expect(fixedTagsOf(after(TREE, validate(1), tag(2, 'xpos', 'VB')))).toEqual([NO_TAGS, { xpos: 'VB' }, {}, {}])
    expect(fixedTagsOf(after(TREE, validate(3), ban(2)))).toEqual([NO_TAGS, NO_TAGS, NO_TAGS, {}])
  })

  test('each difference from a second tree comes with the command that adopts it', () => {
    const theirs = after('_ 0top 2iobj 2mod', tag(2, 'lemma', 'be'))
    expect(differences(FORMS, after(TREE), theirs).map(({ ours, command }) => [ours, command])).toEqual([
      [1, tag(2, 'lemma', 'be')],
      [2, attach(3, 2, 'iobj')],
      [3, attach(4, 2, 'mod')],
    ])
  })
})
