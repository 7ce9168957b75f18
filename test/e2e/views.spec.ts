import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { conllu } from '../support/conllu'
import { LONG_BRACKETS } from '../support/long-sentence'
import { expect, test } from './harness'

const centreOf = async (element) => {
  const { x, y, width, height } = await element.boundingBox()
  return [x + width / 2, y + height / 2]
}

async function hold(page, source, ...to) {
  await page.mouse.move(...(await centreOf(source)))
  await page.mouse.down()
  await page.mouse.move(...to, { steps: 3 })
}

async function open(launch, home, name, text) {
  writeFileSync(join(home, name), text)
  const window = await launch({ files: [join(home, name)] })
  await window.page.setViewportSize({ width: 1280, height: 720 })
  await window.settled()
  return window
}

test('a long tree is folded, zoomed into and dragged, and the panels are remembered', async ({ launch, home }) => {
  const window = await open(launch, home, 'long.ptb', LONG_BRACKETS)
  const { page, node } = window
  const press = async (keys) => {
    for (const key of keys.split(' ')) await page.keyboard.press(key)
  }
  const selected = page.getByRole('treeitem', { selected: true })
  const items = page.getByRole('treeitem')
  const text = page.getByRole('region', { name: 'Text of the sentence' })
  const all = await items.count()

  await text.getByText('keeper').click()
  await press('ArrowUp ArrowUp Space')
  await expect(selected).toHaveAttribute('aria-expanded', 'false')
  await expect(items).toHaveCount(all - 10)
  expect((await text.locator('.isSelected').allTextContents()).join('')).toBe(
    'the old keeper of the northern lighthouse',
  )
  await press('.')
  await expect(selected).toHaveAccessibleName(/^VP “saw/)
  await text.getByText('northern').click()
  await expect(items).toHaveCount(all)

  await press('ArrowUp z')
  expect(await window.nodes()).toHaveLength(4)
  const trail = page.getByRole('navigation', { name: 'Trail' })
  await expect(trail.getByRole('button')).toHaveText(['Whole sentence', 'S', 'SBAR', 'S', 'NP', 'PP', 'NP'])
  await press('ArrowUp')
  await expect(items.first()).toHaveAccessibleName(/^PP “of/)
  await trail.getByRole('button', { name: 'SBAR' }).click()
  await expect(items.first()).toHaveAccessibleName(/^SBAR/)

  await press('Shift+V')
  const [phrase, parent] = [node(/^PP “at dawn/), node(/^VP “drifting/)]
  await phrase.scrollIntoViewIfNeeded()
  await hold(page, phrase, ...(await centreOf(parent)))
  await expect(page.getByText('PP under VP')).toBeVisible()
  await press('Escape')
  await page.mouse.up()
  await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled()
  await window.edit(() =>
    centreOf(parent)
      .then((to) => hold(page, phrase, ...to))
      .then(() => page.mouse.up()),
  )
  await expect(parent).toHaveAccessibleName(/^VP “drifting toward the rocks at dawn”, pinned/)
  await press('Shift+M')
  await window.edit(() => window.answer('saw'))
  await expect(parent).toHaveAccessibleName(/^VP “drifting toward the rocks”/)

  await press('Shift+Z Shift+V Shift+Space')
  await expect(trail).toBeHidden()
  await expect.poll(() => items.count()).toBeLessThan(all * 0.8)
  const sidebar = page.getByRole('navigation', { name: 'Sentences' })
  await hold(page, page.getByRole('slider', { name: 'Size of the sidebar' }), 350, 300)
  await page.mouse.up()
  await press('Control+i')
  await expect(page.getByRole('complementary')).toBeHidden()
  const { width } = await sidebar.boundingBox()
  expect(width).toBeCloseTo(350, -1)
  await expect.poll(() => readFileSync(join(home, 'settings.json'), 'utf8')).toContain('"isOpen": false')
  await window.quit()

  const again = await launch({ files: [join(home, 'long.ptb')] })
  await expect(again.page.getByRole('treeitem', { expanded: false }).first()).toBeAttached()
  await expect(again.page.getByRole('complementary')).toBeHidden()
  expect((await again.page.getByRole('navigation', { name: 'Sentences' }).boundingBox()).width).toBe(width)
})

test('tiers and translations are read and edited in both views, on any keyboard', async ({ launch, home }) => {
  const window = await open(
    launch,
    home,
    'owls.conllu',
    conllu(`# sent_id = 1
# text = Eulen jagen kleine Mäuse
# text_en = Owls hunt small mice
1 Eulen Eule NOUN _ Number=Plur 2 nsubj _ Gloss=owls
2 jagen jagen VERB _ _ 0 root _ Gloss=hunt
3 kleine klein ADJ _ _ 4 amod _ _
4 Mäuse Maus NOUN _ Number=Plur 2 obj _ Gloss=mice|Note=a`),
  )
  const { page } = window
  const onLayout = (key, code, held = {}) => page.getByRole('tree').dispatchEvent('keydown', { key, code, ...held })
  const glosses = page.locator('[data-tier=Gloss]')
  await expect(page.getByRole('region', { name: 'Text of the sentence' })).toContainText('Owls hunt small mice')

  await page.keyboard.press('Shift+L')
  await page.getByRole('checkbox', { name: 'Gloss' }).check()
  await page.getByRole('button', { name: 'Done' }).click()
  await expect(glosses.locator('.cell')).toHaveText(['owls', 'hunt', '', 'mice'])
  await glosses.locator('.cell').nth(2).dblclick()
  await window.edit(() => window.answer('small'))

  await page.getByRole('button', { name: 'Rows' }).click()
  await page.keyboard.press('ArrowDown')
  await page.keyboard.press('Shift+G')
  await window.edit(() => window.answer('mouse.PL'))
  await expect(glosses).toHaveText(['owls', 'hunt', 'small', 'mouse.PL'])
  expect(await window.exported()).toContain('\tGloss=mouse.PL|Note=a\n')

  await onLayout('b', 'KeyB', { metaKey: process.platform !== 'darwin', ctrlKey: process.platform === 'darwin' })
  await window.edit(() => onLayout('ॆ', 'KeyZ', { [process.platform === 'darwin' ? 'metaKey' : 'ctrlKey']: true }))
  await expect(glosses.last()).toHaveText('mice')
  await onLayout('/', 'KeyQ')
  await expect(page.getByRole('dialog', { name: 'Order or filter the queue' })).toBeVisible()
  await page.keyboard.press('Escape')

  await window.node(/→ 4 “Mäuse”/).click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Fold or unfold the subtree' }).click()
  await expect(page.getByRole('treeitem')).toHaveText(['Eulen', 'jagen', 'kleine Mäuse'])

  await page.setViewportSize({ width: 900, height: 600 })
  await page.getByRole('button', { name: 'More for the project' }).click()
  await page.getByRole('menuitemcheckbox', { name: 'Reparse after edits' }).click()
  await expect.poll(() => readFileSync(join(home, 'settings.json'), 'utf8')).toContain('"reparse": false')
})
