import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { conllu } from '../support/conllu'
import { fixture } from '../support/paths'
import { expect, test } from './harness'

const sentence = (id, subject, verb, object) =>
  conllu(`# sent_id = ${id}
# text = ${subject} ${verb} ${object}
1 ${subject} _ NOUN _ _ 2 nsubj _ _
2 ${verb} _ VERB _ _ 0 root _ _
3 ${object} _ NOUN _ _ 2 obj _ _`)
const TREEBANK = `# newdoc id = wood\n${sentence('wood-1', 'Owls', 'hunt', 'mice')}${sentence('wood-2', 'Bees', 'make', 'wax')}# newdoc id = pond\n${sentence('pond-1', 'Eels', 'eat', 'worms')}`
const model = fixture('mst-v1.model')

const SETTINGS = ['user.name=Test', 'user.email=test@example.invalid', 'commit.gpgsign=false', 'core.autocrlf=false']
const git = (folder, ...args) =>
  execFileSync('git', [...SETTINGS.flatMap((setting) => ['-c', setting]), ...args], {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
  })

function twoClones(home) {
  const [origin, first, second] = ['origin', 'first', 'second'].map((name) => join(home, name))
  mkdirSync(origin)
  git(origin, 'init', '--bare', '--initial-branch=main')
  git(home, 'clone', origin, first)
  writeFileSync(join(first, 'bank.conllu'), TREEBANK)
  git(first, 'add', '.')
  git(first, 'commit', '-m', 'Start')
  git(first, 'push', 'origin', 'HEAD:main')
  git(home, 'clone', origin, second)
  return [first, second]
}

async function goTo({ page, answer, settled }, id) {
  await page.keyboard.press('g')
  await answer(id)
  await expect(page.locator('nav [aria-current=true]')).toContainText(id)
  await settled()
}

async function relabel(window, id, word, label) {
  await goTo(window, id)
  await window.node(new RegExp(`“${word}”`)).click()
  await window.page.keyboard.press('l')
  await window.edit(() => window.answer(label))
}

async function save({ page }, shown) {
  await page.keyboard.press('Control+s')
  await expect(page.getByRole('region', { name: 'Changes' })).toContainText(shown)
  await page.keyboard.press('Enter')
  await expect(page.getByText(/^Saved to/)).toBeVisible()
}

const changedLines = (folder) => git(folder, 'diff', '--unified=0').match(/^[-+](?![-+]).*/gm)

test('two people annotate their own clones, and after a pull the diff holds only one’s own edits', async ({
  home,
  launch,
}) => {
  const [first, second] = twoClones(home)
  const open = (folder) => launch({ files: [folder], model, env: { TREESURE_HOME: `${folder}-home` } })
  const one = await open(first)
  await one.settled()
  await relabel(one, 'wood-1', 'Owls', 'vocative')
  await relabel(one, 'pond-1', 'worms', 'iobj')
  await one.page.keyboard.press('Shift+N')
  await one.page.getByRole('textbox', { name: /^Insert after/ }).fill(sentence('pond-2', 'Pike', 'chase', 'roach'))
  await one.page.keyboard.press('Control+Enter')
  await expect(one.page.locator('nav [aria-current=true]')).toContainText('pond-2')
  await save(one, '3 sentences will change')
  await one.quit()

  const two = await open(second)
  const { page } = two
  await two.settled()
  await relabel(two, 'wood-1', 'mice', 'obl')
  await relabel(two, 'pond-1', 'worms', 'xcomp')
  git(first, 'commit', '-am', 'Annotate')
  git(first, 'push', 'origin', 'HEAD:main')
  git(second, 'pull', '--ff-only')
  await expect(
    page.getByText('Merged bank.conllu: 1 sentence changed and 1 added. 1 sentence is in conflict.'),
  ).toBeVisible()

  await save(two, '1 sentence in conflict will stay')
  const mice = ['-3\tmice\t_\tNOUN\t_\t_\t2\tobj\t_\t_', '+3\tmice\t_\tNOUN\t_\t_\t2\tobl\t_\t_']
  expect(changedLines(second)).toEqual(mice)

  await page.keyboard.press('Shift+C')
  await page.getByRole('radio', { name: 'Yours: xcomp' }).check()
  await page.getByRole('button', { name: 'Take what is chosen' }).click()
  await expect(page.getByRole('button', { name: '1 sentence in conflict' })).toBeHidden()
  await save(two, 'iobj → xcomp')
  expect(changedLines(second)).toEqual([
    ...mice,
    '-3\tworms\t_\tNOUN\t_\t_\t2\tiobj\t_\t_',
    '+3\tworms\t_\tNOUN\t_\t_\t2\txcomp\t_\t_',
  ])
})

test('documents, flags and what is left', async ({ home, launch }) => {
  const file = join(home, 'bank.conllu')
  writeFileSync(file, TREEBANK)
  const window = await launch({ files: [file], model })
  const { page, answer } = window
  await window.settled()
  const list = page.getByRole('navigation', { name: 'Sentences' })
  await expect(list).toContainText(/bank\.conllu\s*§ wood\s*§ pond/)
  await expect(page.getByRole('button', { name: 'After: Bees make wax' })).toBeVisible()

  await page.keyboard.press('Shift+F')
  await answer('Is it generic?')
  await expect(page.getByText('⚑ Is it generic?')).toBeVisible()
  await page.keyboard.press('Shift+O')
  await page.getByRole('button', { name: 'Move pond up' }).click()
  await expect(list).toContainText(/§ pond\s*§ wood/)
  await page.getByRole('button', { name: 'Remove pond' }).click()
  await expect(list).not.toContainText('Eels')
  await page.getByRole('checkbox', { name: /Write acceptances/ }).check()
  await page.getByRole('dialog').getByRole('button', { name: 'Undo' }).click()
  await expect(page.getByRole('button', { name: 'Remove pond' })).toBeVisible()
  writeFileSync(join(home, 'more.conllu'), sentence('more-1', 'Pike', 'chase', 'roach'))
  await window.choose(page.getByRole('button', { name: 'Add files' }), join(home, 'more.conllu'))
  await expect(list.locator('[aria-current=true]')).toContainText('more-1')
  await page.keyboard.press('Control+z')
  await expect(list).not.toContainText('more')

  await goTo(window, 'wood-2')
  await page.keyboard.press('Enter')
  await expect(page.getByText('That was the last in the list. Left: 2 not accepted, 1 to ask about.')).toBeVisible()
  await list.getByRole('combobox', { name: 'Show' }).selectOption('Ask later')
  await expect(list.getByRole('listitem')).toHaveText([/Owls hunt mice/])
  await save(window, 'Status: accepted')
  expect(readFileSync(file, 'utf8').match(/^# (newdoc|treesure).*/gm)).toEqual([
    ...['# newdoc id = pond', '# newdoc id = wood'],
    ...['# treesure_note = Is it generic?', '# treesure_status = accepted'],
  ])
})
