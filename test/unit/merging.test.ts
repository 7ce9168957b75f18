import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { planSaving } from '../../main/services/sources/saving'
import { conllu } from '../support/conllu'
import { following } from '../support/sources'

const sentence = (id, subject, verb, object) =>
  conllu(`${id ? `# sent_id = ${id}\n` : ''}1 ${subject} _ NOUN _ _ 2 nsubj _ _
2 ${verb} _ VERB _ _ 0 root _ _
3 ${object} _ NOUN _ _ 2 obj _ _`)
const [A, B, C, D] = [
  ['a', 'Owls', 'hunt', 'mice'],
  ['b', 'Eels', 'eat', 'worms'],
  ['c', 'Bees', 'make', 'wax'],
  ['d', 'Cats', 'chase', 'moths'],
].map((parts) => sentence(...parts))
const glossed = (text, gloss) => text.replace('nsubj\t_\t_', `nsubj\t_\t${gloss}`)
const relabel = (deprel, word = 3) => ({ type: 'label', word, deprel })
const ACCEPT = { type: 'accept', accepted: true }
const marked = (ours, theirs, base?) =>
  `<<<<<<< HEAD\n${ours}${base ? `||||||| 1a2b3c\n${base}` : ''}=======\n${theirs}>>>>>>> 4d5e6f\n`

describe('a merge of CoNLL-U', () => {
  test('keeps a colleague’s new sentence and gloss beside our edit', async () => {
    const { edit, pull, save } = await following({ 'a.conllu': A + B })
    edit(0, relabel('obl'))
    expect(pull(glossed(A, 'Gloss=owl') + C + B)).toMatchObject({ added: 1, changed: 1, removed: 0, conflicts: 0 })
    expect(save()).toBe(glossed(A, 'Gloss=owl').replace('obj', 'obl') + C + B)
  })

  test('joins the items of one cell, and keeps features sorted', async () => {
    const { rewrite, pull, save } = await following({ 'a.conllu': A })
    const withCells = (feats, misc) => glossed(A, misc).replace('NOUN\t_\t_', `NOUN\t_\t${feats}`)
    rewrite(0, { type: 'raw', text: withCells('Number=Plur', 'Translit=x') })
    pull(withCells('Case=Nom|Person=3', 'Gloss=owl'))
    expect(save()).toBe(withCells('Case=Nom|Number=Plur|Person=3', 'Translit=x|Gloss=owl'))
  })

  test('moves an enhanced arc with our head and their label', async () => {
    const enhanced = (arc) =>
      A.replace('2\tobj\t_', `${arc.replace(':', '\t')}\t${arc}`)
        .replace('root\t_', 'root\t0:root')
        .replace('nsubj\t_', 'nsubj\t2:nsubj')
    const { edit, pull, save } = await following({ 'a.conllu': enhanced('2:obj') })
    edit(0, { type: 'attach', word: 3, head: 1, deprel: 'obj' })
    pull(enhanced('2:appos'))
    expect(save()).toBe(enhanced('1:appos'))
  })

  test('follows words that were cut anew, and ids that were renumbered', async () => {
    const { edit, pull, save } = await following({
      'a.conllu': sentence(1, 'Owls', 'hunt', 'mice') + sentence(2, 'Eels', 'eat', 'worms'),
    })
    edit(0, relabel('obl'))
    const recut = conllu(`# sent_id = 2
1-2 Owls _ _ _ _ _ _ _ _
1 Owl _ NOUN _ _ 3 nsubj _ _
2 s _ PART _ _ 1 case _ _
3 hunt _ VERB _ _ 0 root _ _
4 mice _ NOUN _ _ 3 obj _ _`)
    const theirs = sentence(1, 'Bees', 'make', 'wax') + recut + sentence(3, 'Eels', 'eat', 'worms')
    expect(pull(theirs).conflicts).toBe(0)
    expect(save()).toBe(theirs.replace('3\tobj', '3\tobl'))
  })

  test('tells twin sentences without ids apart by their places', async () => {
    const twin = sentence(null, 'Owls', 'hunt', 'mice')
    const { edit, pull, save } = await following({ 'a.conllu': twin.repeat(3) })
    edit(2, relabel('obl'))
    pull(glossed(twin, 'Gloss=x') + twin + twin)
    expect(save()).toBe(glossed(twin, 'Gloss=x') + twin + twin.replace('obj', 'obl'))
  })

  test('keeps statuses and pins, but no acceptance of a tree that has changed', async () => {
    const { edit, pull, statuses, sentences } = await following({ 'a.conllu': A + B + C + D })
    for (const position of [0, 1, 2]) {
      edit(position, relabel('nsubj:pass', 1))
      edit(position, ACCEPT)
    }
    pull(A + glossed(B, 'Gloss=eel') + C.replace('obj', 'obl') + D.replace('obj', 'obl'))
    expect(statuses()).toEqual(['accepted', 'accepted', 'edited', 'imported'])
    expect([0, 1, 2].map((at) => sentences.at(at).annotation.words[0].pinned)).toEqual(['arc', 'arc', 'arc'])
  })

  test('gives a sentence its status back when it returns with its branch', async () => {
    const { edit, pull, statuses } = await following({ 'a.conllu': A + B })
    edit(1, ACCEPT)
    pull(A)
    expect(statuses()).toEqual(['imported'])
    pull(A + B)
    expect(statuses()).toEqual(['imported', 'accepted'])
  })

  test('that was undone is made again before a save', async () => {
    const { edit, pull, save, history, sentences } = await following({ 'a.conllu': A })
    edit(0, relabel('obl'))
    pull(A + B)
    history.travel('undo')
    expect(sentences.size).toBe(1)
    expect(save()).toBe(A.replace('obj', 'obl') + B)
  })

  test('that was saved and then undone brings back their changes alone', async () => {
    const { arrange, pull, save, history } = await following({ 'a.conllu': A + B })
    await arrange(1, { type: 'deleteSentence' })
    pull(C + A + B)
    expect(save()).toBe(C + A)
    history.travel('undo')
    history.travel('undo')
    expect(save()).toBe(C + A + B)
  })

  test('gives a tree its acceptance back after a stash', async () => {
    const { edit, pull, save, statuses } = await following({ 'a.conllu': A })
    edit(0, relabel('obl'))
    edit(0, ACCEPT)
    const saved = save()
    expect([A, A.replace('obj', 'iobj'), saved].map((text) => (pull(text), statuses()[0]))).toEqual([
      'edited',
      'edited',
      'accepted',
    ])
  })

  test('asks before it removes a flagged sentence, or moves the start of a document', async () => {
    const { arrange, pull, conflicts, save } = await following({ 'a.conllu': `# newdoc\n${A}${B}${C}${D}` })
    await arrange(0, { type: 'flag', note: 'Keep' })
    await arrange(1, { type: 'moveSentence', to: 3 })
    pull(`# newdoc\n${B}${C}${D}`)
    expect(conflicts().map(({ name, clashes }) => [name, clashes[0].ours])).toEqual([
      ['a', 'Flagged'],
      ['b', 'After sentence 4'],
    ])
    expect(save()).toBe(`# newdoc\n${B}${C}${D}`)
  })

  test('warns of an id that both sides have added', async () => {
    const { arrange, pull } = await following({ 'a.conllu': A })
    await arrange(0, { type: 'insertSentences', where: 'after', text: B })
    expect(pull(A + C.replace('= c', '= b')).warnings).toEqual([expect.stringContaining('with the id b')])
  })

  test('adds no sentence twice if the file was written and the project never heard', async () => {
    const { arrange, pull, save } = await following({ 'a.conllu': A })
    await arrange(0, { type: 'insertSentences', where: 'after', text: B })
    expect(pull(A + B)).toMatchObject({ merged: [], added: 0 })
    expect(save()).toBe(A + B)
  })

  test.each([
    ['Windows line breaks', (text) => text.replaceAll('\n', '\r\n')],
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['no blank line at the end', (text) => text.slice(0, -1)],
    ['a licence at the top', (text) => `# Free to use.\n\n${text}`],
    [
      'columns of its own',
      (text) =>
        `# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC MWE\n${text.replace(/^\d.*/gm, '$&\t*')}`,
    ],
  ])('keeps the manner of a file with %s', async (_, vary) => {
    const { edit, pull, save } = await following({ 'a.conllu': vary(A + B) })
    edit(0, relabel('obl'))
    edit(1, relabel('iobj'))
    pull(vary(glossed(A, 'Gloss=owl') + B + C))
    expect(save()).toBe(vary(glossed(A, 'Gloss=owl').replace('obj', 'obl') + B.replace('obj', 'iobj') + C))
  })

  test('takes over their change of line breaks, in our edited sentences too', async () => {
    const { edit, pull, save } = await following({ 'a.conllu': A + B })
    edit(0, relabel('obl'))
    pull((A + B).replaceAll('\n', '\r\n'))
    expect(save()).toBe((A.replace('obj', 'obl') + B).replaceAll('\n', '\r\n'))
  })

  test('keeps a legacy code page', async () => {
    const latin = (text) => iconv.encode(text.replace('Owls', 'Élans'), 'latin1')
    const { edit, pull, save, folder } = await following({ 'a.conllu': latin(A) }, { encoding: 'latin1' })
    edit(0, relabel('obl'))
    pull(latin(A + B))
    save()
    expect(readFileSync(join(folder, 'a.conllu'))).toEqual(latin(A.replace('obj', 'obl') + B))
  })

  test('passes over a file that is gone, empty or garbled, and saving leaves it alone', async () => {
    const { project, edit, pull, sentences, folder, disk } = await following({ 'a.conllu': A + B, 'b.conllu': C })
    edit(0, relabel('obl'))
    for (const [content, cause] of [
      ['', /no sentence/],
      ['1\tx\n\n', /a.conllu:1: expected 10 columns/],
      [`<<<<<<< HEAD\n${A}`, /a.conllu:1: .* has no end/],
    ]) {
      expect(pull(content).warnings).toEqual([expect.stringMatching(cause)])
      expect(planSaving(project, [])).toMatchObject({ drafts: [], refused: [{ state: 'changed' }] })
    }
    rmSync(join(folder, 'a.conllu'))
    expect(pull(C + D, 'b.conllu')).toMatchObject({ added: 1, warnings: [expect.stringContaining('is gone')] })
    expect([sentences.size, disk('b.conllu')]).toEqual([4, C + D])
  })
})

