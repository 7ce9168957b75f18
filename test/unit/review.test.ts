import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { kappa } from '../../main/evaluation/agreement'
import { readConllu } from '../../main/treebank/formats/conllu'
import { Random } from '../../main/engine/fitting/random'
import { treesure } from '../support/cli'
import { conllu } from '../support/conllu'
import { fixture, hasShared, ud } from '../support/paths'
import { startServices, testFile, testFolder } from '../support/services'

const TEXT =
  'They agreed .\nThe keeper watched the ship with red sails from the tower near the old harbour wall .\nShe left .'
const ALL = ['unparsed', 'predicted', 'imported', 'edited', 'accepted', 'unseen']
const slow = { timeout: 60_000 }
const sentence = (subject, verb) =>
  conllu(
    `1 ${subject} ${subject} NOUN _ _ 2 nsubj _ _\n2 ${verb} ${verb} VERB _ _ 0 root _ _\n3 . . PUNCT _ _ 2 punct _ _`,
  )
const lastOf = (events, type) => events.findLast((event) => event.type === type)?.[type]

test('the queue is scored in the background, sorts by doubt, and accepts the sure in one step', async () => {
  const { call, open, events } = startServices()
  await call('project.paste', { into: 'new', text: TEXT, layout: 'tokens' })
  await open(0)
  await expect.poll(() => lastOf(events, 'progress').scored, slow).toBe(3)
  for (const order of ['errors', 'worst', 'worst-k', 'entropy'])
    expect((await call('queue.list', { order, statuses: ALL }))[0], order).toBe(1)
  const rows = await call('queue.rows', { positions: [0, 1, 2] })
  expect(lastOf(events, 'progress').expectedErrors).toBeCloseTo(
    rows.reduce((sum, { doubt }) => sum + doubt, 0),
    9,
  )

  const { sentences } = await call('queue.sure', { above: 0.85 })
  expect(sentences).toBeGreaterThan(0)
  expect(await call('queue.acceptSure', { above: 0.85 })).toBe(sentences)
  expect(await call('queue.list', { order: 'document', statuses: ['predicted'] })).toContain(1)
  expect(await call('queue.list', { order: 'document', statuses: ['unseen'] })).toHaveLength(sentences)
  expect(await call('project.effort')).toMatchObject([{ accepted: 0, unseen: sentences, corrections: 0 }])
  await call('history.undo')
  expect(lastOf(events, 'progress').accepted).toBe(0)
})

test('the command line scores a project once, and exports its confidences', () => {
  const project = join(testFolder(), 'p.treesure')
  treesure(['import', project, testFile('t.txt', TEXT), '--input', 'tokens', '--model', 'english-dependency'])
  expect(treesure(['queue', project, '--json']).json()[0]).toMatchObject({
    sentence: 2,
    status: 'predicted',
    entropy: expect.any(Number),
  })
  expect(treesure(['export', project, '--to', 'csv']).out).toMatch(
    /^sentence,status,word,form,head,deprel,confidence\n1,predicted,1,They,2,\w+,0\.\d+\n/,
  )
  expect(treesure(['export', project, '--confidences']).out).toMatch(/\troot\t_\tConfidence=0\.\d{3}\n/)
})

