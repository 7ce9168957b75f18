import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { conllu } from '../support/conllu'
import { fixture } from '../support/paths'
import { expect, test } from './harness'

const tiny = readFileSync(fixture('tiny.conllu'), 'utf8')

function fileIn(home, name, text) {
  writeFileSync(join(home, name), text)
  return join(home, name)
}

test('three sentences are annotated from no model and with no mouse, and then the model suggests', async ({
  launch,
  home,
}) => {
  const { page, edit, settled, node } = await launch({
    host: 'chromium',
    files: [
      fileIn(home, 'new.txt', 'Pöllö nukkuu. Hiiri juoksee. Kettu syö. Kettu nukkuu.'),
      '--model',
      'empty-dependency',
    ],
  })
  const type = async (key, text) => {
    await page.keyboard.press(key)
    await page.keyboard.type(text)
    await edit('Enter')
  }
  await settled()
  await expect(page.getByText('There is no model yet')).toBeVisible()
  for (let sentence = 0; sentence < 3; sentence++) {
    for (const [upos, deprel] of [
      ['NOUN', 'nsubj'],
      ['VERB', null],
      ['PUNCT', 'punct'],
    ]) {
      await page.keyboard.press('ArrowRight')
      await type('t', upos)
      await type('h', deprel ? '2' : '0')
      if (deprel) await type('l', deprel)
    }
    await edit('Enter')
    await expect(page.getByRole('tree')).toHaveAccessibleName(/Hiiri|Kettu/)
  }
  await expect(page.getByText('3 of 4 accepted')).toBeVisible()
  await expect(node(/^2 “nukkuu” –nsubj→ 1 “Kettu”/)).toBeAttached({ timeout: 30_000 })
})

test('words, tokens, empty nodes and comments are edited, with faults shown, and saved to the source', async ({
  launch,
  home,
}) => {
  const original = conllu(
    '# sent_id = 1\n# text = Dunno why\n1 Dunno know VERB _ _ 0 root _ _\n2 why why ADV _ _ 1 advmod _ _',
  )
  const path = fileIn(home, 'a.conllu', original)
  const { page, edit, settled, answer } = await launch({ files: [path] })
  const ask = async (key, ...answers) => {
    await page.keyboard.press(key)
    for (const text of answers.slice(0, -1)) await answer(text)
    await edit(() => answer(answers.at(-1)))
  }
  await settled()
  await page.keyboard.press('ArrowRight')
  await ask('s', 'Du n no', 'no')
  await expect(page.getByTitle('Multiword token 1-3')).toBeVisible()
  await ask('l', 'aux')
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText('aux must be AUX, not VERB')
  await ask('t', 'AUX')
  await ask('Shift+E', 'I')
  await ask('c', 'note', '# note = slang')
  await page.keyboard.press('Shift+W')
  await page.getByRole('textbox').fill('1\tbroken')
  await expect(page.getByRole('dialog')).toContainText('Line 1: expected 10 columns')
  await page.keyboard.press('Escape')
  await page.keyboard.press('Control+s')
  await page.getByRole('dialog').getByRole('button', { name: 'Save', exact: true }).click()
  await expect(page.getByText('Saved to')).toBeVisible()
  expect(readFileSync(path, 'utf8')).toMatch(/# note = slang\n1-3\tDunno.*\n1\tDu\t_\tAUX.*\n1\.1\tI\t.*\t3:dep\t_\n/)
})

test('search, replace, and settle differences with a second annotator', async ({ launch, home }) => {
  const window = await launch({ files: [fixture('tiny.conllu')] })
  const { page, edit } = window
  await window.settled()
  await page.keyboard.press('/')
  await page.getByLabel('Pattern', { exact: true }).fill('pattern { N []; * -[nsubj]-> N }')
  await page.getByLabel('Replacement').fill('subj')
  await page.keyboard.press('Enter')
  await expect(page.getByRole('navigation', { name: 'Sentences' })).toContainText('nsubj → subj')
  await page.getByRole('button', { name: 'Replace all' }).click()
  await page.getByRole('button', { name: 'Dismiss' }).click()
  expect(await window.exported()).toBe(tiny.replaceAll('\tnsubj\t', '\tsubj\t'))
  await edit(() => page.getByRole('button', { name: 'Undo' }).click())

  await page.getByRole('button', { name: 'Team' }).click()
  const theirs = tiny.replace('\tnsubj\t', '\tobj\t')
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: /^Compare with/ }).click(),
  ])
  await chooser.setFiles(fileIn(home, 'theirs.conllu', theirs))
  await expect(page.getByRole('region', { name: 'Second annotator’s tree' })).toBeVisible()
  await page.getByRole('list', { name: 'Take from the second annotator' }).getByRole('button').click()
  await expect(page.getByRole('region', { name: 'Second annotator’s tree' })).toBeHidden()
  expect(await window.exported()).toBe(theirs)
})

