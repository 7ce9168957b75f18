import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { UserError } from '../../common/errors'
import { DEPENDENCY_RULES } from '../../main/services/project/dependency-rules'
import { conlluOf } from '../../main/services/project/stored-conllu'
import { treesure } from '../support/cli'
import { conllu } from '../support/conllu'
import { enhancedFaults, randomArcCommand, unmirrored } from '../support/enhanced'
import { testFolder } from '../support/services'
import { opened } from '../support/sessions'

const BARN = conllu(`# sent_id = shared
# text = Owls hunt in barns and sleep
1 Owls owl NOUN _ _ 2 nsubj 2:nsubj|6:nsubj _
2 hunt hunt VERB _ _ 0 root 0:root _
3 in in ADP _ _ 4 case 4:case _
4 barns barn NOUN _ _ 2 obl 2:obl:in _
5 and and CCONJ _ _ 6 cc 6:cc _
6 sleep sleep VERB _ _ 2 conj 2:conj:and _

# sent_id = relative
# text = Mice that hide live
1 Mice mouse NOUN _ _ 4 nsubj 3:nsubj|4:nsubj _
2 that that PRON _ _ 3 nsubj 1:ref _
3 hide hide VERB _ _ 1 acl:relcl 1:acl:relcl _
4 live live VERB _ _ 0 root 0:root _

# sent_id = gapped
# text = Owls eat mice and bats moths
1 Owls owl NOUN _ _ 2 nsubj 2:nsubj _
2 eat eat VERB _ _ 0 root 0:root _
3 mice mouse NOUN _ _ 2 obj 2:obj _
4 and and CCONJ _ _ 5 cc 5.1:cc _
5 bats bat NOUN _ _ 2 conj 5.1:nsubj _
5.1 eat eat VERB _ _ _ _ 2:conj:and _
6 moths moth NOUN _ _ 5 orphan 5.1:obj _

# sent_id = particle
# text = Fly out of barns
1 Fly fly VERB _ _ 0 root 0:root _
2 out out ADP _ _ 1 compound:prt 1:compound:prt _
3 of of ADP _ _ 2 fixed 2:fixed _
4 barns barn NOUN _ _ 1 obj 1:obj _`)

const label = (word, deprel) => ({ type: 'label', word, deprel })
const attach = (word, head, deprel) => ({ type: 'attach', word, head, deprel })
const depsOf = ({ sheet }) => sheet.rows.map(({ deps }) => deps).join(' ')
const doubtsOf = ({ sheet }) => sheet.doubtedArcs.map(({ row, arc, reason }) => `${row} ${arc} ${reason}`)

async function after(position, commands, text = BARN) {
  const { edit } = await opened(text)
  return commands.map((command) => edit(position, command)).at(-1)
}

