import { fixture } from '../support/paths'
import { expect, test } from './harness'

const button = (page, name) => page.getByRole('button', { name, exact: true })
const encodersOf = ({ app }) =>
  app.evaluate((passed) =>
    (globalThis.electron ?? passed).app
      .getAppMetrics()
      .flatMap(({ name, pid }) => (name === 'Treesure encoder' ? [pid] : [])),
  )

test('new text gets the neural model, and the workbench outlives its encoder', async ({ launch }) => {
  const window = await launch()
  test.skip(!window.app, 'Only Electron lists its processes.')
  await window.paste('The keeper watched the ship.')
  await expect(button(window.page, 'Model: english-neural-constituency')).toBeVisible()
  expect(await window.nodes()).toContain('VP “watched the ship”')

  const [first] = await encodersOf(window)
  process.kill(first, 'SIGKILL')
  await window.paste('An owl flew over the barn.')
  await expect(window.node(/^PP\S* “over the barn”/)).toBeAttached()
  expect((await encodersOf(window)).filter((pid) => pid !== first)).toHaveLength(1)
})

test('on WebAssembly, dependencies are parsed, and compared with the linear model’s', async ({ launch }) => {
  const window = await launch({ env: { TREESURE_ENCODER_RUNTIME: 'wasm' } })
  const { page } = window
  await button(page, 'English dependencies').click()
  await window.paste('The keeper watched the ship.')
  await expect(window.node(/–obj→ 5 “ship”/)).toBeAttached()
  await page.keyboard.press('Control+2')
  await expect(page.getByRole('combobox', { name: 'Model' })).toHaveValue('english-neural-dependency')
  await page.getByRole('combobox', { name: 'Beside' }).selectOption('english-dependency')
  for (const name of ['Panel 1', 'Panel 2'])
    await expect(page.getByRole('region', { name }).getByRole('treeitem', { name: /–obj→ 5 “ship”/ })).toBeAttached()
})

test('the Lab trains heads, starting with a built-in model’s', async ({ launch }) => {
  const { page } = await launch()
  await button(page, 'Lab').click()
  await button(page, 'Train a model').click()
  await page.getByLabel('Kind').selectOption('span')
  await page.getByLabel('Start with').selectOption('english-neural-constituency')
  await page.getByLabel('train files').setInputFiles(fixture('tiny.ptb'))
  await page.getByLabel('Epochs').fill('2')
  await button(page, 'Train').click()
  await expect(page.getByRole('row', { name: /my-model/ })).toContainText('span', { timeout: 30_000 })
})