describe('a conflict', () => {
  test('lists each cell, blocks nothing else, and is settled cell by cell', async () => {
    const { edit, pull, save, conflicts, arrange } = await following({ 'a.conllu': A + B })
    for (const [position, command] of [
      [0, relabel('obl')],
      [0, relabel('csubj', 1)],
      [1, relabel('iobj')],
    ])
      edit(position, command)
    const theirs = glossed(A, 'Gloss=owl').replace('obj', 'xcomp').replace('nsubj', 'vocative')
    pull(theirs + B)
    expect(conflicts()[0].clashes).toMatchObject([
      { place: '1 “Owls” DEPREL', ours: 'csubj', theirs: 'vocative' },
      { place: '3 “mice” DEPREL', ours: 'obl', theirs: 'xcomp' },
    ])
    expect(save()).toBe(theirs + B.replace('obj', 'iobj'))
    await arrange(0, { type: 'settle', choices: ['theirs', 'ours'] })
    expect(save()).toBe(theirs.replace('xcomp', 'obl') + B.replace('obj', 'iobj'))
  })

  test('comes of two heads that would make a cycle, and the other cells still merge', async () => {
    const { edit, pull, save, conflicts, arrange } = await following({ 'a.conllu': A })
    edit(0, { type: 'attach', word: 3, head: 1, deprel: 'obj' })
    pull(glossed(A, 'Gloss=owl').replace('2\tnsubj', '3\tnsubj'))
    expect(conflicts()[0].clashes).toEqual([expect.objectContaining({ place: expect.stringContaining('The tree') })])
    await arrange(0, { type: 'settle', choices: 'ours' })
    expect(save()).toBe(glossed(A, 'Gloss=owl').replace('2\tobj', '1\tobj'))
  })

  test('outlasts a second pull, and ends when the file comes to agree', async () => {
    const { edit, pull } = await following({ 'a.conllu': A })
    edit(0, relabel('obl'))
    const theirs = A.replace('obj', 'xcomp')
    expect(
      [theirs, glossed(theirs, 'Gloss=owl') + B, A.replace('obj', 'obl') + B].map((text) => pull(text).conflicts),
    ).toEqual([1, 1, 0])
  })

  test.each([
    ['ours', A + B.replace('obj', 'obl')],
    ['theirs', A + C.replace('obj', 'iobj')],
  ])('comes of a sentence that one side removes and the other edits: %s', async (choices, result) => {
    const { edit, pull, save, arrange, conflicts } = await following({ 'a.conllu': A + B + C })
    edit(1, relabel('obl'))
    await arrange(2, { type: 'deleteSentence' })
    const theirs = A + C.replace('obj', 'iobj')
    expect(pull(theirs).conflicts).toBe(2)
    expect(save()).toBe(theirs)
    for (const { position } of conflicts().reverse()) await arrange(position, { type: 'settle', choices })
    expect(save()).toBe(result)
  })

  test('comes of a sentence that both sides move, to different places', async () => {
    const E = sentence('e', 'Ants', 'farm', 'aphids')
    const { pull, save, arrange, conflicts } = await following({ 'a.conllu': A + B + C + D + E })
    await arrange(0, { type: 'moveSentence', to: 2 })
    pull(B + C + D + E + A)
    expect(conflicts()[0].clashes).toEqual([
      { place: 'Its place', ours: 'After sentence 2', theirs: 'After sentence 4' },
    ])
    await arrange(4, { type: 'settle', choices: 'ours' })
    expect(save()).toBe(B + C + A + D + E)
  })
})

