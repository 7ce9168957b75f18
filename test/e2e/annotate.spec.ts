import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { findChromium, findElectron } from '../support/display'
import { fixture } from '../support/paths'
import { expect, test } from './harness'

const FLIGHT = 'book the flight through Houston'
const HIGH =
  '(S (VP (VP (Verb book) (NP (Det the) (Nominal (Noun flight)))) (PP (Prep through) (NP (Proper-Noun Houston)))))\n'

/** The small grammar keeps these tests the same whatever the English model learns. */
async function withFlight(launch, options?) {
  const window = await launch(options)
  await window.paste(FLIGHT)
  await window.page.getByRole('button', { name: /^Model:/ }).click()
  await window.answer('atis')
  await expect(window.node('Nominal “flight through Houston”')).toBeAttached()
  await window.settled()
  return window
}

test('paste text, fix a doubtful node, see the rest change, accept, quit, come back and export', async ({ launch }) => {
  const first = await launch({ model: 'english-constituency' })
  const { page } = first
  await first.paste('She said that the storm would reach the island before morning. Nobody read them.')
  await expect(page.getByRole('navigation').getByRole('listitem')).toHaveCount(2)
  const before = await first.nodes()

  await page.keyboard.press('d')
  await expect(page.getByRole('treeitem', { selected: true })).toHaveAttribute('data-doubt', /[123]/)
  await page.locator('[data-word="2"]').click()
  await page.locator('[data-word="8"]').click({ modifiers: ['Shift'] })
  await page.keyboard.press('i')
  await first.edit(() => first.answer('SBAR'))
  await expect(first.node('SBAR “that the storm … reach the island”, pinned')).toBeAttached()
  await expect(first.node(/just changed/)).toBeAttached()
  const corrected = await first.nodes()
  expect(before).not.toContain('VP “reach the island”')
  expect(corrected).toContain('VP “reach the island”')

  await first.edit('Enter')
  await expect(first.node('S “Nobody read them .”')).toBeAttached()
  await first.quit()

  const second = await launch()
  await second.page.getByRole('button', { name: /^She said that/ }).click()
  await expect(second.node('S “Nobody read them .”')).toBeAttached()
  await second.edit(() => second.page.getByRole('button', { name: /Accepted/ }).click())
  expect(await second.nodes()).toEqual(corrected)
  const lines = (await second.exported()).trimEnd().split('\n')
  expect(lines).toHaveLength(2)
  expect(lines[0]).toContain('(VP (VB reach) (NP (DT the) (NN island)))')
})

