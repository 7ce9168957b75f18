import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import axe from 'axe-core'
import { conllu } from '../support/conllu'
import { expect, test } from './harness'

const OWLS = conllu(`# sent_id = 1
# text = Owls don't hunt
1 Owls owl NOUN _ Number=Plur 4 nsubj _ _
2-3 don't _ _ _ _ _ _ _ _
2 do do AUX _ _ 4 aux _ _
3 n't not PART _ _ 4 advmod _ _
4 hunt hunt VERB _ _ 0 root _ _`)

test('the word table edits like a spreadsheet, and loses no key', async ({ launch, home }) => {
  writeFileSync(join(home, 'owls.conllu'), OWLS)
  const window = await launch({ host: 'chromium', files: [join(home, 'owls.conllu')], model: 'empty-dependency' })
  const { page } = window
  const { keyboard } = page
  const press = async (...keys) => {
    for (const key of keys) await keyboard.press(key)
  }
  const column = (at) => page.getByRole('grid').locator(`td:nth-child(${at})`)
  const field = page.getByRole('combobox', { name: / of \d/ })
  await window.settled()

  await page.getByRole('button', { name: 'Choose the columns' }).click()
  await page.getByLabel('New key of MISC').fill('Gloss')
  await press('Enter', 'Escape')
  await expect(page.getByRole('columnheader', { name: 'Gloss' })).toBeVisible()
  await press('F6', 'ArrowRight')
  await keyboard.type('birds\n\n\ndo\njust so\n')
  await expect(column(3)).toHaveText(['birds', '', 'do', 'just so', ''])

  // An input method starts the draft, as a typed letter does.
  const cdp = await page.context().newCDPSession(page)
  await cdp.send('Input.imeSetComposition', { text: 'lie', selectionStart: 3, selectionEnd: 3 })
  await cdp.send('Input.insertText', { text: '猎' })
  await press('Tab', 'Tab')
  await keyboard.type('no un\n')
  await expect(page.getByRole('alert')).toHaveText('UPOS cannot hold a space.')
  await expect(field).toHaveValue('no un')
  await press('Escape')
  await keyboard.type('no')
  await page.evaluate(axe.source)
  expect((await page.evaluate(() => globalThis.axe.run({ preload: false }))).violations).toEqual([])
  await press('Tab', 'Tab')
  await keyboard.type('sing|case=n\n')
  await expect(column(7).last()).toHaveText('Case=NomNumber=Sing')

  // The second head would close a cycle of pins, which only the service knows. What was typed after it is still entered.
  await press('ArrowRight', 'ArrowUp')
  await keyboard.type('do')
  await press('Shift+Enter')
  await press('3', 'Tab', 'c', 'o', 'p', 'Enter')
  await expect(column(9).nth(2)).toHaveText('cop')
  await expect(
    column(8)
      .nth(2)
      .getByTitle(/make a cycle/),
  ).toHaveText('3')

  await column(4).nth(2).click()
  await press('Shift+ArrowRight', 'Control+c', 'Control+Home', 'ArrowRight', 'ArrowRight', 'Control+v')
  await press('Control+Shift+ArrowDown', 'Control+d')
  await expect(column(5)).toHaveText(['AUX', '', 'AUX', 'AUX', 'AUX'])
  await press('Delete', 'Control+z', 'Control+z')
  await expect(column(5)).toHaveText(['AUX', '', 'AUX', 'PART', 'NOUN'])

  await press('Escape', 'Escape', 'f')
  await window.edit(() => window.answer('-num'))
  expect(await window.exported()).toBe(
    conllu(`# sent_id = 1
# text = Owls don't hunt
1 Owls do AUX _ _ 4 nsubj _ Gloss=birds
2-3 don't _ _ _ _ _ _ _ _
2 do do AUX _ _ 4 cop _ Gloss=do
3 n't not PART _ _ 2 advmod _ Gloss=just~so
4 hunt hunt NOUN _ Case=Nom|Number=Sing 0 root _ Gloss=猎`).replace('~', ' '),
  )
})