describe('sentences that are split or joined', () => {
  const tree = (...words) => `(S ${words.map((word) => `(N ${word})`).join(' ')})\n`
  const [FIRST, LAST] = [tree('first'), tree('last')]
  const file = (...trees) => FIRST + trees.join('') + LAST
  const [ONE, TWO, THREE] = [tree('a', 'b', 'c', 'd'), tree('e', 'f'), tree('g', 'h')]
  const retagged = (text, word, tag) => text.replace(`(N ${word})`, `(${tag} ${word})`)
  const retag = (word, tag) => (own, at) =>
    own.rewrite(at, { type: 'raw', text: retagged(own.disk().split('\n')[at], word, tag) })
  const split = (word) => (own, at) => own.rewrite(at, { type: 'splitSentence', word })
  const join = (own, at) => own.rewrite(at, { type: 'mergeSentences' })
  const remove = (own, at) => own.arrange(at, { type: 'deleteSentence' })
  const BASE = file(ONE, TWO, THREE)
  const CASES = [
    ['they split what we edit', [retag('d', 'V'), 1], file(tree('a', 'b'), tree('c', 'd'), TWO, THREE)],
    ['we split what they edit', [split(3), 1], retagged(BASE, 'd', 'V')],
    ['both split, in other places', [split(2), 1], file(tree('a', 'b', 'c'), tree('d'), TWO, THREE)],
    ['they join what we edit', [retag('f', 'V'), 2], file(tree(...'abcdef'), THREE)],
    ['we join what they edit', [join, 1], retagged(BASE, 'f', 'V')],
    ['both join, other sentences', [join, 2], file(tree(...'abcdef'), THREE)],
    ['they join what we remove', [remove, 2], file(tree(...'abcdef'), THREE)],
  ]
  async function ourSide([change, at]) {
    const [own, alone] = [await following({ 'a.ptb': BASE }), await following({ 'a.ptb': BASE })]
    for (const side of [own, alone]) await change(side, at)
    return { ...own, ours: alone.save() }
  }

  describe.each(['ours', 'theirs'])('are one conflict, and %s is taken whole', (choices) => {
    test.each(CASES)('where %s', async (_, change, theirs) => {
      const { pull, save, conflicts, arrange, ours } = await ourSide(change)
      pull(theirs)
      expect(save()).toBe(theirs)
      pull(theirs + tree('more'))
      expect(save()).toBe(theirs + tree('more'))
      await arrange(conflicts()[0].position, { type: 'settle', choices })
      expect([conflicts(), save()]).toEqual([[], (choices === 'ours' ? ours : theirs) + tree('more')])
    })

    test.each(CASES)('between git’s markers, where %s', async (_, change, theirs) => {
      const middle = (text) => text.slice(FIRST.length, -LAST.length)
      const { ours } = await ourSide(change)
      const { save, conflicts, arrange } = await following({
        'a.ptb': file(marked(middle(ours), middle(theirs), middle(BASE))),
      })
      await arrange(conflicts()[0].position, { type: 'settle', choices })
      expect([conflicts(), save()]).toEqual([[], choices === 'ours' ? ours : theirs])
    })
  })

  test('merge where the other side’s edit is clear of the cut', async () => {
    const { pull, save, ours } = await ourSide([split(3), 1])
    expect(pull(retagged(BASE, 'a', 'V')).conflicts).toBe(0)
    expect(save()).toBe(retagged(ours, 'a', 'V'))
  })

  test('are not split, joined, moved or deleted while in conflict', async () => {
    const own = await ourSide([retag('e', 'V'), 2])
    own.pull(retagged(BASE, 'e', 'A'))
    for (const [change, at] of [
      [split(2), 2],
      [join, 1],
      [join, 2],
      [remove, 2],
    ])
      await expect(async () => change(own, at)).rejects.toThrow('Sentence 3 is in conflict')
  })
})

