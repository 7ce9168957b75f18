import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { madeUpArcs } from '../support/made-up-language'
import { fixture } from '../support/paths'
import { expect, test } from './harness'

test('a treebank in another language shows no doubts of the English model, and takes the offer of another', async ({
  home,
  launch,
}) => {
  const file = join(home, 'own.conllu')
  writeFileSync(file, madeUpArcs(10))
  const { page } = await launch({ files: [file], model: 'english-dependency' })
  const line = page.getByRole('region', { name: 'Model' })
  await expect(line).toContainText('english-dependency does not know this language, so its doubts are not shown.')
  await expect(page.getByText('No doubts are shown')).toBeVisible()
  await expect(page.getByText('errors left')).toBeHidden()
  await line.getByRole('button', { name: 'Use a model that fits' }).click()
  await expect(page.getByRole('button', { name: 'Model: multilingual-dependency' })).toBeVisible()

  await page.getByRole('button', { name: /^Learn(t|ing)/ }).click()
  await page.getByRole('combobox', { name: 'own.conllu' }).selectOption('A parser’s output: do not learn')
  await page.keyboard.press('Escape')
  await expect(line.getByRole('button', { name: 'Learn from the imported trees…' })).toBeVisible()
})

test('the Lab renames and deletes a model', async ({ launch }) => {
  const { page, answer } = await launch()
  await page.getByRole('button', { name: 'Lab', exact: true }).click()
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Import a model' }).click(),
  ])
  await chooser.setFiles(fixture('mst-v1.model'))
  await page.getByRole('button', { name: 'Rename mst-v1.model' }).click()
  await answer('Owls')
  await page.getByRole('button', { name: 'Delete Owls' }).click()
  await answer('Delete')
  await expect(page.getByRole('row', { name: /Owls|mst-v1/ })).toHaveCount(0)
})
