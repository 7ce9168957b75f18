import { readFileSync } from 'node:fs'
import { LESSONS } from '../../common/lessons'
import { fixture } from '../support/paths'
import { expect, test } from './harness'

async function openLearn(launch, options = {}) {
  const { page } = await launch(options)
  await page.getByRole('button', { name: 'Learn', exact: true }).click()
  const settled = () => expect(page.getByRole('main')).toHaveAttribute('aria-busy', 'false', { timeout: 30_000 })
  await settled()
  return { page, settled, button: (name) => page.getByRole('button', { name, exact: true }) }
}

test('each lesson is walked to its end with the arrow keys', async ({ launch }) => {
  const { page, settled, button } = await openLearn(launch)
  for (const { title } of Object.values(LESSONS)) {
    await button(title).click()
    await settled()
    const steps = Number(/of (\d+)/.exec(await page.getByText(/^Step 1 of/).textContent())[1])
    for (let step = 2; step <= steps; step++) {
      await page.keyboard.press('ArrowRight')
      await page.getByText(`Step ${step} of ${steps}`).waitFor()
    }
    await page.keyboard.press('ArrowLeft')
    await expect(page.getByText(`Step ${steps - 1} of ${steps}`)).toBeVisible()
    await expect(page.getByRole('alert')).toHaveCount(0)
  }
})

test('a student types a grammar, is offered its repair, and exports the chart', async ({ launch }) => {
  const { page, settled, button } = await openLearn(launch, { host: 'chromium' })
  await page.getByLabel('Sentence').fill('pip pip')
  await page.getByRole('textbox', { name: 'Grammar' }).click()
  await page.keyboard.press('Control+a')
  await page.keyboard.type("S -> S S [0.1] | 'pip' [0.4]")
  await expect(page.getByRole('list', { name: 'Remarks on the grammar' })).toContainText('sum to 0.5')
  await button('Normalise').click()
  await settled()
  await button('Play').click()
  await expect(page.getByText(/^Step 3 of/)).toBeVisible()
  await page.keyboard.press('End')
  await settled()
  const [download] = await Promise.all([page.waitForEvent('download'), button('SVG…').click()])
  expect(readFileSync(await download.path(), 'utf8')).toContain('>S .128</text>')
})

test('a lesson file opens as an exercise that is marked, and prints', async ({ launch }) => {
  const { page, settled, button } = await openLearn(launch, { host: 'chromium' })
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Open…').click()])
  await chooser.setFiles(fixture('lesson-v1.lesson'))
  await expect(page.getByLabel('Notes')).toHaveValue('Start with the words.')
  await settled()
  for (const [answer, verdict] of [
    ['VP 1', 'VP does not belong here'],
    ['NP 1', 'Right.'],
  ]) {
    await page.getByLabel('Your answer').fill(answer)
    await page.keyboard.press('Enter')
    await expect(page.getByRole('alert')).toContainText(verdict)
  }
  await button('Print charts…').click()
  await page.emulateMedia({ media: 'print' })
  const [blank, solved] = [0, 1].map((index) => page.getByRole('group', { name: 'Chart' }).nth(index))
  await expect(solved).toContainText('S .4')
  await expect(blank).not.toContainText('S .4')
})
