import { describe, expect, test } from 'vitest'
import { findConflict, NO_CONSTRAINTS } from '../../common/constituency/constraints'
import { findArcConflict, NO_ARC_CONSTRAINTS } from '../../common/dependency/constraints'
import { ArcScores } from '../../main/engine/dependency/graph/arc-scores'
import { modelFrom, parse, part, written } from '../support/models'

const WORDS = [...'abcde']
const phrase = (label, start, end) => part(label, start, end, false)
const tag = (label, start) => part(label, start, start + 1, true)

describe('constraints on constituents', () => {
  const conflictOf = (constraints) => findConflict({ ...NO_CONSTRAINTS, ...constraints }, WORDS)
  const stack = (count) => Array.from({ length: count }, (_, index) => phrase(`X${index}`, 0, 2))

  test.each([
    [
      { require: [part('NP', 0, 2), part('PP', 3, 5), part('VP', 1, 3)] },
      'pinned NP 0–2 “a b” crosses pinned VP 1–3 “b c”',
    ],
    [
      { prefix: [phrase('S', 0, 5), phrase('NP', 0, 2), tag('D', 0)], require: [part('PP', 3, 5), part('VP', 1, 3)] },
      'validated NP 0–2 “a b” crosses pinned VP 1–3 “b c”',
    ],
    [
      { require: [tag('N', 0), tag('N', 1), tag('V', 0)] },
      'pinned N 0–1 “a” and pinned V 0–1 “a” give one word two tags',
    ],
    [
      { prefix: [phrase('NP', 0, 2), phrase('S', 0, 5)] },
      'validated S 0–5 “a b c d e” cannot follow validated NP 0–2 “a b” in preorder',
    ],
    [
      { prefix: [tag('N', 0), phrase('NP', 0, 1)] },
      'validated NP 0–1 “a” cannot follow validated N 0–1 “a” in preorder',
    ],
    [
      { prefix: [phrase('S', 0, 5), tag('N', 0)], require: [phrase('NP', 0, 1)] },
      'pinned NP 0–1 “a” would be a new node in what is validated up to N 0–1 “a”',
    ],
    [
      { prefix: [phrase('S', 0, 5), phrase('NP', 0, 2), tag('N', 0)], require: [phrase('X', 0, 2)] },
      'pinned X 0–2 “a b” would be a new node in what is validated up to N 0–1 “a”',
    ],
    [{ prefix: [tag('N', 0)], forbid: [tag('N', 0)] }, 'validated N 0–1 “a” contradicts banned N 0–1 “a”'],
    [{ require: [part('N', 0, 1)], forbid: [part('N', 0, 1)] }, 'pinned N 0–1 “a” contradicts banned N 0–1 “a”'],
    [{ require: [part('X', 1, 3)], forbid: [phrase('X', 1, 3)] }, 'pinned X 1–3 “b c” contradicts banned X 1–3 “b c”'],
    [{ require: [part('N', 1, 3, true)] }, 'the tag N 1–3 “b c” covers more than one word'],
    [{ forbid: [part('X', -1, 2)] }, 'X -1–2 is no span of this sentence, which has 5 words'],
    [{ prefix: [part('X', 2, 2)] }, 'X 2–2 is no span of this sentence, which has 5 words'],
    [{ require: stack(9) }, 'X0 0–2 “a b” is one of more than 8 pins on one span, which is the limit'],
  ])('contradict each other: %j', (constraints, message) => {
    expect(conflictOf(constraints)).toBe(message)
  })

  test.each([
    { require: [tag('N', 0), tag('N', 0), phrase('NP', 0, 1), tag('V', 1)] },
    { require: [part('N', 1, 2)], forbid: [tag('N', 1)] },
    { require: [phrase('N', 0, 1)], forbid: [tag('N', 0)] },
    { prefix: [phrase('S', 0, 5), phrase('VP', 0, 5)], require: [phrase('S', 0, 5), phrase('X', 0, 5)] },
    { require: [...stack(8), phrase('X', 2, 4)] },
  ])('agree: %j', (constraints) => {
    expect(conflictOf(constraints)).toBeNull()
  })

  const model = modelFrom(`S -> A [0.6] | B [0.4]
    A -> B [0.1] | N N [0.9]
    B -> A [0.2] | N N [0.8]
    N -> 'a' [1]`)
  const best = (constraints) => written('a a', parse(model, 'a a', constraints).best().tree)

  test.each([
    [{}, '(S (A (N a) (N a)))'],
    [{ forbid: [part('A', 0, 2)] }, '(S (B (N a) (N a)))'],
    [{ require: [part('A', 0, 2), part('B', 0, 2)] }, '(S (B (A (N a) (N a))))'],
    [{ require: [part('A', 0, 2), part('B', 0, 2)], stacked: true }, '(S (A (B (N a) (N a))))'],
    [{ require: [part('A', 0, 2), part('A', 0, 2)] }, '(S (A (N a) (N a)))'],
    [{ require: [part('A', 0, 2), part('A', 0, 2)], stacked: true }, '(S (A (B (A (N a) (N a)))))'],
    [{ prefix: [part('S', 0, 2), part('A', 0, 2)], require: [part('B', 0, 2)] }, '(S (A (B (N a) (N a))))'],
  ])('choose the chain over one span: %j', (constraints, tree) => {
    expect(best(constraints)).toBe(tree)
  })

  test('are honoured by backing off, also over words that the grammar leaves untagged', () => {
    const distribution = parse(modelFrom("S -> 'a' 'b' 'c' [1]"), 'a b c', { require: [phrase('X', 0, 2)] })
    expect(written('a b c', distribution.best().tree)).toBe('(S (X a b) c)')
    expect(distribution.backoff).toContain('never seen the label of X 0–2')
  })

  test('score a tree as it is, even where a likelier one goes on from it', () => {
    const open = modelFrom("S -> N 'b' [0.1] | N B [0.9]\nN -> 'a' [1]\nB -> 'b' [1]")
    expect(open.score(['a', 'b'], [phrase('S', 0, 2), tag('N', 0)])).toBeCloseTo(Math.log(0.1), 12)
  })

  test('take a label that the grammar has only as a tag for a tag', () => {
    const tags = modelFrom("S -> N V [1]\nN -> 'a' [1]\nV -> 'a' [1]")
    expect(() => parse(tags, 'a a', { require: [part('N', 1, 2), part('V', 1, 2)] })).toThrow(/give one word two tags/)
    expect(() => parse(tags, 'a a', { prefix: [part('N', 0, 1), part('V', 0, 1)] })).toThrow(/cannot follow/)
    const treeWith = (pin) => written('a a', parse(tags, 'a a', { require: [pin] }).best().tree)
    expect(treeWith(part('V', 0, 1))).toBe('(S (V a) (V a))')
    expect(treeWith(phrase('V', 1, 2))).toBe('(S (N a) (V (V a)))')
  })
})