describe('learning', () => {
  test('a project without a model gets one from three trees, and can go back', async () => {
    const { call, open, edit, events } = startServices()
    await call('model.use', { name: 'empty-dependency' })
    await call('project.paste', {
      into: 'new',
      text: 'Pöllö nukkuu.\nHiiri juoksee.\nKettu syö.\nPöllö juoksee.',
      layout: 'lines',
    })
    for (const position of [0, 1, 2]) {
      let state = await open(position)
      expect(state.stages.map(({ stage }) => stage)).toEqual(['done'])
      for (const [word, head, deprel] of [
        [2, 0, 'root'],
        [1, 2, 'subj'],
        [3, 2, 'punct'],
      ])
        state = await edit(state, { type: 'attach', word, head, deprel })
      await edit(state, { type: 'accept', accepted: true })
    }
    await expect.poll(() => lastOf(events, 'learning')?.versions, slow).toMatchObject([{ trees: 3 }])
    expect((await open(3)).sentence.annotation.words).toMatchObject([
      { head: 2, deprel: 'subj' },
      { head: 0 },
      { head: 2 },
    ])
    expect(await call('project.effort')).toMatchObject([{ accepted: 3, corrections: 9 }])
    await call('learning.rollBack', { version: 0 })
    expect((await open(3)).stages.map(({ stage }) => stage)).toEqual(['done'])
  })

  test.each([
    [
      'english-constituency',
      ({ nodes }) => ({
        type: 'relabel',
        node: nodes.findIndex(({ start, isTag }) => start === 1 && isTag),
        label: 'BIRD',
      }),
      ({ nodes }) => nodes.some(({ label }) => label === 'BIRD'),
    ],
    [
      'english-dependency',
      () => ({ type: 'label', word: 1, deprel: 'article' }),
      ({ words }) => words[0].deprel === 'article',
    ],
  ])('%s takes up a new label, and leaves edited trees alone', async (name, correction, hasLearnt) => {
    const { call, open, edit, events, workbench, home } = startServices()
    await call('model.use', { name })
    await call('project.paste', { into: 'new', text: 'The hoopoe left .\n'.repeat(6), layout: 'tokens' })
    const pinned = await edit(
      await open(5),
      name === 'english-dependency' ? { type: 'pin', word: 3, pinned: true } : { type: 'pin', node: 0, pinned: true },
    )
    expect(hasLearnt((await open(4)).sentence.annotation)).toBe(false)
    for (const position of [0, 1, 2, 3]) {
      const first = await open(position)
      await edit(
        hasLearnt(first.sentence.annotation) ? first : await edit(first, correction(first.sentence.annotation)),
        { type: 'accept', accepted: true },
      )
    }
    await expect.poll(() => lastOf(events, 'learning')?.versions[0], slow).toMatchObject({ trees: 4 })
    const { path } = workbench.state().project
    await workbench.close()

    const again = startServices(home)
    await again.call('project.reopen', { path })
    expect(hasLearnt((await again.open(4)).sentence.annotation)).toBe(true)
    expect((await again.open(5)).sentence.annotation).toEqual(pinned.sentence.annotation)
    await again.call('learning.rollBack', { version: 0 })
    expect(hasLearnt((await again.open(4)).sentence.annotation)).toBe(false)
  })

  test('both experiments run from no model', () => {
    const file = testFile('t.ptb', readFileSync(fixture('tiny.ptb'), 'utf8').repeat(8))
    const [
      {
        rows: [total],
      },
    ] = JSON.parse(treesure(['experiment', 'learning', '--test', file]).out).tables
    expect(total.learning).toBeLessThan(total.frozen / 2)
    const [{ rows }] = JSON.parse(
      treesure(['experiment', 'learning-curves', '--train', file, '--test', fixture('tiny.ptb')]).out,
    ).tables
    expect(rows.at(-1).doubt).toBeGreaterThan(90)
  })
})

