/** Grew's requests against trying every assignment, and its commands against what they must never do. */
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { treeFault } from '../../common/dependency/tree'
import { UserError } from '../../common/errors'
import { grewQuery } from '../../main/treebank/search/grew'
import { conllu } from '../support/conllu'
import { hitsIn, rewritten, sentenceIn, written } from '../support/searches'

const numRuns = Number(process.env.FUZZ ?? 300)
const pick = (...values) => fc.constantFrom(...values)
const LABELS = { a: { 1: 'a' }, b: { 1: 'b' }, 'a:x': { 1: 'a', 2: 'x' }, 'b:x@y': { 1: 'b', 2: 'x', deep: 'y' } }
const label = pick(...Object.keys(LABELS))

/** The nodes are in their order, with the anchor first. The text is the same graph as CoNLL-U. */
const graphs = fc
  .tuple(
    fc.array(
      fc.record({
        rank: fc.nat(9),
        parent: fc.nat(9),
        deprel: label,
        upos: pick('N', 'V'),
        Case: pick('Nom', 'Acc', undefined),
        Gloss: pick('g', undefined),
        extra: fc.uniqueArray(fc.tuple(fc.nat(9), label), { maxLength: 2, selector: ([, own]) => own }),
      }),
      { minLength: 1, maxLength: 5 },
    ),
    fc.nat(7),
  )
  .map(([words, emptyAfter]) => {
    const rows = words.map((word, at) => ({ ...word, id: `${at + 1}` }))
    const ranked = [...rows].sort((a, b) => a.rank - b.rank)
    const nodes = [{ id: '0' }, ...rows]
    const edges = ranked.map((to, at) => ({
      from: at === 0 ? nodes[0] : ranked[to.parent % at],
      to,
      label: to.deprel,
      parts: LABELS[to.deprel],
    }))
    if (emptyAfter <= rows.length) nodes.splice(emptyAfter + 1, 0, { ...words[0], id: `${emptyAfter}.1` })
    const lines = nodes.slice(1).map((to) => {
      const head = edges.find((edge) => edge.to === to)
      const deps = to.extra.map(([at, own]) => [nodes[at % nodes.length], own]).filter(([from]) => from !== to)
      for (const [from, own] of deps)
        edges.push({ from, to, label: `E:${own}`, parts: { ...LABELS[own], enhanced: 'yes' } })
      const cells = [
        to.Case && `Case=${to.Case}`,
        head?.from.id,
        head?.label,
        deps.map(([{ id }, own]) => `${id}:${own}`).join('|'),
        to.Gloss && 'Gloss=g',
      ]
      return `${to.id} w _ ${to.upos} _ ${cells.map((cell) => cell || '_').join(' ')}`
    })
    return { nodes, edges, text: conllu(lines.join('\n')) }
  })

const FEATURE_TESTS = [
  ['', () => true],
  ['upos=N', ({ upos }) => upos === 'N'],
  ['Case<>Nom', ({ Case }) => Case === 'Acc'],
  ['!Case, upos', ({ Case, upos }) => !Case && upos],
  ['Gloss=g]|[Case=re"A.*"', ({ Gloss, Case }) => Gloss || Case === 'Acc'],
]
const LABEL_TESTS = [
  ['->', () => true],
  ['-[a|E:b]->', ({ label }) => label === 'a' || label === 'E:b'],
  ['-[^a|b]->', ({ label }) => label !== 'a' && label !== 'b'],
  ['-[1=b]->', ({ parts }) => parts[1] === 'b'],
  ['-[2=*, !enhanced]->', ({ parts }) => parts[2] && !parts.enhanced],
  ['-[deep<>z, enhanced=yes]->', ({ parts }) => parts.deep && parts.enhanced],
]
const reaches = ({ edges }, from, to, steps = 6) =>
  steps > 0 &&
  edges.some((edge) => edge.from === from && (edge.to === to || reaches({ edges }, edge.to, to, steps - 1)))