describe('a mirror', () => {
  test.each([
    ['a new head and label, with its suffix', [attach(4, 1, 'nmod')], '1:nmod:in'],
    ['a subtype', [label(4, 'obl:arg')], '2:obl:arg:in'],
    ['a subtype that takes no suffix', [label(4, 'obl:agent')], '2:obl:agent'],
    ['a label that takes none', [label(4, 'obj')], '2:obj'],
    ['the loss of its marker', [attach(3, 2, 'compound:prt')], '2:obl'],
    ['its marker’s lemma', [{ type: 'tag', word: 3, field: 'lemma', value: 'inside' }], '2:obl:inside'],
    ['a change of family', [label(4, 'conj')], '2:conj:and'],
    ['its word to the root', [attach(4, 0)], '0:root'],
  ])('follows %s', async (_, commands, expected) =>
    expect((await after(0, commands)).sheet.rows[3].deps).toBe(expected),
  )

  test('takes a new marker only in a file that has suffixes', async () => {
    const commands = [attach(2, 4, 'case'), label(4, 'obl')]
    expect(depsOf(await after(3, commands))).toBe('0:root 4:case 2:fixed 1:obl:out_of')
    expect(depsOf(await after(3, commands, BARN.replace('obl:in', 'obl')))).toBe('0:root 4:case 2:fixed 1:obl')
  })

  test('keeps a grammatical case in step with the word’s', async () => {
    const text = BARN.replace('_\t2\tobl\t2:obl:in', 'Case=Loc\t2\tobl\t2:obl:in:loc')
    const accusative = { type: 'tag', word: 4, field: 'feats', value: 'Case=Acc' }
    expect((await after(0, [accusative], text)).sheet.rows[3].deps).toBe('2:obl:in:acc')
    expect((await after(0, [attach(3, 2, 'dep')], text)).sheet.rows[3].deps).toBe('2:obl:loc')
  })

  test('follows an edit of the raw text, unless its DEPS were typed too', async () => {
    const { session, edit } = await opened(BARN)
    const { raw } = session.open(0).sheet
    const typed = raw.replace('\tconj\t', '\tparataxis\t').replace('2\tobl\t2:obl:in', '1\tnmod\t1:nmod:at')
    const sentence = edit(0, { type: 'raw', text: typed })
    expect(depsOf(sentence)).toBe('2:nsubj|6:nsubj 0:root 4:case 1:nmod:at 6:cc 2:parataxis')
    expect(doubtsOf(sentence)).toEqual(['1 6:nsubj “sleep” is no longer conj of “hunt”'])
  })

  test('goes with a word that is merged away', async () => {
    const sentence = await after(0, [{ type: 'mergeWords', word: 3 }])
    expect(depsOf(sentence)).toBe('2:nsubj|5:nsubj 0:root 2:obl 5:cc 2:conj:and')
  })

  test('is not made up where the file has none', async () => {
    const text = BARN.replace(/\t[\d.]+:\S+\t/g, '\t_\t').replace('nsubj\t_', 'nsubj\t6:nsubj')
    expect(depsOf(await after(0, [label(4, 'obj')], text))).toBe('6:nsubj _ _ _ _ _')
    expect(depsOf(await after(1, [label(1, 'obj')], text))).toBe('_ _ _ _')
  })

  test('follows a whole new tree, and goes back with undo', async () => {
    const { session, file } = await opened(BARN)
    const before = session.project.sentences.at(0)
    const [theirs] = DEPENDENCY_RULES.readTrees(BARN.replace('2\tobl', '1\tnmod'), 'f', () => {})
    session.record('adopt', [{ before, after: { annotation: theirs.annotation } }])
    expect(await file()).toBe(BARN.replace('2\tobl\t2:obl:in', '1\tnmod\t1:nmod:in'))
    session.travel('undo')
    expect(await file()).toBe(BARN)
  })

  test('follows replace', () => {
    const path = join(testFolder(), 'barn.conllu')
    writeFileSync(path, BARN)
    const { out } = treesure(['replace', '--set', 'deprel=nmod', 'pattern { N [lemma=barn]; V -[obl]-> N }', path])
    expect(out).toBe(BARN.replace('obl\t2:obl:in', 'nmod\t2:nmod:in'))
  })

  test('is written with the line ends that the file has', async () => {
    const text = BARN.replaceAll('\n', '\r\n')
    const { edit, file } = await opened(text)
    edit(0, label(4, 'nmod'))
    expect(await file()).toBe(text.replace('obl\t2:obl:in', 'nmod\t2:nmod:in'))
  })
})

describe('another arc', () => {
  test.each([
    ['nothing that it rests on', 0, attach(4, 6), []],
    ['the conjunct', 0, label(6, 'advcl'), ['1 6:nsubj “sleep” is no longer conj of “hunt”']],
    ['a rival', 0, attach(4, 6, 'nsubj'), ['1 6:nsubj “sleep” now has the subject “barns”']],
    ['its own word, to the same place', 0, attach(1, 6), []],
    ['the antecedent’s own role', 1, label(1, 'obj'), []],
    ['the pronoun', 1, label(2, 'obj'), [/^1 3:nsubj “that” is no longer nsubj/, /^2 1:ref /]],
    ['the word that stands for an empty node', 2, label(5, 'parataxis'), [/^5 5.1:nsubj /, /^5.1 2:conj:and /]],
  ])('stays, and is in doubt as it should be, after a change of %s', async (_, position, command, expected) =>
    expect(doubtsOf(await after(position, [command]))).toEqual(expected.map((doubt) => expect.stringMatching(doubt))),
  )

  test('stays in doubt through rewrites, until the tree is as it was', async () => {
    const { edit } = await opened(BARN)
    edit(0, label(6, 'advcl'))
    expect(doubtsOf(edit(0, { type: 'cell', row: '1', column: 'MISC', value: 'A=b' }))).toHaveLength(1)
    const back = edit(0, label(6, 'conj'))
    expect([doubtsOf(back), back.sheet.rows[5].deps]).toEqual([[], '2:conj:and'])
    edit(0, { type: 'form', word: 4, form: 'sheds' })
    edit(0, label(6, 'advcl'))
    const split = edit(0, { type: 'splitWord', word: 1, parts: ['Ow', 'ls'], head: 1 })
    expect(doubtsOf(split)).toEqual(['2 7:nsubj “sleep” is no longer conj of “hunt”'])
  })

  test('is kept or removed in one step, and a word without arcs takes its basic one', async () => {
    const { session, edit } = await opened(BARN)
    const settle = (row, arc, keep) => edit(1, { type: 'settleArcs', arcs: [{ row, arc }], keep })
    edit(1, label(2, 'obj'))
    expect(doubtsOf(settle('1', '3:nsubj', true))).toEqual([expect.stringMatching(/^2 1:ref/)])
    const settled = settle('2', '1:ref', false)
    expect([depsOf(settled), doubtsOf(settled)]).toEqual(['3:nsubj|4:nsubj 3:obj 1:acl:relcl 0:root', []])
    expect(() => settle('2', '1:ref', true)).toThrow('no enhanced arc 1:ref')
    session.travel('undo')
    expect(doubtsOf(session.travel('undo'))).toHaveLength(2)
  })
})

