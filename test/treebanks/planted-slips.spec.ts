import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { treeFault } from '../../common/dependency/tree'
import { Random } from '../../main/engine/fitting/random'
import { readConllu } from '../../main/treebank/formats/conllu'
import { withAnnotation, writeConllu } from '../../main/treebank/formats/conllu-writing'
import { expect, test } from '../e2e/harness'
import { hasShared, ud } from '../support/paths'

const PLANTED = 20

/** One word gets another head, drawn from all that leave a tree. */
function withWrongHead({ words }, random) {
  const heads = words.map(({ head }) => head)
  const moves = heads.flatMap((own, at) =>
    heads.flatMap((_, other) =>
      own > 0 && other + 1 !== own && !treeFault(heads.with(at, other + 1)) ? [[at, other + 1]] : [],
    ),
  )
  const [at, head] = random.shuffle(moves)[0]
  return words.with(at, { ...words[at], head })
}

test('wrong heads that are planted in the Greek treebank come to the top of the queue', async ({ home, launch }) => {
  test.skip(!hasShared, 'It needs the treebanks.')
  const [random, file] = [new Random(1), join(home, 'greek.conllu')]
  const sentences = readConllu(readFileSync(ud('el_gdt/train.conllu'), 'utf8'), 'Greek')
  const planted = random.shuffle([...sentences.keys()].filter((at) => sentences[at].words.length > 3)).slice(0, PLANTED)
  const written = sentences.map((sentence, at) =>
    withAnnotation(
      writeConllu(sentence),
      sentence.columns,
      planted.includes(at) ? withWrongHead(sentence, random) : sentence.words,
    ),
  )
  writeFileSync(file, written.join(''))

  const { page } = await launch({ files: [file] })
  const [sidebar, line] = [
    page.getByRole('navigation', { name: 'Sentences' }),
    page.getByRole('region', { name: 'Model' }),
  ]
  await expect(line).toContainText('This is Greek. multilingual-dependency suits it', { timeout: 60_000 })
  await expect(line).toContainText('A model that has not seen an imported tree looks for slips', { timeout: 900_000 })
  // The background pass leaves the longest sentences until they are opened.
  const scored = sentences.filter(({ words }) => words.length <= 100).length
  await expect(sidebar).toContainText(`in the ${scored.toLocaleString('en')} scored so far`, { timeout: 600_000 })
  await line.getByRole('button', { name: 'Likely slips first' }).click()
  await expect(sidebar.getByRole('combobox', { name: 'Order' })).toHaveValue('errors')

  const numberOf = (row) => row.locator('.facts > span').first()
  const current = sidebar.locator('[aria-current="true"]')
  await expect(sidebar.getByRole('listitem').first().getByRole('button')).toHaveAttribute('aria-current', 'true')
  await expect(numberOf(current)).not.toHaveText('1')
  const top = []
  while (top.length < PLANTED) {
    top.push(await numberOf(current).textContent())
    await page.keyboard.press('j')
    await expect(numberOf(current)).not.toHaveText(top.at(-1))
  }
  const found = top.filter((number) => planted.includes(Number(number) - 1)).length
  console.log(`${found} of the ${PLANTED} planted heads are in the first ${PLANTED} of ${sentences.length} sentences`)
  expect(found).toBeGreaterThan(PLANTED / 2)
})
