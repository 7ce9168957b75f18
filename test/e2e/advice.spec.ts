import { expect, test } from './harness'

test('the question is answered with a key and undone in one step, and the best trees all read differently', async ({
  launch,
}) => {
  const window = await launch({ model: 'atis' })
  const { page, edit, node } = window
  const inspector = page.getByRole('complementary', { name: 'Inspector' })
  const question = inspector.getByRole('region', { name: 'Question' })
  await window.paste('book the flight through Houston')
  const original = await window.nodes()

  await expect(question).toContainText(/Is “.*flight.*” one (NP|Nominal)\?/)
  await page.keyboard.press('Control+i')
  await expect(question).toBeHidden()
  await page.keyboard.press('Shift+Y')
  await page.keyboard.press('Control+i')
  await expect(question).toBeVisible()
  await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled()
  await edit('y')
  await expect(page.getByRole('treeitem', { name: /pinned/ })).toHaveCount(1)
  await expect(question).toBeHidden()
  await edit('Control+z')
  await edit('Shift+Y')
  await expect(node('NP “the flight”')).toBeAttached()
  await edit('Control+z')
  expect(await window.nodes()).toEqual(original)

  await inspector.evaluate((aside) => (aside.style.width = '240px'))
  await page.keyboard.press('d')
  const rows = await inspector.getByRole('list', { name: 'Best trees' }).locator('.text').allInnerTexts()
  expect(rows[0]).toContain('The tree as shown')
  expect(new Set(rows).size).toBe(rows.length)
  const illegible = await inspector
    .locator('button, button *, h2, p')
    .evaluateAll((all) =>
      all
        .filter((own) => own.scrollWidth > own.clientWidth + 1 || parseFloat(getComputedStyle(own).fontSize) < 11)
        .map((own) => own.textContent),
    )
  expect(illegible).toEqual([])
})