test('every correction works from the keyboard, and undoes', async ({ launch }) => {
  const window = await withFlight(launch)
  const { page, edit, node, answer } = window
  const original = await window.nodes()
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  const undo = async () => {
    await edit('Control+z')
    expect(await window.nodes()).toEqual(original)
    await press('Escape')
  }
  const expectHighAttachment = async () => {
    expect(await window.exported()).toBe(HIGH)
    await undo()
  }

  await press('d')
  await expect(page.getByRole('list', { name: 'Alternatives' })).toContainText(/3[78]%/)
  await edit('1')
  await expectHighAttachment()

  await press('d')
  await edit('b')
  await expect(page.getByRole('list', { name: 'Banned' })).toContainText('Houston')
  await expectHighAttachment()

  await press('d')
  await edit('Delete')
  await expectHighAttachment()

  await press('ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowRight', 'ArrowUp')
  await expect(page.getByRole('treeitem', { selected: true })).toHaveAccessibleName(/^Nominal “flight”/)
  await press('Escape')
  await press('.', '.', '.', '.', ']', 'ArrowLeft', 'ArrowLeft')
  await edit('Enter')
  await expect(node('NP “the flight”, pinned')).toBeAttached()
  await expect(node(/^VP “book the flight”.*just changed/)).toBeAttached()
  await expectHighAttachment()

  await press('.', '.', '.', 'Shift+ArrowRight', 'Shift+ArrowRight', 'i')
  await edit(() => answer('VP'))
  await expectHighAttachment()

  await press('n')
  await expect(node('VP “book the flight”')).toBeAttached()
  await edit('Enter')
  await expectHighAttachment()
  await edit('Control+Shift+z')
  await expectHighAttachment()

  await press('.', '.', '.', '.')
  await edit('v')
  await expect(page.getByRole('treeitem', { name: /validated$/ })).toHaveCount(4)
  await expect(node('Nominal “flight through Houston”, 100%')).toBeAttached()
  await undo()

  await press('.', '.', '.', 't')
  await edit(() => answer('Imperative'))
  await expect(page.getByText(/never seen the label of Imperative/)).toBeVisible()
  await press(',', 'l')
  await edit(() => answer('Order-HLN'))
  expect(await window.exported()).toMatch(/\(Order-HLN .*\(Imperative book\)/)
})

test('the mouse drags an edge, and a pin that is in the way is named', async ({ launch }) => {
  const window = await withFlight(launch)
  const { page, edit, node } = window
  const dragEndTo = async (word) => {
    const { x, y, width } = await page.locator(`[data-word="${word}"]`).boundingBox()
    await page.locator('[data-edge=end]').hover()
    await page.mouse.down()
    await page.mouse.move(x + width, y, { steps: 4 })
    await page.mouse.up()
  }
  await node('PP').click()
  await edit(() => page.getByRole('button', { name: 'Pin', exact: true }).click())
  await node('NP “the flight through Houston”').click()
  await dragEndTo(3)
  await expect(page.getByRole('alert')).toHaveText(
    'NP 1–4 “the flight through” would cross pinned PP 3–5 “through Houston”.',
  )
  await edit(() => dragEndTo(2))
  expect(await window.exported()).toBe(HIGH)
})

test('an imported tree changes only when asked, and its function tags and empty elements survive', async ({
  launch,
}) => {
  const window = await launch()
  const { page, edit, node, answer } = window
  await window.choose(page.getByRole('button', { name: /^Open (A project|Text)/ }), fixture('tiny.ptb'))
  await window.settled()
  await edit('j')
  await expect(node(/^NP-SBJ-1 “The mouse”, \d+%/)).toBeAttached()
  expect(await window.exported()).toBe(readFileSync(fixture('tiny.ptb'), 'utf8'))

  await node('S “to hide”').click()
  await page.getByRole('list', { name: 'Empty elements' }).getByRole('button').first().click()
  await edit(() => answer('(NP-SBJ (-NONE- *-1))'))
  await page.keyboard.press('f')
  await edit(() => answer('PRP'))
  await node('VP “hide”').click()
  await page.keyboard.press('e')
  await answer('After')
  await edit(() => answer('*?*'))
  await edit('r')
  expect(await window.exported()).toContain('(S-PRP (NP-SBJ (-NONE- *-1)) (VP (TO to) (VP (VB hide) (-NONE- *?*))))')
})

test('with reparsing off the rest stays, and an edit that has shown outlives a killed process', async ({ launch }) => {
  const first = await withFlight(launch)
  await first.page.getByLabel('Reparse after edits').uncheck()
  const before = await first.nodes()
  await first.node('NP “the flight through Houston”').click()
  await first.edit('Delete')
  const edited = before.filter((name) => name !== 'NP “the flight through Houston”')
  expect(await first.nodes()).toEqual(edited)
  await first.kill()

  const second = await launch()
  await second.page.getByRole('button', { name: /^book the flight/ }).click()
  await second.settled()
  expect(await second.nodes()).toEqual(edited)
  await expect(second.page.getByLabel('Reparse after edits')).not.toBeChecked()
})

test('a long sentence has an overview, markup in a word is only text, and a bad file is explained', async ({
  launch,
  home,
}) => {
  writeFileSync(
    join(home, 'long.ptb'),
    `(S (X <img/src=x/onerror=alert>) ${'(NP (DT the) (NN lighthouse)) '.repeat(20)})`,
  )
  writeFileSync(join(home, 'bad.ptb'), '(S (A a))\n(S (A a)')
  const window = await launch({ files: [join(home, 'long.ptb')] })
  const { page } = window
  await window.settled()
  await expect(page.getByRole('navigation', { name: 'Sentences' })).toContainText('<img/src=x/onerror=alert>')
  await expect(page.getByRole('img', { name: 'Overview' })).toBeVisible()
  await page.keyboard.press('0')
  await expect(page.getByRole('img', { name: 'Overview' })).toBeHidden()
  await page.getByRole('button', { name: 'Files', exact: true }).click()
  await window.choose(page.getByRole('button', { name: 'Add files' }), join(home, 'bad.ptb'))
  await expect(page.getByRole('alert')).toContainText('bad.ptb:2: the tree that starts here lacks a closing bracket')
})

test('Electron’s page is sandboxed and goes nowhere, and its menus reach it', async ({ launch }) => {
  test.skip(!findElectron(), 'Electron is not here.')
  const { app, page, errors } = await launch()
  await expect(page.getByRole('heading', { name: 'Treesure' })).toBeVisible()
  const preferences = await app.evaluate((passed) =>
    (globalThis.electron ?? passed).BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  )
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  const reach = await page.evaluate(async () => {
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.inlineRan = true' }))
    const fetched = await fetch('/').then(
      () => true,
      () => false,
    )
    location.href = '/elsewhere'
    return [typeof require, typeof process, Object.keys(window.treesure), window.inlineRan, fetched, window.open('/')]
  })
  expect(reach).toEqual(['undefined', 'undefined', ['send', 'onMessage'], undefined, false, null])
  await app.evaluate((passed) =>
    (globalThis.electron ?? passed).Menu.getApplicationMenu().getMenuItemById('shortcuts').click(),
  )
  await expect
    .poll(() => page.evaluate(() => [location.href, document.querySelector('dialog')?.ariaLabel]))
    .toEqual(['treesure://workbench/', 'Keyboard shortcuts'])
  expect(errors.splice(0).join()).toContain('Content Security Policy')
})

test('the same workbench runs in Chromium', async ({ launch }) => {
  test.skip(!findChromium(), 'Chromium is not on the PATH.')
  const window = await withFlight(launch, { host: 'chromium' })
  await window.page.keyboard.press('d')
  await window.edit('1')
  await window.page.reload()
  await window.settled()
  expect(await window.exported()).toBe(HIGH)
})
