import { bare } from '../../common/constituency/tree'
import { correctToGold } from '../support/correcting'
import { keyboard, mouse } from '../support/hands'
import { illegibleText } from '../support/legibility'
import { LONG_ARCS, LONG_BRACKETS } from '../support/long-sentence'
import { treesIn } from '../support/models'
import { expect, test } from './harness'

const LONG = { tag: '@long' }
test.describe.configure({ mode: 'parallel' })

const [{ words, tree }] = treesIn(LONG_BRACKETS)
const KINDS = {
  constituency: { gold: tree.nodes.map(bare), read: (text) => treesIn(text)[0].tree.nodes.map(bare) },
  dependency: {
    gold: LONG_ARCS,
    read: (text) =>
      [...text.matchAll(/^\d+\t(?:[^\t]*\t){5}(\d+)\t(\S+)/gm)].map(([, head, deprel]) => ({
        head: Number(head),
        deprel,
      })),
  },
}

async function openLongSentence(launch, kind) {
  const window = await launch()
  await window.page.setViewportSize({ width: 1280, height: 720 })
  if (kind === 'dependency') await window.page.getByRole('button', { name: 'English dependencies' }).click()
  await window.paste(words.join(' '))
  await expect(window.page.getByText('60 words')).toBeVisible()
  return window
}

for (const [kind, { gold, read }] of Object.entries(KINDS)) {
  for (const [name, hands] of Object.entries({ keyboard, mouse }))
    test(`a ${kind} tree of 60 words is corrected to gold by ${name}, in both views`, LONG, async ({ launch }) => {
      test.slow()
      const window = await openLongSentence(launch, kind)
      const hand = hands(window)
      expect(await correctToGold(window, hand, gold)).toBeGreaterThan(2)
      await window.edit(hand.accept)
      await window.page.getByRole('button', { name: 'Dismiss' }).click()
      expect(read(await window.exported())).toEqual(gold)
    })

  test(`with a ${kind} tree, no label is cut and no text is under 11 px`, LONG, async ({ launch }) => {
    const { page } = await openLongSentence(launch, kind)
    const check = (where) => expect.soft.poll(() => illegibleText(page), { message: where, timeout: 3000 }).toEqual([])
    for (const [width, height] of [
      [1024, 700],
      [1440, 875],
    ]) {
      await page.setViewportSize({ width, height })
      for (const keys of ['', 'd', 'Shift+Space', 'z', 'Shift+V', 'Shift+V Shift+Z Shift+Space Escape']) {
        for (const key of keys.split(' ').filter(Boolean)) await page.keyboard.press(key)
        await check(`${width}, after ${keys}`)
      }
      for (const key of ['l', 'Control+k', '?']) {
        await page.keyboard.press('d')
        await page.keyboard.press(key)
        await expect(page.getByRole('dialog')).toBeVisible()
        await check(`${width}, in the sheet of ${key}`)
        await page.keyboard.press('Escape')
      }
      for (const tab of ['Search', 'Audit', 'Team', 'Queue']) {
        await page.getByRole('button', { name: tab, exact: true }).first().click()
        await check(`${width}, ${tab}`)
      }
    }
  })
}