describe('a team', () => {
  const OURS = sentence('Owls', 'sleep') + sentence('Mice', 'run')

  test('a second annotator’s differences are counted and settled', async () => {
    const { workbench, call, open, edit } = startServices()
    await workbench.openPaths([testFile('a.conllu', OURS)], 'new')
    const theirs = sentence('Bats', 'fly') + OURS.replace('2\tnsubj', '2\tobj')
    const { agreement, findings } = await call('team.import', {
      file: { name: 'b.conllu', base64: Buffer.from(theirs).toString('base64') },
    })
    expect(agreement).toMatchObject({
      sentences: 2,
      unmatched: 1,
      identical: 1,
      scores: { UAS: 100, LAS: expect.closeTo(83.33, 1) },
    })
    expect(treesure(['agree', testFile('a', OURS), testFile('b', theirs), '--json']).json()).toEqual([agreement])
    await edit(await open(findings[0].position), { type: 'adopt' })
    expect(await call('team.compare')).toMatchObject({
      agreement: { identical: 2, onlyFirst: [], onlySecond: [{ sentence: 1, text: expect.stringContaining('Bats') }] },
      findings: [{ note: expect.stringContaining('Only in theirs') }],
    })
  })

  test('every column is compared, and each difference can be taken by itself', async () => {
    const { workbench, call, exported } = startServices()
    const ours = OURS + sentence('Ants', 'dig')
    await workbench.openPaths([testFile('a.conllu', ours)], 'new')
    const glossed = (text) => text.replace(/(Owls.*)_\n/, '$1Gloss=owl\n')
    const theirs = `# checked = no\n${glossed(OURS)}`
    const { agreement, findings } = await call('team.import', {
      file: { name: 'b.conllu', base64: Buffer.from(theirs).toString('base64') },
    })
    expect([agreement.identical, findings.map(({ note }) => note)]).toEqual([
      1,
      ['Comment: # checked = no, and 1 more', 'Only in the project'],
    ])
    const { clashes } = await call('sentence.conflict', { id: 1, against: 'second' })
    await call('project.arrange', {
      type: 'takeSecond',
      sentence: 1,
      choices: clashes.map(({ place }) => (place === 'Comment' ? 'ours' : 'theirs')),
    })
    expect(await exported()).toBe(glossed(ours))
  })

  test('kappa is Cohen’s', () => {
    const pairs = Object.entries({ yy: 20, yn: 5, ny: 10, nn: 15 }).flatMap(([pair, count]) =>
      Array(count).fill([...pair]),
    )
    expect(kappa(pairs)).toBeCloseTo(0.4, 12)
  })
})

describe('audit', () => {
  test('a slip among like trees comes first, with its fix', () => {
    const tree = '(S (NP (DT The) (NN owl)) (VP (VBD saw) (NP (DT a) (NN mouse))))\n'
    const [first] = treesure([
      'audit',
      testFile('t.ptb', tree.repeat(20) + tree.replace('(NP (DT a)', '(ADJP (DT a)') + tree.repeat(20)),
      '--json',
    ]).json()
    expect(first).toMatchObject({ sentence: 21, label: 'ADJP', start: 3, end: 5, fix: { label: 'NP' } })
  })

  test.skipIf(!hasShared)('puts 70% of planted heads in its top 5% of arcs', () => {
    const random = new Random(1)
    const planted = []
    const text = readConllu(readFileSync(ud('hu_szeged/dev.conllu'), 'utf8'), 'dev').map(({ words, lines }, index) => {
      const isUnder = (word, above) => word === above || (word > 0 && isUnder(words[word - 1].head, above))
      const moves = words.flatMap(({ head }, at) =>
        words.flatMap((_, other) =>
          head > 0 && other + 1 !== head && !isUnder(other + 1, at + 1) ? [[at + 1, other + 1]] : [],
        ),
      )
      const [word, head] = index % 10 === 0 ? (random.shuffle(moves)[0] ?? []) : []
      if (word) planted.push(`${index + 1} ${word}`)
      return `${lines.map((line) => (line.startsWith(`${word}\t`) ? line.split('\t').with(6, head).join('\t') : line)).join('\n')}\n\n`
    })
    const suspects = treesure(['audit', testFile('planted.conllu', text.join('')), '--json']).json()
    const top = suspects.slice(0, suspects.length / 20).map(({ sentence, word }) => `${sentence} ${word}`)
    const found = planted.filter((place) => top.includes(place)).length
    console.log(`Audit: ${found} of ${planted.length} planted heads`)
    expect(found / planted.length).toBeGreaterThan(0.7)
  })
})