describe('constraints on arcs', () => {
  const conflictOf = (constraints) => findArcConflict({ ...NO_ARC_CONSTRAINTS, ...constraints }, WORDS)
  const arc = (word, head, deprel?) => ({ word, head, deprel })

  test.each([
    [
      { require: [arc(1, 2), arc(3, 2), arc(1, 3)] },
      'pinned 2 “b” → 1 “a” and pinned 3 “c” → 1 “a” give one word two heads',
    ],
    [
      { require: [arc(1, 2, 'x'), arc(1, 2), arc(1, 2, 'y')] },
      'pinned 2 “b” –x→ 1 “a” and pinned 2 “b” –y→ 1 “a” give one arc two labels',
    ],
    [{ require: [arc(1, 0), arc(2, 1), arc(3, 0)] }, 'pinned root → 1 “a” and pinned root → 3 “c” make two roots'],
    [{ require: [arc(1, 2, 'x')], forbid: [arc(1, 2)] }, 'pinned 2 “b” –x→ 1 “a” contradicts banned 2 “b” → 1 “a”'],
    [
      { require: [arc(1, 2, 'x')], forbid: [arc(1, 2, 'x')] },
      'pinned 2 “b” –x→ 1 “a” contradicts banned 2 “b” –x→ 1 “a”',
    ],
    [{ require: [arc(2, 2)] }, 'pinned 2 “b” → 2 “b” makes a cycle'],
    [{ require: [arc(0, 1)] }, 'there is no arc from 1 to 0 in this sentence, which has 5 words'],
    [{ require: [arc(6, 1)] }, 'there is no arc from 1 to 6 in this sentence, which has 5 words'],
    [{ forbid: [arc(1, 6)] }, 'there is no arc from 6 to 1 in this sentence, which has 5 words'],
  ])('contradict each other: %j', (constraints, message) => {
    expect(conflictOf(constraints)).toBe(message)
  })

  test.each([
    { require: [arc(1, 2)], forbid: [arc(1, 2, 'x'), arc(1, 3), arc(3, 2)] },
    { require: [arc(1, 2, 'y')], forbid: [arc(1, 2, 'x')] },
    { require: [arc(5, 0), arc(5, 0, 'root'), arc(5, 0, 'root'), arc(5, 0), arc(1, 5)] },
  ])('agree: %j', (constraints) => {
    expect(conflictOf(constraints)).toBeNull()
  })

  const NO = -Infinity
  const scores = ArcScores.of(2, (word, head) => 10 * word + head)
  const rowsOf = (matrix) => [1, 2].map((word) => [0, 1, 2].map((head) => matrix.get(word, head)))

  test.each([
    ['a banned label leaves its arc open', { forbid: [arc(1, 2, 'obj')] }, [10, NO, 12]],
    ['a banned arc is closed', { forbid: [arc(1, 2)] }, [10, NO, NO]],
    ['a pin closes the word’s other heads', { require: [arc(1, 2, 'obj')] }, [NO, NO, 12]],
    ['a pinned head outlasts a ban of one label', { require: [arc(1, 2)], forbid: [arc(1, 2, 'obj')] }, [NO, NO, 12]],
  ])('%s', (_, constraints, first) => {
    expect(rowsOf(scores.under({ ...NO_ARC_CONSTRAINTS, ...constraints }))).toEqual([first, [20, 21, NO]])
    expect(rowsOf(scores)[0]).toEqual([10, NO, 12])
  })
})
