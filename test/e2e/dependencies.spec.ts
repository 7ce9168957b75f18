import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { conllu } from '../support/conllu'
import { fixture } from '../support/paths'
import { expect, test } from './harness'

const tiny = readFileSync(fixture('tiny.conllu'), 'utf8')
const word = (page, id) => page.getByRole('treeitem').nth(id - 1)

async function drag(page, from, to) {
  const { x, y, width } = await to.boundingBox()
  await from.hover()
  await page.mouse.down()
  await page.mouse.move(x + width / 2, y + 12, { steps: 5 })
  await page.mouse.up()
}

test('paste text, fix a tag and a head, and export CoNLL-U', async ({ launch }) => {
  // The linear tagger takes “ships” for a noun.
  const window = await launch({ model: 'english-dependency' })
  const { page, edit, answer } = window
  await window.paste("The crew ships boxes.\n\nShe didn't see it.")
  await page.getByRole('button', { name: 'Choose the columns' }).click()
  await page.getByRole('checkbox', { name: /^Delta/ }).check()
  await page.keyboard.press('Escape')

  await word(page, 3).click()
  await page.keyboard.press('t')
  await edit(() => answer('VERB'))
  await expect(word(page, 4)).toHaveAccessibleName(/^3 “ships” –obj→ 4 “boxes”/)
  await expect(window.node(/just changed/)).toBeAttached()
  await page.keyboard.press('m')
  await edit(() => answer('ship'))
  await edit(() => drag(page, word(page, 3), word(page, 2)))
  await expect(word(page, 2)).toHaveAccessibleName(/^3 “ships” –\w+→ 2 “crew”, pinned/)
  await expect(page.getByRole('row').nth(2)).toContainText('∞')
  await edit('Enter')

  const [first, second] = (await window.exported()).split('\n\n')
  expect(first).toMatch(/^# sent_id = 1\n# text = The crew ships boxes\.\n/)
  expect(first).toMatch(/\n2\tcrew(\t\S+){4}\t3\t.*\n3\tships\tship\tVERB\t\S+\t\S+\t0\troot/)
  expect(second).toContain("\n2-3\tdidn't\t")
})

test('every correction of an imported tree works from the keyboard, and undoing all restores the file', async ({
  launch,
}) => {
  const window = await launch({ files: [fixture('tiny.conllu')] })
  const { page, edit, answer } = window
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  const oda = word(page, 5)
  await window.settled()
  for (const key of 'jj') await edit(key)

  await press('d')
  await expect(oda).toHaveAttribute('aria-selected', 'true')
  await edit('1')
  await expect(oda).toHaveAccessibleName(/^3 “came” –nmod→ 5 “Oda”, pinned/)
  await edit('5')
  await expect(oda).toHaveAccessibleName(/–obl→/)
  await press('Shift+ArrowLeft', 'ArrowLeft')
  await edit('Enter')
  await expect(oda).toHaveAccessibleName(/^1 “A”/)
  await press('h')
  await edit(() => answer('lett'))
  await press('l')
  await edit(() => answer('nmod:from'))
  await press('m')
  await edit(() => answer('oda'))
  expect(await window.exported()).toBe(tiny.replace('2\tnmod', '2\tnmod:from').replace('Oda\tOda', 'Oda\toda'))

  await press('ArrowUp', 'h')
  await answer('5')
  await expect(page.getByRole('alert')).toContainText(/Pinned .* and pinned .* make a cycle/)
  await edit('v')
  await expect(page.getByRole('treeitem', { name: /validated$/ })).toHaveCount(2)
  await oda.click()
  await edit('b')
  await edit('r')
  await expect(oda).toHaveAccessibleName(/^3 “came” –obl→/)
  const before = await window.nodes()
  await press('n')
  await edit('Enter')
  expect(await window.nodes()).not.toEqual(before)

  while (await page.getByRole('button', { name: 'Undo' }).isEnabled()) await edit('Control+z')
  expect(await window.exported()).toBe(tiny)
})

test('right-to-left text runs right to left, and a model of one’s own annotates it', async ({ launch, home }) => {
  const rows = [
    ['قرأ', 0],
    ['الولد', 1],
    ['الكتاب', 1],
  ].map(([form, head], index) => `${index + 1}\t${form}\t_\tX\t_\t_\t${head}\tdep\t_\t_\n`)
  writeFileSync(join(home, 'arabic.conllu'), rows.join(''))
  const window = await launch({ files: [join(home, 'arabic.conllu')] })
  const { page } = window
  await window.settled()
  expect((await word(page, 1).boundingBox()).x).toBeGreaterThan((await word(page, 3).boundingBox()).x)
  await word(page, 1).click()
  await page.keyboard.press('ArrowLeft')
  await expect(word(page, 2)).toHaveAttribute('aria-selected', 'true')

  await page.getByRole('button', { name: /^Model:/ }).click()
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), window.answer('From a file')])
  await chooser.setFiles(fixture('transition-v1.model'))
  await expect(page.getByRole('button', { name: 'Model: transition-v1.model' })).toBeVisible()
  await window.settled()
  await window.edit(() => drag(page, page.locator('[data-arc="3"]'), word(page, 2)))
  await window.edit('r')
  await expect(word(page, 3)).toHaveAccessibleName(/^2 “الولد”.*pinned/)
})

test('enhanced arcs follow an edit, and one in doubt is marked until it is kept or removed', async ({
  launch,
  home,
}) => {
  const text = conllu(`# sent_id = 1
# text = Owls hunt and sleep
1 Owls owl NOUN _ _ 2 nsubj 2:nsubj|4:nsubj _
2 hunt hunt VERB _ _ 0 root 0:root _
3 and and CCONJ _ _ 4 cc 4:cc _
4 sleep sleep VERB _ _ 2 conj 2:conj:and _`)
  writeFileSync(join(home, 'owls.conllu'), text)
  const window = await launch({ files: [join(home, 'owls.conllu')] })
  const { page, edit, answer } = window
  const marked = page.getByTitle('In doubt: “sleep” is no longer conj of “hunt”')
  await window.settled()
  await word(page, 4).click()
  await page.keyboard.press('l')
  await edit(() => answer('parataxis'))
  await expect(marked).toHaveText('nsubj ?')

  await marked.click()
  await edit(() => answer('Keep it'))
  await expect(marked).toBeHidden()
  const relabelled = text.replace('conj\t2:conj:and', 'parataxis\t2:parataxis')
  expect(await window.exported()).toBe(relabelled)
  await edit('Control+z')
  await edit(() => page.getByRole('list', { name: 'Enhanced arcs in doubt' }).getByText('Remove').click())
  expect(await window.exported()).toBe(relabelled.replace('|4:nsubj', ''))
})