test('hits are clustered, and a rule is previewed as small trees and made where it is ticked', async ({
  launch,
  home,
}) => {
  const [owls, mice] = ['owls', 'mice'].map((noun, at) =>
    conllu(
      `# sent_id = s${at}\n1 feed feed VERB _ _ 0 root _ _\n2 ${noun} _ NOUN _ _ 1 obj _ _\n3 now now ADV _ _ 2 advmod _ _`,
    ),
  )
  const window = await launch({
    host: 'chromium',
    files: [fileIn(home, 'a.conllu', owls + mice + owls.replace('s0', 's2'))],
  })
  const { page } = window
  const sidebar = page.getByRole('navigation', { name: 'Sentences' })
  const search = async (pattern) => {
    await page.getByLabel('Pattern', { exact: true }).fill(pattern)
    await page.keyboard.press('Enter')
  }
  await page.setViewportSize({ width: 1024, height: 700 })
  await window.settled()
  await page.keyboard.press('g')
  await window.answer('s1')
  await expect(page.getByRole('tree')).toHaveAccessibleName(/mice/)
  await page.keyboard.press('/')
  for (const text of ['s1', 'mice now']) {
    await search(text)
    await expect(sidebar.getByRole('listitem')).toHaveText([new RegExp(`^\\s*2 .*${text}.* feed mice now`)])
  }

  await page.getByLabel('Cluster by').fill('N.form')
  await search('pattern { V -[obj]-> N }')
  const clusters = page.getByRole('list', { name: 'Clusters' }).getByRole('button')
  await expect(clusters).toHaveText(['owls 2', 'mice 1'])
  await clusters.last().click()
  await expect(sidebar.getByRole('button', { name: /“feed”/ })).toHaveText([/feed mice now/])

  await page.getByLabel('Cluster by').fill('')
  await search('pattern { V -> N; e: N -[advmod]-> A } commands { del_edge e; add_edge V -[advmod]-> A }')
  await expect(sidebar.getByRole('status')).toHaveText('3 changes')
  await page.getByRole('button', { name: 'Trees…' }).click()
  const sheet = page.getByRole('dialog')
  await expect(sheet.getByRole('img', { name: /^After/ })).toHaveCount(3)
  await sheet.getByRole('checkbox').nth(1).press('Space')
  await expect(sidebar.getByRole('checkbox', { name: /^Replace in sentence 2/, includeHidden: true })).not.toBeChecked()
  const cutOrTiny = (all) =>
    all
      .filter((own) => own.scrollWidth > own.clientWidth + 1 || parseFloat(getComputedStyle(own).fontSize) < 11)
      .map((own) => own.textContent)
  expect(await page.locator(':is(nav, dialog) :is(button, label, p), dialog strong').evaluateAll(cutOrTiny)).toEqual([])
  await sheet.getByRole('button', { name: 'Replace 2' }).click()
  await page.getByRole('button', { name: 'Dismiss' }).click()
  const moved = owls.replace('2\tadvmod', '1\tadvmod')
  await page.setViewportSize({ width: 1440, height: 870 })
  expect(await window.exported()).toBe(moved + mice + moved.replace('s0', 's2'))
})

test('an audit’s suggestion is applied with a key, head words show, and a tree is saved as PNG', async ({
  launch,
  home,
}) => {
  const tree = '(S (NP (DT The) (NN owl)) (VP (VBD saw) (NP (DT a) (NN mouse))))\n'
  const window = await launch({
    host: 'chromium',
    files: [fileIn(home, 't.ptb', tree.repeat(20) + tree.replace('(NP (DT a)', '(ADJP (DT a)'))],
  })
  const { page, edit, answer } = window
  await window.settled()
  await page.getByRole('button', { name: 'Audit', exact: true }).click()
  await page.getByRole('button', { name: 'Audit the gold trees' }).click()
  await page.getByRole('button', { name: /ADJP 3–5/ }).click()
  await expect(window.node(/^ADJP/)).toBeAttached()
  await window.settled()
  await edit('a')
  expect(await window.exported()).toBe(tree.repeat(21))
  await page.keyboard.press('Shift+H')
  await expect(window.node(/^VP \(saw\)/)).toBeAttached()
  await page.keyboard.press('Control+k')
  await answer('PNG')
  const [download] = await Promise.all([page.waitForEvent('download'), answer('PNG')])
  expect(
    readFileSync(await download.path())
      .subarray(1, 4)
      .toString(),
  ).toBe('PNG')
})