test('random edits keep the graph valid, move every mirror and drop no other arc, and going back restores the bytes', () => {
  const sentences = DEPENDENCY_RULES.readTrees(BARN, 'f', () => {})
  const others = [['1 6:nsubj'], ['1 3:nsubj', '2 1:ref'], ['4 5.1:cc', '5 5.1:nsubj', '6 5.1:obj'], []]
  const property = fc.property(fc.nat(3), fc.infiniteStream(fc.nat(10_000)), (position, stream) => {
    const pick = (count) => stream.next().value % count
    const first = sentences[position]
    let { annotation } = first
    for (let step = 0; step < 8; step++) {
      const command = randomArcCommand(first.words.length, pick)
      annotation = DEPENDENCY_RULES.run(annotation, command, first.words).annotation
      annotation = DEPENDENCY_RULES.run(annotation, { type: 'release' }, first.words).annotation
      const written = conlluOf({ ...first, annotation })
      expect(enhancedFaults(written.lines)).toEqual([])
      expect(unmirrored(conlluOf(first))).toEqual(expect.arrayContaining(unmirrored(written)))
      const rows = written.lines.map((line) => line.split('\t'))
      const arcs = rows.flatMap((cells) => cells[8]?.split('|').map((arc) => `${cells[0]} ${arc}`) ?? [])
      expect(arcs).toEqual(expect.arrayContaining(others[position]))
    }
    const words = annotation.words.map((word, at) => ({ ...word, ...first.annotation.words[at] }))
    expect(conlluOf({ ...first, annotation: { ...annotation, words } }).lines.join('\n')).toBe(first.source.text)
  })
  fc.assert(property, { numRuns: 200 })
})

test('among random rewrites too, the graph stays valid, each doubt names an arc, and undo restores the bytes', async () => {
  let doubts = 0
  const property = fc.asyncProperty(fc.infiniteStream(fc.nat(10_000)), async (stream) => {
    const pick = (count) => stream.next().value % count
    const { session, edit, file } = await opened(BARN)
    for (let step = 0; step < 20; step++) {
      const position = pick(session.project.sentences.size)
      const { words, sheet: old } = session.open(position)
      const word = 1 + pick(words.length)
      const rewrites = [
        { type: 'mergeWords', word },
        { type: 'splitWord', word, parts: ['a', 'b'], head: pick(2) },
        { type: 'splitSentence', word },
        { type: 'mergeSentences' },
        { type: 'raw', text: old.raw },
        { type: 'settleArcs', arcs: old.doubtedArcs.map(({ row, arc }) => ({ row, arc })), keep: pick(2) === 0 },
      ]
      try {
        edit(position, pick(2) === 0 ? randomArcCommand(words.length, pick) : rewrites[pick(rewrites.length)])
      } catch (error) {
        if (!(error instanceof UserError)) throw error
      }
      const { sheet } = session.open(position)
      expect(enhancedFaults(sheet.raw.split('\n')), sheet.raw).toEqual([])
      expect(await file()).toContain(sheet.raw)
      for (const { row, arc } of sheet.doubtedArcs)
        expect(sheet.rows.find(({ id }) => id === row).deps.split('|')).toContain(arc)
      doubts += sheet.doubtedArcs.length
    }
    while (session.travel('undo'));
    expect(await file()).toBe(BARN)
    session.close()
  })
  await fc.assert(property, { numRuns: 40, endOnFailure: true })
  expect(doubts).toBeGreaterThan(20)
})