const gap = ({ nodes }, a, b) => nodes.indexOf(b) - nodes.indexOf(a)
const RELATIONS = [
  ['A < B', (graph, a, b) => gap(graph, a, b) === 1],
  ['A >> B', (graph, a, b) => gap(graph, a, b) < 0],
  ['A ->> B', reaches],
  ['A.Case = B.Case', (_, a, b) => a.Case && a.Case === b.Case],
  ['A.upos <> B.upos', (_, a, b) => a.upos && b.upos && a.upos !== b.upos],
  ['delta(A,B) <= 1', (graph, a, b) => gap(graph, a, b) <= 1],
  ['length(A,B) = 2', (graph, a, b) => Math.abs(gap(graph, a, b)) === 2],
]

/** `ways` says in how many ways a clause holds, which for an arc may be several. */
function clauses(...names) {
  const name = pick(...names)
  const clause = fc.oneof(
    fc.tuple(name, pick(...FEATURE_TESTS)).map(([a, [text, holds]]) => ({
      names: [a],
      text: `${a} [${text}]`,
      ways: (_, own) => Number(Boolean(holds(own))),
    })),
    fc.tuple(name, name, pick(...LABEL_TESTS)).map(([a, b, [arrow, fits]]) => ({
      names: [a, b],
      text: `${a} ${arrow} ${b}`,
      ways: ({ edges }, from, to) => edges.filter((edge) => edge.from === from && edge.to === to && fits(edge)).length,
    })),
    fc.tuple(name, pick('from', 'to'), pick(...LABEL_TESTS)).map(([a, end, [arrow, fits]]) => ({
      names: [a],
      text: end === 'from' ? `${a} ${arrow} *` : `* ${arrow} ${a}`,
      ways: ({ edges }, own) => Number(edges.some((edge) => edge[end] === own && fits(edge))),
    })),
    fc.tuple(name, name, pick(...RELATIONS)).map(([a, b, [text, holds]]) => ({
      names: [a, b],
      text: text.replace('A', () => a).replace('B', () => b),
      ways: (graph, first, second) => Number(Boolean(holds(graph, first, second))),
    })),
  )
  return fc.array(clause, { minLength: 1, maxLength: 3 })
}

/** Every assignment of nodes to the block's new names, as many times as the block holds under it. */
function solutions(graph, block, outer) {
  const fresh = [...new Set(block.flatMap(({ names }) => names))].filter((name) => !(name in outer))
  const all = fresh.reduce(
    (some, name) => some.flatMap((own) => graph.nodes.map((node) => ({ ...own, [name]: node }))),
    [outer],
  )
  return all.flatMap((own) => {
    const distinct = Object.keys(own).flatMap((name) => (name.endsWith('$') ? [] : [own[name]]))
    if (new Set(distinct).size < distinct.length) return []
    return Array(
      block.reduce((ways, clause) => ways * clause.ways(graph, ...clause.names.map((name) => own[name])), 1),
    ).fill(own)
  })
}

test('a request has the matchings that brute force finds', () => {
  const filters = fc.array(fc.tuple(pick('with', 'without'), clauses('X', 'Y', 'W', 'U$')), { maxLength: 2 })
  let matched = 0
  const agree = (graph, pattern, others) => {
    const text = [['pattern', pattern], ...others].map(
      ([word, block]) => `${word} { ${block.map(({ text }) => text).join('; ')} }`,
    )
    const expected = solutions(graph, pattern, {})
      .filter((own) => others.every(([word, block]) => solutions(graph, block, own).length > 0 === (word === 'with')))
      .map((own) =>
        Object.entries(own)
          .map(([name, { id }]) => `${name}=${id}`)
          .join(),
      )
    const found = hitsIn(graph.text, text.join('\n'), { isByMatching: true }).map(({ places }) =>
      Object.entries(places)
        .map(([name, { part, emptyNode }]) => `${name}=${emptyNode ?? (part ?? -1) + 1}`)
        .join(),
    )
    expect(found.sort(), `${text.join('\n')}\n${graph.text}`).toEqual(expected.sort())
    matched += Number(found.length > 0)
  }
  fc.assert(fc.property(graphs, clauses('X', 'Y', 'Z', 'V$'), filters, agree), { numRuns })
  expect(matched).toBeGreaterThan(numRuns / 10)
})

