/** Takes the pictures in docs/images/ from the built workbench. */
import { join } from 'node:path'
import provideDisplay from './display'
import { ROOT, scratchFolder } from './paths'
import { openWindow } from './window'

const GOLD =
  '(S (NP (DT The) (NN keeper)) (VP (VBD watched) (NP (DT the) (NN ship)) (PP (IN with) (NP (DT a) (NN telescope))) (PP (IN from) (NP (DT the) (NN tower)))) (. .))'

const stopDisplay = await provideDisplay()
const home = scratchFolder()
const window = await openWindow(home.path)
const { page } = window
const save = async (name) => {
  await page.waitForTimeout(1500)
  await page.screenshot({ path: join(ROOT, 'docs/images', `${name}.png`) })
}

await page.getByRole('button', { name: /^Try the sample/ }).click()
await window.settled()
await page.keyboard.press('d')
await window.edit('1')
for (const key of ['Enter', 'j', 'j']) await window.edit(key)
await page.keyboard.press('d')
await save('annotate')

await page.keyboard.press('Control+2')
await page.getByRole('textbox', { name: 'Sentence' }).fill(GOLD)
await page.keyboard.press('Enter')
await page.getByRole('region', { name: 'Panel 3' }).getByText('missed').waitFor()
await page.getByRole('row').nth(1).click()
await save('compare')

await page.getByRole('button', { name: 'Close the project' }).click()
await page.getByRole('button', { name: 'English dependencies' }).click()
await page.getByRole('button', { name: /^Try the sample/ }).click()
await window.settled()
for (const key of 'jj') await window.edit(key)
await page.keyboard.press('d')
await save('dependencies')

await window.quit()
stopDisplay()
home.remove()