describe('git’s conflict markers', () => {
  const line = (text) => /^3\t.*\n/m.exec(text)[0]
  const clashing = (text, ours, theirs, withBase?) =>
    text.replace(
      line(text),
      marked(line(text).replace('obj', ours), line(text).replace('obj', theirs), withBase && line(text)),
    )

  test('open as conflicts, and stay in the file until each is settled', async () => {
    const { conflicts, arrange, save, disk } = await following({
      'a.conllu': clashing(A, 'obl', 'iobj') + B + clashing(C, 'obl', 'iobj'),
    })
    expect(conflicts().map(({ name, clashes }) => [name, clashes.length])).toEqual([
      ['a', 1],
      ['c', 1],
    ])
    const before = disk()
    expect(save()).toBe(before)
    await arrange(0, { type: 'settle', choices: 'ours' })
    expect(save()).toBe(
      `${A.replace('obj', 'obl') + B}<<<<<<< HEAD\n${C.replace('obj', 'obl')}=======\n${C.replace('obj', 'iobj')}>>>>>>> 4d5e6f\n`,
    )
    await arrange(2, { type: 'settle', choices: 'theirs' })
    expect(save()).toBe(A.replace('obj', 'obl') + B + C.replace('obj', 'iobj'))
  })

  test('with a base, merge where only the lines clash', async () => {
    const [old, ours, theirs] = [line(A), line(A).replace('obj', 'obl'), line(A).replace(/_\n/, 'Gloss=x\n')]
    const { conflicts, save } = await following({ 'a.conllu': A.replace(old, marked(ours, theirs, old)) })
    expect(conflicts()).toEqual([])
    expect(save()).toBe(A.replace(old, theirs.replace('obj', 'obl')))
  })

  test.each([
    ['a merge', ['obl', 'iobj']],
    ['a rebase', ['iobj', 'obl']],
  ])('of %s have the project’s side as ours, with its unsaved edits', async (_, sides) => {
    const { edit, save, pull, conflicts, arrange } = await following({ 'a.conllu': A + B })
    edit(0, relabel('obl'))
    save()
    edit(1, relabel('xcomp'))
    pull(clashing(A, ...sides) + B)
    expect(conflicts()[0].clashes).toMatchObject([{ ours: 'obl', theirs: 'iobj' }])
    await arrange(0, { type: 'settle', choices: 'ours' })
    expect(save()).toBe(A.replace('obj', 'obl') + B.replace('obj', 'xcomp'))
  })

  test.each(['Stashed changes', '4d5e6f7 (Relabel)'])(
    'that call the second side “%s” have that as ours',
    async (label) => {
      const { pull, conflicts } = await following({ 'a.conllu': A.replace('obj', 'iobj') })
      pull(clashing(A, 'iobj', 'obl').replace('4d5e6f', label))
      expect(conflicts()[0].clashes).toMatchObject([{ ours: 'obl', theirs: 'iobj' }])
    },
  )

  test('that are settled in another editor end their conflicts', async () => {
    const { pull, sentences } = await following({ 'a.conllu': clashing(A, 'obl', 'iobj') + marked(B, C) })
    expect(pull(A.replace('obj', 'iobj') + C).conflicts).toBe(0)
    expect(Array.from(sentences.each(), ({ name, annotation }) => [name, annotation.words[2].deprel])).toEqual([
      ['a', 'iobj'],
      ['c', 'obj'],
    ])
  })
})