test('whatever the commands, the words stay and the result is a tree', () => {
  const name = pick('X', 'Y', 'Z$')
  const command = fc
    .tuple(
      pick(
        ...['del_edge e', 'del_edge e; add_edge A -[c]-> Y', 'add_edge A -[E:c]-> B', 'del_edge A -[a]-> B', 'e.2 = z'],
        ...['shift A ==> B', 'shift_in A ==> B', 'shift_out A =[1=a]=> B', 'e.enhanced = yes', 'del_feat e.enhanced'],
        ...['A.Case = B.Case', 'del_feat A.Gloss', 'append_feats A ==> B'],
      ),
      name,
      name,
    )
    .map(([text, a, b]) => text.replace(/\bA\b/, () => a).replace(/\bB\b/, () => b))
  let changed = 0
  const holds = ({ text }, commands) => {
    const { sentence, titles } = rewritten(text, 'pattern { e: X -> Y; Z$ [upos=V] }', {
      commands: commands.join('; '),
    })
    const [before, after] = [text, written(sentence)].map(sentenceIn)
    const rowsOf = ({ source }) => source.text.split('\n').map((row) => row.split('\t', 2))
    expect([after.source.fault, rowsOf(after)]).toEqual([undefined, rowsOf(before)])
    expect(treeFault(after.annotation.words.map(({ head }) => head))).toBeNull()
    changed += Number(titles.length > 0)
  }
  fc.assert(fc.property(graphs, fc.array(command, { minLength: 1, maxLength: 3 }), holds), { numRuns: numRuns / 2 })
  expect(changed).toBeGreaterThan(numRuns / 20)
})

const TEXT = conllu('# a = 1\n1 w w N _ Case=Nom 2 a 2:a Ms=3\n2 v v V _ _ 0 root 0:root _\n2.1 u u V _ _ _ _ 2:b _')
const PIECES = [...'()[]{}<>|"\\/#*-_,;.:=!$^%+019eX\n ', '', '->', '==>', 're"', '__proto__', 'constructor', 'meta.']

test.each([
  ['pattern', 'global { is_not_tree; a = 1|2 } pattern { e: X -[1=a, !2]-> Y$; f: Z -> X; e << f; !Y$.a; Y$.Ms >= 2 }'],
  [
    'pattern',
    'pattern { X [form=re"\\(w\\|[a-z]\\)*", lemma=/w|x/i]|[Case=A/upos=V]; meta.a = *; height(X) < delta(X,Y) }',
  ],
  [
    'pattern',
    'rule r { pattern { e: X -> Y } without { X << e } commands { e.2 = Y.form[0:1] + "x"; del_feat Y.Case } }',
  ],
  [
    'commands',
    'add_edge f: Y -> X; f.label = e.label; del_edge e; shift X =[^a]=> Y; append_feats "/" X =[re"C.*"]=> Y',
  ],
  ['cluster', '(X.upos/form, e.label), X#Y, X <-> Y, Y.Ms[gap=2, min=1], length(X,Y) + height(X), whether { X << Y }'],
])('mangled, a %s runs or is refused: %s', (field, sample) => {
  const change = fc.tuple(fc.noBias(fc.nat(sample.length)), fc.nat(6), pick(...PIECES))
  const sentence = sentenceIn(TEXT)
  const run = (text) => {
    const { pattern, ...options } = { pattern: 'pattern { e: X -> Y }', [field]: text }
    const query = grewQuery(pattern, options)
    return [...query.matches(sentence), ...(query.rewriter?.steps(sentence, () => true) ?? [])]
  }
  expect(run(sample)).not.toEqual([])
  const attempt = (changes) => {
    try {
      run(changes.reduce((text, [at, length, piece]) => text.slice(0, at) + piece + text.slice(at + length), sample))
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      expect(error.message).toMatch(/^\w+:\d+: column \d+: /)
    }
  }
  fc.assert(fc.property(fc.array(change, { minLength: 1, maxLength: 3 }), attempt), { numRuns })
})
