import { expect } from '@playwright/test'
import provideDisplay from '../support/display'
import { treesOf } from '../support/models'
import { english, scratchFolder } from '../support/paths'
import { openWindow } from '../support/window'
import { quantile } from './timing'

const SENTENCES = 25
const EDITS_EACH = 3

/** In the page: from the next key press to the frame after the reparsed tree is drawn with its confidences. */
const TIMER = `window.timing = new Promise((resolve) => addEventListener('keydown', ({ timeStamp }) => {
  const tree = document.querySelector('[role=tree]')
  const reparsed = Number(tree.dataset.revision) + 2
  const observer = new MutationObserver(() => {
    if (Number(tree.dataset.revision) < reparsed || tree.dataset.scored !== 'true') return
    observer.disconnect()
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)))
  })
  observer.observe(tree, { attributes: true })
}, { once: true, capture: true })), null`

/** A simulated annotator takes the first alternative to the most doubtful part, in the real window. */
async function editTimes(window) {
  const { page } = window
  const times = []
  for (let sentence = 0; sentence < SENTENCES; sentence++) {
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
      const time = await Promise.race([page.evaluate('window.timing'), page.waitForTimeout(3000).catch(() => {})])
      // An alternative that a pin stands in the way of is refused, and brings no tree.
      if (time === undefined) break
      times.push(time)
      await window.settled()
    }
  }
  return times
}

/** The batch job is the project's own background parsing, of a text too long to finish meanwhile. */
export async function editLatency(kind) {
  const all = treesOf(english('dev.ptb'))
    .filter(({ words }) => words.length >= 5 && words.length <= 40)
    .map(({ words }) => `${words.join(' ')}\n`)
  const edited = all
    .filter((_, index) => index % 25 === 0)
    .slice(0, SENTENCES)
    .join('')
  const stopDisplay = await provideDisplay()
  const rows = []
  for (const isBusy of [false, true]) {
    const home = scratchFolder()
    const window = await openWindow(home.path)
    const { page } = window
    try {
      await page.getByRole('button', { name: `English ${kind}` }).click()
      await page.getByRole('button', { name: /^Paste text/ }).click()
      // Typing so much would take minutes.
      await page
        .getByRole('textbox')
        .evaluate(
          (box, value) => Object.assign(box, { value }).dispatchEvent(new Event('input', { bubbles: true })),
          edited + (isBusy ? all.join('').repeat(8) : ''),
        )
      await page.getByLabel(/already tokenised/).check()
      await page.getByRole('button', { name: 'Parse', exact: true }).click()
      await window.settled()
      await expect
        .poll(() => page.getByTitle('Expected number of errors').count(), { timeout: 60_000 })
        .toBeGreaterThan(10)
      await page.waitForTimeout(2000)
      const times = await editTimes(window)
      const [median, most] = [0.5, 0.95].map((share) => Math.round(quantile(times, share)))
      rows.push([
        isBusy
          ? 'The same, while the project is parsed behind it'
          : `From an edit to the new tree with its confidences on screen, ${kind}`,
        `Median ${median} ms, 95% within ${most} ms (${times.length} edits)`,
        `95% within ${kind === 'dependencies' ? 50 : 100} ms`,
      ])
    } finally {
      await window.quit()
      home.remove()
    }
  }
  stopDisplay()
  return rows
}
