import { describe, expect, test } from 'vitest'
import { HeadFinder } from '../../common/constituency/heads'
import { Cancelled } from '../../common/errors'
import { readConllu } from '../../main/treebank/formats/conllu'
import { grewQuery } from '../../main/treebank/search/grew'
import { tregexQuery } from '../../main/treebank/search/tregex'
import { fromBrackets } from '../../main/services/project/stored-brackets'
import { fromConllu } from '../../main/services/project/stored-conllu'
import { treesure } from '../support/cli'
import { conllu } from '../support/conllu'
import { PENN_HEADS } from '../support/latent'
import { treesIn } from '../support/models'
import { startServices, testFile } from '../support/services'

const ARCS = conllu(`1 She she PRON _ Case=Nom|Number=Sing 2 nsubj _ _
2 feeds feed VERB _ Number=Sing|Tense=Pres 0 root _ _
3 her she PRON _ Number[psor]=Sing 4 nmod:poss _ _
4 owls owl NOUN _ Number=Plur 2 obj _ _
5 daily daily ADV _ _ 2 advmod _ _`)
const TREE =
  '( (S (NP-SBJ-1 (DT The) (NN owl)) (VP (VBD was) (VP (VBN seen) (NP (-NONE- *-1)) (PP (IN with) (NP (NNS mice))))) (. .)))\n'

describe('Grew-match', () => {
  const [read] = readConllu(ARCS, 'f')
  const sentence = fromConllu(read, read.source)
  test.each([
    ['she', 'She her'],
    ['Number=Plur', 'owls'],
    ['pattern { X [upos=PRON|NOUN, !Case] }', 'her owls'],
    ['pattern { X [Number<>Sing] }', 'owls'],
    ['pattern { X [Number__psor=Sing] }', 'her'],
    ['pattern { X [upos=ADV] | [Tense] }', 'feeds daily'],
    ['pattern { X [form=re"\\(fee\\|ow\\).*"] }', 'feeds owls'],
    ['pattern { X [form=/s.e/i] }', 'She'],
    ['pattern { Y []; X -[nsubj|obj]-> Y }', 'She owls'],
    ['pattern { X -[1=nmod]-> Y }', 'owls'],
    ['pattern { Y [upos=PRON]; * -[^nsubj]-> Y }', 'her'],
    ['pattern { X -> * }', 'feeds owls'],
    ['pattern { Y [upos=PRON]; X ->> Y; X < Y }', 'her'],
    ['pattern { X.lemma = Y.lemma; X << Y }', 'She'],
    ['pattern { X [Number] } without { X -> Y }', 'She'],
    ['% comment\npattern { X [] } with { X -[advmod]-> Y }', 'feeds'],
  ])('%s', (pattern, found) => {
    const query = grewQuery(pattern)
    expect([...query.matches(sentence)].map((binding) => sentence.words[binding.get(query.names[0])]).join(' ')).toBe(
      found,
    )
  })

  test('a bad pattern is located', () =>
    expect(() => grewQuery('pattern {\n X [upos=] }')).toThrow('pattern:2: column 10: expected a value, at “] }”'))
})

describe('Tregex', () => {
  const sentence = fromBrackets(treesIn(TREE)[0])
  const { nodes } = sentence.annotation
  test.each([
    ['NP', 'VP3 NP5'],
    ['@NP !< -NONE-', 'NP0 NP5'],
    ['/^VB/ < seen|was', 'VBD2 VBN3'],
    ['VP < (PP <<, with)', 'VP3'],
    ['VP << NNS > S', 'VP2'],
    ['__ $+ VP', 'NP0 VBD2'],
    ['PP $-- VBN', 'PP4'],
    ['NN $ DT . VBD', 'NN1'],
    ['DT|IN .. NNS ,, owl', 'IN4'],
    ['S <1 @NP <-1 /\\./ <2 VP', 'S0'],
    ['NP <: NNS', 'NP5'],
    ['__ >- VP', 'VP3 PP4'],
    ['/^[A-Z]/ <<# was !< was', 'S0 VP2'],
    ['VP [< VBD | < PP]', 'VP2 VP3'],
    ['VP < (NP < (-NONE- < /^\\*-/))', 'VP3'],
  ])('%s', (pattern, found) => {
    const hits = [...tregexQuery(pattern, new HeadFinder(PENN_HEADS)).matches(sentence)].map(
      (binding) => nodes[binding.get('match')],
    )
    expect(
      hits
        .filter(Boolean)
        .map(({ label, start }) => label + start)
        .join(' '),
    ).toBe(found)
  })
})

test('a replacement is previewed, made across sentences, and undone in one step', async () => {
  const { workbench, call, events, exported } = startServices()
  await workbench.openPaths([testFile('a.conllu', ARCS.repeat(3))], 'new')
  const search = { pattern: 'pattern { V -[obj]-> N }', node: 'N', replacement: { field: 'feats', value: 'Case=Acc' } }
  expect(await call('search.run', search)).toEqual({ hits: 3, sentences: 3 })
  expect(events.find(({ type }) => type === 'found').findings[2]).toMatchObject({
    position: 2,
    part: 3,
    fix: { title: 'Number=Plur → Case=Acc|Number=Plur' },
  })
  expect(await exported()).toBe(ARCS.repeat(3))
  expect(await call('search.replace')).toBe(3)
  expect(await exported()).toBe(ARCS.replace('Number=Plur', 'Case=Acc|Number=Plur').repeat(3))
  expect(await call('search.run', { pattern: 'Case=Acc' })).toMatchObject({ hits: 3 })
  await call('history.undo')
  expect(await exported()).toBe(ARCS.repeat(3))
})

test('a search can be stopped at any moment, also while it reads the project', async () => {
  const { workbench, call, events } = startServices()
  await workbench.openPaths([testFile('a.ptb', '(S (A a) (B b))\n'.repeat(8000))], 'new', {
    name: 'empty-constituency',
    normalise: false,
  })
  for (let round = 0; round < 10; round++) {
    const before = events.length
    const search = call('search.run', { pattern: 'A' }).catch((error) => error)
    if (round > 0)
      await expect
        .poll(() => events.slice(before).some(({ type }) => type === 'found'), { interval: 1, timeout: 30_000 })
        .toBe(true)
    await call('queue.stop')
    await search
  }
  expect(await call('search.run', { pattern: 'A' })).toMatchObject({ hits: 8000 })
})

test('a pattern that runs away can be stopped, and the next search works', async () => {
  const { workbench, call } = startServices()
  await workbench.openPaths([testFile('a.ptb', `(S (A ${'a'.repeat(60)}b))\n`)], 'new')
  const runaway = call('search.run', { pattern: '/^(a+)+$/' }).catch((error) => error)
  await new Promise((resolve) => setTimeout(resolve, 1000))
  await call('queue.stop')
  expect(await runaway).toBeInstanceOf(Cancelled)
  expect(await call('search.run', { pattern: 'S < A' })).toMatchObject({ hits: 1 })
})

test('the commands search and replace in files', () => {
  const file = testFile('t.ptb', TREE)
  expect(treesure(['search', 'PP < NP=object', file, '--node', 'object', '--json']).json()).toMatchObject([
    { sentence: 1, label: 'NP', start: 5, end: 6 },
  ])
  expect(treesure(['replace', '@NP < DT', file, '--set', 'label=DP']).out).toBe(TREE.replace('NP-SBJ-1', 'DP-SBJ-1'))
})
