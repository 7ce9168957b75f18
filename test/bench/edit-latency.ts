import { expect } from '@playwright/test'
import provideDisplay from '../support/display'
import { treesOf } from '../support/models'
import { english, scratchFolder } from '../support/paths'
import { openWindow } from '../support/window'

const SENTENCES = 12
const EDITS_EACH = 3

/** In the page: from the next key press to the frame after the reparsed tree is drawn, and after its whole analysis. */
const TIMER = `window.timing = new Promise((resolve) => addEventListener('keydown', ({ timeStamp }) => {
  const tree = document.querySelector('[role=tree]')
  const reparsed = Number(tree.dataset.revision) + 2
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now() - timeStamp))))
  let shown
  const observer = new MutationObserver(() => {
    if (Number(tree.dataset.revision) < reparsed) return
    shown ??= painted()
    if (tree.ariaBusy === 'false') observer.disconnect(), resolve(Promise.all([shown, painted()]))
  })
  observer.observe(tree, { attributes: true })
}, { once: true, capture: true })), null`

/** A simulated annotator takes the first alternative to the most doubtful node, in the real window. */
export async function editLatency(kind) {
  const sentences = treesOf(english('dev.ptb'))
    .filter(({ words }) => words.length === 25)
    .slice(0, SENTENCES)
  const stopDisplay = await provideDisplay()
  const home = scratchFolder()
  const window = await openWindow(home.path)
  const { page } = window
  const times = []
  try {
    await page.getByRole('button', { name: `English ${kind}` }).click()
    await page.getByRole('button', { name: /^Paste text/ }).click()
    await page.getByRole('textbox').fill(sentences.map(({ words }) => words.join(' ')).join('\n'))
    await page.getByLabel(/already tokenised/).check()
    await page.getByRole('button', { name: 'Parse', exact: true }).click()
    await window.settled()
    await expect(page.getByTitle('Expected number of errors')).toHaveCount(sentences.length, { timeout: 60_000 })
    for (let sentence = 0; sentence < sentences.length; sentence++) {
      if (sentence > 0) await window.edit('j')
      for (let edit = 0; edit < EDITS_EACH; edit++) {
        await page.keyboard.press('Escape')
        await page.keyboard.press('d')
        if (
          (await page
            .getByRole('list', { name: /Alternatives|Other heads/ })
            .getByRole('button')
            .count()) === 0
        )
          break
        await page.evaluate(TIMER)
        // A person looks before they choose, so the selection has been drawn by then.
        await page.waitForTimeout(200)
        await page.keyboard.press('1')
        times.push(await page.evaluate('window.timing'))
      }
    }
  } finally {
    await window.quit()
    stopDisplay()
    home.remove()
  }
  const summary = (stage) => {
    const sorted = times.map((time) => time[stage]).sort((a, b) => a - b)
    const at = (share) => Math.round(sorted[Math.ceil(share * sorted.length) - 1])
    return `median ${at(0.5)} ms, 95% within ${at(0.95)} ms (${sorted.length} edits)`
  }
  return [
    [`From an edit to the new tree on screen, ${kind} at 25 words`, summary(0), '100 ms'],
    ['The same, until all its confidences and its n best are there too', summary(1), ''],
  ]
}
