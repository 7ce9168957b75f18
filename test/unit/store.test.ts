import { spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { newAnnotation } from '../../common/constituency/annotation'
import { closeDatabase, isSqliteFile, openDatabase } from '../../main/project/database'
import { MIGRATIONS } from '../../main/project/migrations'
import { Project } from '../../main/project/project'
import { Store } from '../../main/project/store'
import { conllu } from '../support/conllu'
import { part } from '../support/models'
import { fixture, ROOT } from '../support/paths'
import { projectOf } from '../support/projects'
import { testFolder } from '../support/services'

const THREE = { 'a.ptb': '(A (N eels))\n(B (N seals))\n(C (N otters))\n' }
const ACCEPT = { type: 'accept', accepted: true }
const RELABEL = { type: 'relabel', node: 0, label: 'X' }
const GUESS = { wrapper: null, nodes: [part('GUESS', 0, 1, false)] }
const doubts = (doubt, worst = 0.5) => ({ doubt, mean: 0.75, worst, worstK: 0.625, entropy: 2 })
const fail = () => {
  throw new Error('failed')
}

describe('syncing to disk', () => {
  const [NORMAL, FULL] = [1, 2]

  function newStore() {
    const path = join(testFolder(), 'p.treesure')
    const store = new Store(path, { create: true })
    onTestFinished(() => store.close())
    return {
      store,
      level: () => store.value('PRAGMA synchronous'),
      put: (name) => store.run(`INSERT INTO properties VALUES (?, '1')`, name),
      names: () => store.column('name', 'FROM properties ORDER BY name'),
    }
  }

  test('is relaxed for a light write, and is full again after it, even if it fails', () => {
    const { store, level } = newStore()
    expect([level(), store.unsyncedTransaction(level), store.transaction(level)]).toEqual([FULL, NORMAL, FULL])
    expect(() => store.unsyncedTransaction(fail)).toThrow('failed')
    expect(level()).toBe(FULL)
  })

  test('stays full for a light write within a transaction', () => {
    const { store, level } = newStore()
    expect(store.transaction(() => store.unsyncedTransaction(level))).toBe(FULL)
  })

  test.each(['transaction', 'unsyncedTransaction'])('%s writes all or nothing, with what is nested in it', (method) => {
    const { store, put, names } = newStore()
    store[method](() => put('kept'))
    expect(() => store[method](() => [put('a'), store.transaction(() => put('b')), fail()])).toThrow('failed')
    expect(names()).toEqual(['kept'])
  })

  test('is full for all that a person made, and relaxed only for what can be worked out again', async () => {
    const { project, sentences, history, edit, predict } = await projectOf(
      { 'a.txt': 'eels' },
      { folder: testFolder() },
    )
    const store = project['store']
    store.database.exec(`CREATE TEMP TABLE levels (level);
      CREATE TEMP VIEW level AS SELECT synchronous FROM pragma_synchronous WHERE schema = 'project';
      CREATE TEMP TRIGGER on_sentence AFTER UPDATE ON sentences BEGIN INSERT INTO levels SELECT * FROM level; END;
      CREATE TEMP TRIGGER on_property AFTER INSERT ON properties BEGIN INSERT INTO levels SELECT * FROM level; END`)
    predict(0, GUESS)
    edit(0, RELABEL)
    predict(0, GUESS)
    sentences.setScore(sentences.at(0), 1, doubts(1), null)
    history.travel('undo')
    project.setProperty('position', 0)
    project.setProperty('labelSet', 'NP')
    expect(store.column('level', 'FROM levels')).toEqual([NORMAL, FULL, NORMAL, NORMAL, FULL, NORMAL, FULL])
  })
})

describe('a sentence that has changed since it was read', () => {
  test('takes neither an edit nor a prediction, and the history stays as it was', async () => {
    const { sentences, history, edit, exported } = await projectOf(THREE)
    const stale = sentences.at(0)
    edit(0, RELABEL)
    const changes = [sentences.at(1), stale].map((before) => ({ before, after: { annotation: newAnnotation(null) } }))
    expect(() => history.record('raw', changes)).toThrow('The sentence was changed from somewhere else.')
    expect(() => history.recordPrediction(stale, stale.annotation)).toThrow(/changed from somewhere else/)
    expect(await exported()).toBe(THREE['a.ptb'].replace('(A', '(X'))
    expect([history.travel('undo'), history.travel('undo')]).toEqual([[1], []])
    expect(await exported()).toBe(THREE['a.ptb'])
  })

  test('takes no score', async () => {
    const { sentences, edit } = await projectOf(THREE)
    const stale = sentences.at(0)
    sentences.setScore(stale, 1, doubts(3), null)
    expect(sentences.doubtsOf(1)).toEqual(doubts(3))
    edit(0, RELABEL)
    sentences.setScore(stale, 1, doubts(3), null)
    expect([sentences.doubtsOf(1), sentences.at(0).generation]).toEqual([null, 0])
  })

  test('is seen as it is now, when another connection changed it', async () => {
    const { project, sentences } = await projectOf(THREE, { folder: testFolder() })
    expect(sentences.size).toBe(3)
    const other = new Project(project.path, { create: false })
    other.history.record('mergeSentences', [{ before: other.sentences.at(0), after: { gone: true } }])
    other.close()
    expect([sentences.size, sentences.at(0).text, sentences.byId(1).gone]).toEqual([2, 'seals', true])
  })
})

describe('the order of sentences', () => {
  const textsOf = (sentences) => [...sentences.each()].map(({ text }) => text)

  test('holds over several pages and files', async () => {
    const words = Array.from({ length: 201 }, (_, index) => `w${index}`)
    const { sentences } = await projectOf({
      'a.txt': words.slice(0, 150).join('\n'),
      'b.txt': words.slice(150).join('\n'),
    })
    expect(textsOf(sentences)).toEqual(words)
    expect(sentences.ofDocument(2)).toEqual(words.slice(150).map((_, index) => 151 + index))
    expect(() => sentences.at(201)).toThrow('The project has no such sentence.')
  })

  test.each([0, 2])('holds through more splits after position %i than a double can halve', async (position) => {
    const { sentences, history } = await projectOf(THREE)
    const expected = textsOf(sentences)
    for (let split = 0; split < 60; split++) {
      const before = sentences.reserveAfter(sentences.at(position), { ...sentences.at(position), text: `${split}` })
      expect(sentences.size).toBe(expected.length)
      history.record('splitSentence', [{ before, after: { gone: false } }])
      expected.splice(position + 1, 0, `${split}`)
    }
    expect(textsOf(sentences)).toEqual(expected)
  })
})

test('scores order the queue and add up to the progress', async () => {
  const { project, sentences, edit, acceptUnseen } = await projectOf(THREE)
  sentences.setScore(sentences.at(0), 1, doubts(1, 0.9), null)
  sentences.setScore(sentences.at(2), 1, doubts(2, 0.4), null)
  expect(sentences.queue('errors', ['imported'])).toEqual([3, 1, 2])
  expect(sentences.queue('document', ['imported'], { above: 0.9 })).toEqual([1])
  expect(sentences.nextUnscored(0, 0)).toBeNull()
  expect(sentences.expectedErrors([2, 3])).toBe(2)
  expect([0, 2].map((from) => sentences.nextUnscored(from, 1)?.id)).toEqual([2, undefined])
  expect(project.progress()).toMatchObject({ accepted: 0, scored: 2, expectedErrors: 3 })
  edit(0, ACCEPT)
  acceptUnseen(1)
  expect(project.progress()).toMatchObject({ accepted: 2, scored: 1, expectedErrors: 2 })
  expect([sentences.queue('document', ['accepted']), sentences.queue('document', ['unseen'])]).toEqual([[1], [2]])
  expect(sentences.rows([1, 0])).toMatchObject([
    { id: 2, position: 1, text: 'seals', status: 'accepted', doubt: null, problem: null, unseen: true },
    { id: 1, position: 0, text: 'eels', status: 'accepted', doubt: null, problem: null, unseen: false },
  ])
})

describe('a project’s model', () => {
  const VERSION = { trees: 3, words: 9, base: null }
  const idsOf = (versions) => versions.list().map(({ id }) => id)

  test('when changed takes untouched predictions and learnt versions with it, and nothing else', async () => {
    const { project, sentences, history, edit, predict, statuses } = await projectOf({ 'a.txt': 'a\nb\nc' })
    for (const position of [0, 1, 2]) predict(position, GUESS)
    edit(1, RELABEL)
    edit(2, RELABEL)
    history.travel('undo')
    project.versions.add(VERSION, Uint8Array.of(1))
    project.setModel({ name: 'atis', normalise: false }, () => newAnnotation(null))
    expect([statuses(), idsOf(project.versions)]).toEqual([['predicted', 'edited', 'predicted'], [1]])
    project.setModel({ name: 'other', normalise: false }, () => newAnnotation(null))
    expect([statuses(), idsOf(project.versions)]).toEqual([['unparsed', 'edited', 'predicted'], []])
    history.travel('redo')
    expect([...sentences.each()].map(({ annotation }) => annotation.nodes[0]?.label)).toEqual([undefined, 'X', 'X'])
  })

  test('keeps its last four versions, and those that they are built on', async () => {
    const { versions } = (await projectOf(THREE)).project
    for (let id = 1; id <= 7; id++) versions.add({ ...VERSION, base: id > 1 ? 1 : null }, Uint8Array.of(id, 0))
    expect(idsOf(versions)).toEqual([7, 6, 5, 4, 1])
    expect(versions.bytes(1)).toEqual(Uint8Array.of(1, 0))
    versions.dropAfter(5)
    expect(idsOf(versions)).toEqual([5, 4, 1])
  })

  test('and its settings are not changed by files that are added later', async () => {
    const { project } = await projectOf(THREE)
    const settings = () => ['trees', 'model', 'learns', 'functionTags'].map((name) => project.property(name))
    expect(settings()).toEqual(['constituency', { name: 'atis', normalise: false }, true, false])
    project.setProperty('learns', false)
    project.add({ documents: [], trees: 'dependency', model: { name: 'other', normalise: true } })
    expect(settings()).toEqual(['constituency', { name: 'atis', normalise: false }, false, false])
  })

  test.each([{ 'b.txt': 'eels' }, { 'b.ptb': '(S (N a))\n(S (NP-SBJ (N a)))' }])(
    'may guess function tags where there is %j',
    async (files) => {
      expect((await projectOf({ ...THREE, ...files })).project.property('functionTags')).toBe(true)
    },
  )
})

test('a second annotator’s trees replace those of the one before', async () => {
  const { project, sentences } = await projectOf(THREE)
  const content = { text: 'eels', words: ['eels'], annotation: sentences.at(0).annotation, source: null }
  project.setOpinions({ name: 'b.ptb', sentences: 1 }, [[1, content]])
  project.setOpinions({ name: 'c.ptb', sentences: 1 }, [[2, content]])
  expect([project.opinionOf(1), project.opinionOf(2)]).toEqual([null, content])
  expect(project.property('second')).toEqual({ name: 'c.ptb', sentences: 1 })
})

describe('the project’s file', () => {
  test('has one editor at a time, and is alone in its folder once closed', () => {
    const folder = testFolder()
    const path = join(folder, 'p.treesure')
    const open = (create = false) => new Project(path, { create, isExclusive: true })
    expect(() => open()).toThrow(/no such project/)
    for (const create of [true, false]) {
      const editor = open(create)
      expect(() => open()).toThrow(/open in another Treesure/)
      editor.close()
      expect(readdirSync(folder)).toEqual(['p.treesure'])
    }
  })

  test('keeps its locks when an export checks whether it is a project', async () => {
    const { project } = await projectOf(THREE, { folder: testFolder() })
    expect(isSqliteFile(project.path)).toBe(true)
    // A process that closes the project does this, and would delete the log if it found itself alone.
    const closing = `new (require('libsql'))(process.argv[1]).exec('PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE')`
    const { stderr } = spawnSync(process.execPath, ['-e', closing, project.path], { cwd: ROOT, encoding: 'utf8' })
    expect(stderr).toContain('database is locked')
  })

  test('is not written into a database of another program', () => {
    const path = join(testFolder(), 'other.db')
    const database = openDatabase(path, { create: true })
    database.exec('PRAGMA application_id = 7')
    closeDatabase(database)
    expect(() => new Project(path, { create: true, isExclusive: true })).toThrow(/not a Treesure project/)
    expect(existsSync(`${path}-lock`)).toBe(false)
  })

  test('of an older version is backed up as it was, and is indexed once', () => {
    const folder = testFolder()
    const path = join(folder, 'p.treesure')
    copyFileSync(fixture('projects/project-v1.treesure'), path)
    for (let opening = 0; opening < 2; opening++) {
      const project = new Project(path, { create: false })
      expect(project.lookup.having([['Houston']])).toEqual([1])
      expect(project['store'].value(`SELECT count FROM inventory WHERE value = 'Houston'`)).toBe(1)
      project.close()
    }
    const backup = openDatabase(`${path}.version-1.backup`, { create: false }, MIGRATIONS.slice(0, 1))
    expect(backup.value('SELECT count(*) FROM sentences')).toBe(4)
    closeDatabase(backup)
  })

  test('is refused to an editor if it is damaged, and is not touched', () => {
    const path = join(testFolder(), 'p.treesure')
    new Project(path, { create: true }).close()
    const damaged = readFileSync(path).fill(7, 4096 * 3, 4096 * 6)
    writeFileSync(path, damaged)
    expect(() => new Project(path, { create: false, isExclusive: true })).toThrow(/the project is damaged/)
    expect(readFileSync(path).equals(damaged)).toBe(true)
    expect([isSqliteFile(path), isSqliteFile(`${path}.missing`)]).toEqual([true, false])
  })

  test('finds its sources after their folder has moved', () => {
    const [folder, moved] = [testFolder(), join(testFolder(), 'moved')]
    const project = new Project(join(folder, 'p.treesure'), { create: true })
    const file = { name: 'a.ptb', format: 'brackets', encoding: 'utf-8', fingerprint: 'old', sentences: [] }
    const documents = [join(folder, 'a.ptb'), null].map((path) => ({ ...file, path }))
    project.add({ documents, trees: 'constituency', model: { name: 'atis', normalise: false } })
    project.files.setBase(1, 1, 'new')
    project.close()
    renameSync(folder, moved)
    const again = new Project(join(moved, 'p.treesure'), { create: false })
    onTestFinished(() => again.close())
    expect(again.documents()).toMatchObject([
      { path: join(moved, 'a.ptb'), fingerprint: 'new' },
      { path: null, fingerprint: 'old' },
    ])
  })
})

describe('the lookup tables', () => {
  const WORDS = conllu(`# sent_id = 1
1 Eels eel NOUN _ Case=Nom|Number=Plur 2 nsubj _ Gloss=x|SpaceAfter=No
2 swim swim VERB _ _ 0 root _ _

1 swim swim VERB _ _ 0 root _ _`)

  test('find the sentences that have a term from each list, as they are now', async () => {
    const { project, edit, history } = await projectOf({ 'a.conllu': WORDS })
    const having = (...lists) => project.lookup.having(lists).sort()
    expect([having(['swim']), having(['swim'], ['Number=Plur', 'obj']), having(['swi'])]).toEqual([[1, 2], [1], []])
    const many = Array.from({ length: 20 }, (_, index) => `w${index}`)
    expect([having(['Eels']), having([...many, 'Eels'])]).toEqual([[1], [1, 2]])
    edit(0, { type: 'label', word: 1, deprel: 'obj' })
    expect([having(['obj']), having(['nsubj'])]).toEqual([[1], []])
    history.travel('undo')
    expect([having(['obj']), having(['nsubj'])]).toEqual([[], [1]])
  })

  test('offer the values of the files, commonest first', async () => {
    const { lookup } = (await projectOf({ 'a.conllu': WORDS })).project
    expect(['upos', 'xpos', 'misc', 'comment'].map((field) => lookup.inventory(field))).toEqual([
      ['VERB', 'NOUN'],
      [],
      ['Gloss=x', 'SpaceAfter=No'],
      ['sent_id'],
    ])
  })

  test('learn a person’s labels at once, and a model’s only when they are accepted one by one', async () => {
    const { project, edit, predict, acceptUnseen } = await projectOf({ 'a.txt': 'a\nb\nc' })
    const offered = () => ['phrase', 'function'].flatMap((field) => project.lookup.inventory(field))
    for (const position of [0, 1, 2]) predict(position, GUESS)
    acceptUnseen(0)
    edit(1, { type: 'insert', label: 'NP-SBJ', start: 0, end: 1, isTag: false })
    expect(offered()).toEqual(['NP', '-SBJ'])
    edit(2, ACCEPT)
    expect(offered()).toEqual(['GUESS', 'NP', '-SBJ'])
  })
})