describe('a merge of brackets', () => {
  const TREE = '( (S\n    (NP-SBJ (DT The) (JJ old) (NN owl))\n    (VP (VBD saw)\n      (NP (DT a) (NN mouse)))))\n'

  test('goes node by node, and keeps the layout', async () => {
    const { edit, pull, save } = await following({ 'a.mrg': TREE })
    edit(0, { type: 'insert', label: 'NML', start: 1, end: 3, isTag: false })
    const theirs = TREE.replace('(NP (DT a)', '(NP-TMP (DT a)').replace('(VBD saw)', '(VBD saw) (-NONE- *T*)')
    pull(theirs)
    expect(save()).toBe(theirs.replace('(JJ old) (NN owl)', '(NML (JJ old) (NN owl))'))
  })

  test.each([
    ['cross', TREE.replace('(DT The) (JJ old)', '(X (DT The) (JJ old))'), '(JJ old) (NN owl)', '(X (JJ old) (NN owl))'],
    ['double a phrase', '(S (NP (A a) (B b)) (C c) (D d) (E e))\n'.replace(') (C c)', ' (C c))'), null, null],
  ])('refuses two changes that would %s', async (how, theirs, old, own) => {
    const base = old ? TREE : '(S (NP (A a) (B b)) (C c) (D d) (E e))\n'
    const { rewrite, pull, conflicts } = await following({ 'a.mrg': base })
    rewrite(0, { type: 'raw', text: old ? base.replace(old, own) : '(S (NP (A a) (B b) (C c) (D d)) (E e))' })
    pull(theirs)
    expect(conflicts()[0].clashes).toEqual([expect.objectContaining({ place: expect.stringContaining('The tree') })])
  })
})

describe('saving', () => {
  test('first says what it will change, and names a tree that the parser has replaced', async () => {
    const { edit, arrange, changes, history, sentences, save } = await following({ 'a.conllu': A + B + C + D })
    edit(0, relabel('obl'))
    edit(1, { type: 'reparse' })
    const before = sentences.at(1)
    history.recordPrediction(before, {
      ...before.annotation,
      words: before.annotation.words.map((word, at) => (at === 2 ? { ...word, head: 1 } : word)),
    })
    await arrange(2, { type: 'deleteSentence' })
    expect(changes()).toMatchObject([
      { how: 'removed', name: 'c' },
      { how: 'changed', name: 'a', details: [{ place: '3 “mice” DEPREL', theirs: 'obj', ours: 'obl' }] },
      { how: 'changed', name: 'b', isReparsed: true, details: [{ theirs: '2 “eat”', ours: '1 “Eels”' }] },
    ])
    await arrange(1, { type: 'revert' })
    expect([sentences.at(1).status, save()]).toEqual(['imported', A.replace('obj', 'obl') + B + D])
    expect(changes()).toEqual([])
  })

  test('leaves out a prediction that nobody has touched', async () => {
    const bare = A.replace(/\t\d\t\w+\t/g, '\t_\t_\t')
    const { history, sentences, changes, pull, save } = await following({ 'a.conllu': bare })
    const before = sentences.at(0)
    const words = before.annotation.words.map((word, at) => ({ ...word, head: at, deprel: 'dep' }))
    history.recordPrediction(before, { ...before.annotation, words })
    expect(changes()).toEqual([])
    expect(pull(A).conflicts).toBe(0)
    expect([save(), sentences.at(0).status]).toEqual([A, 'imported'])
  })

  test('parts a sentence that once ended the file from the next, at every later save too', async () => {
    const { arrange, edit, pull, save } = await following({ 'a.conllu': A + B.trimEnd() })
    await arrange(1, { type: 'insertSentences', where: 'after', text: C })
    pull(A + B + D.trimEnd())
    save()
    edit(2, relabel('obl'))
    expect(save()).toBe(A + B + C.replace('obj', 'obl') + D.trimEnd())
  })
})

describe.each([
  ['a.conllu', A + B + C],
  ['a.ptb', '(S (N Owls) (V hunt))\n(S (N Eels) (V eat))\n(S (N Bees) (V hum))\n'],
])('statuses in %s', (name, text) => {
  test('travel only when asked, and then both ways', async () => {
    const [ours, theirs] = [await following({ [name]: text }), await following({ [name]: text })]
    const notes = ({ sentences }) => Array.from(sentences.each(), ({ note }) => note)
    ours.edit(0, ACCEPT)
    await ours.arrange(1, { type: 'flag', note: 'Is it\n*/ right?' })
    expect(ours.save()).toBe(text)
    ours.project.setProperty('sharesStatuses', true)
    theirs.edit(2, ACCEPT)
    theirs.pull(ours.save())
    expect([theirs.statuses(), notes(theirs)]).toEqual([
      ['accepted', 'imported', 'accepted'],
      [null, 'Is it * / right?', null],
    ])

    theirs.edit(0, { type: 'accept', accepted: false })
    await theirs.arrange(1, { type: 'flag', note: null })
    ours.pull(theirs.save())
    expect([ours.statuses(), notes(ours)]).toEqual([
      ['edited', 'imported', 'accepted'],
      [null, null, null],
    ])
    const fresh = await following({ [name]: ours.save() })
    expect([fresh.project.progress().accepted, fresh.changes()]).toEqual([1, []])
    ours.edit(2, { type: 'accept', accepted: false })
    expect(ours.save()).toBe(text)
  })
})
